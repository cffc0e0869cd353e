"""Values that are well formed but cannot be right, by the Census Bureau's boundaries and populations."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from epiplan.geography import atlas
from epiplan.geography.distance import miles_between
from epiplan.geography.states import STATE_BY_CODE, STATE_BY_FIPS
from epiplan.tabular.tables import Measure, Table
from epiplan.text.wording import whole
from epiplan_ingestion.plain.cells import STATE_BY_LABEL
from epiplan_ingestion.plain.sheet import label

#: About 50 miles, for islands that the boundaries omit and clinics just over the line.
_MARGIN_DEGREES = 0.75
#: No county's population has changed this much since 2014, nor any state's since 1990, but for a few hundred people.
_POPULATION_FACTOR, _FEW_PEOPLE, _RECENT_YEAR = 2, 1000, 2014
_THOUSANDFOLD = (750, 1333)
_NEAR_MILES, _FAR_MILES = 500, 2000
_NATIONAL_STATES = 40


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


def census_populations(frame: pd.DataFrame) -> "pd.Series[float]":
    """Of each row's county, or of its state in a table without counties."""
    codes = (
        frame["fips"]
        if "fips" in frame
        else frame["state"].map({code: one.fips for code, one in STATE_BY_CODE.items()})
    )
    return codes.map(atlas.populations()).astype(float)


def odd_populations(frame: pd.DataFrame) -> tuple[dict[Any, str], bool]:
    """By row, each population that is far from the Census's, and whether that is because the unit is wrong.

    Any other may be meant, as in a plan for some of the residents.
    """
    given, census = frame["population"].astype(float), census_populations(frame)
    ratios = (given / census).where(given > census, census / given)
    limit = (
        _POPULATION_FACTOR * (1 + 2 * (frame["year"] < _RECENT_YEAR))
        if {"year", "fips"} <= set(frame)
        else _POPULATION_FACTOR
    )
    odd = ((ratios > limit) & ((given - census).abs() > _FEW_PEOPLE)).to_numpy()
    wrong_unit = bool(given[odd].nunique() > 1 and ratios.dropna().between(*_THOUSANDFOLD).all())
    hint = '; if it is in thousands, call the column "population (thousands)"' * bool(
        (given[odd] < census[odd] / 500).all()
    )
    return {
        row: f"{value:,.10g} is far from the Census Bureau's {whole(known)} for {atlas.POPULATION_YEAR}{hint}"
        for row, value, known in zip(frame.index[odd].tolist(), given[odd], census[odd], strict=True)
    }, wrong_unit


def shares_for_counts(frame: pd.DataFrame, table: Table) -> list[str]:
    """A workbook holds 35% as 0.35, and only the cell's format, which is not read, says so."""
    counts = [column.name for column in table.columns if column.measure is Measure.COUNT and not column.aliases]
    return [
        f"column {name}: every value is below 1, as a share or a percentage would be, but the column is a count"
        for name in counts
        if 0 < frame[name].max() < 1
    ]


def ranked_within_states(frame: pd.DataFrame) -> dict[str, str]:
    """By state, a warning if its counties take both ends of the index. In the nation, one state may by chance."""
    ends = frame.groupby("state")["svi"].agg(["min", "max"])
    states = list(ends.index[(ends["min"] == 0) & (ends["max"] >= 0.9999)])
    if len(ends) >= _NATIONAL_STATES and len(states) == 1:
        return {}
    return {
        state: f"the index runs from exactly 0 to exactly 1 in {state}, so it ranks counties within the state. "
        "Use the national file, whose ranks can be compared between states."
        for state in states
    }
