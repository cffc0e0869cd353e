"""Values that are well formed but cannot be right, by the Census Bureau's populations or by their range."""

from typing import Any

import numpy as np
import pandas as pd

from epiplan.geography import atlas
from epiplan.geography.states import MOST_OF_THE_STATES, STATE_BY_CODE
from epiplan.tabular.tables import Measure, Table
from epiplan.text.wording import whole

#: No county's population has changed this much since 2014, nor any state's since 1990, but for a few hundred people.
_POPULATION_FACTOR, _FEW_PEOPLE, _RECENT_YEAR = 2, 1000, 2014
_OLD_POPULATION_FACTOR = 6
_THOUSANDFOLD = (750, 1333)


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
    is_old = frame["year"] < _RECENT_YEAR if {"year", "fips"} <= set(frame) else False
    limit = np.where(is_old, _OLD_POPULATION_FACTOR, _POPULATION_FACTOR)
    odd = ((ratios > limit) & ((given - census).abs() > _FEW_PEOPLE)).to_numpy()
    wrong_unit = bool(given[odd].nunique() > 1 and ratios.dropna().between(*_THOUSANDFOLD).all())
    are_thousands = (given[odd] < census[odd] / 500).all()
    hint = '; if it is in thousands, call the column "population (thousands)"' if are_thousands else ""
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
    if len(ends) >= MOST_OF_THE_STATES and len(states) == 1:
        return {}
    return {
        state: f"the index runs from exactly 0 to exactly 1 in {state}, so it ranks counties within the state. "
        "Use the national file, whose ranks can be compared between states."
        for state in states
    }
