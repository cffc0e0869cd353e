"""The SVEIHR model over a scenario tree, with limited beds and ventilators."""
