"""Reads any mix of files for opioid plans, each recognised by its content."""

from collections.abc import Mapping, Sequence

from epiplan.studies.opioid.tables import COUNTIES, HISTORY, REQUIRED
from epiplan.text.wording import some
from epiplan_ingestion import plain
from epiplan_ingestion.opioid import county_deaths, own, study
from epiplan_ingestion.reading import Reading
from epiplan_ingestion.sources import cdc, census, facility_list, listings, months, nsduh, vsrr
from epiplan_ingestion.sources.county_deaths import cells_table
from epiplan_ingestion.sources.extract import Extract
from epiplan_ingestion.sources.facts import GUESSED, Border, Fact, Level, Part, Remark, grouped, to_frame
from epiplan_ingestion.sources.gathering import for_each_state, gather, messages_of, shown
from epiplan_ingestion.sources.precedence import choose
from epiplan_ingestion.sources.sites import count_facilities

# The product's own tables have the most common column names, so they are tried last.
_SOURCES = (
    study.read,
    county_deaths.pass_over,
    vsrr.read,
    county_deaths.read_wonder,
    cdc.read,
    census.read,
    nsduh.read,
    listings.read,
    county_deaths.read,
    facility_list.read,
    own.read,
)
_OWN_COLUMNS = {plain.label(column.name) for table in (COUNTIES, HISTORY) for column in table.columns}
_OWN_COLUMNS -= {"fips", "county", "state", "year", "population", "latitude", "longitude", "deaths"}
_EXPECTED = (
    "epiplan reads CDC WONDER, VSRR, SVI, dispensing, FindTreatment, OTP, Census and NSDUH downloads, "
    "and its own tables, which `epiplan data template` writes."
)


def read_files(files: Mapping[str, bytes]) -> Reading:
    gathered = gather(files, _SOURCES, _EXPECTED, REQUIRED)
    extracts = gathered.extracts
    for extract in extracts:
        if added := [title for title in extract.unused if plain.label(title) in _OWN_COLUMNS]:
            extract.warn(f"{some(added)} was not used; put such columns in a table of your own.")
    facts, joining = _join(extracts)
    monthly = months.months_table(extracts)
    joining += months.conflicts(monthly)
    remarks = list(dict.fromkeys([*gathered.remarks, *(r for extract in extracts for r in extract.remarks), *joining]))
    borders = [border for extract in extracts for border in extract.borders]
    tables = {
        "values": to_frame(facts, Fact),
        "remarks": to_frame(for_each_state(remarks), Remark),
        "borders": to_frame(borders, Border),
    }
    tables |= {
        name: table for name, table in (("months", monthly), ("county_deaths", cells_table(extracts))) if len(table)
    }
    return Reading(
        tables | gathered.boundaries,
        gathered.layouts,
        warnings=(*messages_of(remarks, faults=False), *_caveats(facts)),
        example=any(extract.example for extract in extracts),
        faults=messages_of(remarks, faults=True),
        shown=shown(extracts),
    )


def _join(extracts: Sequence[Extract]) -> tuple[list[Fact], list[Remark]]:
    """Histories are settled now, so that no export sets a total beside the sum of its parts.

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
            remarks.append(Remark(Level.WARNING, message, fact.state, Part.HISTORY, fact.year))
    return counts


def _caveats(facts: Sequence[Fact]) -> list[str]:
    """Those that hold for a whole file; each plan repeats the ones for the values that it uses."""
    given = (fact for fact in facts if fact.part == Part.HISTORY and fact.caveat != GUESSED)
    groups = grouped(given, "source", "quantity")
    return [
        f"{source}, {quantity}: {caveats.pop()}."
        for (source, quantity), group in groups.items()
        if len(caveats := {fact.caveat for fact in group}) == 1 and group[0].caveat
    ]
