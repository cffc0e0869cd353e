"""Says in one message why a sheet was not recognised."""

from collections.abc import Iterable
from difflib import get_close_matches

from epiplan.errors import InvalidInputError
from epiplan.tabular.tables import Table
from epiplan.text.wording import listing, some
from epiplan_ingestion.plain import groups
from epiplan_ingestion.plain.headers import Header, closest
from epiplan_ingestion.plain.sheet import Sheet, label
from epiplan_ingestion.plain.titles import YEAR, parts


class UnknownTableError(InvalidInputError):
    """None of the files is a table of the study that they were given for."""


def describe_unknown(sheet: Sheet, tables: Iterable[Table]) -> str:
    """The columns that it has, the nearest of the tables and what it lacks of that."""
    found = sheet.likely_header
    if sheet.is_empty:
        return f"{sheet.name} is empty, and was not used."
    message = f"{sheet.name} has no header that epiplan knows, and was not used."
    if not found:
        return f"{message} It starts with numbers, and no row names its columns."
    message += f" Its columns are {_columns(sheet)}."
    headers = [header for table in tables if (header := closest(sheet, table)) and lacks(header)]
    if nearest := max(headers, key=lambda header: len(header.positions), default=None):
        message += f" The nearest table is {nearest.table.name}, which needs {listing(lacks(nearest))}."
        message += f" {_advice(nearest)}"
    years = [title for title in found if parts(title).year]
    if len(years) > 1 and (stem := YEAR.sub("", years[0]).strip(" _-")):
        message += f' It has a column for each year: say what they hold with --column "OURS={stem[:40]}".'
    elif len(years) > 1:
        message += f' Years must be rows, or each header must name a quantity, as in "deaths {years[0]}".'
    return message


def refuse_near_miss(sheet: Sheet, tables: Iterable[Table]) -> None:
    """Among other files, a table that nearly fits would otherwise be passed over with only a warning."""
    headers = [header for table in tables if (header := closest(sheet, table))]
    best = max(headers, key=lambda header: (header.exact, len(header.positions)), default=None)
    if best and best.exact >= 2 and 0 < len(best.missing) <= len(best.table.required) / 2:
        raise near_miss(best)


def near_miss(header: Header) -> UnknownTableError:
    absent = (
        f"it has no column {', '.join(header.missing)}"
        if header.missing
        else f"it needs the columns {listing(lacks(header))}"
    )
    return UnknownTableError(
        f"{header.sheet.name}, row {header.index + 1}: this looks like the table {header.table.name}, but {absent}. "
        f"Its columns are {_columns(header.sheet)}. {_advice(header)}",
        field="data",
    )


def lacks(header: Header) -> list[str]:
    """Each need that the header does not meet."""
    unmet = [ways for ways in header.table.alternatives if not any(set(way) <= set(header.positions) for way in ways)]
    return [*header.missing, *(_either([" and ".join(way) for way in ways]) for ways in unmet)]


def _either(ways: list[str]) -> str:
    return f"{ways[0]} (or {', '.join(ways[1:6])}{', ...' * bool(ways[6:])})"


def _columns(sheet: Sheet) -> str:
    return some((title[:40] for title in sheet.likely_header), 12)


def _advice(header: Header) -> str:
    unused = {label(title): title for title in header.unused if not groups.is_part(title)}
    absent = [column.name for column in header.table.columns if column.name not in header.positions]
    wanted = [name for name in absent if any(name in need for need in lacks(header))]
    guesses = [(ours, unused[name]) for ours in wanted for name in get_close_matches(ours, unused, n=1, cutoff=0.7)]
    ours, theirs = guesses[0] if guesses else (lacks(header)[0].split()[0], "THEIRS")
    return f'If one is there under another name, give --column "{ours}={theirs[:40]}".'
