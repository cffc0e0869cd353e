"""The reports of opioid plans, frontiers, evaluations, forecasts and backtests."""
