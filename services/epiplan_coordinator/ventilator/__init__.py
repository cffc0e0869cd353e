"""The parts of a ventilator run."""
