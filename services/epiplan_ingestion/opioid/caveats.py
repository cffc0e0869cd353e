"""What the reader of a plan should know about the values that it uses."""

from collections.abc import Sequence

from epiplan.text.wording import some, spans
from epiplan_ingestion.opioid.history import Year
from epiplan_ingestion.sources import places
from epiplan_ingestion.sources.facts import COMPARTMENTS, Fact, Origin, Part, grouped

_DATED = ("svi", "prescribing_rate", "facilities", "population")


def of_ages(facts: Sequence[Fact], start_year: int) -> list[str]:
    older, undated = [], []
    for (part, quantity), group in grouped(facts, "part", "quantity").items():
        if part == Part.HISTORY:
            if quantity != "population" and (last := max(fact.year for fact in group)) < start_year:
                older.append(f"{quantity} (last observed in {last})")
            continue
        for year, dated in sorted(grouped(group, "year").items()):
            if 0 < year < start_year:
                are_few = 2 * len(dated) < len(group)
                where = f", in {some((places.describe(fact.fips) for fact in dated), 3)}" if are_few else ""
                older.append(f"{quantity} ({year}{where})")
            elif not year and quantity in _DATED:
                downloads = dict.fromkeys(one.source for one in dated if one.origin not in (Origin.OWN, Origin.STUDY))
                undated += [f"{quantity} ({source})" for source in downloads]
    warnings = [f"These inputs are older than the start year, {start_year}: {'; '.join(older)}."] if older else []
    return warnings + ([f"These inputs state no date: {'; '.join(undated)}."] if undated else [])


def of_sources(facts: Sequence[Fact]) -> list[str]:
    warnings = []
    groups = grouped((fact for fact in facts if fact.caveat), "quantity", "source", "caveat")
    for (quantity, source, caveat), group in groups.items():
        when = f" for {spans(fact.year for fact in group)}" if group[0].year else ""
        warnings.append(f"The values of {quantity}{when} come from {source}: {caveat}.")
    return warnings


def of_series(state: str, years: Sequence[Year]) -> list[str]:
    warnings = []
    if between := [one.year for one in years if one.population is not None and "population" not in one.values]:
        warnings.append(f"{state}'s population in {spans(between)} is interpolated from the years around.")
    for quantity in (*COMPARTMENTS, "deaths"):
        sources = grouped((one.values[quantity] for one in years if quantity in one.values), "source")
        if len(sources) > 1:
            pieces = "; ".join(f"{spans(fact.year for fact in facts)} from {name}" for name, facts in sources.items())
            warnings.append(f"{state}'s series of {quantity} is spliced: {pieces}.")
    return warnings
