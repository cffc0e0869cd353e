"""Fits of the opioid model to a state's history: the paper's, and one that follows the latest years."""
