"""Offers each sheet of each file to a study's sources, and collects what they make of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.geography.geojson import boundaries_table
from epiplan.tabular.tables import Table
from epiplan.text.repeats import condensed
from epiplan_ingestion import plain
from epiplan_ingestion.sources.extract import Extract, NoRowsLeft
from epiplan_ingestion.sources.facts import Level, Remark, grouped

Source = Callable[[plain.Sheet], list[Extract]]


@dataclass(frozen=True)
class Gathered:
    extracts: list[Extract]
    #: About the files and sheets that no source knew.
    remarks: list[Remark]
    layouts: dict[str, str]
    #: The table of that name, if any file is GeoJSON.
    boundaries: dict[str, pd.DataFrame]


def gather(
    files: Mapping[str, bytes], sources: Sequence[Source], expected: str, tables: Sequence[Table] = ()
) -> Gathered:
    """The first source that knows a sheet reads it. A sheet that none knows is compared with `tables`.

    `expected` is said if no sheet is known or near one of them.
    """
    extracts: list[Extract] = []
    remarks: list[Remark] = []
    layouts: dict[str, str] = {}
    boundaries: list[pd.DataFrame] = []
    errors, only_unknown = [], True
    for name, content in files.items():
        # Notes on a folder's tables are no surprise.
        if plain.is_document(name) and not all(map(plain.is_document, files)):
            continue
        try:
            if _is_geojson(content):
                boundaries.append(_boundaries(name, content))
                layouts[name] = "county boundaries (GeoJSON)"
                continue
            found, unknown = _read_file(name, content, sources, tables)
        except InvalidInputError as error:
            only_unknown &= isinstance(error, plain.UnknownTableError)
            errors += str(error).splitlines()
            continue
        extracts += found
        remarks += unknown
        if found:
            layouts[name] = "; ".join(dict.fromkeys(extract.layout for extract in found))
    if not (layouts or errors):
        errors = [remark.message for remark in remarks[:10]]
        if not any("nearest table" in message for message in errors):
            errors.append(expected)
    if errors and only_unknown:
        raise plain.UnknownTableError("\n".join(errors[:20]), field="data")
    plain.refuse(errors)
    if not boundaries and all(extract.has_no_rows for extract in extracts):
        plain.refuse([remark.message for extract in extracts for remark in extract.remarks])
    stacked = {"boundaries": pd.concat(boundaries, ignore_index=True)} if boundaries else {}
    return Gathered(extracts, remarks, layouts, stacked)


def messages_of(remarks: Sequence[Remark], faults: bool) -> tuple[str, ...]:
    general_first = sorted(remarks, key=lambda remark: bool(remark.state))
    return tuple(dict.fromkeys(remark.message for remark in general_first if (remark.level == Level.FAULT) == faults))


def for_each_state(remarks: Sequence[Remark]) -> list[Remark]:
    """What a state's plan is told, with each kind of remark once."""
    return [
        alike[0]._replace(message=message)
        for alike in grouped(remarks, "level", "state", "part", "first_year").values()
        for message in condensed(remark.message for remark in alike)
    ]


def shown(extracts: Sequence[Extract]) -> dict[str, pd.DataFrame]:
    names = [extract.source for extract in extracts]
    return {
        f"{extract.source} ({extract.part})" if names.count(extract.source) > 1 else extract.source: extract.table
        for extract in extracts
        if len(extract.table.columns)
    }


def _is_geojson(content: bytes) -> bool:
    return content[:200].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{") and b"FeatureCollection" in content


def _boundaries(name: str, content: bytes) -> pd.DataFrame:
    try:
        return boundaries_table(content)
    except InvalidInputError as error:
        raise InvalidInputError(f"{name}: {error}") from None


def _read_file(
    name: str, content: bytes, sources: Sequence[Source], tables: Sequence[Table]
) -> tuple[list[Extract], list[Remark]]:
    """Also returns a remark on each sheet that no source knows."""
    try:
        sheets = plain.open_sheets(name, content)
    except plain.NotATableError as error:
        return [], [Remark(Level.WARNING, f"{error} It was not used.")]
    extracts: list[Extract] = []
    unknown = []
    for sheet in sheets:
        found = _read_sheet(sheet, sources)
        extracts += found
        if not found and (len(sheets) == 1 or not sheet.is_empty):
            unknown.append(Remark(Level.WARNING, plain.describe_unknown(sheet, tables)))
    return extracts, unknown or ([] if extracts else [Remark(Level.WARNING, f"{name} is empty, and was not used.")])


def _read_sheet(sheet: plain.Sheet, sources: Sequence[Source]) -> list[Extract]:
    for source in sources:
        try:
            extracts = source(sheet)
        except NoRowsLeft as ending:
            return [ending.extract]
        if extracts:
            return extracts
    return []
