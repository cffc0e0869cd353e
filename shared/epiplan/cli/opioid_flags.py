"""The flags that describe an opioid plan, as the fields of an OpioidPlanSpec."""

from enum import StrEnum
from typing import Annotated, Any

from epiplan.cli.app import Assignments, Gap, Solver, TimeLimit, flag
from epiplan.cli.values import assignments, enum_value, number, solve_options, words
from epiplan.errors import InvalidInputError


class RuleSet(StrEnum):
    PRACTICAL = "practical"
    PAPER = "paper"


class Method(StrEnum):
    EXACT = "exact"
    MCCORMICK = "mccormick"
    BILINEAR = "bilinear"


class FitMethod(StrEnum):
    ADAPTIVE = "adaptive"
    PAPER = "paper"


States = Annotated[str | None, flag("A postal code, a comma list, or all.", "CODES")]
StartYear = Annotated[int | None, flag("Default: the last year of the history.", "YEAR")]
PatientCost = Annotated[float | None, flag("For one patient for a quarter. Default: 448.", "DOLLARS")]
CatchmentMiles = Annotated[float | None, flag("How far people travel, for the access measures. Default: 30.", "MILES")]


def plan_fields(
    state: States = None,
    start_year: StartYear = None,
    quarters: Annotated[int | None, flag("The horizon. Default: 8.")] = None,
    budget: Annotated[float | None, flag("Dollars a quarter, instead of the data's.", "DOLLARS")] = None,
    new_facilities: Annotated[int | None, flag("How many can open, instead of the data's number.")] = None,
    commit: Annotated[
        list[str] | None,
        flag("New facilities already decided on; may be repeated.", "FIPS=N", "--commit-site", "--commit"),
    ] = None,
    exclude: Annotated[
        list[str] | None, flag("Counties ruled out, as a comma list.", "FIPS", "--exclude-site", "--exclude")
    ] = None,
    rules: Annotated[RuleSet | None, flag("Sets the defaults below, given as practical / paper.")] = None,
    hard_cap: Annotated[bool | None, flag("Never exceed the number of new facilities. On / off.")] = None,
    every_county: Annotated[bool | None, flag("Every county ends with a facility. Off / on.")] = None,
    county_ceiling: Annotated[bool | None, flag("The paper's ceiling on a county's money. Off / on.")] = None,
    ceiling_per_facility: Annotated[float | None, flag("Its d_max. Default: the data's, or 10000.", "DOLLARS")] = None,
    uptake: Annotated[float | None, flag("Most yearly entries as a fraction of need; 0: no limit. 0.5 / 0.")] = None,
    capacity: Annotated[float | None, flag("Most yearly entries for a new facility; 0: no limit. 300 / 0.")] = None,
    min_vulnerable_share: Annotated[
        float | None, flag("Least fraction of new places in the most vulnerable counties; 0: off. Their need / 0.")
    ] = None,
    min_coverage: Annotated[
        float | None, flag("Least fraction of residents with a facility nearby. Default: 0.")
    ] = None,
    median_prescribing: Annotated[bool | None, flag("Use the median for a rate of 0 or none. On / off.")] = None,
    reach: Annotated[
        str | None, flag("Whose need a facility serves. Default: county.", "county|adjacent|MILES")
    ] = None,
    patient_cost: PatientCost = None,
    facility_floor: Annotated[
        float | None, flag("Least for each facility a quarter. Default: 5000.", "DOLLARS")
    ] = None,
    max_cut: Annotated[
        float | None, flag("Largest fall in a county's quarterly money. Default: 10000.", "DOLLARS")
    ] = None,
    spatial: Annotated[bool | None, flag("The paper's spatial formulation. Default: off.")] = None,
    robust: Annotated[bool | None, flag("The paper's robust formulation. Default: off.")] = None,
    weight: Annotated[
        list[str] | None,
        flag("Of deaths, untreated, prescribing, svi, population or over_budget; may be repeated.", "NAME=VALUE"),
    ] = None,
    fit: Annotated[FitMethod | None, flag("How the model is fitted. adaptive / paper.")] = None,
    held: Assignments = None,
    method: Annotated[Method | None, flag("Default: exact.")] = None,
    solver: Solver = None,
    gap: Gap = None,
    time_limit: TimeLimit = None,
    catchment_miles: CatchmentMiles = None,
) -> dict[str, Any]:
    return {
        "states": words(state),
        "start_year": start_year,
        "quarters": quarters,
        "quarterly_dollars": budget,
        "new_facilities": new_facilities,
        "ceiling_per_facility": ceiling_per_facility,
        "committed": {_fips(code): count for code, count in assignments(commit, "--commit-site").items()},
        "excluded": [_fips(code) for code in words(",".join(exclude)) or ()] if exclude else None,
        "rules": {
            "rule_set": enum_value("OPIOID_RULE_SET", rules),
            "hard_facility_cap": hard_cap,
            "facility_in_every_county": every_county,
            "county_ceiling": county_ceiling,
            "uptake": uptake,
            "capacity": capacity,
            "min_vulnerable_share": min_vulnerable_share,
            "min_coverage": min_coverage,
            "median_prescribing_rate": median_prescribing,
            "patient_cost": patient_cost,
            "facility_floor": facility_floor,
            "max_cut": max_cut,
            "spatial": spatial,
            "robust": robust,
            **_reach(reach),
        },
        "weights": assignments(weight, "--weight"),
        "fit_method": enum_value("OPIOID_FIT_METHOD", fit),
        "fixed_rates": assignments(held),
        "method": enum_value("OPIOID_METHOD", method),
        "options": solve_options(solver, gap, time_limit),
        "catchment_miles": catchment_miles,
    }


def _fips(code: str) -> str:
    return code.zfill(5) if len(code) == 4 else code


def _reach(text: str | None) -> dict[str, Any]:
    if text is None:
        return {}
    if text in ("county", "adjacent"):
        return {"reach_adjacent": text == "adjacent"}
    try:
        return {"reach_miles": number(text, "--reach")}
    except InvalidInputError:
        raise InvalidInputError(
            f"--reach takes county, adjacent or a number of miles, not {text!r}.", field="--reach"
        ) from None
