"""The linear relaxation by column generation, with a Lagrangian bound that holds at every step."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from epiplan.tabular.arrays import Floats, Indices
from epiplan_optimization.opioid.catchment import Catchment
from epiplan_optimization.opioid.formulation import UNIT, Linking
from epiplan_optimization.opioid.master import Master, Mixture
from epiplan_optimization.opioid.options import Options
from epiplan_optimization.opioid.pricing import cheapest_paths
from epiplan_optimization.solver.search import Limits

# Above the solver's tolerance on reduced costs, so that a plan it already holds is never added again.
_IMPROVEMENT = 1e-6
_PULL = 0.7
_PLAIN_ROUNDS = 5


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


@dataclass(frozen=True, eq=False)
class _Priced:
    """Each county's best answer to some prices. The bound is their costs plus `offset`, the worth of the rows."""

    prices: Floats
    offset: float
    bound: float
    costs: Floats
    regret: Floats
    #: As [quarter, option].
    paths: Floats


class Relaxation:
    """Keeps its columns and its basis from one set of options to the next.

    Shared need is not in the linking but comes from the catchment, one group of counties at a time.
    """

    def __init__(self, link: Linking, catchment: Catchment | None) -> None:
        self._link, self._catchment = link, catchment
        #: An objective that every plan is below.
        self.worst, penalty = _extremes(link)
        self._master = Master(link, penalty)
        self._money, self._places = link.money.T.copy(), link.places.T.copy()

    def solve(
        self, alive: Indices, cutoff: float, accuracy: Callable[[Relaxed], float], limits: Limits
    ) -> Relaxed | None:
        """Prices until the bound reaches the cutoff or is near enough to the mixture. None if there is no time."""
        options = self._link.options[alive]
        self._master.allow(alive)
        best: _Priced | None = None
        relaxed, rounds = None, 0
        while mixture := self._master.solve(limits):
            rounds += 1
            best, improving, paths = self._improve(options, alive, mixture, best, smooth=rounds > _PLAIN_ROUNDS)
            is_whole = len(mixture.distinct) == len(options.starts)
            relaxed = Relaxed(best.bound, best.regret, mixture, is_whole)
            if best.bound >= cutoff:
                return relaxed
            if len(improving) and not (mixture.obeys_rows and mixture.objective - best.bound <= accuracy(relaxed)):
                self._master.add(improving, paths)
            elif not self._limits_more_groups(mixture, is_whole):
                return relaxed
        return relaxed and replace(relaxed, is_finished=False)

    def _improve(
        self, options: Options, numbers: Indices, mixture: Mixture, best: _Priced | None, smooth: bool
    ) -> tuple[_Priced, Indices, Floats]:
        """The best prices so far, and the options and paths of plans that would improve the mixture.

        Over a long horizon the master's prices swing widely. `smooth` first draws them towards the best (Wentges).
        """
        prices, offset = mixture.prices, mixture.objective - mixture.county_prices.sum()
        trials = [(prices, offset)]
        if smooth and best is not None:
            trials.insert(0, (prices + _PULL * (best.prices - prices), offset + _PULL * (best.offset - offset)))
        for trial in trials:
            priced = self._price(options, numbers, *trial)
            best = priced if best is None or priced.bound > best.bound else best
            cheapest = (priced.regret == 0).nonzero()[0]
            county, cost = options.county[cheapest], priced.costs[cheapest]
            if priced.prices is not prices:
                per_dollar = self._per_dollar(prices, county, options.places_per_dollar[cheapest])
                cost = (per_dollar * priced.paths[:, cheapest]).sum(axis=0) + prices[
                    self._link.chosen[numbers[cheapest]]
                ]
            if (improves := cost < mixture.county_prices[county] - _IMPROVEMENT).any():
                break
        improving = cheapest[improves]
        return best or priced, numbers[improving], priced.paths[:, improving].T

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

    def _price(self, options: Options, numbers: Indices, prices: Floats, offset: float) -> _Priced:
        per_dollar = self._per_dollar(prices, options.county, options.places_per_dollar)
        paths = cheapest_paths(per_dollar, options.room, self._link.max_cut)
        paths += options.floor
        cost = np.einsum("ko,ko->o", per_dollar, paths) + prices[self._link.chosen[numbers]]
        least = np.minimum.reduceat(cost, options.starts)
        return _Priced(prices, offset, offset + least.sum(), cost, cost - least[options.county], paths)

    def _per_dollar(self, prices: Floats, county: Indices, places_per_dollar: Floats) -> Floats:
        """As [quarter, option]."""
        per_dollar: Floats = prices.take(self._places).take(county, axis=1)
        per_dollar *= places_per_dollar
        per_dollar += (prices.take(self._money) / UNIT).take(county, axis=1)
        return per_dollar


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
