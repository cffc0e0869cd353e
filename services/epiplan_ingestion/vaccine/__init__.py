"""Reads the data for vaccination plans."""
