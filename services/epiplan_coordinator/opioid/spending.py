"""What a plan costs."""

from epiplan.v1.opioid_optimization_pb2 import OpioidCountyPlan


def quarterly_spending(*counties: OpioidCountyPlan) -> float:
    """The mean over the horizon. The last budget is for the quarter after it."""
    return sum(sum(county.budgets[:-1]) / (len(county.budgets) - 1) for county in counties)
