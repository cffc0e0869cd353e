"""DELPHI-V-OPT with every compartment eliminated.

Protected people spread the infection like everyone else, so the force of infection f does not depend on the
plan, and each dose has a fixed value w. With s[t] the product of (1 - f) over the days before t:

    minimise    -sum of w * V  +  weight * sum of distance[j, n] * z[j, n]
    subject to  sum over k of V[t, j, k] <= C[t, j]           doses given, and delivered
                sum over j of C[t, j] <= B                    the daily supply
                sum over t of V[t, j, k] / s[t, j, k] <= G    nobody has two doses
                |C[t + 1, j] - C[t, j]| <= change * C[t, j]

z[j, n] is 1 if region j has n sites. The fairness rules tie C to it; without them it drops out.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from epiplan.arrays import Counts, Floats, Indices
from epiplan.models.delphi_v import Day, G
from epiplan_optimization.solver.program import Builder, Program
from epiplan_optimization.vaccine.problem import Problem


@dataclass(frozen=True)
class Reduced:
    """Doses are counted in one site's equal share."""

    problem: Problem
    program: Program
    #: As [day, region, class in order of priority].
    given: Indices
    delivered: Indices
    #: Empty without the fairness rules.
    sites: Indices
    choices: Indices

    def priced(self, values: Floats) -> Self:
        cost = self.program.cost.copy()
        cost[self.given] = -values[..., list(self.problem.priority)] * self.problem.rules.equal_share
        return replace(self, program=replace(self.program, cost=cost))

    def doses(self, solution: Floats) -> Floats:
        doses = np.zeros_like(self.problem.epidemic.mortality)
        doses[..., list(self.problem.priority)] = solution[self.given] * self.problem.rules.equal_share
        return doses

    def travel_cost(self, solution: Floats) -> float:
        return float(self.program.cost[self.choices] @ solution[self.choices])


def formulate(problem: Problem, unvaccinated: list[Day], fewest: Counts, most: Counts) -> Reduced:
    """The doses have no value until the program is `priced`."""
    builder, rules, order = Builder(), problem.rules, list(problem.priority)
    shape = problem.epidemic.transmission.shape
    given = builder.variables((*shape, len(order)))
    delivered = builder.variables(shape, upper=problem.most_doses / rules.equal_share if rules.fair else np.inf)
    limit_supply(builder, problem, delivered)
    within_deliveries = builder.rows(shape, upper=0)
    builder.add(within_deliveries[..., None], given)
    builder.add(within_deliveries, delivered, -1)

    escaping = np.array([np.broadcast_to(1 - day.force, day.doses.shape) for day in unvaccinated])
    uninfected = (escaping.cumprod(axis=0) / escaping)[..., order]
    eligible = unvaccinated[0].dosed[G][:, order]
    builder.add(builder.rows(eligible.shape, upper=eligible / rules.equal_share), given, 1 / uninfected.clip(1e-6))

    sites = choices = np.empty(0, dtype=np.intp)
    if rules.fair:
        sites, choices = choose_counts(builder, problem, fewest, most)
        balance_sites(builder, problem, delivered, sites)
    return Reduced(problem, builder.build(), given, delivered, sites, choices)


def limit_supply(builder: Builder, problem: Problem, delivered: Indices) -> None:
    """Equations 19 and 24, for deliveries as [day, region or site]."""
    builder.add(builder.rows((len(delivered), 1), upper=problem.rules.sites), delivered)
    for sign in (1, -1):
        smooth = builder.rows(delivered[1:].shape, upper=0)
        builder.add(smooth, delivered[1:], sign)
        builder.add(smooth, delivered[:-1], -sign - problem.rules.max_daily_change)


def balance_sites(builder: Builder, problem: Problem, delivered: Indices, sites: Indices) -> None:
    """Equation 26, with `sites` the number of open sites behind each column of the deliveries."""
    factor = 1 + problem.rules.max_site_imbalance
    for sign, share in ((1, factor), (-1, 1 / factor)):
        balanced = builder.rows(delivered.shape, upper=0)
        builder.add(balanced, delivered, sign)
        builder.add(balanced, sites, -sign * share)


def choose_counts(builder: Builder, problem: Problem, fewest: Counts, most: Counts) -> tuple[Indices, Indices]:
    """Each region's number of sites, and the choices behind them, which bear the cost of travel."""
    sites = builder.variables(len(fewest), lower=fewest, upper=most, integer=True)
    builder.add(builder.rows(1, lower=problem.rules.sites, upper=problem.rules.sites), sites)
    choices = []
    for area, total, low, high in zip(problem.areas, sites, fewest, most, strict=True):
        options = np.arange(low, high + 1)
        cost = [problem.distance_weight * area.best(count).person_km for count in options.tolist()]
        choices.append(builder.variables(len(options), upper=1, cost=cost, integer=True))
        builder.add(builder.rows(1, lower=1, upper=1), choices[-1])
        builder.add(builder.rows(1, lower=0, upper=0), np.r_[choices[-1], total], np.r_[options, -1])
    return sites, np.concatenate(choices)
