"""The report: what to send where now, then later deliveries, the limits of each region, and the rest."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from epiplan.report.blocks import Block, KeyFigure, KeyFigures, Notice, Report, Row, Section, Table
from epiplan.report.charts import Format, Series, line_chart
from epiplan.runtime.work.task import Task
from epiplan.studies.ventilator.tree import Tree
from epiplan.text.wording import count, percent, whole
from epiplan.v1.ventilator_pb2 import VentilatorPlanResult as Result
from epiplan_coordinator.outbreak.forecast import forecast_section
from epiplan_coordinator.ventilator.report import findings, studies
from epiplan_coordinator.ventilator.report.assumptions import assumptions_section, model_section
from epiplan_coordinator.ventilator.report.calibration import calibration_section, regions_section
from epiplan_coordinator.ventilator.report.fairness import policies_section, sweep_section
from epiplan_coordinator.ventilator.report.findings import deaths, plan_name, signed

_MOST_BRANCHES = 9


def ventilator_report(result: Result, tables: Mapping[str, pd.DataFrame], task: Task) -> Report:
    model, sections = result.model, [_later_deliveries(result), _limits(result)]
    sections.append(policies_section(result, tables["summary"]))
    if result.sweep:
        sections.append(sweep_section(result, tables["sweep"]))
    if result.supply_cases:
        sections.append(studies.supply_section(result, tables["supply_study"]))
    if result.committed_cases:
        sections.append(studies.vss_section(tables["vss"]))
    if findings.is_case_led(result):
        intro = "The need for care follows this forecast, and the plan's branches span its errors."
        sections.append(forecast_section(result.outbreak, task, "The forecast behind the plan", intro))
        sections.append(regions_section(result))
    elif result.HasField("fit"):
        sections.append(calibration_section(result, tables["fit_errors"]))
    start = f" from {result.fit.window.to_date}" if result.HasField("fit") else ""
    subtitle = (
        f"{count(len(model.regions), 'region')}, {count(len(result.supply), 'delivery', 'deliveries')} "
        f"over {count(len(result.supply) * model.stage_weeks, 'week')}{start}"
    )
    sections += [model_section(result), assumptions_section(result)]
    warnings = [*findings.cautions(result), *result.warnings, *result.outbreak.warnings]
    solve = result.outcomes[0].plan.solve
    return Report("Ventilator plan", subtitle, findings.headlines(result), _lead(result), sections, warnings, solve)


def _lead(result: Result) -> list[Block]:
    outcome, baseline = result.outcomes[0], result.baseline
    solve, sent = outcome.plan.solve, outcome.plan.deliveries[0].ventilators
    span = f"{deaths(outcome.forecast.fewest_deaths)} to {deaths(outcome.forecast.most_deaths)}"
    span = f"90% range: {span}" if findings.is_case_led(result) else f"{span} across branches"
    lasting = f"{deaths(findings.averted_with_final_patients(result))} once the last patients' fate is counted"
    caveat = "" if result.model.count_final_patients else lasting
    stages = f"all {len(result.supply)} deliveries" if len(result.supply) > 1 else "the delivery"
    figures = [
        KeyFigure(whole(sum(sent)), "ventilators to send now", f"of {result.supply[0]:,} available"),
        KeyFigure(deaths(baseline.expected_deaths - solve.objective), f"deaths averted by {stages}", caveat),
        KeyFigure(deaths(solve.objective), "deaths with the plan", span),
        KeyFigure(deaths(baseline.expected_deaths), "with no deliveries"),
    ]
    flagged, led = findings.short_of_beds(result), findings.is_case_led(result)
    regions = pd.DataFrame(
        {
            "Region": region.name,
            "Send now": amount,
            "Has now": region.ventilators,
            "Beds": region.beds,
            **({"In use": region.start.ventilated, "Chance to run out": before.chance_short} if led else {}),
            "Deaths with no deliveries": before.deaths[-1],
            "Change with the plan": after.deaths[-1] - before.deaths[-1],
            "Note": "beds are the limit" if region.name in flagged else "",
        }
        for region, amount, before, after in zip(
            result.model.regions, sent, baseline.regions, outcome.forecast.regions, strict=True
        )
    )
    formats: dict[str, Format] = {
        "In use": whole,
        "Chance to run out": percent,
        "Deaths with no deliveries": deaths,
        "Change with the plan": signed,
    }
    table = Table(regions.sort_values("Send now", ascending=False, kind="stable"), formats=formats)
    if any(len(region.counties) > 1 for region in result.model.regions):
        table = replace(
            table, caption="Each region is a group of counties, listed further down and in county_regions.csv."
        )
    changes = [findings.changes(result)] if result.HasField("previous") else []
    first: list[Block] = [Notice(findings.shortage(result))] if led else []
    notices = map(Notice, [*findings.cautions(result), *findings.where_beds_limit(result)])
    return [*first, findings.send_now(result), KeyFigures(figures), *changes, *notices, table]


def _later_deliveries(result: Result) -> Section:
    plan, tree, rows = result.outcomes[0].plan, Tree.grow(result.model), []
    known = tree.as_known()
    for supply, own, decided in list(zip(result.supply, tree.supplied, known.supplied, strict=True))[1:]:
        stage, deliveries = known.stages[decided], plan.deliveries[tree.spans[own]]
        sent = [tuple(delivery.ventilators) for delivery in deliveries[:: len(deliveries) // len(stage.names)]]
        if len(set(sent)) == 1:
            branches = [("in every branch", 1.0, sent[0])]
        else:
            likeliest = sorted(np.argsort(-stage.probability, kind="stable")[:_MOST_BRANCHES])
            branches = [(_way_to(stage.names[i], tree), stage.probability[i], sent[i]) for i in likeliest]
        for text, chance, ventilators in branches:
            rows.append((stage.weeks.start + 1, supply, text, chance, findings.shipment(result, ventilators)))
    if not rows:
        return Section("Later deliveries", ["The plan has only one stage."])
    moving, branch = "vaccine hesitancy", "If hesitancy has changed by"
    if tree.has_opening:
        moving, branch = "the need for care", "If need, beside the forecast, has been"
    frame = pd.DataFrame(rows, columns=["Week", "Supply", branch, "Chance", "Send"])
    intro = (
        f"What {plan_name(plan)} sends later may depend on how {moving} has moved at each stage by then. "
        f"At most the {_MOST_BRANCHES} likeliest branches of a stage are shown; deliveries.csv has them all."
    )
    return Section("Later deliveries", [intro, Table(frame, formats={"Chance": lambda chance: percent(chance, 1)})])


def _way_to(node: str, tree: Tree) -> str:
    """The branches that lead to a node, such as "96%, then 212%"."""
    branches, parts = [], node.split("/")
    for depth, stage in enumerate(tree.stages[1 : len(parts)], start=2):
        place = stage.names.index("/".join(parts[:depth]))
        branches.append(percent(stage.demand[place]) if tree.has_opening else f"{stage.change[place]:+z.1%}")
    return ", then ".join(branches)


def _limits(result: Result) -> Section:
    trial = f"Change in deaths with {next(filter(None, result.supply), 1):,} more ventilators"
    frame = pd.DataFrame(
        {
            "Region": region.name,
            "Weeks short of ventilators": region.weeks_short_of_ventilators,
            "Weeks short of beds": region.weeks_short_of_beds,
            "Critical cases turned away": region.critical_turned_away,
            "Severe cases turned away": region.severe_turned_away,
            trial: region.trial_change,
        }
        for region in result.baseline.regions
    )
    formats = dict.fromkeys(frame.columns, deaths) | {trial: signed}
    forecasts = {"No deliveries": result.baseline, "With the plan": result.outcomes[0].forecast}
    weeks = np.arange(len(result.baseline.regions[0].deaths)) + 1

    def chart(title: str, column: str, unit: str) -> Block:
        lines = [
            Series(name, weeks, np.sum([getattr(region, column) for region in forecast.regions], axis=0))
            for name, forecast in forecasts.items()
        ]
        return line_chart(title, f"{title} in all regions, by week.", lines, x_label="Week", y_label=unit)

    return Section(
        "What each region runs short of",
        [
            "These are expected values with no deliveries. The last column tries a single delivery, now.",
            Table(frame, formats=formats),
            Row(
                [
                    chart("Deaths so far", "deaths", "Deaths"),
                    chart("Patients on a ventilator", "ventilated", "Patients"),
                ]
            ),
        ],
    )
