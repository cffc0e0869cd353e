"""What a plan costs."""

from epiplan.v1.opioid_optimization_pb2 import OpioidCountyPlan


def quarterly_spending(*counties: OpioidCountyPlan) -> float:
    """The mean over the horizon. The last budget is for the quarter after it."""
    return sum(sum(county.budgets[:-1]) / (len(county.budgets) - 1) for county in counties)


def spending_on_new(*counties: OpioidCountyPlan) -> float:
    """The part of that which goes to new facilities, as a county's facilities all get the same."""
    return sum(
        quarterly_spending(county) * county.new_facilities / (county.new_facilities + county.existing_facilities)
        for county in counties
        if county.new_facilities
    )
