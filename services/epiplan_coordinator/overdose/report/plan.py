"""One state's report: what to fund, where, and what that averts."""

import pandas as pd

from epiplan.geography.states import state_name
from epiplan.report.blocks import Block, KeyFigure, KeyFigures, Notice, Report, Row, Table
from epiplan.report.maps import CountyMap
from epiplan.report.proof import is_proven, proof
from epiplan.text.wording import count, dollars, listing, percent, whole
from epiplan.v1.overdose_pb2 import OverdosePlanResult
from epiplan_coordinator.overdose.report import basis, changes, choices, places
from epiplan_coordinator.overdose.report.tables import counties_table, spending_table, years_of
from epiplan_coordinator.overdose.report.words import expected, interval, title_of, two_figures, unit_of

_LARGEST_SHOWN = 6


def plan_report(result: OverdosePlanResult, drawing: CountyMap) -> Report:
    plan, counties, mix = result.plan, counties_table(result), _mix(result)
    updated = [changes.sentence(result)] if result.HasField("previous") else []
    lead: list[Block] = [
        _key_figures(result),
        *([] if is_proven(plan.solve) else [Notice(proof(plan.solve))]),
        Row([_mix_table(mix), _largest_table(counties)]),
        " ".join([choices.verdict(result), *choices.leaning(result), *_unfunded(result, mix)]),
        *choices.caution(result),
        *updated,
    ]
    sections = [
        *([changes.section(result)] if updated else []),
        places.maps_section(result, counties, drawing),
        choices.rules_of_thumb_section(result),
        choices.budgets_section(result),
        choices.fairness_section(result),
        choices.uncertainty_section(result, dict(mix["dollars"] / result.budget)),
        basis.inputs_section(result),
        basis.limits_section(result),
        places.counties_section(result, counties),
    ]
    funded = listing(
        f"{title_of(str(name)).lower()} {percent(part / plan.dollars)}" for name, part in mix["dollars"].items()
    )
    return Report(
        title=f"Overdose plan for {state_name(result.inputs.state)}",
        subtitle=subtitle(result),
        headlines=[
            headline(result),
            f"It funds {funded or 'nothing'}.",
            choices.verdict(result),
            proof(plan.solve),
            *updated,
        ],
        lead=lead,
        sections=sections,
        warnings=[*result.inputs.warnings, *plan.warnings],
        solve=plan.solve,
    )


def subtitle(result: OverdosePlanResult) -> str:
    seen = f", from deaths up to {result.inputs.start_year}" if result.inputs.start_year else ""
    return f"{dollars(result.budget)} over {count(years_of(result), 'year')}{seen}"


def headline(result: OverdosePlanResult) -> str:
    spread = result.assessment.deaths_averted
    within = f" (90% interval {interval(spread)})" if spread.high > spread.low else ""
    return (
        f"{dollars(result.plan.dollars)} over {count(years_of(result), 'year')} averts about "
        f"{two_figures(result.plan.deaths_averted)} overdose deaths{within}."
    )


def _key_figures(result: OverdosePlanResult) -> KeyFigures:
    plan, residents = result.plan, sum(county.population for county in result.inputs.counties)
    each = f"${two_figures(plan.dollars / plan.deaths_averted)}" if plan.deaths_averted > 0.05 else "n/a"
    return KeyFigures(
        [
            KeyFigure(
                two_figures(plan.deaths_averted),
                "deaths averted",
                f"90% interval {interval(result.assessment.deaths_averted)}",
            ),
            KeyFigure(
                percent(plan.deaths_averted / plan.expected_deaths, 1),
                "of expected opioid deaths",
                f"{expected(result.forecast.deaths)} a year without the plan",
            ),
            KeyFigure(each, "for each death averted", f"${plan.dollars / residents:,.2f} for each resident"),
            KeyFigure(whole(len(plan.sites)), "new site" + "s" * (len(plan.sites) != 1), places.kinds_of_site(result)),
        ]
    )


def _mix(result: OverdosePlanResult) -> pd.DataFrame:
    totals = (
        spending_table(result, result.plan).groupby("intervention")[["dollars", "units_a_year", "deaths_averted"]].sum()
    )
    return totals.sort_values("dollars", ascending=False)


def _unfunded(result: OverdosePlanResult, mix: pd.DataFrame) -> list[str]:
    """An official will be asked why, so the first screen says."""
    reasons = {
        "treatment": (
            "treatment places, which avert fewer overdose deaths for each dollar here; their other benefits are "
            "not counted"
        ),
        "naloxone": "naloxone, because the kits that are taken to be given out today already bring most of its effect",
        "jail": "medication in jails, which has reached its ceiling or averts fewer deaths for each dollar here",
    }
    unfunded = [name for name in reasons if name not in mix.index and name not in result.spec.rules.max_share]
    return [f"Nothing goes to {reasons[name]}." for name in unfunded]


def _mix_table(mix: pd.DataFrame) -> Table:
    rows = [
        (title_of(name), spent, f"{two_figures(units)} {unit_of(name)}", averted)
        for name, spent, units, averted in mix.itertuples()
    ]
    frame = pd.DataFrame(rows, columns=["Intervention", "Dollars", "Each year", "Averted"])
    return Table(frame, "What to fund", {"Dollars": dollars, "Averted": two_figures})


def _largest_table(counties: pd.DataFrame) -> Table:
    ordered = counties.sort_values("dollars", ascending=False)[["county", "dollars", "expected_deaths"]]
    rows, rest = ordered.iloc[:_LARGEST_SHOWN].to_numpy().tolist(), ordered.iloc[_LARGEST_SHOWN:]
    if len(rest):
        others = rest["county"].iloc[0] if len(rest) == 1 else f"{len(rest)} other counties"
        rows.append([others, rest["dollars"].sum(), rest["expected_deaths"].sum()])
    money, deaths = max(counties["dollars"].sum(), 1), counties["expected_deaths"].sum()
    shares = [(name, spent, spent / money, own / deaths) for name, spent, own in rows]
    frame = pd.DataFrame(shares, columns=["County", "Dollars", "Share", "Its share of deaths"])
    return Table(frame, "Where", {"Dollars": dollars, "Share": percent, "Its share of deaths": percent})
