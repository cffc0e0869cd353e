"""Reads whole files of declared tables."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.tabular.tables import Kind, Table
from epiplan.text.wording import listing, some
from epiplan_ingestion.plain.checking import Checked, Fault, check, describe_key, refuse
from epiplan_ingestion.plain.formats import is_document, open_sheets
from epiplan_ingestion.plain.headers import Header, recognise
from epiplan_ingestion.plain.names import one_spelling
from epiplan_ingestion.plain.plausible import odd_populations, shares_for_counts
from epiplan_ingestion.plain.sheet import label
from epiplan_ingestion.plain.text import NotATableError
from epiplan_ingestion.plain.unknown import UnknownTableError, describe_unknown, refuse_near_miss
from epiplan_ingestion.reading import Reading


def read_table(name: str, content: bytes, table: Table) -> pd.DataFrame:
    """The one table that the file must hold, indexed by row number."""
    for sheet in open_sheets(name, content):
        if header := recognise(sheet, [table]):
            return check(header).sound()
        refuse_near_miss(sheet, [table])
    raise InvalidInputError(f"{name} has no header with the columns {table.required_names}.", field="data")


def read_tables(files: Mapping[str, bytes], tables: Sequence[Table]) -> Reading:
    """Whichever of the tables the files hold, each indexed by (file, row). Other files, bar documents, warn."""
    parts: dict[Table, dict[str, pd.DataFrame]] = {}
    layouts: dict[str, str] = {}
    warnings: list[str] = []
    faults: list[str] = []
    example = False
    for name in (name for name in files if not is_document(name)):
        try:
            sheets = open_sheets(name, files[name])
        except NotATableError as error:
            warnings.append(f"{error} It was not used.")
            continue
        for sheet in sheets:
            if (header := recognise(sheet, tables)) is None:
                refuse_near_miss(sheet, tables)
                warnings.append(describe_unknown(sheet, tables))
                continue
            checked = _with_doubts(header)
            parts.setdefault(header.table, {})[sheet.name] = checked.frame
            layouts[name] = ", ".join(filter(None, (layouts.get(name), header.table.name)))
            faults += [fault.message for fault in checked.faults]
            warnings += checked.warnings
            example |= checked.example
    refuse(faults)
    if not parts:
        lines = warnings[:10]
        if not any("nearest table" in warning for warning in warnings):
            lines += [f"{table.name} has the columns {table.required_names}." for table in tables if table.key]
        raise UnknownTableError("\n".join(lines), field="data")
    frames = {table.name: pd.concat(frames, names=["file", "row"]) for table, frames in parts.items()}
    names = {column.name for table in parts for column in table.columns if column.kind is Kind.TEXT}
    frames = one_spelling(frames, sorted(names & {"region", "risk_class"}))
    for table in (table for table in parts if table.key and len(parts[table]) > 1):
        _refuse_shared_keys(table, frames[table.name])
    return Reading(frames, layouts, tuple(warnings), example)


def read_part(files: Mapping[str, bytes], required: Sequence[Table], optional: Sequence[Table]) -> Reading | None:
    """For a preview of only some of a study's tables. None if the files hold all that it needs, or anything else."""
    try:
        reading = read_tables(files, (*required, *optional))
    except InvalidInputError:
        return None
    absent = [table.name for table in required if table.name not in reading.tables]
    filled = {name: frame.reset_index(drop=True) for name, frame in reading.tables.items() if len(frame)}
    if not (absent and filled) or any(name not in reading.layouts and not is_document(name) for name in files):
        return None
    warning = f"A plan also needs {listing(absent)}, so the tables were not checked against each other."
    return replace(reading, tables=filled, warnings=(*reading.warnings, warning))


def _with_doubts(header: Header) -> Checked:
    """Also names the columns that were not used, and the values that are well formed but hard to believe."""
    checked, table = check(header), header.table
    # A code beside a name adds nothing.
    unused = [title for title in header.unused if label(title) != "fips"]
    if unused and not table.is_download:
        checked.warnings.append(f"{checked.source}: these columns were not used: {some(unused)}.")
    checked.faults.extend(Fault(0, f"{checked.source}, {text}.") for text in shares_for_counts(checked.frame, table))
    if table.key == ("fips",) and "population" in header.positions and not checked.example:
        odd, wrong_unit = odd_populations(checked.frame)
        doubts = [Fault(row, f"{checked.source}, row {row}, column population: {text}.") for row, text in odd.items()]
        if wrong_unit:
            checked.faults.extend(doubts)
        else:
            checked.warnings.extend(doubt.message for doubt in doubts)
    return checked


def _refuse_shared_keys(table: Table, stacked: pd.DataFrame) -> None:
    keys = stacked[list(table.key)]
    places: dict[str, list[str]] = {}
    for (file, row), *values in keys[keys.duplicated(keep=False)].itertuples():
        places.setdefault(describe_key(table.key, values), []).append(f"{file}, row {row}")
    refuse([f"{key} is given more than once: {'; '.join(where)}." for key, where in places.items()])
