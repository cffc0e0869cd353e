"""The reports of opioid plans, frontiers and evaluations."""
