"""The report of a vaccination study."""
