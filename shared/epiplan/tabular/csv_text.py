"""CSV in which text stays text: a spreadsheet would otherwise run a cell such as =1+1 as a formula."""

import io
import re

import pandas as pd

from epiplan.tabular.tables import EXAMPLE_NOTE, NOTE_COLUMN

_FORMULA = re.compile(r"^(?='*\s*[=+\-@\t\r])")
_GUARD = re.compile(r"^'(?='*\s*[=+\-@\t\r])")
# NumPy's codes for flags, numbers and times.
_NOT_TEXT = "biufcmM"
_CODE_COLUMNS = ("fips", "county", "state", "region", "name", "site", "risk_class")


def labelled(table: pd.DataFrame, example: bool = True) -> pd.DataFrame:
    """Generated values say so in every row."""
    return table.assign(**{NOTE_COLUMN: EXAMPLE_NOTE}) if example else table


def to_csv(table: pd.DataFrame) -> bytes:
    guarded = _map_text(table, _FORMULA, "'")
    return guarded.to_csv(index=False, lineterminator="\n").encode()


def from_csv(content: bytes) -> pd.DataFrame:
    table = pd.read_csv(
        io.BytesIO(content), dtype=dict.fromkeys(_CODE_COLUMNS, str), keep_default_na=False, na_values=[""]
    )
    return _map_text(table, _GUARD, "")


def _map_text(table: pd.DataFrame, pattern: re.Pattern[str], replacement: str) -> pd.DataFrame:
    def matches(cell: object) -> bool:
        return isinstance(cell, str) and bool(pattern.match(cell))

    def change(cell: object) -> object:
        return pattern.sub(replacement, cell) if isinstance(cell, str) else cell

    texts = (name for name, kind in table.dtypes.items() if kind.kind not in _NOT_TEXT)
    touched = [name for name in texts if any(map(matches, table[name].tolist()))]
    if not touched and not any(map(matches, table.columns.tolist())):
        return table
    changed = table.copy()
    for name in touched:
        changed[name] = table[name].map(change)
    return changed.rename(columns=change)
