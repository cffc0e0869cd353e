"""A plan county by county: the table and the maps."""

from collections.abc import Callable, Sequence

import pandas as pd

from epiplan.report.blocks import Chart, Row, Section, Table
from epiplan.report.maps import CountyMap
from epiplan.text.wording import dollars, listing, whole
from epiplan.v1.opioid_data_pb2 import OpioidCounty
from epiplan.v1.opioid_plan_pb2 import OpioidPlanResult
from epiplan.wire.messages import optional
from epiplan_coordinator.opioid.spending import quarterly_spending, spending_on_new

_MOST_IN_LEAD = 10
_FORMATS: dict[str, Callable[[float], str]] = {
    **dict.fromkeys(("Dollars a quarter", "Of that, to new facilities"), lambda value: f"${whole(value)}"),
    "New places": whole,
    **dict.fromkeys(("SVI", "Risk"), "{:.2f}".format),
}


def allocation_table(result: OpioidPlanResult) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "fips": given.fips,
            "county": given.name,
            "existing_facilities": given.existing_facilities,
            "new_facilities": given.new_facilities,
            **{f"budget_q{quarter}": budget for quarter, budget in enumerate(given.budgets)},
            "new_places": given.new_places,
            "need": given.need,
            "population": round(county.population),
            "svi": county.svi,
            "binding_limit": given.binding_limit,
            "miles_to_facility": optional(access, "miles_after"),
            **({"risk": county.risk} if county.HasField("risk") else {}),
        }
        for county, given, access in zip(result.inputs.counties, result.plan.counties, result.equity.areas, strict=True)
    )


def ranked_map(
    drawing: CountyMap, title: str, values: Sequence[float], what: str, as_text: Callable[[float], str] = whole
) -> Chart:
    """`values` are in the order of the counties; the description names the highest."""
    by_fips = dict(zip(drawing.names, values, strict=True))
    highest = [fips for fips in sorted(by_fips, key=lambda fips: -by_fips[fips])[:3] if by_fips[fips] > 0]
    leaders = listing([f"{drawing.names[fips]} ({as_text(by_fips[fips])})" for fips in highest])
    return drawing.shaded(
        title, f"{what} Highest: {leaders}." if leaders else f"{what} None anywhere.", by_fips, as_text
    )


def vulnerability_map(drawing: CountyMap, counties: Sequence[OpioidCounty]) -> Chart:
    what = "The Social Vulnerability Index (SVI), from 0 to 1."
    return ranked_map(drawing, "Vulnerability", [county.svi for county in counties], what, _FORMATS["SVI"])


def where_to_build(result: OpioidPlanResult, drawing: CountyMap) -> Row:
    table = _readable(result)
    table = table[table["New facilities"] > 0].sort_values(["New facilities", "New places"], ascending=False)
    caption = (
        "Where to build"
        if len(table) <= _MOST_IN_LEAD
        else f"Where to build: the first {_MOST_IN_LEAD} of {len(table)} counties"
    )
    columns = ["County", "New facilities", "New places", "Dollars a quarter", "Of that, to new facilities"]
    columns[1:1] = ["Risk"] * ("Risk" in table)
    new = [county.new_facilities for county in result.plan.counties]
    return Row(
        [
            ranked_map(drawing, "New facilities", new, "By county."),
            Table(table[columns][:_MOST_IN_LEAD], caption, _FORMATS),
        ]
    )


def maps_section(result: OpioidPlanResult, drawing: CountyMap) -> Section:
    given = result.plan.counties
    money, places = [quarterly_spending(county) for county in given], [county.new_places for county in given]
    maps = [
        vulnerability_map(drawing, result.inputs.counties),
        ranked_map(drawing, "Existing facilities", [c.existing_facilities for c in given], "Before the plan."),
        ranked_map(drawing, "Money", money, "Each quarter, for old and new facilities together.", dollars),
        ranked_map(drawing, "New places", places, "People a year whom the new facilities can admit."),
    ]
    if result.inputs.HasField("county_deaths"):
        risks, what = [one.risk for one in result.inputs.counties], "Per resident, where the state's average is 1."
        maps.insert(0, ranked_map(drawing, "Risk of overdose death", risks, what, _FORMATS["Risk"]))
    return Section("Maps", [Row(maps)])


def table_section(result: OpioidPlanResult) -> Section:
    note = (
        "Need is people with untreated opioid use disorder. Each quarter's budget is in allocation.csv and tables.xlsx."
    )
    return Section("Every county", [note, Table(_readable(result), formats=_FORMATS | {"Need": whole})])


def changes_section(result: OpioidPlanResult) -> Section:
    rows = [
        (c.name, c.new_facilities_before, c.new_facilities_now, c.budget_before, c.budget_now)
        for c in result.update.changes
    ]
    columns = [
        "County",
        "New facilities before",
        "New facilities now",
        "First quarter before ($)",
        "First quarter now ($)",
    ]
    table = [Table(pd.DataFrame(rows, columns=columns))] if rows else []
    return Section("What changed since the last plan", [changes_sentence(result), *table])


def changes_sentence(result: OpioidPlanResult) -> str:
    moves = [change.new_facilities_now - change.new_facilities_before for change in result.update.changes]
    if not moves:
        return "Nothing has changed since the last plan."
    added, dropped = sum(move for move in moves if move > 0), -sum(move for move in moves if move < 0)
    return (
        f"Since the last plan, facilities added: {added}; dropped: {dropped}; counties with any change: {len(moves)}."
    )


def _readable(result: OpioidPlanResult) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "County": given.name,
            "FIPS": given.fips,
            "Residents": county.population,
            "SVI": county.svi,
            **({"Risk": county.risk} if county.HasField("risk") else {}),
            "Need": given.need,
            "Existing facilities": given.existing_facilities,
            "New facilities": given.new_facilities,
            "New places": given.new_places,
            "Dollars a quarter": quarterly_spending(given),
            "Of that, to new facilities": spending_on_new(given),
            "What limits it": given.binding_limit,
        }
        for county, given in zip(result.inputs.counties, result.plan.counties, strict=True)
    )
