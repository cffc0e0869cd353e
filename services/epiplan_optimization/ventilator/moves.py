"""What changing one stage's deliveries would do.

A delivery affects only its own region, below its own node. So one simulation prices a move at every node of a
stage and in every region, and the effects of several such moves add up exactly.
"""

from dataclasses import dataclass

import numpy as np

from epiplan.studies.ventilator.tree import Plan
from epiplan.tabular.arrays import Flags, Floats
from epiplan_optimization.ventilator.policies import Rules
from epiplan_optimization.ventilator.wards import Wards

#: A move is up to this many lots more or fewer.
REACH = 4
MOVES = np.arange(-REACH, REACH + 1)


@dataclass(frozen=True)
class Effects:
    """As [move, node, region]."""

    allowed: Flags
    #: The changes in expected deaths, and in the weeks on a ventilator that the need rule counts.
    deaths: Floats
    use: Floats


def lot_sizes(rules: Rules) -> list[int]:
    """From coarse to single ventilators."""
    sizes = [max(int(rules.supply.max()) // (2 * REACH), 1)]
    while sizes[-1] > 1:
        sizes.append(max(sizes[-1] // 3, 1))
    return sizes


def try_moves(plan: Plan, wards: Wards, rules: Rules, stage: int, lot: int) -> Effects:
    tree, span = wards.tree, wards.tree.spans[stage]
    trials = np.repeat(plan[None], len(MOVES), axis=0)
    trials[:, span] += lot * MOVES[:, None, None]
    allowed = (trials[:, span] >= rules.lower[span]) & (trials[:, span] <= rules.upper[span])
    first = tree.stages[stage].weeks.start
    before = next(week.end for week in wards.run(plan) if week.index == first - 1) if first else None
    deaths, use = np.zeros(allowed.shape), np.zeros(allowed.shape)
    for week in wards.run(trials.clip(0), stage if first else 0, before):
        deaths += by_ancestor(wards.added_deaths(week), span).sum(axis=-2)
        if rules.need and week.index >= rules.need.first_week:
            use += by_ancestor(tree.probability(week.index)[:, None] * week.end.ventilated, span).sum(axis=-2)
    return Effects(allowed, deaths - deaths[REACH], use - use[REACH])


def by_ancestor(values: Floats, span: slice) -> Floats:
    """[..., node, region] as [..., ancestor in the span's stage, node, region]."""
    return values.reshape(*values.shape[:-2], span.stop - span.start, -1, values.shape[-1])
