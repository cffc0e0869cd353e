"""The parts of an opioid run."""
