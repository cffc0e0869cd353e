"""Reports of opioid forecasts and backtests."""
