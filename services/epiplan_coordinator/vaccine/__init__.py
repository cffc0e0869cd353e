"""The parts of a vaccination run."""
