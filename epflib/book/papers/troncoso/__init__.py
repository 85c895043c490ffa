"""Troncoso et al. 2002: nearest neighbours against regression."""
