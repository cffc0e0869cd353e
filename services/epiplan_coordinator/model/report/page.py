"""The report on any declared model."""

from collections.abc import Mapping

import pandas as pd

from epiplan.report.blocks import Block, Bullets, Notice, Report, Row, Section, Table
from epiplan.report.charts import Series, bar_chart, line_chart
from epiplan.text.wording import compact, listing
from epiplan.v1.model_pb2 import ModelEquilibrium, ParameterSweep
from epiplan_coordinator.model.report.analysis import Analysis
from epiplan_coordinator.model.report.fit import backtest_blocks, backtest_headline, fit_blocks, fit_headline
from epiplan_coordinator.model.report.scenarios import scenario_blocks, scenario_headlines
from epiplan_coordinator.model.report.wording import MOST_NAMED, figure

_MOST_CHARTS = 12
_MOST_VALUES = 600
_STABILITY = {
    ModelEquilibrium.STABILITY_STABLE: "locally stable: a small disturbance dies away",
    ModelEquilibrium.STABILITY_NEUTRAL: "neutral: after a small disturbance the model may rest elsewhere",
    ModelEquilibrium.STABILITY_UNSTABLE: "unstable: a small disturbance can grow",
}


def model_report(analysis: Analysis) -> Report:
    result = analysis.result
    sections = [Section("Course over time", trajectory_blocks(analysis, {}))]
    sections += scenario_sections(analysis)
    if result.HasField("fit"):
        sections.append(Section("The fit", fit_blocks(result.fit, analysis.model, analysis.clock)))
    if "backtest" in analysis.tables:
        blocks = backtest_blocks(analysis.tables["backtest"], analysis.observations, analysis.clock)
        sections.append(Section("Backtest", blocks))
    if result.HasField("equilibrium"):
        sections.append(Section("Equilibrium", equilibrium_blocks(analysis)))
    sections += [sweep_section(analysis, sweep) for sweep in result.sweeps.sweeps]
    if result.HasField("sensitivity"):
        sections.append(Section("Which parameters matter most", sobol_blocks(analysis)))
    sections.append(Section("Values used", _values(analysis)))
    headlines, notices = _headlines(analysis), [analysis.message.notice] * bool(analysis.message.notice)
    return Report(
        analysis.model.name,
        "Fit and forecast" if result.HasField("fit") else "What the model does with the values given",
        [*headlines, *notices],
        [*map(Notice, notices), Bullets(headlines), *map(Notice, analysis.warnings)],
        sections,
        analysis.warnings,
    )


def scenario_sections(analysis: Analysis) -> list[Section]:
    return [Section("Scenarios", scenario_blocks(analysis))] if "scenarios" in analysis.tables else []


def _values(analysis: Analysis) -> list[Block]:
    values, clock = analysis.model.defaults, analysis.clock
    shown = (
        values
        if len(values) <= _MOST_VALUES
        else {p.name: p.value for p in analysis.model.parameters if "[" not in p.name}
    )
    caption = "" if shown is values else "Values by stratum are in result.json"
    blocks: list[Block] = [
        Table(pd.DataFrame(shown.items(), columns=["Parameter", "Value"]), caption, {"Value": figure})
    ]
    blocks += [
        f"The table {name} runs from {clock.at(table.times[0])} to {clock.at(table.times[-1])}. Outside that time it "
        "keeps its nearest value."
        for name, table in analysis.model.tables.items()
    ]
    if analysis.model.programmes:
        blocks.append("A programme's value is the spending on it. Those that programmes change are given without them.")
    return blocks


def _headlines(analysis: Analysis) -> list[str]:
    result, table = analysis.result, analysis.trajectory
    lines = []
    if result.fit.estimates:
        lines.append(fit_headline(result.fit))
    end = table["time"].max()
    last = table[table["time"] == end].set_index("quantity")
    values = [
        f"{name} {compact(row['value'])}"
        + (f" ({compact(row['low'])} to {compact(row['high'])})" if "low" in row else "")
        for name, row in last.loc[[name for name in analysis.by_interest if name in last.index]].iterrows()
    ]
    lines.append(f"At {analysis.clock.at(end)}: {listing(values, MOST_NAMED)}.")
    if "scenarios" in analysis.tables:
        lines += scenario_headlines(analysis)
    if "backtest" in analysis.tables:
        lines.append(backtest_headline(analysis.tables["backtest_scores"]))
    if result.HasField("equilibrium"):
        lines.append(equilibrium_headline(analysis))
    if result.HasField("sensitivity"):
        lines.append(sobol_headline(analysis))
    return lines


def equilibrium_headline(analysis: Analysis) -> str:
    found = analysis.result.equilibrium
    values = listing([f"{value.name} = {figure(value.value)}" for value in found.compartments], MOST_NAMED)
    return f"The equilibrium is {values}. It is {_STABILITY[found.stability]}."


def sobol_headline(analysis: Analysis) -> str:
    ranked = sorted(analysis.result.sensitivity.indices, key=lambda index: -index.total_order)
    leaders = [f"{index.parameter} ({index.total_order:.2f})" for index in ranked[:4]]
    return f"The largest total-order Sobol indices of {_sobol_output(analysis)}: {listing(leaders)}."


def trajectory_blocks(analysis: Analysis, titles: Mapping[str, str]) -> list[Block]:
    names = analysis.by_interest
    blocks: list[Block] = [Row([_course(analysis, name, titles.get(name, name)) for name in names[:_MOST_CHARTS]])]
    if "low" in analysis.trajectory:
        blocks.append(
            "The bands are 90% intervals, from solving the model under parameters drawn from the fit. For what was "
            "observed they add the scatter of observations. They assume that the model and its fixed values are right."
        )
    if len(names) > _MOST_CHARTS:
        blocks.append(f"trajectory.csv also has the other {len(names) - _MOST_CHARTS} outputs.")
    return blocks


def equilibrium_blocks(analysis: Analysis) -> list[Block]:
    found = analysis.result.equilibrium
    eigenvalues = [f"{e.real:.4g}{e.imaginary:+.4g}i" if e.imaginary else f"{e.real:.4g}" for e in found.eigenvalues]
    return [
        Table(pd.DataFrame(analysis.resting.items(), columns=["Output", "Value"]), formats={"Value": figure}),
        f"The model settles here from its start. This state is {_STABILITY[found.stability]}. With conserved totals "
        f"eliminated, the Jacobian's eigenvalues are {listing(eigenvalues, _MOST_CHARTS)}. They say nothing of "
        "large disturbances.",
    ]


def sweep_section(analysis: Analysis, sweep: ParameterSweep) -> Section:
    table, moved = analysis.sweep(sweep.name), sweep.ranges[0].parameter
    changing = [name for name in analysis.by_interest if table[name].nunique() > 1]
    charts = [
        line_chart(
            name,
            f"{name} goes from {figure(table[name].iloc[0])} to {figure(table[name].iloc[-1])} along the sweep.",
            [Series(name, table[moved], table[name])],
            x_label=moved,
            y_label=_when(analysis),
        )
        for name in changing[:MOST_NAMED]
    ]
    ranges = listing([f"{one.parameter} from {one.start:g} to {one.end:g}" for one in sweep.ranges])
    return Section(
        f"Sweep: {sweep.name}", [f"With {ranges}. sweeps.csv also has any outputs not drawn here.", Row(charts)]
    )


def sobol_blocks(analysis: Analysis) -> list[Block]:
    found = analysis.result.sensitivity
    ranked = sorted(zip(found.indices, found.options.ranges, strict=True), key=lambda pair: -pair[0].total_order)
    rows = [
        (
            index.parameter,
            f"{ends.start:g} to {ends.end:g}",
            f"{round(index.first_order, 3) + 0:.3f} ± {index.first_order_margin:.3f}",
            f"{index.total_order:.3f} ± {index.total_order_margin:.3f}",
        )
        for index, ends in ranked
    ]
    totals = {index.parameter: index.total_order for index, _ in ranked}
    chart = bar_chart(
        "Total-order indices", sobol_headline(analysis), totals, unit="Share of variance", value_format="{:.3f}".format
    )
    columns = ["Parameter", "Range", "First order", "Total order"]
    return [
        f"Sobol indices of {_sobol_output(analysis)}, from {found.evaluations:,} evaluations (seed "
        f"{found.options.seed}). The first-order index is the share of the variance that a parameter causes alone; "
        "the total-order index adds its interactions. Each parameter is drawn evenly from its range, so a wider "
        "range gives a larger index.",
        Row([chart, Table(pd.DataFrame(rows, columns=columns), "With 95% confidence intervals")]),
    ]


def _when(analysis: Analysis) -> str:
    spec = analysis.result.spec
    return f"at {analysis.clock.at(spec.at_time)}" if spec.HasField("at_time") else "at equilibrium"


def _sobol_output(analysis: Analysis) -> str:
    options = analysis.result.sensitivity.options
    return f"{'ln ' * options.log}{options.output} {_when(analysis)}"


def _course(analysis: Analysis, name: str, title: str) -> Block:
    path, seen = (table[table["quantity"] == name] for table in (analysis.trajectory, analysis.observations))
    if path.empty:
        return f"The first period of {name} ends after the last time shown."
    series = [Series("Model", path["time"], path["value"], low=path.get("low"), high=path.get("high"))]
    for label, rows in (("Observed", seen["low"] == seen["high"]), ("Middle of a range", seen["low"] < seen["high"])):
        if rows.any():
            series.append(Series(label, seen["time"][rows], (seen["low"] + seen["high"])[rows] / 2, dots=True))
    peak = path.iloc[int(path["value"].argmax())]
    description = (
        f"Highest at {analysis.clock.at(peak['time'])}, with {compact(peak['value'])}; "
        f"ends at {compact(path['value'].iloc[-1])}."
    )
    return analysis.clock.chart(title, description, series)
