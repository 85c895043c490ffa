"""From what was read in each file to one market: its prices, its days and its drivers."""
