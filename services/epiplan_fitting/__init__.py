"""A model and observations in, parameters with their uncertainty out."""
