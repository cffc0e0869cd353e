"""One state's report, whose first screen is for a health commissioner."""

import math

import numpy as np
import pandas as pd

from epiplan.geography.states import state_name
from epiplan.report.blocks import Block, Chart, KeyFigure, KeyFigures, Notice, Report, Row, Section
from epiplan.report.charts import Series, line_chart
from epiplan.report.maps import CountyMap
from epiplan.report.proof import is_proven, proof
from epiplan.studies.opioid.evidence import FEWEST_YEARS_PER_DEATH, MOST_YEARS_PER_DEATH, YEARS_PER_DEATH
from epiplan.studies.opioid.model import PEOPLE_NAMES
from epiplan.text.wording import count, dollars, percent, whole
from epiplan.v1.opioid_optimization_pb2 import OPIOID_RULE_SET_PAPER, OpioidPlan
from epiplan.v1.opioid_plan_pb2 import OpioidPlanResult
from epiplan_coordinator.opioid.report import counties, what_if
from epiplan_coordinator.opioid.report.assumptions import assumptions_section
from epiplan_coordinator.opioid.report.benchmarks import benchmarks_section
from epiplan_coordinator.opioid.report.equity import equity_section, equity_sentence
from epiplan_coordinator.opioid.report.fit import deaths_chart, errors_table, rates_table
from epiplan_coordinator.opioid.report.outcomes import (
    BLIND,
    averted_range,
    horizon,
    interval,
    people,
    period,
    rule_cautions,
)
from epiplan_coordinator.opioid.spending import quarterly_spending, spending_on_new

_ALL_SPENT = 0.99
_WELL_USED = 0.8


def plan_report(result: OpioidPlanResult, drawing: CountyMap) -> Report:
    inputs, plan = result.inputs, result.plan
    sections = [
        counties.changes_section(result) if result.HasField("update") else None,
        counties.maps_section(result, drawing),
        _forecast_section(result),
        benchmarks_section(result),
        equity_section(result.equity),
        what_if.marginals_section(result.marginals, plan.solve),
        what_if.sensitivity_section(result.sensitivity) if result.sensitivity else None,
        counties.table_section(result),
        assumptions_section(result),
    ]
    stages = (inputs, result.fit, plan, result.forecast, result.equity)
    return Report(
        f"Opioid treatment plan for {state_name(inputs.state)}",
        period(len(plan.places), inputs.start_year),
        _headlines(result),
        _lead(result, drawing),
        [section for section in sections if section],
        [*rule_cautions(plan.rules.rule_set), *(warning for stage in stages for warning in stage.warnings)],
        plan.solve,
    )


def _headlines(result: OpioidPlanResult) -> list[str]:
    plan, effect = result.plan, result.forecast.effect
    new = count(sum(county.new_facilities for county in plan.counties), "new facility", "new facilities")
    bounds = f" ({averted_range(effect)})" if effect.HasField("patient_years") else ""
    return [
        f"{new} and {dollars(quarterly_spending(*plan.counties))} a quarter: "
        f"{people(effect.more_in_treatment.value)} more people in treatment and "
        f"{people(effect.deaths_averted.value)} deaths averted after {horizon(len(plan.places))}{bounds}.",
        f"People with untreated opioid use disorder change by {effect.untreated_percent:+.1f}%.",
        equity_sentence(result.equity),
        proof(plan.solve),
        *([counties.changes_sentence(result)] if result.HasField("update") else []),
    ]


def trajectory_table(result: OpioidPlanResult) -> pd.DataFrame:
    """Cumulative deaths restart at 0, since a total over the history could give away a suppressed count."""
    paths = {"baseline": result.forecast.baseline, "plan": result.forecast.with_plan}
    table = pd.DataFrame(
        {"scenario": scenario, "quarter": quarter, **{name: getattr(state, name) for name in PEOPLE_NAMES}}
        for scenario, path in paths.items()
        for quarter, state in enumerate(path)
    )
    table["dead"] -= table["dead"].iloc[0]
    return table.rename(columns={"dead": "deaths_since_start"})


def _lead(result: OpioidPlanResult, drawing: CountyMap) -> list[Block]:
    plan, effect = result.plan, result.forecast.effect
    spent = quarterly_spending(*plan.counties)
    built = [county.new_facilities for county in plan.counties if county.new_facilities]
    over = f"; {plan.facilities_over_budget} beyond the budget" if plan.facilities_over_budget else ""
    budget = result.inputs.budget.quarterly_dollars
    unspent = f", of {dollars(budget)} available" if spent < _ALL_SPENT * budget else ""
    figures = [
        KeyFigure(
            whole(sum(built)),
            "new facilities",
            f"in {len(built)} of {count(len(plan.counties), 'county', 'counties')}{over}",
        ),
        KeyFigure(
            dollars(spent),
            "a quarter for treatment" + unspent,
            f"{dollars(spent * len(plan.places))} in all, without building costs",
        ),
        KeyFigure(
            people(effect.more_in_treatment.value),
            "more people in treatment",
            interval(effect.more_in_treatment),
        ),
        KeyFigure(people(effect.deaths_averted.value), "deaths averted", averted_range(effect)),
    ]
    cautions = rule_cautions(plan.rules.rule_set) + [proof(plan.solve)] * (not is_proven(plan.solve))
    cautions += [BLIND] * (plan.rules.rule_set != OPIOID_RULE_SET_PAPER and not result.inputs.HasField("county_deaths"))
    blocks: list[Block] = [KeyFigures(figures), _how_sure(result), counties.where_to_build(result, drawing)]
    return [*map(Notice, cautions), *blocks, *_where_the_money_goes(plan, bool(unspent)), *_spare_room(plan)]


def _where_the_money_goes(plan: OpioidPlan, has_spare_money: bool) -> list[str]:
    spent, on_new = quarterly_spending(*plan.counties), spending_on_new(*plan.counties)
    built = sum(county.new_facilities for county in plan.counties)
    if not built or spent - on_new < 1:
        return []
    cheaper = " Its objective puts little weight on money, so a smaller budget may treat as many people."
    return [
        f"The model shares a county's money evenly among its facilities, so {dollars(spent - on_new)} of the "
        f"{dollars(spent)} a quarter goes to existing ones, where it counts no gain.{cheaper * has_spare_money}"
    ]


def _spare_room(plan: OpioidPlan) -> list[str]:
    if not (capacity := plan.rules.capacity):
        return []
    built = sum(county.new_facilities for county in plan.counties)
    needed = sum(min(max(math.ceil(c.new_places / capacity), 1), c.new_facilities) for c in plan.counties)
    if needed >= _WELL_USED * built:
        return []
    return [
        f"{needed:,} of the {built:,} new facilities could hold all the new places. The model opens the others because "
        "more new facilities draw more of a county's money from its existing ones."
    ]


def _how_sure(result: OpioidPlanResult) -> str:
    solve, effect = result.plan.solve, result.forecast.effect
    sentences = [
        "How sure is this?",
        proof(solve) if is_proven(solve) else "",
        "The outcomes are a model's estimates, and suppose that every new place is filled from the first day.",
        f"The plan buys {whole(effect.patient_years)} patient-years of treatment, and the evidence is that about "
        f"{YEARS_PER_DEATH} avert one overdose death (range {FEWEST_YEARS_PER_DEATH} to {MOST_YEARS_PER_DEATH})."
        if effect.HasField("patient_years")
        else "The deaths averted are the model's own, which are several times what studies of treatment find.",
        "" if effect.more_in_treatment.HasField("low") else "This way of fitting gives no intervals on people.",
    ]
    return " ".join(filter(None, sentences))


def _forecast_section(result: OpioidPlanResult) -> Section:
    charts = [
        _path_chart(result, "in_treatment", "People in treatment", result.forecast.effect.in_treatment_percent),
        _path_chart(
            result, "addicted", "People with untreated opioid use disorder", result.forecast.effect.untreated_percent
        ),
    ]
    deaths = deaths_chart(result.inputs.history, result.fit, result.forecast, ", without the plan")
    return Section(
        "The forecast against the data", [Row([*charts, deaths, errors_table(result.fit)]), rates_table(result.fit)]
    )


def _path_chart(result: OpioidPlanResult, field: str, title: str, change: float) -> Chart:
    seen = [year for year in result.inputs.history.years if year.HasField(field)]
    times = result.inputs.start_year + np.arange(len(result.forecast.baseline)) / 4
    series = [
        Series("Without the plan", times, [getattr(state, field) for state in result.forecast.baseline]),
        Series("With the plan", times, [getattr(state, field) for state in result.forecast.with_plan]),
        Series("Recorded", [year.year for year in seen], [getattr(year, field) for year in seen], dots=True),
    ]
    description = f"The plan leaves {percent(abs(change) / 100, 1)} {'more' if change >= 0 else 'fewer'} at the end."
    return line_chart(title, description, series, x_label="Year", y_label="People")
