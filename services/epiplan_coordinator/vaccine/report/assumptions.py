"""How a vaccination study's plans were made, in sentences."""

from epiplan.outbreaks.exchange import target_name
from epiplan.studies.vaccine.burden import LAG_DAYS, TRUST
from epiplan.studies.vaccine.options import plan_name
from epiplan.text.wording import listing, percent
from epiplan.v1 import vaccine_fit_pb2 as fitting
from epiplan.v1.vaccine_optimization_pb2 import VaccinePlan
from epiplan.v1.vaccine_pb2 import VaccinePlanResult
from epiplan_coordinator.outbreak.forecast import METHOD
from epiplan_coordinator.vaccine.kinds import PROPOSED

_PLANS = {
    "top-cities": "The most populous candidates; equal doses at each site",
    "population": "Sites in proportion to population; equal doses at each site",
    "cases": "Sites in proportion to recent cases; equal doses at each site",
    "per-head": "Doses in proportion to population",
    "locations": "The best number of sites in each region; equal doses at each site",
    "full": "The best doses, without fairness rules",
    "proposed": "The best doses under the fairness rules, and sites for them",
}
_FITS = {
    fitting.VACCINE_FIT_METHOD_SUPPLIED: "the dataset's parameters",
    fitting.VACCINE_FIT_METHOD_FRESH: "parameters fitted to cases and deaths",
}
_MORTALITY = {
    fitting.MORTALITY_METHOD_SUPPLIED: "comes from the dataset",
    fitting.MORTALITY_METHOD_CLOSED_FORM: "is each region's, spread in the ratios of the classes' fatality",
    fitting.MORTALITY_METHOD_CALIBRATED: "is calibrated by the paper's equations 40 to 48",
}


def describe_plan(plan: VaccinePlan) -> str:
    if plan.HasField("catchments") and plan_name(plan.kind) == "locations":
        return "Sites near the outcomes that are forecast; equal doses at each site"
    return _PLANS[plan_name(plan.kind)] + (" (site counts from the dataset)" if plan.supplied_counts else "")


def assumptions(result: VaccinePlanResult) -> list[str]:
    plan = result.assessments[-1].plan
    effect, rules = plan.effect, plan.rules
    if result.forecast.target:
        return [*_case_led(result), *_exceptions(result)]
    spread = "neither catch nor spread" if effect.blocks_transmission else "still catch and spread"
    lines = [
        f"The epidemic follows DELPHI (Bertsimas and others, 2022), with {_FITS[result.fit.method]} from "
        f"{result.fit.origin_date} on. Regions do not infect each other, and nobody is infected twice.",
        f"Mortality by risk class {_MORTALITY[result.mortality.method]}. Deaths are the detected ones, with those of "
        "people who are bound to die when the campaign ends.",
        f"One dose is a full course. It protects {percent(effect.efficacy)} of people from death at once, and they "
        f"{spread} the infection.",
        "Everyone who is offered a dose takes it, however far the site is, and doses go only to people who have "
        "never been infected. Both overstate the lives that every plan saves.",
        "Distances are as the crow flies, to the nearest site in a person's own region.",
    ]
    if effect.infection_by_class:
        lines.append("Risk classes are infected at the dataset's relative rates.")
    if effect.leak:
        lines.append(
            "Unprotected people whom a protected person infects vanish from the model, as in the authors' code."
        )
    lines += _exceptions(result)
    if plan.kind == PROPOSED:
        lines += [
            f"Fairness: a region's sites are within {rules.max_site_deviation:g} of its population's share; a site's "
            f"doses are within a factor of {1 + rules.max_site_imbalance:g} of an equal share; and a region's share of "
            f"the doses exceeds its population's by at most {100 * rules.max_excess_share:g} percentage points. "
            f"A site's doses change by at most {percent(rules.max_daily_change)} a day.",
            f"The plan minimises deaths, plus {plan.weights.infected:g} for each unprotected person still infected at "
            f"the end, plus {1e6 * plan.weights.distance:g} for each million person-kilometres to the nearest site.",
        ]
    return lines


def _exceptions(result: VaccinePlanResult) -> list[str]:
    excluded = [one.name for one in result.inputs.risk_classes if not one.eligible]
    fixed = len(result.assessments[-1].plan.rules.open_sites)
    lines = [f"No doses go to {listing(excluded)}."] if excluded else []
    return [*lines, f"{fixed:,} of the sites were fixed beforehand."] if fixed else lines


def _case_led(result: VaccinePlanResult) -> list[str]:
    plan, target = result.assessments[-1].plan, target_name(result.forecast.target)
    rules, by_admissions = plan.rules, any(one.admission_rate for one in result.inputs.risk_classes)
    where = "in any region" if plan.HasField("catchments") else "in a person's own region"
    lines = [
        *METHOD,
        f"Regions that are hit hard now seldom stay so. So {percent(1 - TRUST)} of the forecast {target} are spread "
        "over the regions by their people at risk before plans are made and compared.",
        f"One dose is a full course. It prevents {percent(plan.effect.efficacy)} of a person's chance of being among "
        f"the {target} from {LAG_DAYS[target]} days later until {LAG_DAYS[target]} days after the campaign. It does "
        "not slow the spread.",
        "Everyone who is offered a dose takes it, however far the site is, and a site has no limit of its own. "
        f"Distances are as the crow flies, to the nearest site {where}.",
    ]
    if target == "admissions" and not by_admissions:
        lines.append("The table outcomes has no admissions, so they are taken to differ by class as deaths do.")
    if plan.kind == PROPOSED:
        lines.append(
            f"Fairness: a region gets at least {percent(rules.min_share)} of its share per head, unless that would go "
            f"to the class at least risk, and at most {100 * rules.max_excess_share:g} percentage points more than "
            "its share. The class at the highest risk is finished everywhere if the supply allows. A region's doses "
            f"change once a week, by at most {percent(rules.max_daily_change)}."
        )
    return lines
