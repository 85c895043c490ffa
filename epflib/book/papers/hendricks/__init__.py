"""Hendricks et al. 2014: regression on sparse grids."""
