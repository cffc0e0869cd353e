"""The reports on declared models."""
