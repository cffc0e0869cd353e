"""Forecasts from a fitted opioid model, and their backtest."""
