"""Reads tables with a column `time` or `date`, and a column for each observed quantity or rate."""

import math
import re
from collections.abc import Iterator

import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.studies.model.data import when
from epiplan.tabular.tables import Column, Kind, Table
from epiplan_ingestion import plain
from epiplan_ingestion.model.quantities import AT_LEAST, AT_MOST, passed_over, quantity_columns
from epiplan_ingestion.plain import NotATableError, refuse
from epiplan_ingestion.reading import Reading

_TIME, _DATE = Column("time"), Column("date", Kind.DATE, aliases=("week ending", "week ending date", "week end"))
_TIME_AS_DATE = Column("date", Kind.DATE, aliases=("time",))
_ISO_DATE = re.compile(r"\s*\d{4}-\d\d-\d\d\b")


def read_files(files: dict[str, bytes]) -> Reading:
    """The table `observations` has time, quantity, low, high, file and row; low equals high unless it is a range.

    If any file is by date it also has `date`, and those rows have no time: only the model knows its own.
    """
    frames: list[pd.DataFrame] = []
    warnings: list[str] = []
    layouts, example = {}, False
    for name, content in files.items():
        for header in _headers(name, content):
            checked = plain.check(header)
            frames += _observations(header.sheet.name, checked.sound())
            layouts[name], example = "observations", example or checked.example
            warnings += [*checked.warnings, *passed_over(header)]
    unused = [name for name in files if name not in layouts]
    if all(frame.empty for frame in frames):
        raise InvalidInputError(
            f"There are no observations in {', '.join(list(files)[:5])}. A table needs a column called time, with "
            "numbers in the model's unit of time, or one called date; and a column for each observed quantity.",
            field="data",
        )
    table = pd.concat(frames, ignore_index=True)
    key = [name for name in ("quantity", "time", "date") if name in table]
    table = table.sort_values(key, ignore_index=True)
    repeats = table[table.duplicated(key)].to_dict("records")
    refuse([f"{r['file']}, row {r['row']}: {r['quantity']} at {when(r)} is given twice." for r in repeats])
    warnings += [f"{name} has no column called time or date and was left out." for name in unused]
    return Reading({"observations": table}, layouts, tuple(warnings), example)


def _headers(name: str, content: bytes) -> Iterator[plain.Header]:
    try:
        sheets = [] if name.endswith(".toml") else plain.open_sheets(name, content)
    except NotATableError:
        return
    for sheet in sheets:
        if found := _key_header(sheet):
            columns = quantity_columns(found)
            if header := plain.find_header(sheet, Table("observations", (*found.table.columns, *columns))):
                yield header


def _key_header(sheet: plain.Sheet) -> plain.Header | None:
    """The header with only the column that says when."""
    if not (found := plain.find_header(sheet, Table("observations", (_TIME,)))):
        return plain.find_header(sheet, Table("observations", (_DATE,)))
    at = found.positions["time"]
    cells = [row[at] for row in found.sheet.rows[found.index + 1 :][:20] if len(row) > at]
    dates = sum(bool(_ISO_DATE.match(cell)) for cell in cells)
    return plain.find_header(sheet, Table("observations", (_TIME_AS_DATE,))) if 2 * dates > len(cells) else found


def _observations(file: str, frame: pd.DataFrame) -> Iterator[pd.DataFrame]:
    for quantity in dict.fromkeys(re.sub(f"({AT_LEAST}|{AT_MOST})$", "", title) for title in frame.columns[1:]):
        cells = frame.reindex(columns=[quantity, quantity + AT_LEAST, quantity + AT_MOST]).dropna(how="all")
        exact, low, high = (cells[title] for title in cells)
        is_sound = (low.isna() & high.isna()) | (exact.isna() & (low <= high))
        refuse(
            [
                f"{file}, row {row}: give either {quantity} or a range, from {low.name} up to {high.name}."
                for row in cells.index[~is_sound]
            ]
        )
        columns = {"quantity": quantity, "low": exact.fillna(low), "high": exact.fillna(high), "file": file}
        table = pd.DataFrame({"time": math.nan, **columns, "row": cells.index})
        moments = frame.iloc[:, 0].loc[cells.index]
        if moments.name == "time":
            yield table.assign(time=moments)
        else:
            yield table.assign(date=moments.dt.strftime("%Y-%m-%d"))
