"""Tells the rows of data under a header from totals, units and notes."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache

from epiplan.tabular.tables import Kind
from epiplan.text.wording import some
from epiplan_ingestion.plain import cells, groups, marks
from epiplan_ingestion.plain.headers import Header, is_total
from epiplan_ingestion.plain.sheet import Row, label, tidy
from epiplan_ingestion.plain.splits import find_splits, rows_of_parts
from epiplan_ingestion.plain.titles import parts

TOTALS = "totals"
_UNIT = re.compile(r"[(\[].*[)\]]|[-%$#]|k|usd|dollars|people|persons|count|number|years?", re.IGNORECASE)
_NATION = re.compile(
    r"(?:the)?(?:unitedstates(?:ofamerica)?|usa?|nation(?:al|wide)?|allstates)(?:total|overall)?"
    r"|(?:northeast|midwest|south|west)(?:region)?"
)
_COUNTRY = re.compile(r"unitedstates|usa?")
_WHOLE_STATE = re.compile(r"statewide(?:total)?|all(?:counties|parishes)?|state|entirestate|\d\d?000|0+")
_NOWHERE = re.compile(
    r"(?:unknown|unassigned|unallocated|missing|notreported|unspecified|other)(?:county|counties)?|countyunknown"
    r"|outofstate|nonresidents?"
)


@dataclass
class Body:
    #: The rows of data, by number.
    rows: dict[int, Row] = field(default_factory=dict)
    #: What a row of units says, by position.
    units: dict[int, str] = field(default_factory=dict)
    #: The lines below the table, by number.
    notes: dict[int, str] = field(default_factory=dict)
    #: The numbers of the other rows, by what they are.
    skipped: dict[str, list[int]] = field(default_factory=dict)

    def column(self, position: int) -> list[str]:
        texts = [row[position] if position < len(row) else "" for row in self.rows.values()]
        return list(map(str.strip if "".join(texts).isascii() else tidy, texts))

    def leave_out(self, what: str, numbers: list[int]) -> None:
        for number in numbers:
            self.skipped.setdefault(what, []).append(number)
            del self.rows[number]

    def warnings(self, name: str) -> list[str]:
        return [f"{name}: left out {what} (row {some(sorted(rows))})." for what, rows in self.skipped.items()]


def read_body(header: Header) -> Body:
    body = Body()
    maybe_totals = []
    for number, row in enumerate(header.sheet.rows[header.index + 1 :], header.index + 2):
        # A row that starts with "# " is a comment, such as the notes in a template.
        if not (joined := "".join(row).strip().lower()) or joined.startswith("# "):
            continue
        if row == header.sheet.rows[header.index] and header.index >= 0 and row[:1] == header.titles[:1]:
            body.skipped.setdefault("a repeat of the header", []).append(number)
        elif not (body.rows or body.units) and _is_units(header, row):
            body.units = dict(enumerate(map(tidy, row)))
            body.skipped["a row of units"] = [number]
        else:
            body.rows[number] = row
            if "total" in joined or "sum" in joined:
                maybe_totals.append(number)
    _take_notes(header, body)
    splits = find_splits(header, body.rows)
    body.leave_out(TOTALS, [n for n in maybe_totals if n in body.rows and _is_total_row(body.rows[n], splits)])
    for what, numbers in rows_of_parts(header, body.rows, splits):
        body.leave_out(what, numbers)
    _leave_out_other_places(header, body)
    return body


def _is_units(header: Header, row: Row) -> bool:
    numeric = (column for column in header.table.columns if column.kind in (Kind.NUMBER, Kind.WHOLE))
    positions = [at for column in numeric for at in header.places(column.name) if at < len(row)]
    units = [tidy(row[position]) for position in positions if row[position].strip()]
    if {tidy(cell) for cell in row} <= {"", "-"}:
        return True
    names_a_state = any(label(cell) in cells.STATE_BY_LABEL for cell in row)
    has_numbers = any(re.search(r"\d", cell) and not _is_unit(tidy(cell)) for cell in row)
    return bool(units) and all(map(_is_unit, units)) and not (names_a_state or has_numbers)


def _is_unit(text: str) -> bool:
    if re.search(r"\d", text):
        return text in ("000", "(0-1)", "0-1") or bool(parts(text).units and not re.search(r"\d", parts(text).core))
    return bool(_UNIT.fullmatch(text) or parts(text).units)


def _take_notes(header: Header, body: Body) -> None:
    while len(header.positions) > 1 and body.rows and _is_remark(body.rows[last := next(reversed(body.rows))]):
        body.notes[last] = tidy("".join(body.rows[last]))
        body.leave_out("notes below the table", [last])


def _is_remark(row: Row) -> bool:
    filled = [cell for cell in row if cell.strip()]
    pattern = (
        rf"[:#*\u2020\u2021\u00a7{marks.SUPERSCRIPTS}]|^\s*[(\[]\w|[^\W\d]+ +\S+ +\S+ +\S|(?i:in (thousand|million)s)"
    )
    return len(filled) == 1 and bool(re.search(pattern, filled[0][:200]))


def _is_total_row(row: Row, splits: dict[int, str]) -> bool:
    """A total has no county code before its label: "39001,Total" is a county of that name."""
    words = [cell for at, cell in enumerate(row) if at not in splits and re.search(r"[^\W\d]", cell)]
    return any(map(is_total, words)) and (len(words) == 1 or not re.fullmatch(r"\d{4,5}", row[0].strip()))


def _code(text: str) -> str:
    """A code's digits, however a spreadsheet has formatted them."""
    try:
        return cells.fips(text)
    except ValueError:
        return label(text.removesuffix(".0"))


def _leave_out_other_places(header: Header, body: Body) -> None:
    """The rows for a whole that other rows divide, and for people whose county is not known."""

    @cache
    def labels(name: str) -> dict[int, str]:
        texts = body.column(header.positions[name])
        known = {text: _code(text) if name == "fips" else label(text) for text in set(texts)}
        return dict(zip(body.rows, map(known.__getitem__, texts), strict=True))

    def rows_where(name: str, test: Callable[[str], object]) -> list[int]:
        by_row = labels(name) if name in header.positions else {}
        found = set(filter(test, set(by_row.values())))
        return [number for number in body.rows if by_row[number] in found] if found else []

    if any(column.name == "state" and column.kind is Kind.STATE for column in header.table.columns):
        body.leave_out(TOTALS, rows_where("state", _NATION.fullmatch))
        body.leave_out("rows without a state", rows_where("state", lambda text: text in ("unknown", "unassigned")))
    for name, test in (("region", _COUNTRY.fullmatch), ("risk_class", lambda text: text and groups.is_everyone(text))):
        if name in header.table.key and len(wholes := rows_where(name, test)) < len(body.rows):
            body.leave_out(TOTALS, wholes)
    if "fips" not in header.table.key:
        return
    for what, pattern in ((TOTALS, _WHOLE_STATE), (TOTALS, _NATION), ("rows without a county", _NOWHERE)):
        body.leave_out(what, rows_where("fips", pattern.fullmatch))
        if named := rows_where("county", pattern.fullmatch):
            coded = set(rows_where("fips", lambda text: len(text) > 2))
            body.leave_out(what, [number for number in named if number not in coded])
    if unplaced := rows_where("fips", re.compile(r"\d\d?99[89]").fullmatch):
        real = set(rows_where("county", lambda text: text and not _NOWHERE.fullmatch(text)))
        body.leave_out("rows without a county", [number for number in unplaced if number not in real])
    # Among whole codes, one of two digits is a state's.
    if (short := rows_where("fips", re.compile(r"\d\d?").fullmatch)) and rows_where("fips", lambda text: text[3:]):
        states = set(rows_where("county", lambda text: not text or text in cells.STATE_BY_LABEL))
        body.leave_out(TOTALS, [number for number in short if number in states])
