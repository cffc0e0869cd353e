"""Finds the state and the county that a row is about."""

from typing import Any

from epiplan.geography.states import STATE_BY_FIPS
from epiplan_ingestion import plain
from epiplan_ingestion.plain import cells
from epiplan_ingestion.sources import places

STATE_CODES = {fips: state.code for fips, state in STATE_BY_FIPS.items()}


def states_of(checked: plain.Checked) -> list[str | None]:
    """From whichever of these columns the table has. An `area` may also be a region or the nation."""
    states: list[str | None] = [None] * len(checked.rows)
    for column, find in (
        ("state", str),
        ("fips", places.state_of),
        ("state_code", _numbered_state),
        ("area", _named_state),
        ("county", _state_after_name),
    ):
        if column in checked.columns and None in states:
            values = checked.columns[column].tolist()
            known = {value: find(value) for value in set(values) if value == value}
            states = [state or known.get(value) for state, value in zip(states, values, strict=True)]
    return states


def county_of(fips: str, name: str, state: str) -> str:
    """Raises ValueError with the column at fault and the objection to it."""
    if fips.endswith("000"):
        raise ValueError(f"fips: {fips} is a state's code, not a county's")
    if fips and places.state_of(fips) != state:
        raise ValueError(f"state: county {fips} is in {places.state_of(fips)}, not {state}")
    if not (fips or (name and state)):
        raise ValueError("fips: the row needs a FIPS code, or a county's name and a state")
    try:
        return fips or places.find_county(name, state)
    except ValueError as error:
        raise ValueError(f"county: {name[:60]!r} {error}") from None


def _numbered_state(number: Any) -> str | None:
    return STATE_CODES.get(f"{number:02.0f}")


def _state_after_name(county: Any) -> str | None:
    """As in "Adams County, Ohio"."""
    return cells.STATE_BY_LABEL.get(plain.label(county.rpartition(",")[2])) if "," in county else None


def _named_state(name: Any) -> str | None:
    return "NY" if plain.label(name) in ("yc", "newyorkcity") else cells.STATE_BY_LABEL.get(plain.label(name))
