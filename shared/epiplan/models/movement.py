"""Adds up a model's flows as arrays over its strata, so that the work to compile it does not grow with their number."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from types import ModuleType
from typing import Any

import numpy as np

from epiplan.models.expressions import Expression, split_subscripts, subscripted
from epiplan.models.namespace import ALSO, Namespace
from epiplan.models.parts import Flow
from epiplan.tabular.arrays import Floats


class Movement:
    def __init__(self, flows: Sequence[Flow], kinds: Sequence[str], strata: Sequence[str]) -> None:
        self.strata = {stratum: index for index, stratum in enumerate(strata)}
        self._kinds, self._width = tuple(kinds), len(strata) or 1
        self._repeated = [flow for flow in flows if not flow.is_pinned]
        alike = defaultdict(list)
        for flow in (flow for flow in flows if flow.is_pinned):
            alike[flow.name or (bool(flow.source), _pattern(flow.expression))].append(flow)
        #: Pinned flows of the same form, such as ageing from each stratum to the next, are computed together.
        self._groups = [(_merged([flow.expression for flow in group]), group) for group in alike.values()]
        self._sources = np.array([[flow.source == kind for flow in self._repeated] for kind in kinds], np.float64)
        self._targets = np.array([[flow.target == kind for flow in self._repeated] for kind in kinds], np.float64)

    @cached_property
    def ends(self) -> Any:
        """The source and the target of every flow in every stratum, as places in the state; outside comes last."""
        repeated = [
            [end and subscripted(end, stratum) for end in (flow.source, flow.target)]
            for flow in self._repeated
            for stratum in self.strata or [""]
        ]
        return np.concatenate([self._places(repeated), self._pinned])

    @cached_property
    def _pinned(self) -> Any:
        return self._places([(flow.source, flow.target) for _, group in self._groups for flow in group])

    def moves(self) -> Floats:
        """What each flow does to each compartment, as [compartment, flow]."""
        moves, flows = np.zeros((len(self._kinds) * self._width + 1, len(self.ends))), np.arange(len(self.ends))
        moves[self.ends[:, 0], flows], moves[self.ends[:, 1], flows] = -1, 1
        return moves[:-1]

    def change(self, state: Any, known: Namespace, step: float, xp: ModuleType) -> tuple[Any, Namespace]:
        rates = self._rates(known, xp)
        if step:
            rates, known = self._cut(rates, state / step, known, xp)
        repeated, pinned = rates[: len(self._repeated)], rates[len(self._repeated) :]
        change = self._gathered(self._targets - self._sources, repeated, xp)
        if pinned:
            moved = xp.concatenate(pinned)
            change = _add_at(_add_at(change, self._pinned[:, 0], -moved, xp), self._pinned[:, 1], moved, xp)
        return change, known

    def _rates(self, known: Namespace, xp: ModuleType, kept: Sequence[Any] = ()) -> list[Any]:
        """An array for each repeated flow and each group. Of `kept`, only those that have no source are replaced."""
        parts = [(flow.expression, flow, self._width) for flow in self._repeated]
        parts += [(rate, group[0], len(group)) for rate, group in self._groups]
        return [
            kept[index]
            if kept and flow.source
            else xp.broadcast_to(known[flow.name] if flow.name else rate.evaluate(known, xp), (width,))
            for index, (rate, flow, width) in enumerate(parts)
        ]

    def _cut(self, rates: list[Any], room: Any, known: Namespace, xp: ModuleType) -> tuple[list[Any], Namespace]:
        """Where a step would take more people from a compartment than it holds, its flows shrink in proportion."""
        count = len(self._repeated)
        leaving = self._gathered(self._sources, rates[:count], xp)
        if self._groups:
            leaving = _add_at(leaving, self._pinned[:, 0], xp.concatenate(rates[count:]), xp)
        # Rounding can leave an emptied compartment a little below 0.
        over = leaving > xp.maximum(room, 1e-100)
        shares = xp.where(over, xp.maximum(room, 0.0) / xp.where(over, leaving, 1.0), 1.0)
        by_kind = dict(zip(self._kinds, shares.reshape(len(self._kinds), -1), strict=True))
        flows = [*self._repeated, *(group[0] for _, group in self._groups)]
        cut, named, at = [], {}, 0
        for flow, rate in zip(flows, rates, strict=True):
            if flow.source:
                rate = rate * (shares[self._pinned[at : at + len(rate), 0]] if flow.is_pinned else by_kind[flow.source])
            if flow.source and flow.name:
                named[flow.name] = rate if self.strata and not flow.is_pinned else rate[0]
            cut.append(rate)
            at += len(rate) if flow.is_pinned else 0
        # An inflow may count another flow, and must then count what really moved.
        known = known.revised(named)
        return self._rates(known, xp, cut), known

    def _gathered(self, signs: Floats, rates: Sequence[Any], xp: ModuleType) -> Any:
        return (signs @ xp.stack(rates)).ravel() if rates else xp.zeros(len(self._kinds) * self._width)

    def _places(self, ends: Sequence[Sequence[str]]) -> Any:
        names = [subscripted(kind, stratum) for kind in self._kinds for stratum in self.strata or [""]]
        places = {name: index for index, name in enumerate([*names, ""])}
        return np.array([[places[end] for end in pair] for pair in ends], dtype=np.int64).reshape(-1, 2)


def _add_at(totals: Any, places: Any, amounts: Any, xp: ModuleType) -> Any:
    """The place after the last is the outside, which is dropped."""
    if xp is np:
        return totals + np.bincount(places, amounts, len(totals) + 1)[:-1]
    return totals.at[places].add(amounts, mode="drop")


def _pattern(node: Expression) -> Expression:
    """Without its subscripts. A sum is kept whole, since its own strata lie along the axis that a group would use."""
    if node.head == "sum" or not isinstance(node.head, str):
        return node
    name, subscripts = split_subscripts(node.head)
    return Expression(name + "#" * len(subscripts), tuple(map(_pattern, node.operands)))


def _merged(nodes: Sequence[Expression]) -> Expression:
    first = nodes[0]
    if all(node == first for node in nodes):
        return first
    if first.operands:
        return Expression(first.head, tuple(map(_merged, zip(*(node.operands for node in nodes), strict=True))))
    names, subscripts = zip(*(split_subscripts(str(node.head)) for node in nodes), strict=True)
    return Expression(subscripted(names[0], *map(ALSO.join, zip(*subscripts, strict=True))))
