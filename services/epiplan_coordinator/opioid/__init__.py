"""The steps that the opioid workflows share."""
