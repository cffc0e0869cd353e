"""Finds the points that lie far from where their rows say they are."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from epiplan.geography import atlas
from epiplan.geography.distance import miles_between
from epiplan.geography.states import STATE_BY_CODE, STATE_BY_FIPS
from epiplan.text.wording import whole
from epiplan_ingestion.plain.cells import STATE_BY_LABEL
from epiplan_ingestion.plain.sheet import label

#: About 50 miles, for islands that the boundaries omit and clinics just over the line.
_MARGIN_DEGREES = 0.75
_NEAR_MILES, _FAR_MILES = 500, 2000


def misplaced(frame: pd.DataFrame) -> dict[Any, str]:
    """By row, the objection to each point that lies far outside its county, or else its state."""
    if not {"latitude", "longitude"} <= set(frame):
        return {}
    frame = frame[frame["latitude"].notna() & frame["longitude"].notna()]
    if "population" in frame:
        # Honolulu has an empty tract 1,200 miles out to sea.
        frame = frame[frame["population"] != 0]
    points = zip(frame["latitude"].tolist(), frame["longitude"].tolist(), strict=True)
    areas = _areas(frame)
    objections = {} if any(areas) else _strays(frame)
    for row, area, (north, east) in zip(frame.index.tolist(), areas, points, strict=True):
        if area and not _is_near(area, north, east):
            south, top, west, right = _box(area)
            miles = miles_between([(north, east)], [((south + top) / 2, (west + right) / 2)]).item()
            mend = next((text for text, point in _mends(north, east) if _is_near(area, *point)), "")
            objections[row] = f"the point ({north:g}, {east:g}) is far from {_name(area)}, {whole(miles)} miles{mend}"
    return objections


def _areas(frame: pd.DataFrame) -> list[str]:
    """Each row's county or state, as a code that the atlas has; empty if it is unknown."""
    areas = [""] * len(frame)
    for name in (name for name in ("fips", "state_code", "state", "region") if name in frame):
        known = {value: _area(name, value) for value in frame[name].dropna().unique().tolist()}
        # Regions may be named like a state without being one.
        if name != "region" or (all(known.values()) and set(known.values()) != {STATE_BY_CODE["GA"].fips}):
            areas = [area or known.get(value, "") for area, value in zip(areas, frame[name].tolist(), strict=True)]
    return [area if area[:2] in STATE_BY_FIPS else "" for area in areas]


def _area(column: str, value: Any) -> str:
    if column == "fips":
        return str(value if value in atlas.counties() else value[:2])
    if column == "state_code":
        return f"{value:02.0f}"
    return STATE_BY_CODE[STATE_BY_LABEL[label(value)]].fips if label(value) in STATE_BY_LABEL else ""


def _strays(frame: pd.DataFrame) -> dict[Any, str]:
    """Without a place to compare with, a point that a usual slip would take from among the others to far away."""
    points = frame[["latitude", "longitude"]].to_numpy()
    if len(points) < 3:
        return {}
    middle = np.median(points, axis=0)
    return {
        frame.index[at]: f"the point ({points[at, 0]:g}, {points[at, 1]:g}) is far from the others{text}"
        for at in np.flatnonzero(miles_between(points, middle) > _FAR_MILES).tolist()
        for text, point in _mends(*points[at])
        if miles_between(point, middle).item() < _NEAR_MILES
    }


def _mends(north: float, east: float) -> list[tuple[str, tuple[float, float]]]:
    return [
        ("; the longitude should be negative", (north, -abs(east))),
        ("; latitude and longitude seem to be swapped", (east, north)),
        ("; latitude and longitude seem to be swapped, and the longitude should be negative", (abs(east), -abs(north))),
    ]


def _is_near(area: str, north: float, east: float) -> bool:
    # The atlas has the western Aleutians beyond -180 degrees.
    east -= 360 * (east > 170)
    county = atlas.counties().get(area)
    if county and max(abs(north - county.latitude), abs(east - county.longitude)) < _MARGIN_DEGREES:
        return True
    south, top, west, right = _box(area)
    return (
        south - _MARGIN_DEGREES <= north <= top + _MARGIN_DEGREES
        and west - _MARGIN_DEGREES <= east <= right + _MARGIN_DEGREES
    )


@cache
def _box(area: str) -> tuple[float, float, float, float]:
    corners = np.vstack(atlas.outline(area) or [np.array([[-190, -90], [180, 90]])])
    (west, south), (east, north) = corners.min(axis=0).tolist(), corners.max(axis=0).tolist()
    return south, north, west, east


def _name(area: str) -> str:
    return (
        f"{atlas.counties()[area].name} county ({area})" if area in atlas.counties() else STATE_BY_FIPS[area[:2]].name
    )
