"""Line and bar charts as inline SVG."""

import math
import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from markupsafe import Markup
from numpy.typing import ArrayLike

from epiplan.report.blocks import Chart, Table
from epiplan.report.svg import COLOURS, DASHES, DOTS, GRID, box, element, picture, points, swatch
from epiplan.tabular.arrays import Floats
from epiplan.text.wording import compact

_WIDTH, _HEIGHT = 480, 270
_LEFT, _RIGHT, _TOP, _BOTTOM = 56, 462, 24, 230
_BAR_LEFT, _BAR_RIGHT = 215, 420
_LABEL_WIDTH, _LINE_HEIGHT = 32, 13
_MOST_DATA_ROWS = 120

Format = Callable[[float], str]


@dataclass(frozen=True)
class Series:
    """NaN leaves a value out. `low` and `high` shade a band, which `band` names."""

    name: str
    x: ArrayLike
    y: ArrayLike
    dots: bool = False
    low: ArrayLike | None = None
    high: ArrayLike | None = None
    band: str = "90% interval"


@dataclass(frozen=True)
class _Axis:
    ticks: Floats
    low: float
    high: float
    start: float
    end: float

    def __call__(self, values: ArrayLike) -> Floats:
        share = (np.asarray(values, dtype=float) - self.low) / (self.high - self.low)
        return np.asarray(self.start + share * (self.end - self.start))


def line_chart(
    title: str,
    description: str,
    series: Sequence[Series],
    *,
    x_label: str,
    y_label: str,
    x_format: Format = "{:g}".format,
    y_format: Format = compact,
    from_zero: bool = True,
) -> Chart:
    heights = [values for one in series for values in (one.y, one.low, one.high) if values is not None]
    x = _axis([one.x for one in series], _LEFT, _RIGHT, widen=False)
    y = _axis([*heights, [0.0] * from_zero], _BOTTOM, _TOP, widen=True)
    marks = [element("text", y_label, x=0, y=11), _centred(x_label, (_LEFT + _RIGHT) / 2, _HEIGHT - 4)]
    for tick, level in zip(y.ticks, y(y.ticks), strict=True):
        marks.append(element("line", x1=_LEFT, x2=_RIGHT, y1=level, y2=level, stroke=GRID))
        marks.append(element("text", y_format(tick), x=_LEFT - 6, y=level + 4, text_anchor="end"))
    marks += [_centred(x_format(tick), at, _BOTTOM + 17) for tick, at in zip(x.ticks, x(x.ticks), strict=True)]
    legend = []
    for number, one in enumerate(series):
        # Dots have colours of their own, so that a line keeps its colour in charts with and without them.
        rank, palette = sum(other.dots == one.dots for other in series[:number]), DOTS if one.dots else COLOURS
        colour, dash = palette[rank % len(palette)], DASHES[rank % len(DASHES)]
        marks += _marks(one, x, y, colour, dash)
        line = element("line", x2=22, y1=6, y2=6, stroke=colour, stroke_width=2, stroke_dasharray=dash)
        legend.append((swatch(element("circle", cx=11, cy=6, r=3, fill=colour) if one.dots else line), one.name))
        if one.low is not None:
            legend.append((box(colour, "0.18"), one.band))
    svg = picture(_WIDTH, _HEIGHT, description, marks)
    return Chart(title, description, svg, legend, _series_table(series, x_label, x_format))


def bar_chart(
    title: str,
    description: str,
    values: Mapping[str, float],
    *,
    unit: str,
    highlight: str | None = None,
    value_format: Format = compact,
) -> Chart:
    """Horizontal bars from zero. With `highlight`, the other bars are grey."""
    x = _axis([list(values.values()), [0.0]], _BAR_LEFT, _BAR_RIGHT, widen=False)
    zero, height = float(x(0)), 0
    marks = []
    for label, value in values.items():
        lines = textwrap.wrap(label, _LABEL_WIDTH, max_lines=3, placeholder="…") or [""]
        pitch = 10 + _LINE_HEIGHT * len(lines)
        middle, tip = height + pitch / 2, float(x(value))
        colour = COLOURS[0] if highlight in (None, label) else "#b0b0b0"
        for number, line in enumerate(lines):
            marks.append(
                element("text", line, x=_BAR_LEFT - 6, y=height + 15 + _LINE_HEIGHT * number, text_anchor="end")
            )
        marks.append(element("rect", x=min(zero, tip), y=middle - 8, width=abs(tip - zero), height=16, fill=colour))
        marks.append(element("text", value_format(value), x=max(zero, tip) + 5, y=middle + 4))
        height += pitch
    marks.append(element("line", x1=zero, x2=zero, y1=0, y2=height, stroke="#888"))
    marks.append(_centred(unit, (_BAR_LEFT + _BAR_RIGHT) / 2, height + 16))
    data = Table(pd.DataFrame({"Name": list(values), unit: list(values.values())}), formats={unit: value_format})
    return Chart(title, description, picture(_WIDTH, height + 22, description, marks), data=data)


def _axis(groups: Sequence[ArrayLike], start: float, end: float, *, widen: bool) -> _Axis:
    values = np.concatenate([np.asarray(group, dtype=float).ravel() for group in groups])
    values = values[np.isfinite(values)]
    low, high = (values.min(), values.max()) if len(values) else (0.0, 1.0)
    if math.isclose(low, high):
        high = low + (abs(low) / 10 or 1)
    magnitude = 10 ** math.floor(math.log10((high - low) / 6))
    step = next(magnitude * factor for factor in (1, 2, 5, 10) if (high - low) / (magnitude * factor) <= 6.001)
    if not widen and (values == values.round()).all():
        step = max(step, 1)
    if widen:
        low, high = math.floor(low / step) * step, math.ceil(high / step) * step
    ticks = np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1.0) * step
    return _Axis(ticks, low, high, start, end)


def _centred(text: str, x: float, y: float) -> Markup:
    return element("text", text, x=x, y=y, text_anchor="middle")


def _marks(series: Series, x: _Axis, y: _Axis, colour: str, dash: str) -> list[Markup]:
    xs, ys = x(series.x), y(series.y)
    marks = []
    if series.low is not None and series.high is not None:
        lows, highs = y(series.low), y(series.high)
        known = np.isfinite(lows + highs)
        edge = points([*xs[known], *xs[known][::-1]], [*lows[known], *highs[known][::-1]])
        marks.append(element("polygon", points=edge, fill=colour, fill_opacity="0.18"))
    xs, ys = xs[np.isfinite(ys)], ys[np.isfinite(ys)]
    if series.dots or len(xs) == 1:
        return marks + [element("circle", cx=a, cy=b, r=3, fill=colour) for a, b in zip(xs, ys, strict=True)]
    style = {"fill": "none", "stroke": colour, "stroke_width": 2, "stroke_dasharray": dash}
    return [*marks, element("polyline", points=points(xs, ys), **style)]


def _series_table(series: Sequence[Series], x_label: str, x_format: Format) -> Table:
    columns = {
        # Backwards, so that the first value at an x is the one that stays.
        one.name + suffix: dict(np.array([one.x, values], dtype=float).T[::-1].tolist())
        for one in series
        for suffix, values in (("", one.y), (", low", one.low), (", high", one.high))
        if values is not None
    }
    xs = sorted(set().union(*columns.values()))
    stride = math.ceil(len(xs) / _MOST_DATA_ROWS) or 1
    rows = [[x, *(column.get(x, np.nan) for column in columns.values())] for x in xs[::stride]]
    frame = pd.DataFrame(np.reshape(rows, (-1, len(columns) + 1)), columns=[x_label, *columns])
    return Table(frame, f"One row in {stride} is shown." if stride > 1 else "", {x_label: x_format})
