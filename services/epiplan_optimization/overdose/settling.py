"""The best spending once the sites and awards are decided, by ever shorter chords."""

import math
from dataclasses import replace

from epiplan.tabular.arrays import Floats
from epiplan_optimization.overdose.accounts import Accounts
from epiplan_optimization.overdose.formulation import Formulation, Grid
from epiplan_optimization.overdose.overlaps import Overlaps
from epiplan_optimization.overdose.problem import Allocation
from epiplan_optimization.solver.highs import solve_directly
from epiplan_optimization.solver.search import Limits

_STEPS = (-3, -1, 0, 1, 3)
# A site can move a small county a long way.
_FAR = (-0.4, 0.4, 1.2, 4)
_FIRST_STEP = 0.03


class Incumbent:
    """The best plan so far."""

    def __init__(self, accounts: Accounts, gap: float) -> None:
        self._accounts, self._gap, self.problem = accounts, gap, accounts.problem
        self.best: Allocation | None = None
        self.averted = -math.inf

    @property
    def enough(self) -> float:
        """The bound that would prove it."""
        return self.averted * (1 + self._gap) + 1e-9

    def consider(self, guess: Allocation) -> Allocation | None:
        """Rounds the guess, settles the spending, and keeps the result if it is the best so far."""
        settled = settle(self._accounts, replace(guess, opened=(guess.opened > 0.5).astype(float)), (_FIRST_STEP,))
        if settled is not None and (averted := self.problem.averted(settled)) > self.averted:
            self.best, self.averted = settled, averted
        return settled


def with_decisions_of(point: Allocation, model: Formulation) -> Floats | None:
    """The program's best values under the point's sites and awards. This short solve has no time limit."""
    variables, values = model.decisions(point)
    return solve_directly(model.program.bounded(variables, values, values).relaxed(), Limits()).values


def settle(accounts: Accounts, point: Allocation, steps: tuple[float, ...], repeats: int = 8) -> Allocation | None:
    """The best spending with these sites and awards. The chords pass through the point, so no step loses."""
    problem, options = accounts.problem, point.opened > 0.5
    if any(not options[site, kind] for site, kind in problem.rules.committed.items()):
        return None
    overlaps, averted = Overlaps.among(problem.sites, options), problem.averted(point)
    for step in steps:
        for _ in range(repeats):
            grid = Grid.around(problem, point, [*(step * multiple for multiple in _STEPS), *_FAR])
            model = Formulation(accounts, grid, options, overlaps, bound=False)
            solved = with_decisions_of(point, model)
            if solved is None:
                return None
            point, before = model.allocation(solved), averted
            # A larger change means that the best may be further away than the step reaches.
            if abs((averted := problem.averted(point)) - before) <= step**2 * averted:
                break
    return point
