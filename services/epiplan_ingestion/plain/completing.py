"""Fills in what a person reading the table would: a state written once, a code in two parts, a footnoted number."""

import re
from collections.abc import Sequence

from epiplan.geography.states import STATE_BY_CODE
from epiplan.tabular.tables import Kind
from epiplan.text.wording import some
from epiplan_ingestion.plain import cells, marks
from epiplan_ingestion.plain.body import Body
from epiplan_ingestion.plain.headers import Header

#: Each declared column's cells, by its position.
Texts = dict[int, list[str]]

_PART_OF_A_CODE = re.compile(r"(\d{1,3})(?:\.0+)?", re.ASCII)
_STATE_TITLES = (
    "state",
    "statefips",
    "statefp",
    "statecode",
    "statefipscode",
    "fipsstate",
    "st",
    "stfips",
    "statename",
)
_UNFINISHED = re.compile(
    r"(?i)\b(?:partial|incomplete|part.year|year.to.date|ytd|to date|through|first \w+ (?:months|quarter))"
)


def drop_footnotes(header: Header, body: Body, texts: Texts) -> tuple[list[str], dict[int, str]]:
    """Returns the warnings, and by row each footnote that says that the row covers only part of its time."""
    marked: dict[int, set[str]] = {}
    key = header.table.key
    unworded = (column for column in header.table.columns if column.kind is not Kind.TEXT or column.name in key)
    for position in {at for column in unworded for at in header.places(column.name)}:
        distinct = set(texts[position]) if marks.may_have_footnotes("".join(texts[position])) else ()
        stems = {text: marks.without_footnote(text) for text in distinct}
        bare = {text: stem for text, stem in stems.items() if stem != text and re.search(r"\w", stem)}
        if bare:
            for number, text in zip(body.rows, texts[position], strict=True):
                if text in bare:
                    marked.setdefault(number, set()).add(text.replace(bare[text], "", 1).strip())
            texts[position] = [bare.get(text, text) for text in texts[position]]
    if not marked:
        return [], {}
    signs = sorted(set().union(*marked.values()))
    notes = {sign: note for note in body.notes.values() for sign in signs if note.startswith(sign)}
    quoted = f" The file says: {some((repr(note[:150]) for note in dict.fromkeys(notes.values())), 3)}." * bool(notes)
    unfinished = {
        row: notes[sign] for row, own in marked.items() for sign in own if _UNFINISHED.search(notes.get(sign, ""))
    }
    warning = f"{header.sheet.name}: dropped the footnote mark {some(signs)} (row {some(sorted(marked))}).{quoted}"
    return [warning], unfinished


def carry_down(header: Header, body: Body, texts: Texts) -> list[str]:
    """Only where each state is written just once: elsewhere a blank is an omission."""
    warnings = []
    codes = texts[header.positions["fips"]] if "fips" in header.positions else []
    for name in ("state", "region"):
        if name not in header.positions or (name == "region" and name not in header.table.key):
            continue
        column = texts[header.positions[name]]
        written = [text.lower() for text in column if text]
        if not (written and column[0]) or len(written) == len(column) or len(set(written)) < len(written):
            continue
        if codes and all(len(code) > 3 and not _PART_OF_A_CODE.fullmatch(code) for code in codes):
            continue
        rows = [number for number, text in zip(body.rows, column, strict=True) if not text]
        for index in range(1, len(column)):
            column[index] = column[index] or column[index - 1]
        warnings.append(f"{header.sheet.name}: a blank {name} was read as the one above it (row {some(rows)}).")
    return warnings


def join_codes(header: Header, body: Body, texts: Texts) -> list[str] | None:
    """Whole county codes, if the sheet has only their last three digits and a state to complete them."""
    if not any(column.name == "fips" and column.kind is Kind.FIPS for column in header.table.columns):
        return None
    source = header.positions.get("fips", header.positions.get("county"))
    at = header.positions.get(
        "state", next((header.labels.index(t) for t in _STATE_TITLES if t in header.labels), None)
    )
    if source is None or at is None or not _are_parts(texts[source]):
        return None
    codes = []
    for text, state in zip(texts[source], texts.get(at) or body.column(at), strict=True):
        try:
            codes.append(text and STATE_BY_CODE[cells.state(state)].fips + text.partition(".")[0].zfill(3))
        except ValueError:
            codes.append(text)
    if "fips" not in header.positions:
        texts[source] = [""] * len(codes)
    return codes


def _are_parts(texts: Sequence[str]) -> bool:
    return any(texts) and all(_PART_OF_A_CODE.fullmatch(text) for text in texts if text)
