"""Measures who gains from a vaccination plan."""
