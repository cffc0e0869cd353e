"""What is worth knowing around a plan: other budgets, marginal returns, and other values of the parameters."""

import contextlib
import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from epiplan.errors import NotSolvedError
from epiplan.models.bands import LEVELS
from epiplan.tabular.arrays import Floats
from epiplan.v1.model_plan_pb2 import ModelPlan
from epiplan_optimization.model.planning import Planned
from epiplan_optimization.model.replay import replay
from epiplan_optimization.model.search import Found

_BUDGET_FACTORS = (0.0, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 2.0)
_REPLANNED = 20
#: In the units of Outcome.work: what trying the plan under draws may cost.
_DRAWS_WORK = 200_000_000


def over_budgets(planned: Planned, seed: int) -> dict[float, Found]:
    """The best plan found for each budget, ascending. Each search starts from the last, so more never does worse."""
    search, plan = planned.search, planned.spending["plan"]
    middle = search.budget or planned.spending["today"][0].sum()
    budgets = sorted({search.budget, *(max(factor * middle, search.least.sum()) for factor in _BUDGET_FACTORS)})
    found, random = {}, np.random.default_rng(seed)
    starts = [np.tile(search.least, (search.periods, 1))]
    for budget in budgets:
        other = replace(search, budget=budget)
        if budget == search.budget:
            starts = [plan, *starts]
            found[budget] = min((Found(search.objective(each)[0], each) for each in starts), key=lambda f: f.outcome)
        elif not search.is_late:
            starts += [other.shared_out(plan), other.shared_out(planned.spending["today"])]
            found[budget] = other.from_each(other.starts(starts, len(starts) + 2, random))[0]
        starts = [found[max(found)].spending] if found else starts[:1]
    return found


def budget_points(planned: Planned, budgets: Mapping[float, Found]) -> Iterator[ModelPlan.BudgetPoint]:
    """With their outcomes replayed. A budget at which the model breaks down is left out, as nobody asked for it."""
    known = {spending.tobytes(): planned.replays[name].outcome for name, spending in planned.spending.items()}

    def outcome(spending: Floats) -> float:
        if (key := spending.tobytes()) not in known:
            known[key] = replay(planned.model, planned.goal, spending).outcome
        return known[key]

    for budget, found in budgets.items():
        best = planned.spending["plan"] if budget == planned.search.budget else found.spending
        scaled = replace(planned.search, budget=budget).shared_out(planned.spending["today"])
        with contextlib.suppress(NotSolvedError):
            yield ModelPlan.BudgetPoint(
                budget_dollars=budget, outcome=outcome(best), today_scaled_outcome=outcome(scaled)
            )


def lines(planned: Planned) -> Iterator[ModelPlan.Line]:
    """Returns are taken on each side, since they differ where a programme just covers everyone."""
    search, goal, plan = planned.search, planned.goal, planned.spending["plan"]
    assert planned.model.programmes
    names = planned.model.programmes.names
    value = search.objective(plan)[0]

    def fall(place: tuple[int, int], change: float) -> float:
        moved = plan.copy()
        moved[place] += change
        difference = value - search.objective(moved)[0]
        is_real = np.isfinite(difference) and abs(difference) > 1e-12 * abs(value)
        return difference / change / (goal.edges[place[0] + 1] - goal.edges[place[0]]) if is_real else 0.0

    for period, column in itertools.product(range(len(plan)), range(len(names))):
        place, dollars = (period, column), plan[period, column]
        size = 1e-3 * (dollars or min(search.budget or np.inf, search.full_costs[column]) or 1.0)
        at_least, at_most = (np.isclose(dollars, limit[column], 1e-7, 0) for limit in (search.least, search.most))
        yield ModelPlan.Line(
            programme=names[column],
            start=goal.edges[period],
            end=goal.edges[period + 1],
            today_dollars=planned.spending["today"][place],
            dollars=dollars,
            today_coverage=planned.replays["today"].coverage[place],
            coverage=planned.replays["plan"].coverage[place],
            gain_per_dollar_more=fall(place, size),
            loss_per_dollar_less=fall(place, -size) if dollars else None,
            limit="most" if at_most else "least" if at_least and dollars else "",
        )


def add_uncertainty(result: ModelPlan, planned: Planned, draws: Sequence[dict[str, float]]) -> None:
    """Every way to spend meets the same draws, so their differences are far surer than their outcomes."""
    names = [alternative.name for alternative in result.alternatives]
    rows, plan = [], planned.spending["plan"]
    regrets: list[float] = []
    draws = draws[: max(_DRAWS_WORK // planned.outcome.work, 50)]
    for draw in draws:
        outcome = planned.outcome.under(draw)
        if np.isfinite(row := [outcome(planned.spending[name])[0] for name in names]).all():
            rows.append(row)
            if len(regrets) < _REPLANNED and not planned.search.is_late:
                search = replace(planned.search, objective=outcome)
                starts = [plan, planned.spending["per_head"], planned.spending.get("today_scaled", plan)]
                regrets.append(row[names.index("plan")] - search.from_each(starts)[0].outcome)
    if len(rows) < 0.95 * len(draws):
        result.warnings.append("The plan has no intervals: the model cannot be followed under many values that fit.")
        return
    result.draws, result.draws_replanned = len(rows), len(regrets)
    outcomes = np.array(rows)
    gains = outcomes - outcomes[:, [names.index("plan")]]
    for alternative, own, gain in zip(result.alternatives, outcomes.T, gains.T, strict=True):
        alternative.low, alternative.high = np.quantile(own, LEVELS)
        alternative.plan_gain_low, alternative.plan_gain_high = np.quantile(gain, LEVELS)
        alternative.plan_no_worse = float(np.mean(gain >= -1e-9 * np.abs(own)))
    if regrets:
        result.mean_regret, result.largest_regret = float(np.mean(regrets)), max(regrets)
