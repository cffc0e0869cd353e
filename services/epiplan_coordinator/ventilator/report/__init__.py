"""The tables and the report of a ventilator run."""
