"""Fits DELPHI, and estimates mortality by region, risk class and day."""
