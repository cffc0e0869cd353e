"""Measures who pays for a fair ventilator plan."""
