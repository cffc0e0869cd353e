"""Maps as inline SVG. Whatever cannot be drawn is listed under the map."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from markupsafe import Markup
from numpy.typing import NDArray

from epiplan.geography import atlas
from epiplan.geography.atlas import Outline
from epiplan.geography.geojson import outlines
from epiplan.geography.states import STATES
from epiplan.report.blocks import Chart
from epiplan.report.svg import COLOURS, NOTHING, SHADES, box, element, picture, points, swatch
from epiplan.runtime.work.task import Task
from epiplan.text.wording import compact, listing
from epiplan.v1.common_pb2 import File

_WIDTH, _TALLEST, _MARGIN = 480, 330, 8
# An area that would cover fewer square pixels is also marked by a dot.
_SMALLEST_VISIBLE = 12
_FAR_WEST = -129

Points = NDArray[np.float64]


@dataclass(frozen=True)
class _View:
    """Fits (longitude, latitude) into the picture, true to scale at the middle latitude."""

    corner: Points
    scale: Points
    offset: Points
    height: int

    @classmethod
    def around(cls, places: Points) -> "_View":
        low, high = places.min(axis=0), places.max(axis=0)
        shape = np.array([np.cos(np.radians((low[1] + high[1]) / 2)), 1])
        extent = np.maximum((high - low) * shape, 1e-6)
        zoom = ((np.array([_WIDTH, _TALLEST]) - 2 * _MARGIN) / extent).min()
        offset = np.array([(_WIDTH - zoom * extent[0]) / 2, _MARGIN])
        return cls(np.array([low[0], high[1]]), zoom * shape * (1, -1), offset, int(zoom * extent[1]) + 2 * _MARGIN)

    def __call__(self, places: Points) -> Points:
        return (places - self.corner) * self.scale + self.offset

    def path(self, outline: Outline) -> str:
        return "".join("M" + points(*self(ring).T.tolist()) + "Z" for ring in outline)


@dataclass(frozen=True)
class CountyMap:
    """Draws the same counties with different values. `boundaries` take the place of the built-in ones."""

    names: Mapping[str, str]
    boundaries: Mapping[str, Outline]

    @classmethod
    def read(cls, names: Mapping[str, str], boundaries: File, task: Task) -> Self:
        """`boundaries` is a dataset's table of them, and is empty if it has none."""
        return cls(names, outlines(task.read_table(boundaries)) if boundaries.id else {})

    @cached_property
    def _outlines(self) -> dict[str, Outline]:
        return {fips: found for fips in self.names if (found := self.boundaries.get(fips) or atlas.outline(fips))}

    @cached_property
    def _view(self) -> _View:
        return _View.around(np.vstack([ring for outline in self._outlines.values() for ring in outline]))

    @cached_property
    def _paths(self) -> dict[str, str]:
        return {fips: self._view.path(outline) for fips, outline in self._outlines.items()}

    @cached_property
    def _dots(self) -> dict[str, Points]:
        corners = {fips: self._view(np.vstack(outline)) for fips, outline in self._outlines.items()}
        return {fips: at.mean(axis=0) for fips, at in corners.items() if np.ptp(at, axis=0).prod() < _SMALLEST_VISIBLE}

    def shaded(
        self,
        title: str,
        description: str,
        values: Mapping[str, float],
        value_format: Callable[[float], str] = compact,
        sites: Sequence["Site"] = (),
    ) -> Chart:
        labels = {fips: f"{name}: {value_format(values[fips])}" for fips, name in self.names.items()}
        undrawn = [label for fips, label in labels.items() if fips not in self._outlines]
        note = f"Not drawn, for lack of a boundary: {listing(undrawn)}." if undrawn else ""
        if not self._outlines:
            return Chart(title, description, Markup(), note=note)
        classes = _classes([values[fips] for fips in self._outlines])
        areas, dots = [], []
        for fips, path in self._paths.items():
            fill = next(colour for _, high, colour in classes if values[fips] <= high)
            label = element("title", labels[fips])
            areas.append(element("path", label, d=path, fill=fill))
            if fips in self._dots:
                x, y = self._dots[fips]
                dots.append(element("circle", label, cx=x, cy=y, r=3, fill=fill))
        drawing = element("g", *areas, *dots, stroke="#666", stroke_width="0.4", fill_rule="evenodd")
        legend = [(box(colour), " to ".join(dict.fromkeys(map(value_format, ends)))) for *ends, colour in classes]
        marks = [drawing]
        for site in sites:
            [(x, y)] = self._view(np.array([[site.longitude, site.latitude]]))
            marks.append(_site_mark(x, y, True, element("title", site.name)))
        legend += [(swatch(_site_mark(11, 6, True)), "New site")] * bool(sites)
        return Chart(title, description, picture(_WIDTH, self._view.height, description, marks), legend, note=note)


@dataclass(frozen=True)
class Site:
    name: str
    latitude: float
    longitude: float


def site_map(title: str, description: str, chosen: Sequence[Site], others: Sequence[Site] = ()) -> Chart:
    """Chosen sites among candidates, over the US states that they lie in, if any."""
    sites = [*others, *chosen]
    places = np.array([(site.longitude, site.latitude) for site in sites])
    land = [outline for state in STATES if (outline := atlas.outline(state.fips)) and _holds_any(outline, places)]
    with_insets = len(land) > 1 and 0 < (places[:, 0] < _FAR_WEST).sum() < len(places)
    if with_insets:
        land, places = [[_inset(ring) for ring in outline] for outline in land], _inset(places)
    view = _View.around(np.vstack([places, *(ring for outline in land for ring in outline)]))
    marks = [element("path", d=view.path(outline), fill=NOTHING, stroke="#999", stroke_width="0.5") for outline in land]
    for number, (site, (x, y)) in enumerate(zip(sites, view(places), strict=True)):
        marks.append(_site_mark(x, y, number >= len(others), element("title", site.name)))
    legend = [(swatch(_site_mark(11, 6, True)), "Chosen"), (swatch(_site_mark(11, 6, False)), "Other candidates")]
    note = "Alaska and Hawaii, if shown, are moved and not to scale." if with_insets else ""
    return Chart(
        title, description, picture(_WIDTH, view.height, description, marks), legend[: 1 + bool(others)], note=note
    )


def _site_mark(x: float, y: float, chosen: bool, *children: Markup) -> Markup:
    style = (
        {"r": 3, "fill": COLOURS[1], "stroke": "#fff", "stroke_width": "0.6"} if chosen else {"r": 1, "fill": "#777"}
    )
    return element("circle", *children, cx=x, cy=y, **style)


def _holds_any(outline: Outline, places: Points) -> bool:
    """A ray to the east from a place inside crosses the boundary an odd number of times."""
    (x1, y1), (x2, y2) = (np.vstack([np.roll(ring, shift, axis=0) for ring in outline]).T for shift in (0, 1))
    x, y = places.T[..., None]
    rises = np.where(y2 == y1, 1.0, y2 - y1)
    crossings = ((y1 > y) != (y2 > y)) & (x < x1 + (y - y1) * (x2 - x1) / rises)
    return bool((crossings.sum(axis=1) % 2).any())


def _inset(places: Points) -> Points:
    """Moves Alaska and Hawaii to below the south-western states."""
    far_west = places[:, :1] < _FAR_WEST
    alaska, hawaii = (places - (-152, 63)) * (0.22, 0.35) + (-116, 27.5), places - (-157, 20.5) + (-106, 26)
    return np.where(far_west, np.where(places[:, 1:] > 45, alaska, hawaii), places)


def _classes(values: Sequence[float]) -> list[tuple[float, float, str]]:
    """Zero apart, then up to five classes with about equally many distinct values each."""
    distinct = np.unique([value for value in values if value != 0])
    groups = np.array_split(distinct, min(len(SHADES), len(distinct))) if len(distinct) else []
    shades = np.linspace(len(SHADES) - 1, 0, len(groups)).round().astype(int)[::-1]
    classes = [(group[0], group[-1], SHADES[shade]) for group, shade in zip(groups, shades, strict=True)]
    return [(0.0, 0.0, NOTHING), *classes] if 0 in values else classes
