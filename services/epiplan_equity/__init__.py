"""Any allocation in, measures of fairness and access out."""
