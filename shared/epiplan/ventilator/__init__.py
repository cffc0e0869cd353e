"""What the services of the ventilator study have in common: its scenario tree and its simulation."""
