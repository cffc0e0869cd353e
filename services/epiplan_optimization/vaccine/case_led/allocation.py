"""Each region's daily doses, which may change from one week to the next.

With w the outcomes that a dose prevents, averaged over the week t in which it is given:

    maximise    sum of w * V                                   V[t, j, k]: doses given a day to class k of region j
    subject to  sum over k of V[t, j, k] <= C[t, j]            C: doses delivered a day
                sum over j of C[t, j] <= B                     the daily supply
                sum over t of days[t] * V[t, j, k] <= G[j, k]  nobody has two doses
                |C[t + 1, j] - C[t, j]| <= change * C[t, j]

Under the fairness rules C has a floor and a ceiling, and the class at the highest risk gets as many doses by the end
as those allow, wherever its people live.

Averages miss that the first days of a week go to the class at the higher risk, so the program's value is no bound on
what a plan prevents. Its dual prices give one. With p[j, k] the price of G, no plan prevents more than

    sum of p * G  +  the most, over C, of the sum over days d of C[week of d, j] * max over k of (w[d, j, k] - p[j, k])+

The program with a variable for each day would close the gap, but takes eight times as long.
"""

from dataclasses import dataclass, replace

import numpy as np

from epiplan.errors import InfeasibleError, NotSolvedError
from epiplan.outbreaks.record import WEEK
from epiplan.tabular.arrays import Counts, Floats, Indices
from epiplan_optimization.solver.highs import solve_directly
from epiplan_optimization.solver.program import Builder, Program
from epiplan_optimization.solver.routes import solve_large
from epiplan_optimization.solver.search import Limits, Outcome, Stop
from epiplan_optimization.vaccine.case_led.campaign import Campaign
from epiplan_optimization.vaccine.counts import apportion, site_limits

#: As a fraction of the best dose's value. It keeps the solver from leaving doses unused while people wait.
_LEAST_VALUE = 1e-6
_ROUNDING = 1e-7


@dataclass(frozen=True)
class Allocation:
    #: As [day, region].
    deliveries: Floats
    #: The fewest outcomes that any plan under the rules can leave.
    bound: float


@dataclass(frozen=True)
class _Formulation:
    """Doses are counted in `unit`, the mean region's daily share of the supply, and outcomes in `scale`."""

    program: Program
    unit: float
    scale: float
    #: What a dose prevents, as [day, region, class in order of priority].
    values: Floats
    #: Variables: C, and all the doses of the class at the highest risk.
    delivered: Indices
    oldest: Indices
    #: The rows of G, and the one that defines `oldest`.
    one_dose_each: Indices
    counting_oldest: Indices


def allocate(campaign: Campaign, limits: Limits) -> Allocation:
    model = _formulate(campaign)
    program, oldest = model.program, model.oldest
    found, point = _solve(program, limits)
    if campaign.rules.fair and point[oldest] < (1 - _ROUNDING) * campaign.waiting[:, 0].sum() / model.unit:
        _, most = _solve(_maximising(program, oldest, 1), limits)
        program = program.bounded(oldest, (1 - _ROUNDING) * most[oldest], np.inf)
        found, point = _solve(program, limits)
    # Gurobi's prices do not come back through Pyomo.
    prices = np.asarray(solve_directly(program, Limits()).duals if found.duals is None else found.duals)
    deliveries = point[model.delivered].clip(0)[np.arange(campaign.days) // WEEK] * model.unit
    most_prevented = _most_prevented(replace(model, program=program), prices)
    return Allocation(deliveries, float(campaign.burden.outcomes.sum()) - most_prevented)


def _formulate(campaign: Campaign) -> _Formulation:
    rules, regions = campaign.rules, len(campaign.regions)
    unit, lengths = rules.doses_per_day / regions, _by_week(np.ones(campaign.days))
    later_risk = campaign.burden.risk[::-1].cumsum(axis=0)[::-1][..., list(campaign.priority)]
    values = later_risk * campaign.burden.people.efficacy * unit
    weekly = _by_week(values)
    scale = weekly.max() or 1.0

    builder = Builder()
    given = builder.variables(weekly.shape, cost=-np.maximum(weekly / scale, _LEAST_VALUE))
    delivered = builder.variables(weekly.shape[:2])
    oldest = builder.variables(1)
    builder.add(builder.rows((len(weekly), 1), upper=regions), delivered)
    within_deliveries = builder.rows(delivered.shape, upper=0)
    builder.add(within_deliveries[..., None], given)
    builder.add(within_deliveries, delivered, -1)
    one_dose_each = builder.rows(weekly.shape[1:], upper=campaign.waiting / unit)
    builder.add(one_dose_each, given, lengths[:, None, None])
    for sign in (1, -1):
        smooth = builder.rows(delivered[1:].shape, upper=0)
        builder.add(smooth, delivered[1:], sign)
        builder.add(smooth, delivered[:-1], -sign - rules.max_daily_change)
    counting_oldest = builder.rows(1, lower=0, upper=0)
    builder.add(counting_oldest, given[..., 0], lengths[:, None])
    builder.add(counting_oldest, oldest, -1)

    program = builder.build()
    if rules.fair:
        program = program.bounded(delivered, *(limit / unit for limit in _limits(campaign)))
    return _Formulation(program, unit, scale, values / scale, delivered, oldest, one_dose_each, counting_oldest)


def _most_prevented(model: _Formulation, duals: Floats) -> float:
    """The bound at the head of this file. A floor on the oldest has a price too, which adds to their doses' value."""
    program, prices = model.program, (-duals[model.one_dose_each]).clip(0)
    premium = duals[model.counting_oldest].clip(0)
    surplus = model.values - prices
    surplus[..., 0] += premium
    best, _ = _solve(_maximising(program, model.delivered, _by_week(surplus.max(axis=-1).clip(0))), Limits())
    paid = (prices * program.row_upper[model.one_dose_each]).sum() - premium @ program.lower[model.oldest]
    return float(model.scale * (paid - best.objective))


def _by_week(daily: Floats) -> Floats:
    return np.asarray(np.add.reduceat(daily, np.arange(0, len(daily), WEEK)))


def _maximising(program: Program, variables: Indices, values: Floats | float) -> Program:
    cost = np.zeros_like(program.cost)
    cost[variables] = -values
    return replace(program, cost=cost)


def fixed_counts(campaign: Campaign) -> Counts | None:
    """Each region's sites, if a rule on the doses of a site makes it necessary to settle them first."""
    rules = campaign.rules
    if rules.fair and campaign.shares_sites and np.isfinite([rules.max_site_imbalance, rules.max_site_deviation]).any():
        message = "max_site_imbalance and max_site_deviation need a site in every region. Leave them out, or add sites."
        raise InfeasibleError(message, field="rules.sites")
    if not rules.fair or np.isinf(rules.max_site_imbalance):
        return None
    return apportion(rules.sites * campaign.shares, *site_limits(campaign), rules.sites)


def _limits(campaign: Campaign) -> tuple[Floats, Floats]:
    """On each region's daily doses. The floor sends none to the class at least risk, unless it is the only one."""
    rules, waiting = campaign.rules, campaign.waiting
    needed = waiting[:, : max(waiting.shape[1] - 1, 1)].sum(axis=1) / campaign.days
    least, most = np.minimum(rules.min_share * campaign.shares * rules.doses_per_day, needed), campaign.most_doses
    if (counts := fixed_counts(campaign)) is not None:
        factor, equal = 1 + rules.max_site_imbalance, counts * rules.equal_share
        least, most = np.maximum(least, equal / factor), np.minimum(most, equal * factor)
    if (least > most * (1 + _ROUNDING)).any() or least.sum() > rules.doses_per_day * (1 + _ROUNDING):
        message = "The floor by population and the limit on a site's doses (rules.max_site_imbalance) cannot both hold."
        raise InfeasibleError(f"{message} Lower the floor, or loosen the limit.", field="rules.min_share")
    return np.minimum(least, most), most


def _solve(program: Program, limits: Limits) -> tuple[Outcome, Floats]:
    outcome = solve_large(program, limits)
    if outcome.stop is not Stop.GAP_REACHED or outcome.values is None:
        raise NotSolvedError("The doses were not found within the time limit.", field="options.time_limit_seconds")
    return outcome, outcome.values
