"""Reads any mix of files for opioid plans, each recognised by its content."""

from collections.abc import Mapping, Sequence

import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.geography.geojson import boundaries_table
from epiplan_ingestion import plain
from epiplan_ingestion.opioid.extract import Extract, NoRowsLeft
from epiplan_ingestion.opioid.facts import Border, Fact, Level, Part, Remark, grouped, to_frame
from epiplan_ingestion.opioid.precedence import choose
from epiplan_ingestion.opioid.sites import count_facilities
from epiplan_ingestion.opioid.sources import cdc, census, listings, nsduh, own, study, vsrr, wonder
from epiplan_ingestion.reading import Reading

# The product's own tables have the most common column names, so they are tried last.
_SOURCES = (study, vsrr, wonder, cdc, census, nsduh, listings, own)
_EXPECTED = (
    "epiplan reads CDC WONDER, VSRR, SVI, dispensing, FindTreatment, OTP, Census and NSDUH downloads, "
    "and its own tables, which `epiplan data template` writes."
)


def read_files(files: Mapping[str, bytes]) -> Reading:
    extracts: list[Extract] = []
    remarks: list[Remark] = []
    layouts: dict[str, str] = {}
    boundaries: list[pd.DataFrame] = []
    errors = []
    for name, content in files.items():
        try:
            if content[:200].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{") and b"FeatureCollection" in content:
                boundaries.append(_boundaries(name, content))
                layouts[name] = "county boundaries (GeoJSON)"
                continue
            found, unknown = _read_file(name, content)
        except InvalidInputError as error:
            errors += str(error).splitlines()
            continue
        extracts += found
        remarks += unknown
        if found:
            layouts[name] = "; ".join(dict.fromkeys(extract.layout for extract in found))
    plain.refuse(errors)
    if not layouts:
        plain.refuse([*(remark.message for remark in remarks[:10]), _EXPECTED])
    facts, joining = _join(extracts)
    remarks = list(dict.fromkeys([*remarks, *(r for extract in extracts for r in extract.remarks), *joining]))
    borders = [border for extract in extracts for border in extract.borders]
    tables = {
        "values": to_frame(facts, Fact),
        "remarks": to_frame(remarks, Remark),
        "borders": to_frame(borders, Border),
    }
    if boundaries:
        tables["boundaries"] = pd.concat(boundaries, ignore_index=True)
    return Reading(
        tables,
        layouts,
        warnings=(*_messages(remarks, faults=False), *_caveats(facts)),
        example=any(extract.example for extract in extracts),
        faults=_messages(remarks, faults=True),
        shown=_shown(extracts),
    )


def _boundaries(name: str, content: bytes) -> pd.DataFrame:
    try:
        return boundaries_table(content)
    except InvalidInputError as error:
        raise InvalidInputError(f"{name}: {error}") from None


def _read_file(name: str, content: bytes) -> tuple[list[Extract], list[Remark]]:
    """Also returns a remark on each sheet that no source knows. A document among the data is no surprise."""
    try:
        sheets = plain.open_sheets(name, content)
    except plain.NotATableError as error:
        return [], [Remark(Level.NOTICE if plain.is_document(name) else Level.WARNING, f"{error} It was not used.")]
    extracts: list[Extract] = []
    unknown = []
    for sheet in sheets:
        found = _read_sheet(sheet)
        extracts += found
        if not found and (len(sheets) == 1 or any(map(any, sheet.top))):
            unknown.append(Remark(Level.WARNING, f"{sheet.name} has no header that epiplan knows, and was not used."))
    return extracts, unknown or ([] if extracts else [Remark(Level.WARNING, f"{name} is empty, and was not used.")])


def _read_sheet(sheet: plain.Sheet) -> list[Extract]:
    for source in _SOURCES:
        try:
            extracts: list[Extract] = source.read(sheet)
        except NoRowsLeft as ending:
            return [ending.extract]
        if extracts:
            return extracts
    return []


def _join(extracts: Sequence[Extract]) -> tuple[list[Fact], list[Remark]]:
    """Histories are settled now, so that no stored pair of a total and its parts can give away a suppressed count.

    The rest waits for a plan's start year.
    """
    facts, remarks = count_facilities([extract.listing for extract in extracts if extract.listing])
    facts += [fact for extract in extracts for fact in extract.facts]
    history = [fact for fact in facts if fact.part == Part.HISTORY]
    history, choices = choose(_shares_as_counts(history, remarks))
    rest = [fact for fact in facts if fact.part != Part.HISTORY]
    conflicts = [remark for remark in choose(rest)[1] if remark.level == Level.FAULT]
    return history + rest, remarks + choices + conflicts


def _shares_as_counts(history: list[Fact], remarks: list[Remark]) -> list[Fact]:
    counts = [fact for fact in history if not fact.quantity.endswith("_share")]
    if len(counts) == len(history):
        return history
    populations, _ = choose([fact for fact in counts if fact.quantity == "population"])
    residents = {(fact.state, fact.year): fact.value for fact in populations}
    for fact in (fact for fact in history if fact.quantity.endswith("_share")):
        if population := residents.get((fact.state, fact.year)):
            people = round(fact.value * population)
            # A lower edition lets a table of counts outrank the same survey's percentages.
            counts.append(
                fact._replace(quantity=fact.quantity.removesuffix("_share"), value=people, high=people, edition=-1)
            )
        else:
            message = f"{fact.source}: its percentage for {fact.state} needs that state's population in {fact.year}."
            remarks.append(Remark(Level.WARNING, message, fact.state, Part.HISTORY))
    return counts


def _messages(remarks: Sequence[Remark], faults: bool) -> tuple[str, ...]:
    general_first = sorted(remarks, key=lambda remark: bool(remark.state))
    return tuple(dict.fromkeys(remark.message for remark in general_first if (remark.level == Level.FAULT) == faults))


def _caveats(facts: Sequence[Fact]) -> list[str]:
    """Those that hold for a whole file; each plan repeats the ones for the values that it uses."""
    groups = grouped((fact for fact in facts if fact.part == Part.HISTORY), "source", "quantity")
    return [
        f"{source}, {quantity}: {caveats.pop()}."
        for (source, quantity), group in groups.items()
        if len(caveats := {fact.caveat for fact in group}) == 1 and group[0].caveat
    ]


def _shown(extracts: Sequence[Extract]) -> dict[str, pd.DataFrame]:
    names = [extract.source for extract in extracts]
    return {
        f"{extract.source} ({extract.part})" if names.count(extract.source) > 1 else extract.source: extract.table
        for extract in extracts
        if len(extract.table.columns)
    }
