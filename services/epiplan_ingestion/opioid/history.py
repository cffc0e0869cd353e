"""Lays a state's settled facts out as years."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from epiplan.text.wording import spans
from epiplan_ingestion.sources.facts import COMPARTMENTS, Fact, grouped

ADD_WONDER = "Add a CDC WONDER export (wonder.cdc.gov) by state and year with the multiple causes T40.0-T40.4 and T40.6"
_WHERE = {
    "prescribed": "Add the study's data (`epiplan data fetch opioid-study`), which has it to 2018",
    "illicit": "Add NSDUH's state table of heroin use (samhsa.gov/data)",
    "addicted": "Add NSDUH's state table of opioid use disorder (samhsa.gov/data)",
    "in_treatment": "Add the study's data, which has N-SSATS clients on medication to 2019 (later: N-SUMHSS)",
    "deaths": f"{ADD_WONDER}, CDC's VSRR overdose counts (data.cdc.gov)",
}
_POPULATIONS = "Add the Census Bureau's estimates (co-est*-alldata.csv at census.gov)"


@dataclass(frozen=True)
class Year:
    year: int
    #: None if it is missing.
    population: float | None
    values: dict[str, Fact]


@dataclass
class History:
    years: list[Year] = field(default_factory=list)
    #: Why the history cannot be fitted.
    problems: list[str] = field(default_factory=list)


def lay_out(state: str, facts: Sequence[Fact], needed: Sequence[str], until: int = 0) -> History:
    """From the first year in which any count was observed to the last, or to `until` if that is later."""
    history = History()
    by_quantity = grouped(facts, "quantity")
    history.problems += [missing(state, name) for name in needed if name in _WHERE and name not in by_quantity]
    observed = [fact.year for fact in facts if fact.quantity != "population"]
    years = range(min(observed), max(*observed, until) + 1) if observed else range(0)
    populations = _populations(by_quantity.get("population", []), years)
    absent = [year for year in years if year not in populations]
    if "population" in needed and (absent or not populations):
        history.problems.append(missing_population(state, absent))
    by_year = grouped(facts, "year")
    history.years = [
        Year(year, populations.get(year), {fact.quantity: fact for fact in by_year.get(year, [])}) for year in years
    ]
    for year in history.years:
        people = sum(year.values[name].value for name in COMPARTMENTS if name in year.values)
        if year.population is not None and people > year.population:
            places = "; ".join(dict.fromkeys(fact.place for fact in year.values.values()))
            history.problems.append(f"{state}'s counts for {year.year} add up to more than its population ({places}).")
    return history


def missing(state: str, quantity: str) -> str:
    return f"Missing: {state}'s yearly {quantity}. {_WHERE[quantity]}, or a history table with that column."


def missing_population(state: str, years: Sequence[int]) -> str:
    when = f"in {spans(years)}" if years else "by year"
    return f"Missing: {state}'s population {when}. {_POPULATIONS}, or a history table with the column population."


def _populations(facts: Sequence[Fact], years: range) -> dict[int, float]:
    """With a line across the gaps."""
    known = dict(sorted((fact.year, fact.value) for fact in facts))
    if between := [year for year in years if year not in known and known and min(known) < year < max(known)]:
        known |= dict(zip(between, np.interp(between, list(known), list(known.values())).tolist(), strict=True))
    return known
