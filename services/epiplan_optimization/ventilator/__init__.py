"""Ventilator deliveries over a scenario tree, as an exact mixed-integer program."""
