"""Peshkov and Alsova 2020: combining forecasts."""
