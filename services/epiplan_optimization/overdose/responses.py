"""The counties' concave curves as chords that are cut shorter wherever prices show that they lose something."""

from dataclasses import dataclass

import numpy as np

from epiplan.tabular.arrays import Flags, Floats, Indices
from epiplan_optimization.overdose.accounts import Accounts


@dataclass(frozen=True)
class Chords:
    curve: Indices
    #: [chord, end]: what goes into the curve at the left and the right end, and what comes out.
    inputs: Floats
    outputs: Floats

    @property
    def widths(self) -> Floats:
        return self.inputs[:, 1] - self.inputs[:, 0]

    @property
    def slopes(self) -> Floats:
        return (self.outputs[:, 1] - self.outputs[:, 0]) / self.widths

    def __getitem__(self, which: Flags) -> "Chords":
        return Chords(self.curve[which], self.inputs[which], self.outputs[which])

    def joined(self, other: "Chords") -> "Chords":
        inputs, outputs = np.vstack([self.inputs, other.inputs]), np.vstack([self.outputs, other.outputs])
        return Chords(np.concatenate([self.curve, other.curve]), inputs, outputs)

    def cut_at(self, inputs: Floats, outputs: Floats) -> "Chords":
        """The two parts of each chord, given a point for each."""

        def halves(ends: Floats, middle: Floats) -> Floats:
            return np.column_stack([np.concatenate([ends[:, 0], middle]), np.concatenate([middle, ends[:, 1]])])

        return Chords(np.tile(self.curve, 2), halves(self.inputs, inputs), halves(self.outputs, outputs))


class Responses:
    """Each county has a curve from money to gain for each intervention, and a last one from gain to deaths averted.

    Points on the curves are [..., county, curve], in the units of the accounts.
    """

    def __init__(self, accounts: Accounts) -> None:
        self._accounts, at = accounts, accounts.activities
        #: By curve, flat: the activity that goes in, and the one that comes out.
        self.takes = np.column_stack([at.spent, at.used]).ravel()
        self.gives = np.column_stack([np.broadcast_to(at.gained[:, None], at.spent.shape), at.averted]).ravel()
        self._scale = np.column_stack([accounts.unit_price, accounts.weights])
        self._first = np.column_stack([accounts.least, np.zeros(len(at.used))])
        self._last = np.column_stack([accounts.problem.most, accounts.most_gain()])

    def chords(self, units: Floats, gains: Floats) -> Chords:
        """Through these points and the ends. Below the smallest award there is one chord, the curve's concave hull."""
        inner = np.clip(np.concatenate([units, gains[..., None]], axis=-1), self._first, self._last)
        points = np.sort(np.concatenate([[0 * self._first, self._first, self._last], inner]), axis=0)
        inputs, outputs = (values.reshape(len(points), -1) for values in self._at(points))
        piece, curve = np.nonzero(np.diff(inputs, axis=0) > 1e-9)
        ends = (piece[:, None] + np.arange(2), curve[:, None])
        return Chords(curve, inputs[ends], outputs[ends])

    def best(self, prices: Floats) -> tuple[Floats, Floats]:
        """By curve: the input and the output that are worth most at these prices of the activities."""
        cost, worth = prices[self.takes], -prices[self.gives]
        slope = (cost / np.maximum(worth, 1e-100)).reshape(self._scale.shape) * self._scale
        slope = np.maximum(slope / np.maximum(self._accounts.weights, 1e-100)[:, None], 1e-100)
        points = np.column_stack([self._accounts.problem.curves.units_at(slope[:, :-1]), -np.log(slope[:, -1])])
        points = np.where(cost.reshape(points.shape) < 0, self._last, np.clip(points, self._first, self._last))
        inputs, outputs = (values.ravel() for values in self._at(points))
        pays = worth * outputs > cost * inputs
        return inputs * pays, outputs * pays

    def _at(self, points: Floats) -> tuple[Floats, Floats]:
        values = [self._accounts.problem.curves.gain(points[..., :-1]), -np.expm1(-points[..., -1:])]
        return points * self._scale, np.concatenate(values, axis=-1) * self._accounts.weights[:, None]
