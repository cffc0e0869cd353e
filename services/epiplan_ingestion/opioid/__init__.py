"""Reads the files behind opioid plans and joins them."""
