"""Serves one state's inputs, or the whole join, from a stored opioid dataset."""

from functools import lru_cache
from typing import Any

import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.geography.states import STATE_BY_CODE
from epiplan.runtime.work.task import Task
from epiplan.tabular.parquet import read_parquet
from epiplan.text.notes import first_few, grouped
from epiplan.text.wording import some
from epiplan.v1 import opioid_data_pb2 as pb
from epiplan.v1.dataset_pb2 import Dataset
from epiplan.wire.messages import optional
from epiplan.wire.months import december, has_months
from epiplan_ingestion.opioid.counties import County
from epiplan_ingestion.opioid.county_deaths import known_periods
from epiplan_ingestion.opioid.export import joined_tables
from epiplan_ingestion.opioid.history import History
from epiplan_ingestion.opioid.inputs import (
    HistoryRecords,
    Inputs,
    Tables,
    assemble,
    file_names,
    state_history,
    states_with,
)
from epiplan_ingestion.opioid.origin import find_origin
from epiplan_ingestion.reading import readable_csv
from epiplan_ingestion.sources import months
from epiplan_ingestion.sources.county_series import Period, as_table
from epiplan_ingestion.sources.facts import COMPARTMENTS, Fact, Part

_TABLES = ("values", "remarks", "borders")
_PLAN = (Part.COUNTIES, Part.HISTORY, Part.BUDGET)
_NOT_SCORED = ("prescribing_rate", "prescribed", "illicit", "deaths", "quarterly_budget")
_MOST_PROBLEMS = 30
_COUNTY_FIELDS: dict[str, Any] = {"facilities": int, "committed": int, "excluded": bool} | dict.fromkeys(
    ("population", "svi", "prescribing_rate", "need", "facility_cost", "patient_cost"), float
)


def list_opioid_states(request: pb.ListOpioidStatesRequest, task: Task) -> pb.OpioidStates:
    tables = _tables(request.dataset, task)
    states = states_with(tables, Part.COUNTIES)
    result = pb.OpioidStates(states=states, allocated_states=states_with(tables, Part.ALLOCATION))
    records = HistoryRecords.of(tables)
    for state in states or states_with(tables, Part.HISTORY):
        history, warnings = state_history(records, state, ["deaths", "population"])
        if history.problems:
            result.history_errors[state] = _explain(state, history.problems, warnings)
        else:
            result.histories.append(_history(state, history, warnings))
    return result


def prepare_opioid(request: pb.PrepareOpioidRequest, task: Task) -> pb.OpioidInputs:
    tables = _tables(request.dataset, task)
    state, start_year = _state(request.state, tables), optional(request, "start_year")
    inputs = assemble(tables, state, start_year, needs_rates=not request.counties_only)
    if problems := [problem for part in _needed(request, inputs) for problem in inputs.problems[part]]:
        raise InvalidInputError(_explain(state, problems, _messages(inputs)), field="data")
    parts = [part for part in Part if not inputs.problems[part] and (request.counties_only or part in _PLAN)]
    files, unused = inputs.files(parts), _NOT_SCORED if request.counties_only else ()
    warnings = inputs.warnings(parts, unused, last_year=inputs.start_year)
    history = None
    if Part.HISTORY in parts:
        # Only the paper's fit sees the years after the start, and it repeats what is said about them.
        later = [warning for warning in inputs.warnings(parts, unused) if warning not in warnings]
        history = _history(state, inputs.history, later)
    elif inputs.history.years:
        warnings.append(f"The history was not used. {inputs.problems[Part.HISTORY][0]}")
    deaths = None
    if "county_deaths" in request.dataset.tables and not request.without_county_deaths:
        populations = {county.fips: county.values["population"].value for county in inputs.counties.rows}
        cells = task.read_table(request.dataset.tables["county_deaths"])
        periods, notes = known_periods(cells, state, populations, inputs.start_year)
        warnings += notes
        files |= file_names({period.source for period in periods})
        deaths = _county_deaths(periods, task) if periods else None
    return pb.OpioidInputs(
        county_deaths=deaths,
        state=inputs.state,
        start_year=inputs.start_year,
        counties=[_county(county) for county in inputs.counties.rows],
        history=history,
        budget=_budget(inputs) if Part.BUDGET in parts else None,
        allocation=[_allocated(*row) for row in inputs.allocation.items() if Part.ALLOCATION in parts],
        warnings=warnings,
        sources=[source for source in request.dataset.sources if source.name in files or "GeoJSON" in source.layout],
        example=request.dataset.example,
    )


def prepare_opioid_forecast(request: pb.PrepareOpioidForecastRequest, task: Task) -> pb.OpioidForecastInputs:
    tables, start_year = _tables(request.dataset, task), optional(request, "start_year")
    result, records = pb.OpioidForecastInputs(), HistoryRecords.of(tables)
    if "months" in request.dataset.tables:
        table = task.read_table(request.dataset.tables["months"])
        result.monthly.CopyFrom(months.monthly_deaths(table, december(start_year) if start_year else None))
        result.editions.extend(months.editions(table) if request.editions else ())
    series = {one.state: one for one in result.monthly.states}
    counted = [state for state, one in series.items() if has_months(one) or not any(one.reported)]
    yearly = states_with(tables, Part.COUNTIES) or states_with(tables, Part.HISTORY)
    for state in sorted({*yearly, *counted}):
        origin, row = find_origin(records, state, series.get(state), start_year), result.states.add(state=state)
        row.without_deaths, row.monthly_only = origin.without_deaths, state not in yearly
        if origin.history.problems:
            row.error = _explain(state, origin.history.problems, origin.warnings)
        else:
            row.history.CopyFrom(_history(state, origin.history, origin.warnings))
            row.start_year, row.monthly, row.missing_for_model = origin.year, origin.monthly, origin.missing_for_model
    return result


def export_opioid(request: pb.ExportOpioidRequest, task: Task) -> pb.OpioidExport:
    tables = _tables(request.dataset, task)
    every = states_with(tables, Part.COUNTIES) or sorted(set(tables["values"]["state"]))
    codes = dict.fromkeys(_state(state, tables) for state in request.states) or every
    states = [assemble(tables, state, optional(request, "start_year")) for state in codes]
    errors = {
        inputs.state: _explain(inputs.state, problems, _messages(inputs))
        for inputs in states
        if (problems := [problem for part in Part for problem in inputs.problems[part]])
    }
    joined = joined_tables(states, request.dataset.example)
    return pb.OpioidExport(
        files=[task.write(f"{name}.csv", readable_csv(table)) for name, table in joined.items()],
        warnings=grouped({inputs.state: inputs.warnings(list(Part)) for inputs in states}),
        errors=errors,
    )


def _needed(request: pb.PrepareOpioidRequest, inputs: Inputs) -> list[Part]:
    if request.counties_only:
        is_complete = inputs.history.years and not inputs.history.problems
        return [Part.COUNTIES, Part.ALLOCATION, *([Part.HISTORY] if is_complete else [])]
    return [part for part in _PLAN if part is not Part.BUDGET or not request.budget_given]


def _messages(inputs: Inputs) -> list[str]:
    return [remark.message for remark in inputs.remarks]


def _tables(dataset: Dataset, task: Task) -> Tables:
    if not all(name in dataset.tables for name in _TABLES):
        raise InvalidInputError("This is not an opioid dataset.", field="dataset")
    tables = _decoded(*(task.read(dataset.tables[name]) for name in _TABLES))
    return {name: table.copy(deep=False) for name, table in zip(_TABLES, tables, strict=True)}


@lru_cache(maxsize=1)
def _decoded(*contents: bytes) -> list[pd.DataFrame]:
    """Each state of a run asks for the same tables."""
    return [read_parquet(content) for content in contents]


def _state(asked: str, tables: Tables) -> str:
    state = asked.strip().upper()
    present = {*tables["values"]["state"].unique(), *tables["remarks"]["state"].unique()}
    if state not in STATE_BY_CODE or (state not in present and len(tables["values"])):
        problem = (
            f"The data has nothing for {state}" if state in STATE_BY_CODE else f"{asked!r} is not a state's postal code"
        )
        raise InvalidInputError(
            f"{problem}. The states with counties are: {some(states_with(tables, Part.COUNTIES), 60) or 'none'}.",
            field="state",
        )
    return state


def _explain(state: str, problems: list[str], remarks: list[str]) -> str:
    """A file that was given but not used is often the reason why something is missing."""
    is_missing = any(problem.startswith("Missing") for problem in problems)
    unused = [f"Note: {remark}" for remark in remarks if is_missing and "not used" in remark]
    lines = [*first_few(list(dict.fromkeys(problems)), _MOST_PROBLEMS), *unused[:_MOST_PROBLEMS]]
    return lines[0] if len(lines) == 1 else "\n- ".join([f"The data for {state} cannot be used yet:", *lines])


def _county(county: County) -> pb.OpioidCounty:
    given = {name: kind(county.values[name].value) for name, kind in _COUNTY_FIELDS.items() if name in county.values}
    latitude, longitude = county.centre or (None, None)
    return pb.OpioidCounty(
        fips=county.fips,
        name=county.name,
        latitude=latitude,
        longitude=longitude,
        neighbours=county.neighbours,
        **given,
    )


def _history(state: str, history: History, warnings: list[str]) -> pb.OpioidHistory:
    message = pb.OpioidHistory(state=state, warnings=warnings)
    for year in history.years:
        counts: dict[str, Any] = {name: year.values[name].value for name in COMPARTMENTS if name in year.values}
        if deaths := year.values.get("deaths"):
            ranged = {"suppressed_deaths": pb.CountRange(low=deaths.value, high=deaths.high)}
            counts |= {"deaths": deaths.value} if deaths.is_exact else ranged
            counts["provisional"] = deaths.provisional
        message.years.add(year=year.year, population=year.population, **counts)
    return message


def _county_deaths(periods: list[Period], task: Task) -> pb.OpioidCountyDeaths:
    return pb.OpioidCountyDeaths(
        table=task.write_table("county_deaths", as_table(periods)),
        periods=[period.name for period in periods],
        causes=sorted({period.cause for period in periods}),
    )


def _budget(inputs: Inputs) -> pb.OpioidBudget:
    values = {name: fact.value for name, fact in inputs.budget.items()}
    return pb.OpioidBudget(
        quarterly_dollars=values["quarterly_budget"],
        new_facilities=int(values["new_facilities"]),
        ceiling_per_facility=values.get("ceiling_per_facility"),
    )


def _allocated(fips: str, row: dict[str, Fact]) -> pb.OpioidAllocationRow:
    quarters = sum(name.startswith("budget_q") for name in row)
    return pb.OpioidAllocationRow(
        fips=fips,
        new_facilities=int(row["new_facilities"].value),
        places=row["places"].value if "places" in row else None,
        quarterly_dollars=[row[f"budget_q{k}"].value for k in range(quarters)],
    )
