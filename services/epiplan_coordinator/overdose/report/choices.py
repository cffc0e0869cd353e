"""The plan beside the other choices: rules of thumb, other budgets, other floors and other evidence."""

from collections.abc import Mapping

import pandas as pd

from epiplan.report.blocks import Block, Notice, Row, Section, Table
from epiplan.report.charts import bar_chart
from epiplan.report.proof import proof
from epiplan.studies.overdose.options import DEFAULT_COUNTY_SHARE
from epiplan.text.wording import dollars, percent, whole
from epiplan.v1.overdose_equity_pb2 import OverdoseEquity
from epiplan.v1.overdose_pb2 import OverdosePlanResult
from epiplan.wire.messages import optional
from epiplan_coordinator.overdose.report.words import RULES_OF_THUMB, interval, tenths, title_of, two_figures

_RULES = {
    "without_min_county_share": "The floor for each county",
    "without_min_vulnerable_share": "The floor for the most vulnerable quarter",
    "without_min_award": "The smallest award",
    "without_max_share": "The largest shares for interventions",
    "without_min_share": "The least shares for interventions",
    "without_earmarks": "Dollars that belong to a county",
    "without_committed_sites": "Committed sites",
}
_UNKNOWNS = {
    "naloxone_kits": "how many naloxone kits are given out today",
    "people_with_oud": "how many people have opioid use disorder",
    "on_medication": "how many people are on medication today",
    "jail_coverage": "how many people get medication in jail today",
}
# A missing figure goes on the first screen if it could cost this share of the deaths averted.
_WORTH_SAYING = 0.1
# So does the median of the draws, if it is this far from the headline.
_LEANS = 0.15
# The gap of another budget's plan that is worth a note.
_WORTH_A_NOTE = 0.02


def verdict(result: OverdosePlanResult) -> str:
    averted = result.plan.deaths_averted
    others = {one.name: one.deaths_averted for one in result.assessment.rules_of_thumb}

    def against(name: str) -> str:
        if others[name] < 0.05:
            return "more than"
        ratio = averted / others[name]
        if ratio >= 2:
            return f"{ratio:.1f} times as many deaths as"
        if abs(ratio - 1) < 0.005:
            return "as many deaths as"
        return f"{percent(abs(ratio - 1))} {'more' if ratio > 1 else 'fewer'} deaths than"

    return (
        f"It averts {against('treatment_per_head')} spending it all on treatment, and {against('per_head')} "
        "sharing the dollars per head with the best mix in each county."
    )


def leaning(result: OverdosePlanResult) -> list[str]:
    """The headline is for the central values, which can lie far from the middle of the draws."""
    median, averted = result.assessment.deaths_averted.median, result.plan.deaths_averted
    if abs(median - averted) <= _LEANS * averted or two_figures(median) == two_figures(averted):
        return []
    return [
        f"The {two_figures(averted)} is for each parameter's central value; over their ranges, the median is "
        f"{two_figures(median)} deaths averted."
    ]


def caution(result: OverdosePlanResult) -> list[Block]:
    unknown = next(iter(result.assessment.unknowns), None)
    if unknown is None or unknown.deaths < _WORTH_SAYING * result.plan.deaths_averted:
        return []
    flag = "--naloxone-kits or " if unknown.column == "naloxone_kits" else ""
    return [
        Notice(
            f"Before committing the money, find out {_UNKNOWNS[unknown.column]}. That figure is assumed, and "
            f"knowing it could avert up to {two_figures(unknown.deaths)} more deaths. Give it as {flag}a "
            f"column {unknown.column}."
        )
    ]


def rules_of_thumb_section(result: OverdosePlanResult) -> Section:
    values = {"This plan": result.plan.deaths_averted}
    values |= {RULES_OF_THUMB[one.name]: one.deaths_averted for one in result.assessment.rules_of_thumb}
    chart = bar_chart(
        "Deaths averted with the same budget",
        "By the same model.",
        values,
        unit="deaths averted",
        highlight="This plan",
        value_format=whole if min(values.values()) >= 10 else tenths,
    )
    best, worst = max(list(values.values())[1:]), min(values.values())
    gain = (
        "Most of the gain is in what is bought, and less in where."
        if best - worst > values["This plan"] - best
        else "Much of the gain is in where the dollars go."
    )
    note = (
        f"{gain} The rules of thumb open no sites and obey none of the plan's floors. "
        f"{proof(result.plan.solve)} That is a proof about the model. A backtest shows where "
        "such plans put the dollars against the deaths that followed; what the dollars achieve there rests "
        "on published evidence."
    )
    return Section("Beside the rules of thumb", [Row([chart, note])])


def budgets_section(result: OverdosePlanResult) -> Section:
    half, twice = result.assessment.budgets
    rows, before = [], (0.0, 0.0)
    for name, money, averted, error in (
        ("Half", half.dollars, half.deaths_averted, half.error),
        ("This budget", result.budget, result.plan.deaths_averted, ""),
        ("Twice", twice.dollars, twice.deaths_averted, twice.error),
    ):
        more = averted - before[1]
        rows.append(
            (name, money, None if error else averted, None if error or more < 0.05 else (money - before[0]) / more)
        )
        before = before if error else (money, averted)
    frame = pd.DataFrame(rows, columns=["Budget", "Dollars", "Deaths averted", "For each further death averted"])
    formats = {
        "Dollars": dollars,
        "Deaths averted": two_figures,
        "For each further death averted": lambda cost: f"${two_figures(cost)}",
    }
    errors = [f"With {dollars(one.dollars)}: {one.error}" for one in (half, twice) if one.error]
    errors += [
        f"The best plan for {dollars(one.dollars)} may avert up to {percent(one.gap)} more."
        for one in (half, twice)
        if one.gap > _WORTH_A_NOTE
    ]
    return Section("What half and twice the budget would buy", [Table(frame, formats=formats), *errors])


def fairness_section(result: OverdosePlanResult) -> Section:
    blocks: list[Block] = [Row(quarter_tables(result.equity))]
    rows = []
    for one in result.assessment.without_rules:
        price = one.deaths_averted - result.plan.deaths_averted
        figures = (None, None) if one.error else (price, price + one.gap * one.deaths_averted)
        if one.error or one.HasField("gap"):
            rows.append((_RULES[one.name], _level(result, one.name), *figures))
        else:
            rows.append((_RULES[one.name], f"{_level(result, one.name)}, which the plan exceeds", 0.0, None))
    if rows:
        frame = pd.DataFrame(rows, columns=["Rule", "Set at", "Its price in deaths", "At most"])
        blocks += [
            Table(frame, "The price of each rule", dict.fromkeys(frame.columns[2:], tenths)),
            "A price is the further deaths that the best plan found without that one rule would avert.",
        ]
    return Section("Who gets what, and the price of each floor", blocks)


def _level(result: OverdosePlanResult, name: str) -> str:
    rules = result.spec.rules
    if name == "without_min_county_share":
        return f"{percent(optional(rules, 'min_county_share', DEFAULT_COUNTY_SHARE))} of its share by deaths"
    if name == "without_min_vulnerable_share":
        return f"{percent(result.plan.min_vulnerable_share)} of the dollars"
    return dollars(rules.min_award) if name == "without_min_award" else "as given"


def quarter_tables(equity: OverdoseEquity) -> list[Block]:
    tables: list[Block] = []
    for by, quarters, ends in (
        ("vulnerability", equity.by_vulnerability, ("Least vulnerable", "Most vulnerable")),
        ("risk", equity.by_risk, ("Lowest risk", "Highest risk")),
    ):
        names = (ends[0], "Second", "Third", ends[1])
        rows = [
            (name, one.dollars_per_resident, one.share_of_dollars, one.share_of_deaths)
            for name, one in zip(names, quarters, strict=False)
        ]
        frame = pd.DataFrame(rows, columns=["Quarter", "For each resident", "Of the dollars", "Of the deaths"])
        formats = {"For each resident": "${:,.2f}".format, "Of the dollars": percent, "Of the deaths": percent}
        if rows:
            tables.append(Table(frame, f"Residents by their county's {by}", formats))
    return tables


def uncertainty_section(result: OverdosePlanResult, shares: Mapping[str, float]) -> Section:
    found = result.assessment
    text = (
        f"The plan was tried on {whole(found.draws)} draws from the parameters' ranges and the forecast's "
        f"error. In nine of ten it averts {interval(found.deaths_averted)} deaths, with a median of "
        f"{two_figures(found.deaths_averted.median)}; the figure on the first screen is for the central "
        f"values. It keeps a median {percent(found.kept.median)} ({percent(found.kept.low)} to "
        f"{percent(found.kept.high)}) of what the best plan for a draw would avert with the same sites and no floors."
    )
    rows = [
        (title_of(one.intervention), shares.get(one.intervention, 0), one.share.low, one.share.median, one.share.high)
        for one in found.best_mix
    ]
    mix = pd.DataFrame(rows, columns=["Intervention", "This plan", "5th percentile", "Median", "95th"])
    tables: list[Block] = [
        Table(mix, "The best share of the budget, over the draws", dict.fromkeys(mix.columns[1:], percent))
    ]
    if found.unknowns:
        unknowns = pd.DataFrame(
            [(_UNKNOWNS[one.column].capitalize(), one.deaths) for one in found.unknowns],
            columns=["Find out", "More deaths averted, up to"],
        )
        tables.append(
            Table(unknowns, "Which missing local figure is worth most", {"More deaths averted, up to": two_figures})
        )
    return Section("How sure this is", [text, Row(tables)])
