"""Compartment models. Each is declared once; its ODE, its discrete step and its fit follow from that."""
