"""Dudek 2018: a weighted mean of similar days."""
