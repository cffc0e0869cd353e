"""Makes the tables, report and headlines of a result: one module for each proto file."""
