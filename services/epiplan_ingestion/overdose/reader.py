"""Reads any mix of files for overdose plans, each recognised by its content."""

from collections.abc import Iterable, Mapping

import pandas as pd

from epiplan.studies.overdose.tables import OPTIONAL, REQUIRED
from epiplan_ingestion import plain
from epiplan_ingestion.overdose import own
from epiplan_ingestion.reading import Reading
from epiplan_ingestion.sources import cdc, census, clinics, county_deaths, months, nsduh, tracts, vsrr, wonder
from epiplan_ingestion.sources.extract import Extract
from epiplan_ingestion.sources.facts import Fact, Level, Origin, Part, Remark, grouped, to_frame
from epiplan_ingestion.sources.gathering import for_each_state, gather, messages_of, shown

_EXPECTED = (
    "For overdose plans epiplan reads CDC WONDER, VSRR, SVI, Census and NSDUH downloads, lists of clinics, and its own "
    "tables, which `epiplan data template --kind overdose` writes."
)
_POINTS = ["state", "fips", "latitude", "longitude"]


def _wonder(sheet: plain.Sheet) -> list[Extract]:
    export = wonder.parse(sheet)
    if export is None:
        return []
    extract, query, others = export
    table = extract.table
    if "fips" in table:
        return [county_deaths.from_wonder(export)]
    if (
        query.cause != county_deaths.ALL_DRUGS
        or others
        or query.restrictions
        or "month" in table
        or "year" not in table
    ):
        return wonder.with_state_years(*export)
    whole = table[~table["partial"]]
    extract.add_facts(["all_drug_deaths"], Origin.WONDER, whole.assign(all_drug_deaths=whole["deaths"]))
    return [extract]


_SOURCES = (
    own.read_draft,
    vsrr.read,
    _wonder,
    county_deaths.read,
    tracts.read,
    cdc.read,
    census.read,
    nsduh.read,
    clinics.read,
    own.read,
)


def read_files(files: Mapping[str, bytes]) -> Reading:
    gathered = gather(files, _SOURCES, _EXPECTED, (*REQUIRED, *OPTIONAL))
    extracts = gathered.extracts
    facts, monthly = [fact for extract in extracts for fact in extract.facts], months.months_table(extracts)
    remarks = [*gathered.remarks, *(remark for extract in extracts for remark in extract.remarks)]
    remarks = list(dict.fromkeys([*remarks, *months.conflicts(monthly), *_conflicts(facts)]))
    lists = [extract for extract in extracts if isinstance(extract, clinics.Places)]
    tables = {
        "values": to_frame([fact for fact in facts if fact.quantity != "prescribing_rate"], Fact),
        "remarks": to_frame(for_each_state(remarks), Remark),
        "county_deaths": county_deaths.cells_table(extracts),
        "months": monthly,
        "tracts": _stacked((one for one in extracts if isinstance(one, tracts.Tracts)), [*_POINTS, "population"]),
        "clinics": _stacked((one for one in lists if not one.are_candidates), _POINTS),
        "candidates": _stacked((one for one in lists if one.are_candidates), [*_POINTS, "name"]),
        "draft": _stacked(
            (one for one in extracts if isinstance(one, own.Draft)), ["state", "fips", "intervention", "dollars"]
        ),
    }
    return Reading(
        tables | gathered.boundaries,
        gathered.layouts,
        warnings=messages_of(remarks, faults=False),
        example=any(extract.example for extract in extracts),
        faults=messages_of(remarks, faults=True),
        shown=shown(extracts),
    )


def _stacked(extracts: Iterable[Extract], columns: list[str]) -> pd.DataFrame:
    tables = [extract.table[columns].assign(source=extract.source) for extract in extracts if len(extract.table)]
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=[*columns, "source"], dtype="str")


def _conflicts(facts: Iterable[Fact]) -> list[Remark]:
    """A user's own tables have no order of precedence among themselves."""
    groups = grouped((fact for fact in facts if fact.origin == Origin.OWN), "state", "fips", "quantity", "year")
    return [
        Remark(
            Level.FAULT, f"{first.place} and {other.place} disagree on {first.quantity}.", first.state, Part.COUNTIES
        )
        for first, *others in groups.values()
        for other in others
        if other.value != first.value
    ]
