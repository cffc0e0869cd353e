"""Improves a plan a stage at a time, when only the supply links the regions: each node is then a knapsack."""

import numpy as np

from epiplan.studies.ventilator.tree import Plan
from epiplan.tabular.arrays import Floats
from epiplan_optimization.solver.search import Limits
from epiplan_optimization.ventilator.moves import MOVES, REACH, by_ancestor, lot_sizes, try_moves
from epiplan_optimization.ventilator.policies import Rules
from epiplan_optimization.ventilator.wards import Wards

#: How many lots a node's total may drift by, while the regions are taken in turn.
_DRIFT = 6 * REACH
#: Deaths that a move must avert for each lot, so that ties leave the plan alone.
_INERTIA = 1e-9


def descend(plan: Plan, wards: Wards, rules: Rules, limits: Limits) -> Plan:
    """Keeps to the supply and to the bounds of each delivery, but knows of no other rule."""
    for lot in lot_sizes(rules):
        before = None
        while limits.remaining and (plan != before).any():
            before = plan
            for stage in wards.tree.supplied:
                plan = _best_moves(plan, wards, rules, stage, lot)
    return plan


def without_idle(plan: Plan, wards: Wards, rules: Rules) -> Plan:
    """Takes back the ventilators that no patient would ever use, the latest first."""
    tree, plan = wards.tree, plan.copy()
    for number in reversed(tree.supplied):
        span = tree.spans[number]
        idle = [
            by_ancestor(week.start.ventilators - week.start.ventilated - week.critical_admitted, span).min(axis=-2)
            for week in wards.run(plan)
            if week.index >= tree.stages[number].weeks.start
        ]
        plan[span] = np.maximum(plan[span] - np.floor(np.min(idle, axis=0)).clip(0), rules.lower[span])
    return plan


def _best_moves(plan: Plan, wards: Wards, rules: Rules, stage: int, lot: int) -> Plan:
    span, effects = wards.tree.spans[stage], try_moves(plan, wards, rules, stage, lot)
    deaths = effects.deaths / wards.tree.stages[stage].probability[:, None]
    costs = np.where(effects.allowed, deaths + _INERTIA * np.abs(MOVES)[:, None, None], np.inf)
    moved = plan.copy()
    moved[span] += lot * _knapsack(costs, (rules.supply[span] - plan[span].sum(axis=1)) // lot)
    return moved


def _knapsack(costs: Floats, spare: Plan) -> Plan:
    """The cheapest move for each region, from costs as [move, node, region], whose sum is at most `spare`."""
    _, nodes, regions = costs.shape
    totals = np.arange(-_DRIFT, _DRIFT + 1)
    best = np.tile(np.where(totals == 0, 0, np.inf), (nodes, 1))
    picks = []
    for region in range(regions):
        padded = np.pad(best, ((0, 0), (REACH, REACH)), constant_values=np.inf)
        options = padded[:, totals + _DRIFT + REACH - MOVES[:, None]] + costs[:, :, region].T[:, :, None]
        picks.append(options.argmin(axis=1))
        best = options.min(axis=1)
    position = np.where(totals <= spare[:, None], best, np.inf).argmin(axis=1)
    moves = np.zeros((nodes, regions), dtype=np.int64)
    for region in reversed(range(regions)):
        moves[:, region] = MOVES[picks[region][np.arange(nodes), position]]
        position = position - moves[:, region]
    return moves
