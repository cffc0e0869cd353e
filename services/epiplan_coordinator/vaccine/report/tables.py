"""The tables of a vaccination study's result."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from epiplan.report.proof import solve_columns
from epiplan.runtime.work.task import Task
from epiplan.studies.vaccine.options import plan_name
from epiplan.v1.common_pb2 import File
from epiplan.v1.vaccine_pb2 import VaccineAssessment, VaccinePlanResult
from epiplan.wire.messages import optional
from epiplan_coordinator.vaccine.report.unit import ADMISSIONS, unit_of

_SCENARIO_COLUMNS = ["scenario", "top_cities", "same_sites", "reoptimized"]
_FOR_ADMISSIONS = {
    "lives_saved": "admissions_averted",
    "deaths": "admissions",
    "extra_lives_saved": "extra_admissions_averted",
}


def vaccine_tables(result: VaccinePlanResult, task: Task) -> dict[str, pd.DataFrame]:
    """Sites and doses to act on are the last plan's alone, so that nobody adds up several plans by mistake."""
    *others, lead = result.assessments
    tables = {
        "summary": summary(result, result.assessments),
        "sites": sites(result, lead, task),
        "doses": doses(result, lead, task),
        "deliveries": _whole_doses(dated(result, lead.plan.deliveries, task), lead),
        "regions": pd.concat(map(regions, result.assessments)),
    }
    if lead.plan.HasField("catchments"):
        tables["catchments"] = task.read_table(lead.plan.catchments)
    if others:
        tables["other_sites"] = pd.concat(sites(result, other, task) for other in others)
        tables["other_doses"] = pd.concat(doses(result, other, task) for other in others)
    if result.HasField("robustness"):
        tables["robustness"] = scenarios(result)
    if result.HasField("previous"):
        tables["changes"] = changes(result)
    if unit_of(result) is ADMISSIONS:
        tables |= {name: _as_admissions(tables[name]) for name in ("summary", "regions")}
    return tables | {name: _with_deaths_averted(tables[name]) for name in ("summary", "regions")}


def _with_deaths_averted(table: pd.DataFrame) -> pd.DataFrame:
    """The other studies' name for lives_saved."""
    return table.assign(deaths_averted=table["lives_saved"])


def _as_admissions(table: pd.DataFrame) -> pd.DataFrame:
    """The columns of lives stay, but empty, so that no program takes admissions for deaths."""
    names = {old: new for old, new in _FOR_ADMISSIONS.items() if old in table}
    return table.assign(**{new: table[old] for old, new in names.items()}).assign(**dict.fromkeys(names, np.nan))


def summary(result: VaccinePlanResult, assessments: Sequence[VaccineAssessment]) -> pd.DataFrame:
    per_head, lead = result.per_head.outcome.lives_saved or np.nan, result.assessments[-1].plan.kind
    ranged = result.forecast.target and result.HasField("gain")
    return pd.DataFrame(
        {
            "plan": plan_name(one.plan.kind),
            "lives_saved": one.outcome.lives_saved,
            "gain": optional(one.equity, "gain", np.nan),
            "deaths": one.outcome.deaths,
            "doses": round(one.outcome.doses),
            "mean_km": one.equity.mean_km,
            "dose_gini": optional(one.equity, "dose_gini", np.nan),
            **solve_columns(one.plan.solve),
            "gain_over_per_head": one.outcome.lives_saved / per_head - 1,
            **{
                f"gain_over_per_head_{end}": getattr(result.gain, end) if ranged and one.plan.kind == lead else np.nan
                for end in ("low", "high")
            },
        }
        for one in assessments
    )


def regions(assessment: VaccineAssessment) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "plan": plan_name(assessment.plan.kind),
            "region": outcome.name,
            "sites": equity.sites,
            "doses": round(outcome.doses),
            "dose_share": equity.dose_share,
            "population_share": equity.population_share,
            "deaths": outcome.deaths,
            "lives_saved": outcome.lives_saved,
            "extra_lives_saved": equity.extra_lives_saved,
            "mean_km": equity.mean_km,
        }
        for outcome, equity in zip(assessment.outcome.regions, assessment.equity.regions, strict=True)
    )


def sites(result: VaccinePlanResult, assessment: VaccineAssessment, task: Task) -> pd.DataFrame:
    plan = assessment.plan
    chosen = pd.DataFrame({"plan": plan_name(plan.kind), "region": s.region, "site": s.name} for s in plan.sites)
    table = chosen.merge(task.read_table(result.inputs.sites).drop(columns="population"))
    daily = task.read_table(plan.deliveries).groupby("region")["doses"].mean()
    if not plan.HasField("catchments"):
        return table.assign(mean_daily_doses=table["region"].map(daily / chosen["region"].value_counts()))
    served = task.read_table(plan.catchments)
    loads = (served["share"] * served["region"].map(daily)).groupby([served["site_region"], served["site"]]).sum()
    return table.join(loads.rename("mean_daily_doses"), on=["region", "site"]).fillna({"mean_daily_doses": 0})


def doses(result: VaccinePlanResult, assessment: VaccineAssessment, task: Task) -> pd.DataFrame:
    table = _whole_doses(dated(result, assessment.plan.doses, task), assessment)
    return table[table["doses"] > 0]


def dated(result: VaccinePlanResult, file: File, task: Task) -> pd.DataFrame:
    """A stored table, with dates in place of day numbers."""
    table = task.read_table(file)
    dates = pd.date_range(result.inputs.start_date, periods=result.forecast.days).strftime("%Y-%m-%d")
    return table.assign(day=dates[table["day"]]).rename(columns={"day": "date"})


def scenarios(result: VaccinePlanResult) -> pd.DataFrame:
    rows = [(one.name, one.top_cities, one.same_sites, one.reoptimized) for one in result.robustness.scenarios]
    return pd.DataFrame(rows, columns=_SCENARIO_COLUMNS)


def changes(result: VaccinePlanResult) -> pd.DataFrame:
    """Each region's sites and mean daily doses, in the run that this one updates and now."""
    before = _daily(result.previous.assessment, result.previous.days).add_prefix("previous_")
    table = before.join(_daily(result.assessments[-1], result.forecast.days), how="outer").fillna(0)
    return table.assign(change=table["daily_doses"] - table["previous_daily_doses"]).reset_index()


def _daily(assessment: VaccineAssessment, days: int) -> pd.DataFrame:
    table = regions(assessment).set_index("region")
    return table[["sites"]].assign(daily_doses=table["doses"] / days)


def _whole_doses(table: pd.DataFrame, assessment: VaccineAssessment) -> pd.DataFrame:
    """Rounds the running total, so that rounding cannot push a day over its supply."""
    so_far = table.groupby("date")["doses"].cumsum().round()
    whole = (so_far - so_far.groupby(table["date"]).shift(fill_value=0)).astype(int)
    return table.assign(doses=whole, plan=plan_name(assessment.plan.kind))[["plan", *table.columns]]
