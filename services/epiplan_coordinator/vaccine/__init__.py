"""The jobs and the report of a vaccination study."""
