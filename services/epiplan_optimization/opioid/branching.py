"""Branch and price on the counts of new facilities."""

import heapq
import math
from dataclasses import dataclass, field

import numpy as np

from epiplan.tabular.arrays import Counts, Flags, Indices
from epiplan_optimization.opioid.catchment import Catchment
from epiplan_optimization.opioid.formulation import Linking
from epiplan_optimization.opioid.master import Mixture
from epiplan_optimization.opioid.relaxation import Relaxation, Relaxed
from epiplan_optimization.solver.search import Limits

_ABSOLUTE_GAP = 1e-6
EAGER_NODES = 60
_CORE_REGRET = 0.02
_FEWER, _MORE = 0, 1


@dataclass(frozen=True)
class Branch:
    side: int
    county: int
    #: How far the county's mixture was from a single count, in facilities.
    spread: float


@dataclass(frozen=True, order=True)
class Node:
    bound: float
    alive: Indices = field(compare=False)
    branch: Branch | None = field(default=None, compare=False)


class Search:
    """Objectives leave out the linking's constant; `origin` is the one that the gap is measured from."""

    def __init__(self, link: Linking, catchment: Catchment | None, origin: float, limits: Limits) -> None:
        self.limits, self.nodes = limits, 0
        self._options, self._origin, self._relaxation = link.options, origin, Relaxation(link, catchment)
        self._open = [Node(-math.inf, np.arange(len(link.options)))]
        # Nodes that branching cannot settle: out of time, or in breach of a row that the penalty does not enforce.
        self._undecided: list[Node] = []
        # The least bound among the plans that were ruled out as no better than the gap allows.
        self._discarded = math.inf
        # How much branching on each side of each county has raised the bound, for each facility of spread.
        self._gains, self._tries = np.zeros((2, 2, len(link.money)))
        self.best: Counts | None = None
        self.objective = self._relaxation.worst
        #: The latest mixture with each county's count rounded down, for when time runs out before there is a best.
        self.rounded: Counts = link.options.new[link.options.starts]

    @property
    def _gap(self) -> float:
        """Most problems reach their very optimum in a few nodes. Later, a little is left for rounding to cents."""
        return self.limits.gap * (0.001 if self.nodes < EAGER_NODES else 0.95)

    @property
    def tolerance(self) -> float:
        allowed = 0.0 if self.best is None else self._gap * abs(self.objective - self._origin)
        return max(allowed, _ABSOLUTE_GAP)

    @property
    def cutoff(self) -> float:
        return self.objective - self.tolerance

    @property
    def bound(self) -> float:
        return min([self.objective, self._discarded, *(node.bound for node in self._open + self._undecided)])

    @property
    def set_aside(self) -> float:
        """A bound on the plans that use an option that is not among the remaining."""
        beaten = (node.bound for node in self._open + self._undecided if node.bound >= self.cutoff)
        return min([self._discarded, *beaten])

    def remaining(self) -> Indices:
        """The options that a better plan could still use."""
        alive = np.zeros(len(self._options), dtype=bool)
        for node in self._open + self._undecided:
            alive[node.alive] |= node.bound < self.cutoff
        return np.flatnonzero(alive)

    def run(self, most_nodes: int) -> None:
        """Dives from the node of least bound, again and again."""
        while self._open and self.nodes < most_nodes and self.limits.remaining:
            node: Node | None = heapq.heappop(self._open)
            while node is not None:
                node = self._visit(node)

    def _visit(self, node: Node) -> Node | None:
        """Returns the child to visit next."""
        if self._discards(node.bound):
            return None
        self.nodes += 1
        relaxed = self._relaxation.solve(node.alive, self.cutoff, self._accuracy, self.limits)
        if relaxed and self.best is None:
            used = self._options[relaxed.mixture.distinct]
            self.rounded = used.new[used.starts]
        if relaxed is None or not relaxed.is_finished:
            self._undecided.append(Node(max(node.bound, relaxed.bound if relaxed else -math.inf), node.alive))
            return None
        bound, mixture = max(node.bound, relaxed.bound), relaxed.mixture
        if branch := node.branch:
            self._gains[branch.side, branch.county] += (min(bound, self.objective) - node.bound) / branch.spread
            self._tries[branch.side, branch.county] += 1
        if (
            relaxed.is_whole
            and mixture.obeys_rows
            and relaxed.bound < self.cutoff
            and mixture.objective < self.objective
        ):
            self.best, self.objective = self._options.new[mixture.distinct], mixture.objective
        if self._discards(bound):
            return None
        with_option = relaxed.bound + relaxed.regret
        kept = with_option < self.cutoff
        kept[np.searchsorted(node.alive, mixture.options)] = True
        self._discarded = min(self._discarded, with_option[~kept].min(initial=math.inf))
        if relaxed.is_whole or not (mixture.obeys_rows or node.branch):
            self._undecided.append(Node(bound, node.alive[kept]))
            return None
        if self.nodes == 1:
            kept = self._core(node.alive, kept, relaxed)
        likelier, other = self._children(bound, node.alive[kept], mixture)
        heapq.heappush(self._open, other)
        return likelier

    def _core(self, alive: Indices, kept: Flags, relaxed: Relaxed) -> Flags:
        """Puts off the plans that use an unpromising option until there is a good plan to rule them out with."""
        core = kept & (relaxed.regret < _CORE_REGRET * abs(relaxed.bound - self._origin))
        core[np.searchsorted(alive, relaxed.mixture.options)] = True
        if core.sum() > kept.sum() / 2:
            return kept
        heapq.heappush(self._open, Node(relaxed.bound + relaxed.regret[kept & ~core].min(), alive[kept]))
        return core

    def _accuracy(self, relaxed: Relaxed) -> float:
        gap = self._gap if relaxed.is_whole else self.limits.gap
        return gap * abs(relaxed.mixture.objective - self._origin) / 10

    def _discards(self, bound: float) -> bool:
        if bound >= self.cutoff:
            self._discarded = min(self._discarded, bound)
        return bound >= self.cutoff

    def _children(self, bound: float, alive: Indices, mixture: Mixture) -> list[Node]:
        """Splits the county that promises to raise the bound most on both sides; the heavier side comes first."""
        county, new, weights = (
            self._options.county[mixture.options],
            self._options.new[mixture.options],
            mixture.weights,
        )
        mean = np.bincount(county, weights * new) / np.bincount(county, weights)
        spread = np.bincount(county, weights * np.abs(new - mean[county]))
        usual = self._gains.sum() / self._tries.sum() if self._gains.any() else 1.0
        rates = np.where(self._tries > 0, self._gains / np.maximum(self._tries, 1), usual)
        promise = np.maximum(rates * spread, self.tolerance / 1000).prod(axis=0)
        is_mixed = np.bincount(self._options.county[mixture.distinct]) > 1
        chosen = int(np.where(is_mixed, promise, -1).argmax())
        used = new[county == chosen]
        most = np.clip(np.floor(mean[chosen]), used.min(), used.max() - 1)
        elsewhere, fewer = self._options.county[alive] != chosen, self._options.new[alive] <= most
        children = [
            Node(bound, alive[elsewhere | allowed], Branch(side, chosen, max(spread[chosen], 1e-3)))
            for side, allowed in ((_FEWER, fewer), (_MORE, ~fewer))
        ]
        return children if weights[county == chosen] @ (used <= most) >= 0.5 else children[::-1]
