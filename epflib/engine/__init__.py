"""How a backtest is cut up, run and cached."""
