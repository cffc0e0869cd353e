"""The relaxation of Luo and Stellato (their section 3.3 and appendix C).

With x facilities and a budget d, the product x * z = 1 is written exactly, by a binary for each value of x. The
product r = d * z, the budget of one facility, is only held within its McCormick envelope. So the optimum is a lower
bound, and the objective of its allocation, simulated, is an upper bound. The envelope takes z from 1 / N to 1 as the
paper does, which lets it credit places to money that goes to old facilities: that is where the gap comes from.
"""

import numpy as np
from numpy.typing import ArrayLike

from epiplan.tabular.arrays import Counts, Indices
from epiplan_optimization.opioid.counted import Counted, counted
from epiplan_optimization.opioid.formulation import UNIT
from epiplan_optimization.opioid.problem import Problem, Solution
from epiplan_optimization.solver import through_pyomo
from epiplan_optimization.solver.program import Builder
from epiplan_optimization.solver.search import Limits

#: Variables, with their lower and upper bounds.
_Factor = tuple[Indices, ArrayLike, ArrayLike]


def solve(problem: Problem, limits: Limits, *, compact: bool = False) -> Solution:
    """`compact` writes z as a plain sum over the binaries, which gives the same bound much sooner."""
    model = counted(problem)
    builder, equipped = model.builder, np.flatnonzero(problem.existing)
    most = max(problem.existing.sum() + problem.allowance, (problem.existing + model.most_new).max(), 1)
    inverse = _inverse_of_count(model, equipped, 1 / most, compact)
    existing, money = problem.existing[equipped, None], model.money[equipped]
    budget = (money, problem.rules.facility_floor * existing / UNIT, model.ceiling[equipped, None] / UNIT)
    each = _product(builder, budget, (inverse[:, None], 1 / most, 1))
    builder.add(builder.rows(each.shape, lower=problem.rules.facility_floor / UNIT), each)
    funded = builder.rows(each.shape, lower=0, upper=0)
    builder.add(funded, model.places[equipped], problem.patient_cost[equipped, None] / UNIT)
    builder.add(funded, money, -1)
    builder.add(funded, each, existing)
    return model.solution(through_pyomo.solve(builder.build(), limits), limits)


def _inverse_of_count(model: Counted, counties: Counts, least: float, compact: bool) -> Indices:
    """Counts that other rules forbid get no binary, which changes neither bound."""
    builder, existing, choices = model.builder, model.problem.existing[counties], model.most_new[counties] + 1
    owner = np.repeat(np.arange(len(counties)), choices)
    count = existing[owner] + np.arange(len(owner)) - (choices.cumsum() - choices)[owner]
    inverse = builder.variables(len(counties), lower=least, upper=1)
    binaries = builder.variables(len(owner), upper=1, integer=True)
    builder.add(builder.rows(len(counties), lower=1 if compact else -np.inf, upper=1)[owner], binaries)
    expansion = builder.rows(len(counties), lower=existing, upper=existing)
    builder.add(expansion[owner], binaries, count)
    builder.add(expansion, model.new[counties], -1)
    if compact:
        sums = builder.rows(len(counties), lower=0, upper=0)
        builder.add(sums[owner], binaries, 1 / count)
        builder.add(sums, inverse, -1)
    else:
        products = _product(builder, (binaries, 0, 1), (inverse[owner], least, 1))
        builder.add(builder.rows(len(counties), lower=1, upper=1)[owner], products, count)
    return inverse


def _product(builder: Builder, first: _Factor, second: _Factor) -> Indices:
    """Variables for u * v, held by (u - a) * (v - b) having the right sign at each corner (a, b) of the bounds."""
    (u, u_low, u_high), (v, v_low, v_high) = first, second
    product = builder.variables(u.shape)
    for a, b, sign in ((u_low, v_low, 1), (u_high, v_high, 1), (u_low, v_high, -1), (u_high, v_low, -1)):
        rows = builder.rows(u.shape, lower=-sign * np.multiply(a, b))
        builder.add(rows, product, sign)
        builder.add(rows, u, np.multiply(b, -sign))
        builder.add(rows, v, np.multiply(a, -sign))
    return product
