"""Reads the data for a ventilator plan."""
