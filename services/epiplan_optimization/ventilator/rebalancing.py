"""Repairs and improves a plan a stage at a time, under rules that hold on average over the tree.

Each step is a small program that picks one move for every node and region. It may break such a rule at a price
so high that it does so only as far as it must.
"""

import numpy as np

from epiplan.studies.ventilator.tree import Plan
from epiplan_optimization.solver.highs import solve_directly
from epiplan_optimization.solver.program import Builder
from epiplan_optimization.solver.search import Limits
from epiplan_optimization.ventilator.moves import MOVES, lot_sizes, try_moves
from epiplan_optimization.ventilator.need import require_need, ventilator_use
from epiplan_optimization.ventilator.policies import Rules
from epiplan_optimization.ventilator.wards import Wards

#: In deaths, for each ventilator or week on a ventilator by which a rule is missed.
_PENALTY = 1e4
#: A step that gains fewer deaths is not worth another round.
_WORTHWHILE = 0.1
_MOST_ROUNDS = 4
_STEP_SECONDS = 2


def rebalance(plan: Plan, wards: Wards, rules: Rules, limits: Limits, enough: float = -np.inf) -> Plan:
    """Stops early at a plan that obeys the rules with at most `enough` deaths. The result may still break them.

    The plan must keep to the supply and to its bounds. Small lots come first, because it is often nearly right.
    """
    merit, sizes = _merit(plan, wards, rules), lot_sizes(rules)
    for lot in [*reversed(sizes), *sizes[1:]]:
        for _ in range(_MOST_ROUNDS):
            before = merit
            for stage in wards.tree.supplied:
                if not limits.remaining or (merit <= enough and rules.allow(plan, wards)):
                    return plan
                moved = _best_moves(plan, wards, rules, stage, lot, min(limits.remaining, _STEP_SECONDS))
                if (new_merit := _merit(moved, wards, rules)) < merit:
                    plan, merit = moved, new_merit
            if merit > before - _WORTHWHILE:
                break
    return plan


def _merit(plan: Plan, wards: Wards, rules: Rules) -> float:
    missed = rules.shortfalls(plan, wards).max(axis=1).sum()
    if rules.need:
        use = ventilator_use(plan, wards, rules.need)
        missed += max(np.abs(use - wards.population_share * use.sum()).max() - rules.need.k * use.sum(), 0)
    return float(wards.deaths(plan) + _PENALTY * missed)


def _best_moves(plan: Plan, wards: Wards, rules: Rules, stage: int, lot: int, seconds: float) -> Plan:
    span, effects = wards.tree.spans[stage], try_moves(plan, wards, rules, stage, lot)
    now, steps = plan[span], lot * MOVES[:, None, None]
    builder = Builder()
    picks = builder.variables(effects.allowed.shape, upper=effects.allowed, cost=effects.deaths, integer=True)
    missed = builder.variables(1, cost=_PENALTY)
    builder.add(builder.rows(now.shape, lower=1, upper=1), picks)
    builder.add(builder.rows(len(now), upper=rules.supply[span] - now.sum(axis=1))[:, None], picks, steps)
    if rules.expected_floors is not None:
        probability = wards.tree.stages[stage].probability
        floors = builder.rows(now.shape[1], lower=rules.expected_floors[stage] - probability @ now)
        builder.add(floors, picks, steps * probability[:, None])
        builder.add(floors, missed)
    if rules.need:
        need = require_need(builder, wards, rules.need, ventilator_use(plan, wards, rules.need))
        builder.add(need.definitions, picks, effects.use)
        builder.add(need.limits, missed)
    found = solve_directly(builder.build(), Limits(absolute_gap=_WORTHWHILE, seconds=seconds))
    moved = plan.copy()
    if found.values is not None:
        moved[span] += lot * MOVES[found.values[picks].argmax(axis=0)]
    return moved
