"""The report on a budget for a declared model."""

import pandas as pd

from epiplan.report.blocks import (
    ASSUMPTIONS,
    Block,
    Bullets,
    KeyFigure,
    KeyFigures,
    Notice,
    Report,
    Row,
    Section,
    Table,
)
from epiplan.report.charts import Series, line_chart
from epiplan.studies.model.builtin import written_out
from epiplan.text.wording import compact, count, listing, percent
from epiplan_coordinator.model.report.fit import fit_blocks, fit_headline
from epiplan_coordinator.model.report.plan_tables import NAMES, Budgeting
from epiplan_coordinator.model.report.wording import MOST_NAMED, figure, money


def plan_report(run: Budgeting) -> Report:
    result, ways, notice = run.result, run.ways, written_out(run.result.spec.model).notice
    cautions = [w for part in (result.dataset, result.fit, result, run.plan) for w in part.warnings]
    headlines, per_unit = _headlines(run), run.clock.per_unit
    figures = [
        KeyFigure(
            figure(ways["plan"].outcome),
            f"{run.goal.label} under the plan",
            f"{money(ways['plan'].dollars)} {per_unit}",
        ),
        KeyFigure(
            figure(ways["today"].outcome), "under today's spending", f"{money(ways['today'].dollars)} {per_unit}"
        ),
        KeyFigure(f"{run.plan.starts_agreeing} of {len(run.plan.start_outcomes)}", "starts agreed", "a local search"),
    ]
    sections = [
        Section("The plan beside today's spending", [_allocation(run), *_alternatives(run)]),
        Section("What other budgets would buy", _budgets(run)),
        Section("What the next dollar would buy", _returns(run)),
    ]
    if run.model.strata:
        sections.append(Section("The outcome by stratum", _strata(run)))
    if run.plan.draws:
        sections.append(Section("If the fitted values are off", _uncertainty(run)))
    if result.HasField("fit"):
        sections.append(Section("The fit", fit_blocks(result.fit, run.model, run.clock)))
    sections.append(Section(ASSUMPTIONS, [Bullets(_assumptions(run)), _programmes(run)]))
    notices = [notice] * bool(notice)
    return Report(
        run.model.name,
        f"A budget to minimise {run.goal.label} {_span(run)}",
        [*headlines, *notices],
        [*map(Notice, notices), KeyFigures(figures), Bullets(headlines), *map(Notice, cautions)],
        sections,
        cautions,
    )


def _span(run: Budgeting) -> str:
    start, end = run.clock.at(run.goal.edges[0]), run.clock.at(run.goal.edges[-1])
    discounted = f", discounted at {run.goal.discount:g} {run.clock.per_unit}" if run.goal.discount else ""
    return (f"at {end}" if run.goal.at_end else f"from {start} until {end}") + discounted


def _headlines(run: Budgeting) -> list[str]:
    plan, ways, budget = run.plan, run.ways, run.plan.options.budget_dollars
    ours, today, per_unit = ways["plan"], ways["today"], run.clock.per_unit
    saved = today.outcome - ours.outcome
    share = f" ({percent(abs(saved / today.outcome), 1)})" if today.outcome else ""
    lines = [
        f"With {money(budget)} {per_unit}, the plan gives {figure(ours.outcome)} {run.goal.label} {_span(run)}: "
        f"{figure(abs(saved))}{share} {'lower' if saved >= 0 else 'higher'} than with today's {money(today.dollars)}."
    ]
    table = run.tables["allocation"]
    spans = table["end"] - table["start"]
    means = (table["dollars"] * spans).groupby(table["programme"]).sum() / (run.goal.edges[-1] - run.goal.edges[0])
    funded = [f"{money(value)} on {name}" for name, value in means.sort_values(ascending=False).items() if value > 0]
    average = " on average" * (plan.options.periods > 1)
    lines.append(f"It spends{average} {listing(funded, MOST_NAMED) or 'nothing'}.")
    if (unspent := budget - ours.dollars) > 1e-4 * budget:
        lines.append(f"It leaves{average} {money(unspent)} unspent, which within the limits would buy nothing.")
    if "today_scaled" in ways:
        lines.append(f"The same budget in today's shares would give {figure(ways['today_scaled'].outcome)}.")
    if plan.draws:
        rival = ways.get("today_scaled", today)
        lines.append(
            f"Over the fit's uncertainty the plan's outcome runs from {figure(ours.low)} to {figure(ours.high)} (90%), "
            f"and it does at least as well as {NAMES[rival.name].lower()} in {percent(rival.plan_no_worse)} of draws."
        )
    lines.append(
        f"{plan.starts_agreeing} of {count(len(plan.start_outcomes), 'start')} reached this outcome. "
        "This is a local search, with no proof that a better plan does not exist."
    )
    return lines + [fit_headline(run.result.fit)] * bool(run.result.fit.estimates)


def _by_period(run: Budgeting) -> dict[str, object]:
    lines, tick = run.plan.lines, run.clock.tick
    periods = {"Period": [f"{tick(line.start)} to {tick(line.end)}" for line in lines]}
    return (periods if run.plan.options.periods > 1 else {}) | {"Programme": [line.programme for line in lines]}


def _allocation(run: Budgeting) -> Table:
    table = run.tables["allocation"]
    columns = _by_period(run) | {
        "Today": table["today_dollars"],
        "Plan": table["dollars"],
        "Covered today": table["today_coverage"].round(6),
        "Covered in the plan": table["coverage"].round(6),
        "Held by": table["limit"].map({"least": "its least", "most": "its most", "": ""}),
    }
    formats = dict.fromkeys(("Today", "Plan"), money) | dict.fromkeys(("Covered today", "Covered in the plan"), percent)
    frame = pd.DataFrame(columns).drop(columns=[] if table["limit"].any() else ["Held by"])
    return Table(frame, f"Dollars {run.clock.per_unit}, and the mean share of people in reach who are covered", formats)


def _alternatives(run: Budgeting) -> list[Block]:
    ours, label, course = run.ways["plan"].outcome, run.goal.label, run.tables["course"]
    rows = [(NAMES[name], way.dollars, way.outcome, way.outcome - ours) for name, way in run.ways.items()]
    table = pd.DataFrame(rows, columns=["Way to spend", "Dollars", "Outcome", "Above the plan"])
    paths = course.groupby("alternative", sort=False)
    series = [Series(NAMES[str(name)], rows["time"], rows["value"]) for name, rows in paths if name in run.ways]
    chart = run.clock.chart(
        label if run.goal.at_end else f"{label}, added up over time",
        f"The plan ends at {figure(ours)}, and today's spending at {figure(run.ways['today'].outcome)}.",
        series,
    )
    formats = {"Dollars": money, "Outcome": figure, "Above the plan": figure}
    return [Row([Table(table, f"{label} {_span(run)}", formats), chart])]


def _budgets(run: Budgeting) -> list[Block]:
    table, today = run.tables["budgets"], run.ways["today"]
    budgets, outcomes = table["budget_dollars"], table["outcome"]
    series = [Series("Best division found", budgets, outcomes)]
    shown = pd.DataFrame({"Budget": budgets, "Best division found": outcomes})
    if today.dollars:
        series.append(Series("Today's shares", budgets, table["today_scaled_outcome"]))
        series.append(Series("Today", [today.dollars], [today.outcome], dots=True))
        shown["Today's shares"] = table["today_scaled_outcome"]
    chart = line_chart(
        f"{run.goal.label} against the budget",
        f"From {figure(outcomes.iloc[0])} with {money(budgets.iloc[0])} to {figure(outcomes.iloc[-1])} with "
        f"{money(budgets.iloc[-1])}.",
        series,
        x_label=f"dollars {run.clock.per_unit}",
        y_label="",
        x_format=compact,
        from_zero=False,
    )
    formats = dict.fromkeys(map(str, shown), figure) | {"Budget": money}
    return [Row([chart, Table(shown, "Other budgets are searched from fewer starts than the plan", formats)])]


def _returns(run: Budgeting) -> list[Block]:
    table = run.tables["allocation"]
    gains, size = table["gain_per_dollar_more"], 1e6 if run.plan.options.budget_dollars >= 1e6 else 1e3
    more, less = f"Fall for {money(size).replace('.00', '')} more", "Rise for as much less"
    columns = {more: gains * size, less: table["loss_per_dollar_less"] * size}
    frame = pd.DataFrame(_by_period(run) | columns | {"Cost of one fewer": 1 / gains.where(gains > 0)})
    return [
        f"How {run.goal.label} would change with a little more or less on one programme, scaled up from a small step. "
        "These are dollars in all, spread over the period. Programmes that the plan funds freely return about the "
        "same. The two columns differ where a programme has just come to cover everyone.",
        Table(frame, formats={more: figure, less: figure, "Cost of one fewer": money}),
    ]


def _strata(run: Budgeting) -> list[Block]:
    if "strata" not in run.tables:
        return [f"{run.goal.label} is not a sum over the strata, so it cannot be divided among them."]
    table = run.tables["strata"]
    change = table["plan"] - table["today"]
    frame = pd.DataFrame(
        {"Stratum": table["stratum"], "Today": table["today"], "Plan": table["plan"], "Change": change}
    )
    frame["Change, %"] = change / table["today"].abs().where(table["today"] != 0)
    worse = table["stratum"][change > 1e-6 * table["today"].abs()]
    verdict = (
        f"These fare worse than today: {listing(worse, MOST_NAMED)}." if len(worse) else "None fares worse than today."
    )
    formats = dict.fromkeys(("Today", "Plan", "Change"), figure) | {"Change, %": lambda share: percent(share, 1)}
    return [f"The plan minimises the total, whoever gains. {verdict}", Table(frame, run.goal.label, formats)]


def _uncertainty(run: Budgeting) -> list[Block]:
    plan = run.plan
    rows = [
        (NAMES[name], f"{figure(way.low)} to {figure(way.high)}", "", "")
        if name == "plan"
        else (
            NAMES[name],
            f"{figure(way.low)} to {figure(way.high)}",
            f"{figure(way.plan_gain_low)} to {figure(way.plan_gain_high)}",
            percent(way.plan_no_worse),
        )
        for name, way in run.ways.items()
    ]
    columns = ["Way to spend", "Outcome", "The plan is lower by", "Draws where the plan is no worse"]
    blocks: list[Block] = [
        f"The plan was made for the fitted values, then tried under {plan.draws} draws from their uncertainty. "
        "Costs, effects and other values that were not fitted are taken as certain.",
        Table(pd.DataFrame(rows, columns=columns), "90% intervals"),
    ]
    if plan.draws_replanned:
        tiny = 1e-6 * abs(run.ways["plan"].outcome)
        mean, most = (figure(regret if regret > tiny else 0) for regret in (plan.mean_regret, plan.largest_regret))
        blocks.append(
            f"For {plan.draws_replanned} of the draws the search was run again. Knowing the true values would have "
            f"lowered the outcome by {mean} on average, and by {most} at most."
        )
    return blocks


def _assumptions(run: Budgeting) -> list[str]:
    return [
        "The plan is only as good as the model, the costs and the effects that were declared. It has not been "
        "compared with any record of spending and its results.",
        f"Today's spending acts until {run.clock.at(run.goal.edges[0])}. Changes then take effect at once, and nothing "
        f"after {run.clock.at(run.goal.edges[-1])} counts, which works against programmes that pay off late.",
        "The budget holds in every period. Money is not carried from one to another.",
        "Programmes that change the same parameter cover different people until everyone is covered, and then the "
        "one with the largest effect counts. Those who are covered are like the others in their compartment.",
        f"The starts ended between {figure(min(run.plan.start_outcomes))} and {figure(max(run.plan.start_outcomes))}. "
        "One agrees if it is within a thousandth of what the plan gains over no spending. The outcomes of the ways to "
        "spend were computed again by a solver that the search does not use.",
    ]


def _programmes(run: Budgeting) -> Table:
    rows = [
        (
            one.name,
            one.unit_cost,
            one.reaches + (f" in {listing(one.strata, MOST_NAMED)}" if one.strata else ""),
            percent(one.saturation) if one.saturation else "none",
            listing(
                [f"{e.parameter} = {e.value or listing(map(figure, e.values), 4)}" for e in one.effects], MOST_NAMED
            ),
            f"{money(one.least)} to {money(one.most)}" if one.HasField("most") else f"from {money(one.least)}",
        )
        for one in written_out(run.result.spec.model).programmes
    ]
    columns = ["Programme", "Dollars a person", "Reaches", "Saturation", "For those covered", "Allowed spending"]
    return Table(pd.DataFrame(rows, columns=columns), "The programmes as declared")
