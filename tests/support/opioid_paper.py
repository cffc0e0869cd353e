"""The conventions of the opioid paper's tables, and problems on which to compare its methods with ours."""

import numpy as np
from scipy.linalg import expm

from epiplan.models import opioid as model
from tests.support.opioid_problems import PAPER, random_problem

SWITCHES = [
    {},
    {"rule_set": PAPER},
    {"rule_set": PAPER, "capacity": 60},
    {"hard_facility_cap": False, "facility_in_every_county": True},
    {"county_ceiling": True, "robust": True},
    {"min_vulnerable_share": 0.6},
    {"min_vulnerable_share": 1},
    {"min_coverage": 0.95},
    {"reach_adjacent": True},
    {"reach_miles": 45, "capacity": 0},
    {"spatial": True, "min_vulnerable_share": 0},
    {"max_moves": 1},
]


def varied_problem(seed, switches):
    """Odd seeds also have a commitment, an exclusion and costs that differ by county."""
    problem = random_problem(seed, **switches)
    problem.previous_new_facilities.update({"00001": 1, "00003": 1})
    if seed % 2 and switches != {"rule_set": PAPER}:
        first, second, third, _ = problem.counties
        first.committed, second.facility_cost, second.patient_cost = 1, 0.6, 600
        third.excluded = third.facilities > 0
    return problem


def continuous_changes(problem, places):
    """Percent changes in A, R and D: the plan in Euler steps, against a baseline in continuous time."""
    start = model.people_array(problem.dynamics.start)
    rates = [model.rates_dict(rates) for rates in problem.dynamics.rates]
    step = model.quarterly_path(np.eye(len(start)), rates[:1])[1] - np.eye(len(start))
    baseline = expm(len(rates) * step) @ start
    return 100 * (model.quarterly_path(start, rates, list(places))[-1] / baseline - 1)[model.A :]


def whole_gap(plan):
    """In percent of the whole objective, most of which no plan can change."""
    return 100 * (1 - plan.solve.bound / plan.solve.objective)
