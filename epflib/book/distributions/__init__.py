"""From point forecasts to distributions, and what a forecast is worth."""
