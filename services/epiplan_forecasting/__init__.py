"""Trajectories, intervals, scenarios, backtests and sensitivity."""
