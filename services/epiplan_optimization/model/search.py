"""A local search for the best division of a budget.

    minimise    outcome(x)
    subject to  sum over programmes p of x[k, p] <= budget     in each period k
                least[p] <= x[k, p] <= most[p]

The outcome has several local minima and bends where a programme comes to cover everyone. So SLSQP runs from several
starts, and the best end is then improved by moving money between pairs of programmes, which needs no gradient.
"""

import itertools
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize

from epiplan.tabular.arrays import Floats

#: From the spending [period, programme] to the outcome and its gradient.
Objective = Callable[[Floats], tuple[float, Floats]]

_MOST_ITERATIONS = 150
_SCREENED = 60
_BISECTIONS = 38
_CRUMB = 1e-5
#: Changes of the outcome below this share of it are rounding.
_ROUNDING = 1e-13


@dataclass(frozen=True)
class Found:
    outcome: float
    spending: Floats


@dataclass(frozen=True)
class Search:
    objective: Objective
    budget: float
    least: Floats
    most: Floats
    #: What it would cost to cover everyone in each programme's reach.
    full_costs: Floats
    periods: int
    #: On the monotonic clock.
    deadline: float = np.inf

    @property
    def is_late(self) -> bool:
        return time.monotonic() > self.deadline

    def shared_out(self, weights: Floats) -> Floats:
        """As nearly in proportion to the weights as the limits allow. A weight of 0 gets only its least."""
        rows = []
        for row in np.atleast_2d(weights):
            shares = row / (row.max() or 1.0)
            # The total is straight between the factors at which a programme leaves its least or reaches its most.
            limits = np.array([self.least, self.most.clip(max=max(self.budget, self.least.max()))])
            factors = np.unique([0.0, *(limits[:, shares > 1e-12] / shares[shares > 1e-12]).ravel()])
            totals = np.outer(factors, shares).clip(*limits).sum(axis=1)
            rows.append((np.interp(self.budget, totals, factors) * shares).clip(*limits))
        return self._feasible(np.broadcast_to(rows, (self.periods, len(self.least))))

    def starts(self, given: Sequence[Floats], count: int, random: np.random.Generator) -> list[Floats]:
        """Those given, the two best of many that favour a few programmes, and the rest at random."""
        programmes, starts = len(self.least), list(given)
        if count > len(starts):
            lopsided = [*np.eye(programmes) + 1e-6, *random.dirichlet(np.full(programmes, 0.4), _SCREENED)]
            starts += sorted(map(self.shared_out, lopsided), key=lambda start: self.objective(start)[0])[:2]
        while len(starts) < count:
            rows = self.periods if len(starts) % 2 else 1
            starts.append(self.shared_out(random.dirichlet(np.ones(programmes), rows)))
        return starts[:count]

    def from_each(self, starts: Sequence[Floats]) -> list[Found]:
        """Best first. Past the deadline, only the first is searched."""
        ends = [self.descend(start) for index, start in enumerate(starts) if not (index and self.is_late)]
        return sorted(ends, key=lambda found: found.outcome)

    def steady(self) -> "Search":
        """The search among plans that spend the same in every period."""

        def objective(spending: Floats) -> tuple[float, Floats]:
            value, gradient = self.objective(np.repeat(spending, self.periods, axis=0))
            return value, gradient.sum(axis=0, keepdims=True)

        return replace(self, objective=objective, periods=1)

    def descend(self, start: Floats, tolerance: float = 1e-6) -> Found:
        """The tolerance is a share of what the start gains over the least spending."""
        best = Found(self.objective(start)[0], start)
        first, floor = best.outcome, self.objective(np.tile(self.least, (self.periods, 1)))[0]
        if self.budget <= self.least.sum() or not np.isfinite(first):
            return best
        # A cheap programme does all that it can with a sliver of the budget; these units even out the curvature.
        units = np.tile(np.sqrt((self.full_costs / self.budget).clip(1e-6, 1.0)) * self.budget, self.periods)
        gain = abs(floor - first) if np.isfinite(floor) else abs(first)
        gain = max(gain, 1e-6 * abs(first)) / self.periods or 1.0

        def scaled(point: Floats) -> tuple[float, Floats]:
            nonlocal best
            spending = self._feasible((point * units).reshape(start.shape))
            value, gradient = self.objective(spending)
            best = Found(value, spending) if value < best.outcome else best
            return min((value - first) / gain, 1e12), gradient.ravel() * units / gain

        def stop_if_late(_: Floats) -> None:
            if self.is_late:
                raise StopIteration

        totals = np.kron(np.eye(self.periods), np.ones(len(self.least))) * units / self.budget
        optimize.minimize(
            scaled,
            start.ravel() / units,
            jac=True,
            method="SLSQP",
            bounds=optimize.Bounds(*(np.tile(limit, self.periods) / units for limit in (self.least, self.most))),
            constraints={"type": "ineq", "fun": lambda point: 1 - totals @ point, "jac": lambda _: -totals},
            callback=stop_if_late,
            options={"maxiter": _MOST_ITERATIONS, "ftol": tolerance},
        )
        return best

    def polish(self, found: Found, most_trials: int) -> Found:
        """Moves ever smaller sums from one programme, or from what is unspent, to another while that helps."""
        trials, size = 0, self.budget / 8
        pairs = list(itertools.product(range(self.periods), itertools.permutations(range(len(self.least) + 1), 2)))
        while size > 1e-8 * self.budget:
            before, slopes = found, np.pad(self.objective(found.spending)[1], ((0, 0), (0, 1)))
            pairs.sort(key=lambda pair: slopes[pair[0], pair[1][1]] - slopes[pair[0], pair[1][0]])
            moves = (moved for period, pair in pairs if (moved := self._moved(found, period, *pair, size)) is not None)
            for spending in itertools.islice(moves, max(most_trials // 20, 2)):
                if (trials := trials + 1) > most_trials or self.is_late:
                    return found
                if (value := self.objective(spending)[0]) < found.outcome - 1e-10 * abs(found.outcome):
                    found = Found(value, spending)
            size /= 4 if found is before else 1
        return found

    def trim(self, found: Found) -> Found:
        """Takes back money that buys nothing, as beyond full coverage."""
        spending, allowed = found.spending.copy(), found.outcome + _ROUNDING * abs(found.outcome)

        def is_enough(place: tuple[int, ...], dollars: float) -> bool:
            trial = spending.copy()
            trial[place] = dollars
            return self.objective(trial)[0] <= allowed

        for place in np.ndindex(spending.shape):
            low, high = float(self.least[place[1]]), float(spending[place])
            if high <= low or is_enough(place, low):
                high = min(low, high)
            elif is_enough(place, little_less := high - 1e-3 * (high - low)):
                high = little_less
                for _ in range(_BISECTIONS):
                    middle = (low + high) / 2
                    low, high = (low, middle) if is_enough(place, middle) else (middle, high)
            spending[place] = high
        return Found(self.objective(spending)[0], spending)

    def sweep_up(self, found: Found) -> Found:
        """Gives crumbs that the search left to the largest programme with room, if that costs next to nothing."""
        for period, giver in np.argwhere(found.spending - self.least < _CRUMB * self.budget):
            row = found.spending[period]
            taker = int(np.argmax(row * (row + _CRUMB * self.budget < self.most)))
            if (moved := self._moved(found, period, giver, taker, self.budget)) is not None:
                value = self.objective(moved)[0]
                found = Found(value, moved) if value <= found.outcome + 1e-9 * abs(found.outcome) else found
        return found

    def _moved(self, found: Found, period: int, giver: int, taker: int, size: float) -> Floats | None:
        """The programme after the last stands for what is unspent."""
        row = np.append(found.spending[period], self.budget - found.spending[period].sum())
        amount = min(
            size, row[giver] - np.append(self.least, 0)[giver], np.append(self.most, np.inf)[taker] - row[taker]
        )
        if amount <= 1e-12 * self.budget:
            return None
        row[[giver, taker]] += -amount, amount
        spending = found.spending.copy()
        spending[period] = row[:-1]
        return self._feasible(spending)

    def _feasible(self, spending: Floats) -> Floats:
        """SLSQP keeps to the limits only up to rounding."""
        extra = spending.clip(self.least, self.most) - self.least
        extra[extra < 1e-13 * self.budget] = 0
        room = max(self.budget - self.least.sum(), 0.0)
        totals = extra.sum(axis=1, keepdims=True)
        return np.asarray(self.least + extra * np.where(totals > room, room / totals.clip(1e-300), 1.0))
