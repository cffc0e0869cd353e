"""Names, centres, neighbours and boundaries in the Census geography of 2017 (see NOTICE)."""

from dataclasses import dataclass, fields
from functools import cache
from importlib.resources import files

import pyarrow as pa

from epiplan.tabular.arrays import Floats
from epiplan.tabular.parquet import read_arrow

STEPS_PER_DEGREE = 1000
POPULATION_YEAR = 2019

#: Closed rings of (longitude, latitude). A ring inside another is a hole.
Outline = list[Floats]


@dataclass(frozen=True)
class County:
    fips: str
    #: Without a suffix such as "County".
    name: str
    #: The centroid of the land, not of the population.
    latitude: float
    longitude: float
    #: Counties that share a land border or a corner, in any state.
    neighbours: tuple[str, ...]


@cache
def counties() -> dict[str, County]:
    rows = zip(*(_table()[field.name].to_pylist() for field in fields(County)), strict=True)
    return {
        fips: County(fips, name, north, east, tuple(near)) for fips, name, north, east, near in rows if len(fips) == 5
    }


@cache
def populations() -> dict[str, int]:
    """Of each county, and of each state by its two-digit code. They serve only to catch mistakes in users' tables."""
    table = read_packaged("populations.parquet")
    return dict(zip(table["fips"].to_pylist(), table["population"].to_pylist(), strict=True))


def read_packaged(name: str) -> pa.Table:
    return read_arrow((files(__package__) / name).read_bytes())


def outline(fips: str) -> Outline | None:
    """The boundary of a county, or of a state by its two-digit code."""
    if fips not in _row_numbers():
        return None
    rings = _table()["steps"][_row_numbers()[fips]].values
    return [ring.values.to_numpy().reshape(-1, 2).cumsum(axis=0) / STEPS_PER_DEGREE for ring in rings]


@cache
def _table() -> pa.Table:
    return read_packaged("us.parquet")


@cache
def _row_numbers() -> dict[str, int]:
    return {fips: number for number, fips in enumerate(_table()["fips"].to_pylist())}
