"""Runs, schedules, agencies and keys."""
