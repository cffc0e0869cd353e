"""Internal formats."""
