"""Monteiro et al. 2018: a Beta density for each hour."""
