"""The table of deaths by county and period that ingestion passes to the other services."""

import pandas as pd

from epiplan.errors import InvalidInputError

_COLUMNS = {"fips", "end", "years", "low", "high", "population"}


def checked_deaths(table: pd.DataFrame, given_by: str, field: str) -> pd.DataFrame:
    """`given_by` is the RPC whose answer has the table."""
    if table.empty or not _COLUMNS.issubset(table.columns):
        raise InvalidInputError(f"This is not the table of deaths that {given_by} gives.", field=field)
    return table
