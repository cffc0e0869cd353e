"""The maps, the sites and the table of counties."""

import numpy as np
import pandas as pd

from epiplan.report.blocks import Block, Row, Section, Table
from epiplan.report.maps import CountyMap, Site
from epiplan.studies.overdose.options import SITE_KINDS
from epiplan.text.wording import count, dollars, listing, percent, whole
from epiplan.v1.overdose_pb2 import OverdosePlanResult
from epiplan_coordinator.overdose.report.tables import sites_table, spending_table
from epiplan_coordinator.overdose.report.words import exact_dollars, expected, tenths, title_of

# A county is explained if it has this much of the deaths, and its share of the dollars is under this much of that.
_MANY_DEATHS, _LITTLE_MONEY = 0.05, 0.8
_SMALL_AWARD = 5000
# Times the state's figure.
_STANDS_OUT = 1.05


def kinds_of_site(result: OverdosePlanResult) -> str:
    if result.plan.sites:
        kinds = sites_table(result)["kind"].value_counts()
        return listing(count(number, str(kind).replace("_", " ")) for kind, number in kinds.items())
    if any(origin.input == "Clinics" and origin.assumed for origin in result.inputs.origins):
        return "none can be planned without a list of clinics"
    rules = result.spec.rules
    return "sites were ruled out" if rules.HasField("sites") and not rules.sites else "the dollars avert more elsewhere"


def maps_section(result: OverdosePlanResult, counties: pd.DataFrame, drawing: CountyMap) -> Section:
    by_fips = counties.set_index("fips")

    def highest(column: str) -> str:
        """A small county with hidden counts is given the state's risk, which is no reason to name it."""
        above = by_fips[by_fips[column] > _STANDS_OUT * np.average(by_fips[column], weights=by_fips["population"])]
        return f"Highest in {listing(above.nlargest(3, column)['county'])}." if len(above) else "No county stands out."

    # Rounded, so that the shades do not tell apart counties which hardly differ.
    risk, each = dict(by_fips["risk"].round(1)), dict(by_fips["dollars_per_resident"].map(_to_two_figures))
    maps = [
        drawing.shaded("Risk of overdose death, where 1 is the state's", highest("risk"), risk, "{:.1f}".format),
        drawing.shaded("Dollars for each resident", highest("dollars_per_resident"), each, _dollars_each),
    ]
    return Section(
        "Where people are dying, and where the money goes",
        [Row(maps), *_shortfalls(counties), *_sites(result, counties, drawing)],
    )


def _to_two_figures(value: float) -> float:
    return float(f"{value:.2g}")


def _dollars_each(value: float) -> str:
    return f"${value:,.0f}" if value >= 10 else f"${value:.2f}"


def _shortfalls(counties: pd.DataFrame) -> list[str]:
    deaths, money = (counties[name] / max(counties[name].sum(), 1e-9) for name in ("expected_deaths", "dollars"))
    short = counties.index[(deaths >= _MANY_DEATHS) & (money < _LITTLE_MONEY * deaths)]
    if short.empty:
        return []
    named = listing(
        f"{counties.at[at, 'county']!s} has {percent(deaths[at])} of the deaths and {percent(money[at])} of the dollars"
        for at in short
    )
    return [
        f"{named}. The model finds that what can still be done there, beyond this much, averts fewer deaths for each "
        "dollar than elsewhere. That rests on how many people are taken to have opioid use disorder there, "
        "and how many kits are taken to be given out already. --min-county-share 1 shares the dollars by deaths."
    ]


def _sites(result: OverdosePlanResult, counties: pd.DataFrame, drawing: CountyMap) -> list[Block]:
    if (counties["access"] == 1).all() and not result.plan.sites:
        return []
    sites, access = sites_table(result), counties.set_index("fips")["access"]
    marks = [Site(*row) for row in sites[["site", "latitude", "longitude"]].to_numpy().tolist()]
    chart = drawing.shaded(
        "Access to a methadone clinic today, and the new sites" if marks else "Access to a methadone clinic today",
        "100% is that of people who live beside one.",
        dict(access.round(2)),
        percent,
        marks,
    )
    if sites.empty:
        return [Row([chart, f"No new site is planned: {kinds_of_site(result)}."])]
    frame = pd.DataFrame(
        {
            "Site": sites["site"],
            "County": sites["county"],
            "Kind": sites["kind"].str.replace("_", " "),
            "Patients": sites["patients"],
            "Dollars": sites["dollars"],
            "Miles to today's nearest": sites["miles_to_clinic"],
            "Patients' mean miles": sites["patients_miles"],
        }
    )
    note = (
        "Miles are straight lines. Before acting, check that no program has opened nearby: CMS's list has only those "
        "enrolled in Medicare. A mobile unit must be run by an existing program."
    )
    if not result.inputs.candidates:
        note += " Each site is the best tract of its county, named by the nearest town, and not an address."
    return [
        Row([chart, note]),
        Table(frame, "New sites", dict.fromkeys(frame.columns[3:], whole) | {"Dollars": dollars}),
    ]


def counties_section(result: OverdosePlanResult, counties: pd.DataFrame) -> Section:
    spending = spending_table(result, result.plan).pivot(index="fips", columns="intervention", values="dollars")
    counties = counties.sort_values("dollars", ascending=False).set_index("fips")
    spending = spending.reindex(counties.index).fillna(0).rename(columns=title_of)
    at_floor = (counties["dollars"] <= counties["floor"] * 1.0001 + 1) & (counties["floor"] > 0)
    frame = pd.DataFrame(
        {
            "County": counties["county"],
            "Residents": counties["population"],
            "Expected deaths a year": counties["expected_deaths"],
        }
    )
    frame = frame.join(spending)
    frame["All dollars"], frame["Deaths averted"] = counties["dollars"], counties["deaths_averted"]
    frame["At its floor"] = np.where(at_floor, "yes", "")
    formats = dict.fromkeys([*spending, "All dollars"], exact_dollars) | {
        "Residents": whole,
        "Expected deaths a year": expected,
        "Deaths averted": tenths,
    }
    note = "Dollars and deaths averted are totals over the years. A site's dollars count for its patients' counties."
    if small := sum(
        line.dollars < _SMALL_AWARD for line in result.plan.spending if line.intervention not in SITE_KINDS
    ):
        note += f" Awards under {exact_dollars(_SMALL_AWARD)}: {small}. --min-award sets a smallest one."
    return Section("Every county", [note, Table(frame, formats=formats)])
