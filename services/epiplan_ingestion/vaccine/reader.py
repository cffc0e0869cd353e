"""Reads a vaccination dataset: plain tables, the study's files, or some of each."""

from epiplan.studies.vaccine.tables import OPTIONAL, REQUIRED
from epiplan_ingestion import plain
from epiplan_ingestion.reading import Reading
from epiplan_ingestion.sources import counts, jhu
from epiplan_ingestion.sources.county_facts import AGES, ONLY_FOR_VENTILATORS
from epiplan_ingestion.vaccine import counties, study
from epiplan_ingestion.vaccine.consistency import reconcile

_LAYOUTS = (*counts.BY_REGION, *counts.BY_COUNTY, AGES, *ONLY_FOR_VENTILATORS)


def read_files(files: dict[str, bytes]) -> Reading:
    theirs = {name: content for name, content in files.items() if study.is_study_file(name, content)}
    others = {n: content for n, content in files.items() if n not in theirs and not (theirs and study.is_aside(n))}
    first = study.read_study(theirs)
    by_county, series = jhu.read(others)
    others = {name: content for name, content in others.items() if name not in series}
    second = Reading({}, {}) if series and not others else plain.read_tables(others, (*REQUIRED, *OPTIONAL, *_LAYOUTS))
    replaced = [
        f"The table {name} is read from {second.tables[name].index[0][0]}, not from the study's files."
        for name in first.tables
        if name in second.tables and len(second.tables[name])
    ]
    found = first.tables | {name: table for name, table in second.tables.items() if len(table)}
    found |= counties.from_ages(found)
    cases, unplaced = counties.cases(found, by_county)
    found = {name: table for name, table in found.items() if name not in {layout.name for layout in _LAYOUTS}}
    tables, warnings = reconcile(
        plain.one_spelling(found if cases is None else found | {"cases": cases}, ["region", "risk_class"])
    )
    all_warnings = (*first.warnings, *second.warnings, *replaced, *unplaced, *warnings)
    return Reading(tables, first.layouts | second.layouts | series, all_warnings, second.example)


def read_part(files: dict[str, bytes]) -> Reading | None:
    """Previews some of the tables without the rest."""
    return plain.read_part(files, REQUIRED, OPTIONAL)
