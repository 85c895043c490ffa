"""Prices and drivers: where they come from and how they are laid out."""
