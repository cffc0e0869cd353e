"""Scores an agency's own draft by the plan's model."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from epiplan.errors import InvalidInputError
from epiplan.studies.overdose.options import SITE_KINDS
from epiplan.tabular.arrays import Floats
from epiplan.text.wording import dollars as in_dollars
from epiplan.v1.overdose_data_pb2 import OverdoseDraftLine
from epiplan.v1.overdose_optimization_pb2 import OverdosePlan
from epiplan.wire.checks import require_within
from epiplan_optimization.overdose.describing import describe
from epiplan_optimization.overdose.problem import Allocation, Problem, Rules
from epiplan_optimization.overdose.search import nearby_plan, without_sites
from epiplan_optimization.solver.search import Limits


def score(problem: Problem, lines: Sequence[OverdoseDraftLine], limits: Limits) -> OverdosePlan:
    problem = replace(problem, rules=Rules())
    dollars, by_unit = _dollars(problem, lines), len(problem.names)
    units = dollars[:, :by_unit] / problem.price
    allocation = replace(_best_sites(problem, units, dollars[:, by_unit:], limits), units=units)
    scored = describe(problem, allocation)
    del scored.warnings[:]
    if (beyond := (np.maximum(units - problem.most, 0) * problem.price).sum()) >= 1 + 1e-6 * dollars.sum():
        scored.warnings.append(
            f"{in_dollars(beyond)} of the draft buys more than its counties can use, and averts nothing."
        )
    if (idle := dollars.sum() - scored.dollars) >= 1 + 1e-3 * dollars[:, by_unit:].sum():
        scored.warnings.append(
            f"{in_dollars(idle)} of the draft's dollars for sites opens or fills none, and averts nothing."
        )
    return scored


def _dollars(problem: Problem, lines: Sequence[OverdoseDraftLine]) -> Floats:
    names = [*problem.names, *SITE_KINDS]
    dollars = np.zeros((len(problem.fips), len(names)))
    for index, line in enumerate(lines):
        require_within(f"draft[{index}].dollars", line.dollars, 0, 1e12)
        if line.intervention not in names:
            message = f"The draft funds {line.intervention!r}, which is none of {', '.join(names)}."
            raise InvalidInputError(message, field=f"draft[{index}].intervention")
        if line.fips not in problem.fips:
            raise InvalidInputError(
                f"The draft funds {line.fips}, which is none of the counties.", field=f"draft[{index}].fips"
            )
        dollars[problem.fips.index(line.fips), names.index(line.intervention)] += line.dollars
    return dollars


def _best_sites(problem: Problem, units: Floats, dollars: Floats, limits: Limits) -> Allocation:
    """A draft names counties and not sites, so it gets the best that its dollars for each kind can open in them."""
    allowed = problem.sites.allowed & (dollars > 0)[problem.sites.host]
    if not allowed.any():
        return without_sites(problem)
    # A dollar more, so that rounding in the draft's table closes no site.
    by_kind = dollars.sum(axis=0) + 1
    only_sites = replace(
        problem,
        budget=by_kind.sum(),
        today=replace(problem.today, deaths=problem.today.deaths * np.exp(-problem.curves.gain(units).sum(axis=1))),
        curves=replace(problem.curves, most=np.zeros_like(units)),
        sites=replace(problem.sites, allowed=allowed),
        rules=Rules(max_share=dict(zip(SITE_KINDS, by_kind / by_kind.sum(), strict=True))),
    )
    return nearby_plan(only_sites, limits).allocation
