"""The report of a vaccination study."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from epiplan.report.blocks import (
    ASSUMPTIONS,
    Bullets,
    Chart,
    KeyFigure,
    KeyFigures,
    Notice,
    Report,
    Row,
    Section,
    Table,
)
from epiplan.report.charts import Format, Series, bar_chart, line_chart
from epiplan.report.maps import Site, site_map
from epiplan.report.proof import gap, is_proven
from epiplan.runtime.work.task import Task
from epiplan.studies.vaccine.burden import LAG_DAYS, TRUST
from epiplan.studies.vaccine.options import plan_name
from epiplan.text.wording import count, percent, whole
from epiplan.v1.vaccine_pb2 import VaccineAssessment, VaccinePlanResult
from epiplan.wire.messages import optional
from epiplan_coordinator.vaccine.kinds import PER_HEAD, TOP_CITIES
from epiplan_coordinator.vaccine.report import findings, tables
from epiplan_coordinator.vaccine.report.assumptions import assumptions, describe_plan
from epiplan_coordinator.vaccine.report.uncertainty import forecast_sections, robustness_section
from epiplan_coordinator.vaccine.report.unit import unit_of

_PERCENT = partial(percent, digits=1)
_MOST_BARS = 12
#: Fewer lives than this are rounding error.
_NO_LIVES = 1e-6


def vaccine_report(result: VaccinePlanResult, task: Task) -> Report:
    lead = result.assessments[-1]
    name, days = plan_name(lead.plan.kind), count(result.forecast.days, "day")
    regions = count(len(result.inputs.regions), "region")
    solve = optional(lead.plan, "solve")
    cautions = findings.cautions(result, bool(task.read_table(result.inputs.population)["vaccinated"].any()))
    # A case-led plan's gap is small beside its forecast's error, and no option closes it.
    unproven = [findings.proof_in_lives(result)] if solve and not (is_proven(solve) or result.forecast.target) else []
    sections = [
        *([_changes(result)] if result.HasField("previous") else []),
        _plans(result),
        *forecast_sections(result, task),
        Section("Doses over time", [Row([_doses_by_class(result, task), _lives_so_far(result)])]),
        _fairness(result),
        *([robustness_section(result)] if result.HasField("robustness") else []),
        _regions(result, task),
        Section(ASSUMPTIONS, [Bullets(assumptions(result))]),
    ]
    notices = map(Notice, [*cautions, *unproven])
    charts = Row([_map(result, task), _lives_saved(result)])
    compared = [text if result.gain.low > 0 else Notice(text) for text in findings.against_per_head(result)]
    return Report(
        "Vaccination sites and doses",
        f"The {name} plan for {regions}, {days} from {result.inputs.start_date}",
        findings.headlines(result),
        [*notices, _key_figures(result), *compared, findings.what_is_counted(result), charts],
        sections,
        [*cautions, *findings.warnings(result)],
        solve,
    )


def _key_figures(result: VaccinePlanResult) -> KeyFigures:
    lead = result.assessments[-1]
    outcome, equity, unit = lead.outcome, lead.equity, unit_of(result)
    compared = lead.plan.kind != (PER_HEAD if result.forecast.target else TOP_CITIES) and equity.HasField("gain")
    note = f"of {whole(outcome.deaths + outcome.lives_saved)} {unit.outcomes} without vaccination"
    gain = KeyFigure(findings.more_or_fewer(equity.gain), "than top-cities", "with the same supply and number of sites")
    if result.forecast.target:
        note = f"90% range {findings.saved_range(result)}"
        span = f"90% range {findings.signed(result.gain.low)} to {findings.signed(result.gain.high)}"
        gain = KeyFigure(findings.more_or_fewer(result.gain.gain), "than doses per head", span)
    return KeyFigures(
        [
            KeyFigure(whole(outcome.lives_saved), unit.title.lower(), note),
            *([gain] if compared else []),
            KeyFigure(whole(len(lead.plan.sites)), "sites", f"giving {count(outcome.doses, 'dose')}"),
            KeyFigure(
                f"{whole(equity.mean_km)} km",
                "to a site, on average",
                f"nine people in ten are within {whole(equity.ninetieth_percentile_km)} km",
            ),
        ]
    )


def _map(result: VaccinePlanResult, task: Task) -> Chart:
    opened = {(site.region, site.name) for site in result.assessments[-1].plan.sites}
    rows = task.read_table(result.inputs.sites)[["region", "site", "latitude", "longitude"]].to_numpy()
    places = {(region, name): Site(f"{name}, {region}", north, east) for region, name, north, east in rows}
    chosen, others = ([site for key, site in places.items() if (key in opened) is wanted] for wanted in (True, False))
    return site_map("Sites", f"{whole(len(chosen))} of {count(len(places), 'candidate')} are open.", chosen, others)


def _lives_saved(result: VaccinePlanResult) -> Chart:
    saved = {plan_name(one.plan.kind): one.outcome.lives_saved for one in _shown(result)}
    description, unit = "Each plan has the same supply and number of sites.", unit_of(result)
    return bar_chart(unit.title, description, saved, unit=unit.title, highlight=list(saved)[-1], value_format=whole)


def _shown(result: VaccinePlanResult) -> list[VaccineAssessment]:
    """Doses per head are in every report, whether or not they were asked for."""
    *others, lead = result.assessments
    if result.HasField("per_head") and result.per_head not in result.assessments:
        others.append(result.per_head)
    return [*others, lead]


def _beyond_baseline(result: VaccinePlanResult) -> tuple[str, list[float]]:
    """The plan that regions are compared with, and what the leading plan saves beyond it in each."""
    lead = result.assessments[-1]
    if not result.forecast.target or lead.plan.kind == PER_HEAD:
        return plan_name(TOP_CITIES), [region.extra_lives_saved for region in lead.equity.regions]
    pairs = zip(lead.outcome.regions, result.per_head.outcome.regions, strict=True)
    return plan_name(PER_HEAD), [own.lives_saved - other.lives_saved for own, other in pairs]


def _plans(result: VaccinePlanResult) -> Section:
    lead, summary = result.assessments[-1], tables.summary(result, _shown(result))
    summary["how"] = [describe_plan(one.plan) for one in _shown(result)]
    summary["gap"] = [gap(one.plan.solve) if one.plan.HasField("solve") else "n/a" for one in _shown(result)]
    headers = {
        "plan": "Plan",
        "how": "How it is made",
        "lives_saved": unit_of(result).title,
        "gain_over_per_head": "Over per-head",
        "gain": "Over top-cities",
        "mean_km": "Mean km",
        "dose_gini": "Gini of doses",
        "gap": "Proven within",
    }
    formats: dict[str, Format] = {
        "Over per-head": _PERCENT,
        "Over top-cities": _PERCENT,
        "Gini of doses": "{:.2f}".format,
    }
    key = (
        "A Gini of 0 means the same doses per resident in every region. Only the proposed plan is held to the "
        "fairness rules, so others can do better."
    )
    table = Table(summary[list(headers)].rename(columns=headers), formats=formats)
    proof = [findings.proof_in_lives(result)] if lead.plan.HasField("solve") else []
    return Section("The plans compared", [table, key, *proof])


def _doses_by_class(result: VaccinePlanResult, task: Task) -> Chart:
    doses = task.read_table(result.assessments[-1].plan.doses).groupby(["risk_class", "day"])["doses"].sum().round()
    classes = [one.name for one in sorted(result.inputs.risk_classes, key=lambda one: -one.fatality) if one.eligible]
    series = [Series(name, doses[name].index + 1, doses[name]) for name in classes]
    return line_chart("Doses by risk class", "Each day, in all regions.", series, x_label="Day", y_label="Doses")


def _lives_so_far(result: VaccinePlanResult) -> Chart:
    days = np.arange(1, result.forecast.days + 1)
    series = [
        Series(plan_name(a.plan.kind), days, list(a.outcome.lives_saved_so_far)) for a in result.assessments[::-1]
    ]
    description, unit = "Each counts on the day on which its case would have been detected.", unit_of(result)
    if result.forecast.target:
        description = f"Each counts {LAG_DAYS[unit.outcomes]} days before it would have been recorded."
    return line_chart(f"{unit.title} so far", description, series, x_label="Day", y_label=unit.many.capitalize())


def _fairness(result: VaccinePlanResult) -> Section:
    regions = result.assessments[-1].equity.regions
    people, doses = np.array([(region.population_share, region.dose_share) for region in regions]).T
    ends = [0, max(people.max(), doses.max())]
    shares = line_chart(
        "Doses against population",
        "Regions above the line get more than their share.",
        [Series("Regions", people, doses, dots=True), Series("In proportion", ends, ends)],
        x_label="Share of the population",
        y_label="Share of the doses",
        x_format=percent,
        y_format=percent,
    )
    numbers = pd.DataFrame({"Region": [region.name for region in regions], "Population": people, "Doses": doses})
    shares = replace(shares, data=Table(numbers, formats=dict.fromkeys(numbers.columns, _PERCENT)))
    baseline, beyond = _beyond_baseline(result)
    extra = sorted(zip(beyond, result.inputs.regions, strict=True), reverse=True)
    shown = extra if len(extra) <= _MOST_BARS else extra[: _MOST_BARS // 2] + extra[-_MOST_BARS // 2 :]
    worse = sum(lives < -_NO_LIVES for lives, _ in extra)
    gains = bar_chart(
        f"{unit_of(result).title} beyond {baseline}",
        f"{worse} of {count(len(extra), 'region')} fare worse. The largest gains and losses are shown.",
        {name: lives for lives, name in shown},
        unit=unit_of(result).many.capitalize(),
        value_format=whole,
    )
    return Section("Fairness", [findings.price_of_fairness(result), Row([shares, gains])])


def _changes(result: VaccinePlanResult) -> Section:
    table = tables.changes(result).sort_values("change", key=abs, ascending=False).head(_MOST_BARS)
    table.columns = ["Region", "Sites before", "Daily doses before", "Sites", "Daily doses", "Change"]
    caption = "The largest changes; changes.csv has every region."
    formats = dict.fromkeys(table.columns, whole)
    return Section("What changed", [findings.what_changed(result), Table(table, caption, formats)])


def _regions(result: VaccinePlanResult, task: Task) -> Section:
    lead = result.assessments[-1]
    table = tables.regions(lead)
    shared, unit = lead.plan.HasField("catchments"), unit_of(result)
    serving = task.read_table(lead.plan.catchments) if shared else tables.sites(result, lead, task)
    table["sites"] = table["region"].map(serving.groupby("region")["site"].agg("; ".join))
    baseline, table["extra_lives_saved"] = _beyond_baseline(result)
    table["doses"] /= result.forecast.days
    table["without"] = table["deaths"] + table["lives_saved"]
    counts = result.inputs.history if unit.outcomes == "deaths" else result.inputs.record.counts
    past = task.read_table(counts).pivot(index="date", columns="region", values=unit.outcomes)
    recent = past.asfreq("D").ffill().bfill().tail(result.forecast.days + 1)
    table["recent"] = table["region"].map(recent.iloc[-1] - recent.iloc[0])
    headers = {
        "region": "Region",
        "sites": "Sites",
        "doses": "Doses a day",
        "recent": f"{unit.outcomes.capitalize()} in the last {count(len(recent) - 1, 'day')}",
        "without": "Forecast without doses",
        "lives_saved": unit.title,
        "extra_lives_saved": f"Beyond {baseline}",
        "mean_km": "Mean km",
    }
    key = f"A region's figures are far less sure than the total: check its forecast against its recent {unit.outcomes}."
    if result.forecast.target:
        key += f" {percent(1 - TRUST)} of each forecast is the region's share of the total, by its people at risk."
    if result.fit.regions:
        table["error"] = [max(region.case_error, region.death_error) / 100 for region in result.fit.regions]
        headers["error"] = "Fit error"
        key += " Fit error is DELPHI's mean error on past cases or deaths, and says little of the forecast."
    formats = dict.fromkeys(headers.values(), whole) | {"Fit error": _PERCENT}
    return Section("By region", [key, Table(table[list(headers)].rename(columns=headers), formats=formats)])
