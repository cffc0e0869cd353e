"""The tables of one state's plan."""

import numpy as np
import pandas as pd

from epiplan.studies.overdose.options import DEFAULT_YEARS
from epiplan.tabular.censored import LEAST_SHOWN
from epiplan.v1.overdose_optimization_pb2 import OverdosePlan
from epiplan.v1.overdose_options_pb2 import OverdoseSiteKind
from epiplan.v1.overdose_pb2 import OverdosePlanResult
from epiplan.wire.messages import enum_name, optional


def years_of(result: OverdosePlanResult) -> int:
    return int(optional(result.spec, "years", DEFAULT_YEARS))


def names_of(result: OverdosePlanResult) -> dict[str, str]:
    return {county.fips: county.name for county in result.inputs.counties}


def plan_tables(result: OverdosePlanResult) -> dict[str, pd.DataFrame]:
    tables = {
        "spending": spending_table(result, result.plan),
        "sites": sites_table(result),
        "counties": counties_table(result),
        "benchmarks": benchmarks_table(result),
    }
    return tables | ({"changes": changes_table(result)} if result.HasField("previous") else {})


def spending_table(result: OverdosePlanResult, plan: OverdosePlan) -> pd.DataFrame:
    names = names_of(result)
    rows = [
        (line.fips, names[line.fips], line.intervention, round(line.dollars, 2), line.units_a_year, line.deaths_averted)
        for line in plan.spending
    ]
    return pd.DataFrame(rows, columns=["fips", "county", "intervention", "dollars", "units_a_year", "deaths_averted"])


def sites_table(result: OverdosePlanResult) -> pd.DataFrame:
    names, figures = names_of(result), ["patients", "dollars", "deaths_averted", "miles_to_clinic", "patients_miles"]
    rows = [
        (
            site.candidate.name,
            enum_name(OverdoseSiteKind, site.kind),
            site.candidate.fips,
            names[site.candidate.fips],
            site.candidate.latitude,
            site.candidate.longitude,
            *(getattr(site, name) for name in figures),
        )
        for site in sorted(result.plan.sites, key=lambda site: -site.deaths_averted)
    ]
    return pd.DataFrame(rows, columns=["site", "kind", "fips", "county", "latitude", "longitude", *figures])


def counties_table(result: OverdosePlanResult) -> pd.DataFrame:
    """Expected deaths are for a year. Dollars and deaths averted are for all the years."""
    state_rate = result.forecast.deaths / sum(county.population for county in result.inputs.counties)
    today = ("people_with_oud", "on_medication", "naloxone_kits", "jail_coverage", "access")
    return pd.DataFrame(
        {
            "fips": county.fips,
            "county": county.name,
            "population": county.population,
            "svi": optional(county, "svi", np.nan),
            "risk": expected.deaths / county.population / state_rate,
            "expected_deaths": expected.deaths,
            # Whole numbers this small could be taken for recorded counts.
            "deaths_low": expected.low if expected.deaths >= LEAST_SHOWN else np.nan,
            "deaths_high": expected.high if expected.deaths >= LEAST_SHOWN else np.nan,
            **{name: getattr(planned, name) for name in today},
            "floor": round(planned.floor, 2),
            "dollars": round(planned.dollars, 2),
            "dollars_per_resident": planned.dollars / county.population,
            "deaths_averted": planned.deaths_averted,
        }
        for county, expected, planned in zip(
            result.inputs.counties, result.forecast.counties, result.plan.counties, strict=True
        )
    )


def benchmarks_table(result: OverdosePlanResult) -> pd.DataFrame:
    found, plan = result.assessment, result.plan
    rows = [("plan", plan.dollars, plan.deaths_averted, plan.solve.gap, "")] + [
        (one.name, one.dollars, np.nan if one.error else one.deaths_averted, optional(one, "gap", np.nan), one.error)
        for one in (*found.rules_of_thumb, *found.budgets, *found.without_rules)
    ]
    return pd.DataFrame(rows, columns=["plan", "dollars", "deaths_averted", "gap", "error"])


def changes_table(result: OverdosePlanResult) -> pd.DataFrame:
    """The counties whose dollars have moved, the largest move first."""
    names, before = names_of(result), result.previous.county_dollars
    now = {county.fips: county.dollars for county in result.plan.counties}
    rows = [(fips, names.get(fips, fips), before.get(fips, 0), now.get(fips, 0)) for fips in sorted({*before, *now})]
    moved = sorted((row for row in rows if abs(row[3] - row[2]) >= 1), key=lambda row: -abs(row[3] - row[2]))
    return pd.DataFrame(moved, columns=["fips", "county", "dollars_before", "dollars_now"])
