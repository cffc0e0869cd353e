"""Gathers what one state's plan needs from a stored dataset, with all that is wrong or missing."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import MAXYEAR
from typing import Self

import pandas as pd

from epiplan.geography.states import STATE_BY_CODE
from epiplan.text.wording import spans
from epiplan_ingestion.opioid import caveats
from epiplan_ingestion.opioid.counties import Counties, join_counties
from epiplan_ingestion.opioid.history import History, lay_out
from epiplan_ingestion.sources import places
from epiplan_ingestion.sources.facts import (
    AND,
    COMPARTMENTS,
    Border,
    Fact,
    Level,
    Origin,
    Part,
    Remark,
    from_frame,
    grouped,
)
from epiplan_ingestion.sources.precedence import choose

Tables = Mapping[str, pd.DataFrame]


@dataclass(frozen=True)
class Inputs:
    state: str
    #: 0 if none was asked for and there is no history.
    start_year: int
    counties: Counties
    history: History
    budget: dict[str, Fact]
    allocation: dict[str, dict[str, Fact]]
    #: Faulty rows and missing values, by the part that they spoil.
    problems: dict[Part, list[str]]
    remarks: list[Remark]

    def facts(self, parts: Iterable[Part]) -> list[Fact]:
        values = {
            Part.COUNTIES: [county.values for county in self.counties.rows],
            Part.HISTORY: [year.values for year in self.history.years],
            Part.BUDGET: [self.budget],
            Part.ALLOCATION: list(self.allocation.values()),
        }
        return [fact for part in parts for row in values[part] for fact in row.values()]

    def warnings(self, parts: Sequence[Part], unused: Sequence[str] = (), last_year: int = MAXYEAR) -> list[str]:
        """Without those about the history's years after `last_year`."""
        facts = [fact for fact in self.facts(parts) if fact.quantity not in ("listed", *unused)]
        years = [one for one in self.history.years if one.year <= last_year and Part.HISTORY in parts]
        found = [
            *caveats.of_ages(facts, self.start_year),
            *self.counties.warnings,
            *caveats.of_series(self.state, years),
            *caveats.of_sources([fact for fact in facts if fact.part != Part.HISTORY or fact.year <= last_year]),
            *(remark.message for remark in self.remarks if remark.first_year <= last_year),
        ]
        return list(dict.fromkeys(found))

    def files(self, parts: Sequence[Part]) -> set[str]:
        return file_names({fact.source for fact in self.facts(parts)} | self.counties.border_sources)


def file_names(sources: set[str]) -> set[str]:
    names = sources | {name for source in sources for name in source.split(AND)}
    return names | {re.sub(r" \((sheet|table) .*\)$", "", name) for name in names}


def states_with(tables: Tables, part: Part) -> list[str]:
    """A table of populations alone does not make a state if others have more, nor does a national index."""
    values, remarks = tables["values"], tables["remarks"]
    values = values[values["part"] == part]
    telling = values[values["quantity"].isin(["svi", "listed", *COMPARTMENTS, "deaths"])]
    if len(local := telling[telling["origin"] != Origin.SVI]):
        telling = pd.concat([local, values[values["quantity"] == "facilities"]])
    faulty = remarks[(remarks["part"] == part) & (remarks["level"] == Level.FAULT)]
    return sorted({*(telling if len(telling) else values)["state"], *faulty["state"]})


@dataclass(frozen=True)
class HistoryRecords:
    """Every state's, converted in one pass."""

    facts: dict[str, list[Fact]]
    remarks: list[Remark]

    @classmethod
    def of(cls, tables: Tables) -> Self:
        values, remarks = tables["values"], tables["remarks"]
        facts = from_frame(values[values["part"] == Part.HISTORY], Fact)
        return cls(grouped(facts, "state"), from_frame(remarks[remarks["part"].isin([Part.HISTORY, ""])], Remark))

    @property
    def general_warnings(self) -> list[str]:
        """Those about no state or part in particular, such as that a file was not used."""
        return [one.message for one in self.remarks if one.level == Level.WARNING and not (one.part or one.state)]


def state_history(
    records: HistoryRecords, state: str, needed: Sequence[str], until: int = 0
) -> tuple[History, list[str]]:
    """Also returns every warning about the history."""
    facts, remarks = records.facts.get(state, []), [one for one in records.remarks if one.state in (state, "")]
    history = lay_out(state, facts, needed, until)
    history.problems = _faults(remarks, Part.HISTORY) or history.problems
    warnings = [remark.message for remark in remarks if remark.level == Level.WARNING]
    return history, [*caveats.of_series(state, history.years), *caveats.of_sources(facts), *warnings]


def assemble(tables: Tables, state: str, start_year: int | None, needs_rates: bool = True) -> Inputs:
    values, borders = tables["values"], tables["borders"]
    facts = grouped(from_frame(values[values["state"] == state], Fact), "part")
    remarks = _remarks(tables, state)
    history = lay_out(state, facts.get(Part.HISTORY, []), [*COMPARTMENTS, "deaths", "population"])
    # Faulty rows are reported instead of what is missing, which they may be the cause of.
    history_problems = _faults(remarks, Part.HISTORY) or history.problems
    year = start_year or (history.years[-1].year if history.years else 0)
    inside = from_frame(borders[borders["fips"].str.startswith(STATE_BY_CODE[state].fips)], Border)
    counties = join_counties(state, facts.get(Part.COUNTIES, []), inside, year, needs_rates)
    budget, choices = choose(facts.get(Part.BUDGET, []), year)
    allocation = grouped(choose(facts.get(Part.ALLOCATION, []))[0], "fips")
    if history.years and not history.years[0].year <= year <= history.years[-1].year:
        covered = spans(entry.year for entry in history.years)
        history_problems = [*history_problems, f"The start year {year} is outside {state}'s history, {covered}."]
    problems = {
        Part.COUNTIES: _faults(remarks, Part.COUNTIES) or counties.problems,
        Part.HISTORY: history_problems,
        Part.BUDGET: _faults(remarks, Part.BUDGET) or _missing_budget(state, budget),
        Part.ALLOCATION: _faults(remarks, Part.ALLOCATION) or _strangers(allocation, counties),
    }
    return Inputs(
        state,
        year,
        counties,
        history,
        {fact.quantity: fact for fact in budget},
        {fips: {fact.quantity: fact for fact in row} for fips, row in sorted(allocation.items())},
        problems,
        [remark for remark in (*remarks, *choices) if remark.level == Level.WARNING],
    )


def _remarks(tables: Tables, state: str) -> list[Remark]:
    remarks = tables["remarks"]
    return from_frame(remarks[remarks["state"].isin([state, ""])], Remark)


def _faults(remarks: Sequence[Remark], part: Part) -> list[str]:
    return [remark.message for remark in remarks if remark.level == Level.FAULT and remark.part == part]


def _missing_budget(state: str, budget: Sequence[Fact]) -> list[str]:
    absent = [name for name in ("quarterly_budget", "new_facilities") if name not in {f.quantity for f in budget}]
    if not absent:
        return []
    return [
        f"Missing: {state}'s {' and '.join(absent)}. Add a budget table; `epiplan data template` writes one to fill."
    ]


def _strangers(allocation: Mapping[str, Sequence[Fact]], counties: Counties) -> list[str]:
    roster = {county.fips for county in counties.rows}
    return [
        f"{facts[0].place}: {places.describe(fips)} is not among the counties in the data."
        for fips, facts in allocation.items()
        if roster and fips not in roster
    ]
