"""Branch and bound on the sites. It dives from the node with the highest bound, always into the better child."""

import math
from dataclasses import dataclass, replace

import numpy as np

from epiplan.tabular.arrays import Flags, Floats
from epiplan_optimization.overdose.relaxation import Relaxation, Relaxed
from epiplan_optimization.overdose.settling import Incumbent
from epiplan_optimization.solver.search import Limits

# Distances of the sites from open or closed: where a dive tries rounding them, and where they are whole.
_ROUNDED_WITHIN, _WHOLE = (0.15, 0.01), 1e-6
# A site that is this far open is tried open first.
_LIKELY = 0.4
# Closing a site can just pass its fraction to another. After so many steps that leave this much doubt, one is opened.
_MOST_STALLS, _PROGRESS = 4, 0.95
# The rest is left for the integer program, which is better at a wide gap.
_SHARE_OF_TIME = 0.3


@dataclass(frozen=True)
class _Node:
    #: [candidate, choice], as in Relaxation.
    choices: Flags
    bound: float
    #: None until it has been solved to the end.
    relaxed: Relaxed | None = None


class Tree:
    def __init__(self, relaxation: Relaxation, incumbent: Incumbent, limits: Limits, tolerance: float) -> None:
        self._relaxation, self._incumbent, self._limits, self._tolerance = relaxation, incumbent, limits, tolerance
        self._waiting: list[_Node] = []
        # The highest bound of what has been given up.
        self._ended = -math.inf
        self._solves = 0

    def search(self, choices: Flags, root: Relaxed, most_solves: int) -> float:
        """Offers its plans to the incumbent, and returns a bound. The first dive is always finished."""
        self._waiting.append(_Node(choices, root.bound, root))
        while self._bound() > max(self._enough, self._ended):
            self._waiting.sort(key=lambda node: node.bound)
            self._dive(self._waiting.pop())
            # Branching on sites cannot close a gap that the smallest award has left.
            is_stuck = self._ended > self._enough and self._incumbent.problem.rules.min_award
            if is_stuck or self._solves >= most_solves or self._limits.elapsed > _SHARE_OF_TIME * self._limits.seconds:
                break
        return self._bound()

    @property
    def _enough(self) -> float:
        """A bound below zero shows that the choices have no plan at all."""
        return max(self._incumbent.enough, -self._tolerance)

    def _bound(self) -> float:
        return max([self._ended, *(node.bound for node in self._waiting)])

    def _dive(self, node: _Node) -> None:
        roundings, stalls, least_doubt = 0, 0, math.inf
        if node.relaxed is None:
            node = self._solved(node, self._enough)
        while node.relaxed and node.bound > self._enough:
            doubts = _doubts(node.relaxed)
            if doubts.max(initial=0) < _WHOLE or not self._limits.remaining:
                self._incumbent.consider(node.relaxed.allocation)
                break
            if (due := sum(doubts.max() < distance for distance in _ROUNDED_WITHIN)) > roundings:
                self._incumbent.consider(node.relaxed.allocation)
                roundings = due
                continue
            stalls = stalls + 1 if doubts.sum() > _PROGRESS * least_doubt else 0
            least_doubt = least_doubt if stalls else doubts.sum()
            children = self._children(node, node.relaxed, eager=stalls >= _MOST_STALLS)
            if not children:
                return
            *others, node = sorted(children, key=lambda child: (child.relaxed is not None, child.bound))
            self._waiting += others
        self._ended = max(self._ended, node.bound)

    def _children(self, node: _Node, relaxed: Relaxed, *, eager: bool) -> list[_Node]:
        """The second is solved only as far as it takes to see that the first is better. `eager` opens the site."""
        opened, choices = relaxed.allocation.opened, self._hopeful(node.choices, relaxed)
        urgency = _doubts(relaxed) * (1 + opened) * self._incumbent.problem.sites.fixed_cost
        candidate, kind = np.unravel_index(urgency.argmax(), urgency.shape)
        if_open, if_not = choices.copy(), choices.copy()
        if_open[candidate] &= np.arange(choices.shape[1]) == kind
        if_not[candidate, kind] = False
        sides = (if_open, if_not) if eager or opened[candidate, kind] > _LIKELY else (if_not, if_open)
        children = [_Node(side, node.bound) for side in sides if side.any(axis=1).all()]
        to_beat = self._enough
        for number, child in enumerate(children):
            children[number] = solved = self._solved(child, to_beat)
            if solved.relaxed and (eager or solved.bound > node.bound - self._tolerance):
                break
            to_beat = max(to_beat, solved.bound)
        return children

    def _hopeful(self, choices: Flags, relaxed: Relaxed) -> Flags:
        """Gives up the choices whose own bounds show that they cannot help."""
        hopeless = choices & (relaxed.bound_with <= self._enough)
        # The relaxation can force one kind open, but not one kind or the other.
        hopeless[:, -1] &= (choices & ~hopeless).sum(axis=1) <= 1
        self._ended = max(self._ended, relaxed.bound_with[hopeless].max(initial=-math.inf))
        return choices & ~hopeless

    def _solved(self, node: _Node, enough: float) -> _Node:
        self._solves += 1
        relaxed = self._relaxation.solve(node.choices, enough, self._tolerance)
        return replace(node, bound=min(node.bound, relaxed.bound), relaxed=relaxed if relaxed.bound > enough else None)


def _doubts(relaxed: Relaxed) -> Floats:
    """[candidate, kind]: the distance from open or closed."""
    return np.minimum(relaxed.allocation.opened, 1 - relaxed.allocation.opened)
