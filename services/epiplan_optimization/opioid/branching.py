"""Branch and price on the counts of new facilities."""

import heapq
import math
from dataclasses import dataclass, field

import numpy as np

from epiplan_optimization.opioid.formulation import Linking
from epiplan_optimization.opioid.problem import Counts, Flags
from epiplan_optimization.opioid.relaxation import Relaxation, Relaxed
from epiplan_optimization.solver.program import Indices
from epiplan_optimization.solver.search import Limits

_WHOLE = 1 - 1e-7


@dataclass(frozen=True, order=True)
class Node:
    bound: float
    alive: Indices = field(compare=False)


class Search:
    """Objectives leave out the linking's constant; `origin` is the one that the gap is measured from."""

    def __init__(self, link: Linking, origin: float, limits: Limits) -> None:
        self._options, self._origin, self.limits = link.options, origin, limits
        self._relaxation = Relaxation(link)
        self._open = [Node(-math.inf, np.arange(len(link.options)))]
        self._undecided: list[Node] = []
        self.nodes = 0
        self.best: Counts | None = None
        self.objective = self._relaxation.worst
        #: The least bound among the plans that were set aside as no better than the gap allows.
        self.discarded = math.inf

    @property
    def tolerance(self) -> float:
        return 1e-6 if self.best is None else max(0.95 * self.limits.gap * abs(self.objective - self._origin), 1e-6)

    @property
    def cutoff(self) -> float:
        return self.objective - self.tolerance

    @property
    def bound(self) -> float:
        return min([self.objective, self.discarded, *(node.bound for node in self._open + self._undecided)])

    @property
    def set_aside(self) -> float:
        """A bound on the plans that use an option that is not among the remaining."""
        beaten = (node.bound for node in self._open + self._undecided if node.bound >= self.cutoff)
        return min([self.discarded, *beaten])

    def run(self, most_nodes: int) -> None:
        """Dives from the node of least bound, again and again."""
        while self._open and self.nodes < most_nodes and self.limits.remaining:
            node: Node | None = heapq.heappop(self._open)
            while node is not None:
                node = self._visit(node)

    def remaining(self) -> Indices:
        """The options that a better plan could still use."""
        alive = np.zeros(len(self._options), dtype=bool)
        for node in self._open + self._undecided:
            alive[node.alive] |= node.bound < self.cutoff
        return np.flatnonzero(alive)

    def _visit(self, node: Node) -> Node | None:
        """Returns the child to visit next."""
        if self._discards(node.bound):
            return None
        self.nodes += 1
        relaxed = self._relaxation.solve(node.alive, self.cutoff, self.tolerance / 10, self.limits)
        if relaxed is None:
            self._undecided.append(node)
            return None
        bound, taken = max(node.bound, relaxed.bound), node.alive[relaxed.weights > _WHOLE]
        is_whole = len(taken) == len(self._options.starts)
        if is_whole and relaxed.obeys_rows and relaxed.objective < self.objective:
            self.best, self.objective = self._options.new[taken], relaxed.objective
        if self._discards(bound):
            return None
        with_option = relaxed.bound + relaxed.regret
        kept = (with_option < self.cutoff) | (relaxed.weights > 0)
        self.discarded = min(self.discarded, with_option[~kept].min(initial=math.inf))
        if is_whole or (self.nodes == 1 and not relaxed.obeys_rows):
            self._undecided.append(Node(bound, node.alive[kept]))
            return None
        likelier, other = self._split(node.alive, relaxed)
        heapq.heappush(self._open, Node(bound, node.alive[kept & other]))
        return Node(bound, node.alive[kept & likelier])

    def _discards(self, bound: float) -> bool:
        if bound >= self.cutoff:
            self.discarded = min(self.discarded, bound)
        return bound >= self.cutoff

    def _split(self, alive: Indices, relaxed: Relaxed) -> tuple[Flags, Flags]:
        county, new, weights = self._options.county[alive], self._options.new[alive], relaxed.weights
        mean = np.bincount(county, weights * new)
        spread = np.bincount(county, weights * np.abs(new - mean[county]))
        chosen = spread.argmax()
        here = county == chosen
        used = new[here & (weights > 0)]
        fewer = new <= np.clip(np.floor(mean[chosen]), used[0], used[-1] - 1)
        sides = ~here | fewer, ~here | ~fewer
        return sides if weights[here & fewer].sum() >= 0.5 else sides[::-1]
