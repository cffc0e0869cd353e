"""Turns the rows under a header into a typed frame, and names every cell that breaks the declaration."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.tabular.tables import EXAMPLE_NOTE, NOTE_COLUMN, Column, Kind
from epiplan.text.notes import first_few
from epiplan.text.repeats import condensed
from epiplan_ingestion.plain import cells, completing
from epiplan_ingestion.plain.body import TOTALS, Body, read_body
from epiplan_ingestion.plain.columns import NUMERIC, Spelling, convert
from epiplan_ingestion.plain.headers import Header
from epiplan_ingestion.plain.meaning import understand
from epiplan_ingestion.plain.names import name_key
from epiplan_ingestion.plain.points import misplaced
from epiplan_ingestion.plain.sheet import Row, label, tidy

_MOST_LISTED = 20
_TELLING_POINTS = 3
_ENDS = (("_low", "_high"), ("_at_least", "_at_most"))
_DTYPES = {Kind.NUMBER: "float64", Kind.WHOLE: "float64", Kind.DATE: "datetime64[s]", Kind.FLAG: "boolean"}


@dataclass(frozen=True)
class Fault:
    row: int
    #: Names the file, the row and the column.
    message: str


@dataclass(frozen=True)
class Checked:
    source: str
    #: Row numbers, which repeat if years are columns.
    rows: list[int]
    #: An array for every declared column. A faulty cell is blank.
    columns: dict[str, Any]
    faults: list[Fault]
    warnings: list[str]
    example: bool

    @cached_property
    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(self.columns, index=pd.Index(np.array(self.rows, np.int64), name="row"), copy=False)

    def sound(self) -> pd.DataFrame:
        """The frame, or an error that lists its faults."""
        refuse([fault.message for fault in self.faults])
        return self.frame


def refuse(messages: Sequence[str]) -> None:
    if messages:
        raise InvalidInputError("\n".join(first_few(condensed(messages), _MOST_LISTED)), field="data")


@dataclass
class _Cells:
    """The values read so far, by declared name, for the rows with these numbers."""

    rows: list[int]
    values: dict[str, list[Any]] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)


def check(header: Header) -> Checked:
    sheet, table = header.sheet, header.table
    if doubts := [header.doubts[column.name] for column in table.columns if column.name in header.doubts]:
        refuse([f"{sheet.name}, row {header.index + 1}: {doubt}." for doubt in doubts])
    body = read_body(header)
    if table.is_download:
        body.skipped.pop(TOTALS, None)
    scales = understand(header, body)
    texts = {at: body.column(at) for name in header.positions for at in header.places(name)}
    footnotes, unfinished = completing.drop_footnotes(header, body, texts)
    carried = completing.carry_down(header, body, texts)
    read = _read_columns(header, body, texts, scales.factors)
    _mark_unfinished(header, read, unfinished)
    arrays = {column.name: _array(read.values[column.name], column) for column in table.columns}
    faults = _uneven_rows(header, body.rows)
    uneven = {fault.row for fault in faults}
    notes = body.column(header.labels.index(NOTE_COLUMN)) if NOTE_COLUMN in header.labels else []
    example = any(label(EXAMPLE_NOTE) in label(note) for note in set(notes))
    if "longitude" in arrays and not example:
        points = misplaced(pd.DataFrame(arrays, index=read.rows)).items()
        read.faults += [Fault(row, f"{sheet.name}, row {row}, column longitude: {text}.") for row, text in points]
    faults += [fault for fault in dict.fromkeys(read.faults) if fault.row not in uneven]
    faults += _repeated_keys(header, read.rows, read.values)
    warnings = [*sheet.warnings, *body.warnings(sheet.name), *scales.warnings, *footnotes, *carried]
    return Checked(sheet.name, read.rows, arrays, sorted(faults, key=lambda fault: fault.row), warnings, example)


def _read_columns(header: Header, body: Body, texts: completing.Texts, factors: dict[int, float]) -> _Cells:
    mark = _decimal_mark(header, body.rows, texts)
    codes = completing.join_codes(header, body, texts)
    declared = {column.name for column in header.table.columns}
    years = sorted({year for by_year in header.years.values() for year in by_year})
    layers = []
    for year in years or [0]:
        layer, ranges = _Cells(list(body.rows)), {}
        for column in header.table.columns:
            name = column.name
            at = header.years[name].get(year) if name in header.years else header.positions.get(name)
            given = codes if codes and name == "fips" else None if at is None else texts[at]
            if given is None:
                layer.values[name] = [year if name == "year" and year else None] * len(layer.rows)
                continue
            ends = next(((name + low, name + high) for low, high in _ENDS if {name + low, name + high} <= declared), ())
            done = convert(
                given, column, Spelling(mark, header.sheet.separator, 1 if at is None else factors.get(at, 1), ends)
            )
            layer.values[name] = list(map(done.values.get, given))
            for side, end in enumerate(ends if done.ranges else ()):
                ranges[end] = [done.ranges[text][side] if text in done.ranges else None for text in given]
            if done.objections:
                title = name if at is None else header.written(at)
                layer.faults += [
                    Fault(row, f"{header.sheet.name}, row {row}, column {title}: {done.objections[text]}.")
                    for row, text in zip(layer.rows, given, strict=True)
                    if text in done.objections
                ]
        for end, values in ranges.items():
            layer.values[end] = [
                own if own is not None else value for own, value in zip(layer.values[end], values, strict=True)
            ]
        layers.append(layer)
    return layers[0] if len(layers) == 1 else _interleaved(layers)


def _interleaved(layers: Sequence[_Cells]) -> _Cells:
    """A row of the file becomes one for each year."""

    def woven(lists: Iterable[list[Any]]) -> list[Any]:
        return [value for values in zip(*lists, strict=True) for value in values]

    values = {name: woven(layer.values[name] for layer in layers) for name in layers[0].values}
    return _Cells(woven(layer.rows for layer in layers), values, [one for layer in layers for one in layer.faults])


def _mark_unfinished(header: Header, read: _Cells, notes: dict[int, str]) -> None:
    if notes and "partial" in read.values and not header.years:
        read.values["partial"] = [
            row in notes or own for row, own in zip(read.rows, read.values["partial"], strict=True)
        ]
    elif header.years or "year" in header.positions:
        read.faults += [
            Fault(row, f"{header.sheet.name}, row {row}: its footnote {note[:100]!r} says that it is not a whole year.")
            for row, note in notes.items()
        ]


def _decimal_mark(header: Header, rows: dict[int, Row], texts: completing.Texts) -> str | None:
    numeric = [at for column in header.table.columns if column.kind in NUMERIC for at in header.places(column.name)]
    numbers = dict.fromkeys(chain.from_iterable(texts[at] for at in numeric))
    if "%" in "".join(numbers):
        numbers = dict.fromkeys(text.removesuffix("%").rstrip() for text in numbers)
    mark = cells.decimal_mark(numbers)
    # Commas between cells suggest a decimal point, but not if every point has just three digits after it.
    if mark is None and header.sheet.separator in ("", ",") and sum("." in text for text in numbers) < _TELLING_POINTS:
        return "."
    return mark or cells.decimal_mark({tidy(cell) for row in list(rows.values())[:200] for cell in row})


def _uneven_rows(header: Header, rows: dict[int, Row]) -> list[Fault]:
    """A stray or lost separator moves every later value into the wrong column."""
    if not header.sheet.separator or not rows:
        return []
    named = max(position for position, name in enumerate(header.labels) if name) + 1
    usual = Counter(map(len, rows.values())).most_common(1)[0][0]
    expected = len(header.labels)
    return [
        Fault(
            number,
            f"{header.sheet.name}, row {number}: {len(row)} cells under a header of {expected}. "
            f"Look for a lost or stray {header.sheet.separator!r}, or a file that was cut short.",
        )
        for number, row in rows.items()
        if len(row) != expected
        and not (named <= len(row) == usual <= expected + 1 and not "".join(row[named:]).strip())
    ]


def _array(values: list[Any], column: Column) -> Any:
    is_integer = column.kind is Kind.WHOLE and not column.may_be_blank and None not in values
    dtype: Any = "int64" if is_integer else _DTYPES.get(column.kind, "str")
    return np.array(values, dtype) if column.kind in NUMERIC else pd.array(values, dtype=dtype)


def _repeated_keys(header: Header, rows: Iterable[int], values: dict[str, list[Any]]) -> list[Fault]:
    """Rows that lack a needed part of the key, or its first, are not compared."""
    key = header.table.key
    needed = {*key[:1], *(column.name for column in header.table.required)}
    first: dict[tuple[Any, ...], int] = {}
    faults = []
    texts = {column.name for column in header.table.columns if column.kind is Kind.TEXT}
    given = zip(*(values[name] for name in key), strict=True)
    folded = list(zip(*(_folded(values[name], name) if name in texts else values[name] for name in key), strict=True))
    if len(set(folded)) == len(folded):
        return []
    for row, parts, same in zip(rows, given, folded, strict=False):
        is_repeat = first.setdefault(same, row) != row
        if is_repeat and not any(part is None and name in needed for name, part in zip(key, parts, strict=True)):
            message = f"{header.sheet.name}, row {row}: {describe_key(key, parts)} is also in row {first[same]}."
            faults.append(Fault(row, message))
    return faults


def _folded(texts: list[str | None], column: str) -> list[str | None]:
    keys = {text: text and name_key(text, column) for text in set(texts)}
    return [keys[text] for text in texts]


def describe_key(names: Sequence[str], values: Sequence[object]) -> str:
    texts = (str(value).removesuffix(" 00:00:00").removesuffix(".0") for value in values)
    return ", ".join(f"{name} {text}" for name, text in zip(names, texts, strict=True) if text not in ("nan", "None"))
