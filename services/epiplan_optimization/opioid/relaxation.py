"""The linear relaxation by column generation, with a Lagrangian bound that holds at every step."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from epiplan_optimization.opioid.catchment import Catchment
from epiplan_optimization.opioid.formulation import UNIT, Linking
from epiplan_optimization.opioid.master import Master, Mixture
from epiplan_optimization.opioid.options import Options
from epiplan_optimization.opioid.pricing import cheapest_paths
from epiplan_optimization.opioid.problem import Floats
from epiplan_optimization.solver.program import Indices
from epiplan_optimization.solver.search import Limits

# Above the solver's tolerance on reduced costs, so that a plan it already holds is never added again.
_IMPROVEMENT = 1e-6


@dataclass(frozen=True, eq=False)
class Relaxed:
    """The relaxation over some of the options."""

    #: No plan made of those options costs less, nor one that takes a given option less than `bound + regret`.
    bound: float
    regret: Floats
    mixture: Mixture
    #: Whether the mixture gives each county one option, and so is a plan.
    is_whole: bool
    #: If not, time ran out, and only the bound can be relied on.
    is_finished: bool = True


class Relaxation:
    """Keeps its columns and its basis from one set of options to the next.

    Shared need is not in the linking but comes from the catchment, one group of counties at a time.
    """

    def __init__(self, link: Linking, catchment: Catchment | None) -> None:
        self._link, self._catchment = link, catchment
        #: An objective that every plan is below.
        self.worst, penalty = _extremes(link)
        self._master = Master(link, penalty)

    def solve(
        self, alive: Indices, cutoff: float, accuracy: Callable[[float], float], limits: Limits
    ) -> Relaxed | None:
        """Prices until the bound reaches the cutoff or is near enough to the mixture. None if there is no time."""
        options = self._link.options[alive]
        self._master.allow(alive)
        bound, regret, relaxed = -math.inf, np.zeros(len(alive)), None
        while mixture := self._master.solve(limits):
            paths, reduced = self._cheapest_plans(options, alive, mixture)
            least = np.minimum.reduceat(reduced, options.starts)
            above_least = reduced - least[options.county]
            if (lagrangian := mixture.objective + least.sum()) > bound:
                bound, regret = lagrangian, above_least
            relaxed = Relaxed(bound, regret, mixture, is_whole=len(np.unique(mixture.options)) == len(least))
            improving = np.flatnonzero((above_least == 0) & (reduced < -_IMPROVEMENT))
            if bound >= cutoff:
                return relaxed
            if len(improving) and not (mixture.obeys_rows and mixture.objective - bound <= accuracy(mixture.objective)):
                self._master.add(alive[improving], paths[:, improving].T)
            elif not self._limits_more_groups(mixture, relaxed.is_whole):
                return relaxed
        return relaxed and replace(relaxed, is_finished=False)

    def _limits_more_groups(self, mixture: Mixture, is_whole: bool) -> bool:
        if self._catchment is None or not mixture.obeys_rows:
            return False
        places = np.zeros((len(self._link.places), mixture.places.shape[1]))
        np.add.at(places, self._link.options.county[mixture.options], mixture.weights[:, None] * mixture.places)
        # A plan must hold in every quarter; for a bound, the first finds most of what there is to find.
        overdrawn = list(self._catchment.newly_overdrawn(places if is_whole else places[:, :1]))
        for group, people in overdrawn:
            self._master.limit_places(group, people)
        return bool(overdrawn)

    def _cheapest_plans(self, options: Options, numbers: Indices, mixture: Mixture) -> tuple[Floats, Floats]:
        """Each option's best path of budgets at the mixture's prices, as [quarter, option], and its reduced cost."""
        link, prices = self._link, mixture.prices
        per_dollar = prices[link.places.T].take(options.county, axis=1)
        per_dollar *= options.places_per_dollar
        per_dollar += (prices[link.money.T] / UNIT).take(options.county, axis=1)
        paths = cheapest_paths(per_dollar, options.ceiling - options.floor, link.max_cut)
        paths += options.floor
        cost = np.einsum("ko,ko->o", per_dollar, paths) + prices[link.chosen[numbers]]
        return paths, cost - mixture.county_prices[options.county]


def _extremes(link: Linking) -> tuple[float, float]:
    """An objective above every plan's, and a penalty above what a unit of any row is worth."""
    options, cost = link.options, link.program.cost
    per_dollar = cost[link.money].sum(axis=1)[options.county] / UNIT
    per_dollar += np.abs(cost[link.places]).sum(axis=1)[options.county] * options.places_per_dollar
    stake = cost[link.chosen] + per_dollar * options.ceiling
    sizes = abs(link.program.matrix)
    over_budget = (sizes[:, link.own] @ cost[link.own] @ sizes)[link.chosen]
    worst = np.maximum.reduceat(stake + over_budget, options.starts).sum() + 1
    return float(worst), float(10 * cost[link.own].sum() + stake.max() + 1)
