"""A result as the tables that are saved beside its report."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from epiplan.report.proof import solve_columns
from epiplan.studies.ventilator.options import policy_name
from epiplan.studies.ventilator.tree import Tree
from epiplan.v1.solver_pb2 import SolveSummary
from epiplan.v1.ventilator_equity_pb2 import VentilatorEquity
from epiplan.v1.ventilator_pb2 import VentilatorPlanResult as Result
from epiplan.wire.messages import optional
from epiplan_coordinator.ventilator.report.findings import short_of_beds

Rows = Iterator[dict[str, Any]]

NO_DELIVERIES = "none"
_REGION_TOTALS = ("delivered", "critical_turned_away", "severe_turned_away", "turned_away_deaths", "lost")


def ventilator_tables(result: Result) -> dict[str, pd.DataFrame]:
    """Those that have rows."""
    makers = {
        "summary": _summary,
        "deliveries": _deliveries,
        "regions": _regions,
        "weekly": _weekly,
        "sweep": _sweep,
        "sweep_weekly": _sweep_weekly,
        "supply_study": _supply_study,
        "vss": _vss,
        "fit_errors": _fit_errors,
        "county_regions": _county_regions,
    }
    tables = {name: pd.DataFrame(make(result)) for name, make in makers.items()}
    return {name: table for name, table in tables.items() if len(table)}


def _solved(solve: SolveSummary) -> dict[str, Any]:
    """The objective is the expected deaths."""
    columns = solve_columns(solve)
    deaths = columns.pop("objective")
    return {"expected_deaths": deaths, **columns, "gap_deaths": deaths - columns["bound"]}


def _priced(equity: VentilatorEquity) -> dict[str, float]:
    measures = {name: optional(equity, name, np.nan) for name in ("delivery_gini", "death_gini", "need_gap")}
    return {"extra_deaths": equity.extra_deaths if equity.regions else np.nan, **measures}


def _summary(result: Result) -> Rows:
    baseline = result.baseline.expected_deaths
    for outcome in result.outcomes:
        plan = outcome.plan
        yield {
            "policy": policy_name(plan.policy),
            **_solved(plan.solve),
            "no_delivery_deaths": baseline,
            "deaths_averted": round(baseline - plan.solve.objective, 6) + 0,
            **_priced(outcome.equity),
            **{name: optional(plan.rules, name, np.nan) for name in ("k", "zeta")},
        }


def _deliveries(result: Result) -> Rows:
    tree = Tree.grow(result.model)
    for plan in (outcome.plan for outcome in result.outcomes):
        for number, index in enumerate(tree.supplied):
            stage = tree.stages[index]
            for node, delivery in enumerate(plan.deliveries[tree.spans[index]]):
                for region, ventilators in zip(result.model.regions, delivery.ventilators, strict=True):
                    yield {
                        "policy": policy_name(plan.policy),
                        "stage": number + 1,
                        "week": stage.weeks.start + 1,
                        "node": delivery.node,
                        "probability": stage.probability[node],
                        "hesitancy_change": stage.change[node],
                        "region": region.name,
                        "ventilators": ventilators,
                        **({"demand_factor": stage.demand[node]} if tree.has_opening else {}),
                    }


def _by_policy_and_region(result: Result) -> Iterator[tuple[str, int, Any, Any]]:
    """The policy, the region's place, its forecast, and its cumulative deaths beyond the efficient plan's."""
    for index, region in enumerate(result.baseline.regions):
        yield NO_DELIVERIES, index, region, [np.nan] * len(region.deaths)
    for outcome in result.outcomes:
        for index, region in enumerate(outcome.forecast.regions):
            yield policy_name(outcome.plan.policy), index, region, outcome.equity.regions[index].extra_deaths


def _regions(result: Result) -> Rows:
    flagged = short_of_beds(result)
    for policy, index, region, extra in _by_policy_and_region(result):
        yield {
            "policy": policy,
            "region": region.name,
            "expected_deaths": region.deaths[-1],
            "deaths_averted": result.baseline.regions[index].deaths[-1] - region.deaths[-1],
            "extra_deaths": extra[-1],
            **{name: getattr(region, name) for name in _REGION_TOTALS},
            "beds_are_the_limit": region.name in flagged,
            "chance_short": region.chance_short,
        }


def _weekly(result: Result) -> Rows:
    columns = ("total_deaths", "extra_deaths", "ventilated", "on_ward")
    for policy, _, region, extra in _by_policy_and_region(result):
        for week, values in enumerate(zip(region.deaths, extra, region.ventilated, region.on_ward, strict=True), 1):
            yield {"policy": policy, "region": region.name, "week": week, **dict(zip(columns, values, strict=True))}


def _sweep(result: Result) -> Rows:
    for point in result.sweep:
        keys = {"policy": policy_name(point.policy), "setting": point.setting}
        yield {**keys, **_solved(point.solve), **_priced(point.equity), "error": point.error.message}


def _sweep_weekly(result: Result) -> Rows:
    for point in result.sweep:
        for region in point.equity.regions:
            keys = {"policy": policy_name(point.policy), "setting": point.setting, "region": region.name}
            yield from ({**keys, "week": week, "extra_deaths": x} for week, x in enumerate(region.extra_deaths, 1))


def _supply_study(result: Result) -> Rows:
    for case in result.supply_cases:
        keys = {"delay": case.delay, "stockpile": case.stockpile, "production": case.production}
        yield {**keys, "total_supply": sum(case.supply), **_solved(case.solve), "error": case.error.message}


def _vss(result: Result) -> Rows:
    """A committed plan is also a plan, so it may stand in for a best that was not quite found."""
    free = result.outcomes[0].plan.solve
    best = min([free.objective, *(case.solve.objective for case in result.committed_cases if case.HasField("solve"))])
    for case in result.committed_cases:
        solved = _solved(case.solve)
        yield {
            "committed_stages": case.stages,
            **solved,
            "vss": solved["expected_deaths"] - best,
            "vss_at_least": np.maximum(solved["bound"] - best, 0),
            "vss_at_most": solved["expected_deaths"] - free.bound,
            "error": case.error.message,
        }


def _fit_errors(result: Result) -> Rows:
    for period, comparison in (("fitted", result.fit.window), ("held out", result.fit.holdout)):
        for series in comparison.series:
            yield {
                "period": period,
                "from_date": comparison.from_date,
                "to_date": comparison.to_date,
                "region": series.region or "all",
                "quantity": series.quantity,
                "rmse": series.rmse,
                "mae": series.mae,
                "mape": optional(series, "mape", np.nan),
            }


def _county_regions(result: Result) -> Rows:
    counties = [(fips, name, region.name) for region in result.model.regions for fips, name in region.counties.items()]
    yield from (dict(zip(("fips", "county", "region"), row, strict=True)) for row in sorted(counties))
