"""The five papers' conclusions, tested on other markets and years."""
