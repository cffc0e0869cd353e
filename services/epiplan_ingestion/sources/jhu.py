"""Johns Hopkins University's time series of US counties, which have a column for each day."""

import re
from collections.abc import Mapping
from pathlib import PurePosixPath

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.geography.states import STATE_BY_FIPS
from epiplan.tabular.tables import Column, Kind
from epiplan_ingestion import plain
from epiplan_ingestion.plain import cells, marks
from epiplan_ingestion.plain.headers import is_total
from epiplan_ingestion.plain.sheet import tidy
from epiplan_ingestion.sources.counts import Counts, unassigned

_CODE = Column("fips", Kind.WHOLE, low=0, high=99_999)
_KEYS = ("fips", "admin2", "provincestate")
_DAY = re.compile(r"X?(\d{1,2})[/.](\d{1,2})[/.](\d{2}|\d{4})|\d{4}-\d\d-\d\d.*")
_SNIFFED_BYTES = 1 << 16
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:[,. ]\d{3})+|\d+")
_NAMING_COLUMNS = 7


def read(files: Mapping[str, bytes]) -> tuple[Counts, dict[str, str]]:
    """The counts in those files that are JHU's, and what each of them was read as."""
    counts, layouts = Counts(), {}
    for file, content in files.items():
        if sheet := _own_sheet(file, content):
            name = _counted(sheet)
            counts.add(name, _totals(sheet), [file])
            layouts[file] = f"JHU's {name} by county"
    return counts, layouts


def _own_sheet(file: str, content: bytes) -> plain.Sheet | None:
    is_text = file.lower().endswith((".csv", ".tsv", ".txt"))
    if plain.is_document(file) or (is_text and b"admin2" not in content[:_SNIFFED_BYTES].replace(b"\0", b"").lower()):
        return None
    try:
        sheets = plain.open_sheets(file, content)
    except plain.NotATableError:
        return None
    return next((sheet for sheet in sheets if _header_index(sheet) is not None), None)


def _header_index(sheet: plain.Sheet) -> int | None:
    return next((index for index in sheet.filled_rows() if set(_KEYS) <= set(sheet.labels(index))), None)


def _counted(sheet: plain.Sheet) -> str:
    """Only the file of deaths has a column of population, unless someone has cut it out."""
    name = PurePosixPath(sheet.name).name.lower()
    has_population = "population" in sheet.labels(_header_index(sheet) or 0)
    return "deaths" if "death" in name or (has_population and "confirmed" not in name) else "cases"


def _totals(sheet: plain.Sheet) -> pd.DataFrame:
    index = _header_index(sheet) or 0
    titles = [title.strip() for title in sheet.rows[index]]
    days = {at: _day(sheet, title) for at, title in enumerate(titles) if _DAY.fullmatch(title)}
    if not days or len(set(days.values())) < len(days):
        message = f"{sheet.name}, row {index + 1}: JHU's time series need one column for each day, such as 1/22/20."
        raise InvalidInputError(message, field="data")
    rows = {number: row for number, row in enumerate(sheet.rows[index + 1 :], index + 2) if _is_data(row)}
    if not rows:
        raise InvalidInputError(f"{sheet.name} has no rows under its header.", field="data")
    plain.refuse(
        [
            f"{sheet.name}, row {number}: has {len(row)} cells, where the header has {len(titles)}."
            for number, row in rows.items()
            if len(row) <= max(days) or any(row[len(titles) :])
        ]
    )
    table = pd.DataFrame(list(rows.values()), index=list(rows), dtype=object)
    texts = table[list(days)].to_numpy()
    values = np.asarray(pd.to_numeric(texts.ravel(), errors="coerce"), dtype=float).reshape(texts.shape)
    _read_respelt(sheet, texts, values)
    plain.refuse(
        [
            f"{sheet.name}, row {table.index[row]}, column {titles[list(days)[at]]}: {texts[row, at]!r} is not a count."
            for row, at in np.argwhere(~np.isfinite(values) & (texts != ""))[:100]
        ]
    )
    frame = pd.DataFrame(
        values.clip(0), _counties(sheet, sheet.labels(index), table), pd.DatetimeIndex(list(days.values())).as_unit("s")
    )
    return frame.groupby(level=0).sum(min_count=1).T.sort_index()


def _is_data(row: tuple[str, ...]) -> bool:
    return any(map(str.strip, row)) and not any(map(is_total, row[:_NAMING_COLUMNS]))


def _read_respelt(sheet: plain.Sheet, texts: np.ndarray, values: np.ndarray) -> None:
    """Fills in the counts with separators between their thousands, which pandas does not read or takes for decimals."""
    # Where 1.234 is a count, 1.000 is not 1.
    odd = ~np.isfinite(values) | (values % 1 > 0).any() | (sheet.separator == ";")
    for row, at in np.argwhere(odd & (texts != "")):
        if _GROUPED.fullmatch(text := tidy(texts[row, at])):
            values[row, at] = float(re.sub(r"\D", "", text))


def _day(sheet: plain.Sheet, title: str) -> pd.Timestamp:
    found = _DAY.fullmatch(title)
    try:
        if found and found[1]:
            return pd.Timestamp(2000 + int(found[3]) % 100, int(found[1]), int(found[2]))
        return pd.Timestamp(title[:10])
    except ValueError:
        raise InvalidInputError(f"{sheet.name}: the header {title} is not a month/day/year.", field="data") from None


def _counties(sheet: plain.Sheet, labels: list[str], table: pd.DataFrame) -> "pd.Series[str]":
    """Codes from 80000 up, and blanks, are for people in no county."""
    texts, states = (table[labels.index(name)].map(tidy) for name in ("fips", "provincestate"))
    codes = texts.map(_code)
    faulty = texts[codes.isna()]
    plain.refuse([f"{sheet.name}, row {row}, column FIPS: {text!r} is not a code." for row, text in faulty.items()])
    is_county = codes.str[:2].isin(list(STATE_BY_FIPS))
    again = codes[is_county & codes.duplicated()]
    plain.refuse([f"{sheet.name}, row {row}: the county {code} is given twice." for row, code in again.items()])
    return codes.where(is_county, unassigned(states))


def _code(text: str) -> str | None:
    try:
        return "" if text.lower() in marks.BLANKS else f"{cells.number(text, _CODE, None):05.0f}"
    except ValueError:
        return None
