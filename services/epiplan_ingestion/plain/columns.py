"""Turns one column's texts into values."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from epiplan.tabular.tables import Column, Kind, Measure
from epiplan_ingestion.plain import cells, marks
from epiplan_ingestion.plain.meaning import PERCENT

NUMERIC = (Kind.NUMBER, Kind.WHOLE)
_FISCAL_YEAR = re.compile(r"(?i)(?:s|f)?fy\W*\d{2,4}.*|\d{4} ?[-/\u2013] ?(?:\d\d|\d{4})|\d{4} ?\(?s?fy\)?")
_RANGE_AS_DATE = re.compile(r"(?i)\d\d?-(?:jan|feb|mar|apr|may)|(?:jan|feb|mar|apr|may)-\d\d?|\d{4}-0[1-5]-\d\d.*")


@dataclass(frozen=True)
class Spelling:
    """How a column's numbers are written."""

    mark: str | None
    separator: str
    factor: float = 1
    #: The table has columns for the ends of a range, and these are their names.
    ends: tuple[str, ...] = ()


@dataclass
class Converted:
    """Each is by the cell's text."""

    values: dict[str, Any] = field(default_factory=dict)
    ranges: dict[str, tuple[float, float]] = field(default_factory=dict)
    objections: dict[str, str] = field(default_factory=dict)


def convert(texts: list[str], column: Column, spelling: Spelling) -> Converted:
    # In the file's order, which is quicker to go through than a set's.
    distinct = dict.fromkeys(texts)
    parse = _parser(column, distinct, spelling)
    blanks = {*column.missing, *(("",) if column.kind is Kind.TEXT else marks.BLANKS)}
    done = Converted()
    if column.kind in NUMERIC and spelling.factor == 1:
        done.values = cells.plain_numbers([text for text in distinct if text not in blanks], column, spelling.mark)
    for text in [text for text in distinct if text not in done.values]:
        if spelling.ends and text.lower() in column.missing and (ends := marks.as_range(text, suppressed=True)):
            done.ranges[text] = ends
        elif text.lower() in blanks:
            if not column.may_be_blank:
                done.objections[text] = f"a value is needed, not {text!r}" if text else "the cell is empty"
        else:
            try:
                done.values[text] = parse(text)
            except ValueError as error:
                if spelling.ends and (ends := marks.as_range(text)) and spelling.factor == 1:
                    done.ranges[text] = ends
                elif not _is_respelt_blank(text, column):
                    done.objections[text] = f"{text[:60]!r} {_explained(text, column, spelling) or error}"
    if spelling.factor == PERCENT:
        done.objections |= _percentages_in_doubt(done.values)
    return done


def _percentages_in_doubt(values: dict[str, float]) -> dict[str, str]:
    unsigned = {text: value for text, value in values.items() if value and not text.endswith("%")}
    objection = "could be a percentage, as the header says, or a fraction, as no value is above 1"
    return {text: f"{text!r} {objection}" for text in unsigned} if max(unsigned.values(), default=0) <= PERCENT else {}


def _is_respelt_blank(text: str, column: Column) -> bool:
    """A source's -999 may have been saved as (999) or -9.99E+02."""
    for mark in ".," if column.may_be_blank else "":
        with suppress(ValueError):
            return f"{cells.number(text, Column(column.name), mark):g}" in column.missing
    return False


def _parser(column: Column, texts: Iterable[str], spelling: Spelling) -> Callable[[str], Any]:
    if column.kind in NUMERIC:
        return partial(_number, column=column, spelling=spelling)
    if column.kind is Kind.DATE:
        return partial(cells.date, day_first=cells.day_comes_first(texts))
    parsers: dict[Kind, Callable[[str], Any]] = {Kind.FLAG: cells.flag, Kind.FIPS: cells.fips, Kind.STATE: cells.state}
    return parsers.get(column.kind, str)


def _number(text: str, column: Column, spelling: Spelling) -> float:
    factor = spelling.factor
    if text.endswith("%") and column.measure is Measure.FRACTION:
        text, factor = text[:-1].rstrip(), PERCENT
    if factor != 1:
        unbounded = replace(column, kind=Kind.NUMBER, low=None, high=None)
        # Twelve digits undo the error of the product, so that 27.54 thousands are whole.
        return cells.admitted(float(f"{cells.number(text, unbounded, spelling.mark) * factor:.12g}"), column)
    is_open = spelling.mark is None or (column.name == "population" and spelling.separator == ";")
    if is_open and _is_whole_with_thousands(text, column, spelling.separator):
        return cells.number(re.sub("[,.]", "", text), column, None)
    return cells.number(text, column, spelling.mark)


def _is_whole_with_thousands(text: str, column: Column, separator: str) -> bool:
    """Residents and deaths are whole. In other counts, which may be estimates, a decimal comma is conceivable."""
    if column.name == "population":
        return bool(re.fullmatch(r"[1-9]\d{0,2}[,.]\d{3}", text)) and (separator == ";" or text[-4:] != ".000")
    is_whole = column.name.endswith(("deaths", "cases")) or (column.measure is Measure.COUNT and separator != ";")
    return is_whole and bool(re.fullmatch(r"[1-9]\d{0,2},\d{3}", text))


def _explained(text: str, column: Column, spelling: Spelling) -> str:
    """Says what to write instead, where the cell is a usual way of not giving a number."""
    if column.kind not in NUMERIC:
        return ""
    if column.name == "year":
        return "is a fiscal year or a span, but the table is by calendar year" if _FISCAL_YEAR.fullmatch(text) else ""
    if text.endswith("%") and column.measure in (Measure.COUNT, Measure.DOLLARS):
        return f"is a percentage, but {column.name} is an amount"
    ways = ["the number"]
    if spelling.ends:
        ways += ["Suppressed for 0 to 9"] * ("suppressed" in column.missing)
        ways.append(f"a range such as <5 or 1-4 (or its ends in {' and '.join(spelling.ends)})")
    advice = f"write {', '.join(ways)}{', or nothing if it is unknown' * column.may_be_blank}"
    if marks.is_withheld(text):
        return f"does not say what it hides; {advice}"
    if spelling.ends and _RANGE_AS_DATE.fullmatch(text):
        return "may be a range that a spreadsheet made into a date; write it as 1 to 4"
    return f"is a range, which this column cannot hold; {advice}" if marks.as_range(text) else ""
