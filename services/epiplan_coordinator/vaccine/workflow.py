"""Takes a vaccination study through the services. Each plan is a job of its own."""

from collections.abc import Iterator
from contextlib import contextmanager

from epiplan.errors import InvalidInputError, NotSolvedError
from epiplan.outbreaks.exchange import target_name
from epiplan.outbreaks.record import whole_weeks
from epiplan.runtime.concurrency import together
from epiplan.studies.vaccine.options import BY_RULE, DEFAULT_DAYS, case_led_rules, completed, plan_name
from epiplan.text.wording import count, whole
from epiplan.v1 import vaccine_fit_pb2 as fitting
from epiplan.v1 import vaccine_forecast_pb2 as forecasting
from epiplan.v1 import vaccine_optimization_pb2 as optimization
from epiplan.v1.dataset_pb2 import DATASET_KIND_VACCINE
from epiplan.v1.vaccine_data_pb2 import (
    VACCINE_PROFILE_DEFAULT,
    VACCINE_PROFILE_TABLE2,
    PrepareVaccineRequest,
    VaccineInputs,
)
from epiplan.v1.vaccine_equity_pb2 import EvaluateVaccineRequest, VaccineEquity
from epiplan.v1.vaccine_pb2 import VaccineAssessment, VaccinePlanResult, VaccinePlanSpec
from epiplan.wire.messages import optional
from epiplan_coordinator.outbreak import jobs
from epiplan_coordinator.runs.workflow import Part, Workflow
from epiplan_coordinator.vaccine.checks import is_case_led
from epiplan_coordinator.vaccine.jobs import plan_and_simulate
from epiplan_coordinator.vaccine.kinds import CASES, FULL, LOCATIONS, PER_HEAD, POPULATION, PROPOSED, TOP_CITIES
from epiplan_coordinator.vaccine.robustness import assess_robustness

_DEFAULT_PLANS = (TOP_CITIES, POPULATION, CASES, PROPOSED)
_TABLE2_DAYS = 88
#: The report leads with the last.
_ORDER = (TOP_CITIES, POPULATION, CASES, PER_HEAD, LOCATIONS, FULL, PROPOSED)
#: Less than this rounds to nobody.
_FEWEST_SAVED = 0.5


async def vaccine_plan(spec: VaccinePlanSpec, run: Workflow) -> None:
    part, kinds = run.whole, _kinds(spec)
    previous = await part.previous_result(VaccinePlanResult)
    result = await _forecast(spec, part)
    base = _base_request(spec, result)
    if previous and not spec.rules.HasField("sites"):
        base.rules.sites = previous.assessments[-1].plan.rules.sites
    every = list(dict.fromkeys([*kinds, PER_HEAD]))
    assessments: dict[optimization.VaccinePlanKind, VaccineAssessment] = {}

    async def assess(kind: optimization.VaccinePlanKind) -> None:
        assessments[kind] = await plan_and_simulate(part, base, kind, _kept_sites(previous, kind))

    await together([*map(assess, every), _add_outbreak(part, result)])
    _require_effect(assessments[kinds[-1]], result)
    comparing = _add_gain(part, result, assessments[kinds[-1]].plan, assessments[PER_HEAD].plan)
    await together([comparing, *(_add_equity(part, result.inputs, kind, assessments) for kind in every)])
    result.per_head.CopyFrom(assessments[PER_HEAD])
    if result.forecast.target and PER_HEAD not in kinds:
        kinds.insert(-1, PER_HEAD)
    result.assessments.extend(assessments[kind] for kind in kinds)
    if spec.robustness:
        result.robustness.CopyFrom(await assess_robustness(part, base, assessments[PROPOSED], assessments[TOP_CITIES]))
    if previous:
        result.previous.start_date, result.previous.days = previous.inputs.start_date, previous.forecast.days
        result.previous.assessment.CopyFrom(_counterpart(previous, kinds[-1]))
    await part.publish(result)


def _kinds(spec: VaccinePlanSpec) -> list[optimization.VaccinePlanKind]:
    return sorted({TOP_CITIES, *(kind or PROPOSED for kind in spec.plans or _DEFAULT_PLANS)}, key=_ORDER.index)


async def _forecast(spec: VaccinePlanSpec, part: Part) -> VaccinePlanResult:
    profile, disease = spec.profile or VACCINE_PROFILE_DEFAULT, completed(spec.disease, "disease")
    days = optional(spec, "days", _TABLE2_DAYS if profile == VACCINE_PROFILE_TABLE2 else DEFAULT_DAYS)
    prepare = PrepareVaccineRequest(
        dataset=part.run.dataset(DATASET_KIND_VACCINE),
        start_date=spec.start_date,
        profile=profile,
        excluded_classes=spec.excluded_classes,
    )
    inputs = await part.call("ingestion", prepare, VaccineInputs, "checking the data")
    if is_case_led(spec, inputs.has_parameters):
        fit = fitting.VaccineFit(method=fitting.VACCINE_FIT_METHOD_CASE_LED)
        mortality = fitting.MortalityEstimate(days=days)
    else:
        to_fit = fitting.FitVaccineRequest(inputs=inputs, method=spec.fit_method, disease=disease)
        fit = await part.call("fitting", to_fit, fitting.VaccineFit, "fitting DELPHI")
        rates = fitting.EstimateMortalityRequest(inputs=inputs, fit=fit, method=spec.mortality_method, days=days)
        mortality = await part.call("fitting", rates, fitting.MortalityEstimate, "estimating mortality")
    to_forecast = forecasting.ForecastVaccineRequest(inputs=inputs, fit=fit, mortality=mortality, target=spec.target)
    forecast = await part.call("forecasting", to_forecast, forecasting.VaccineForecast, "forecasting")
    return VaccinePlanResult(profile=profile, inputs=inputs, fit=fit, mortality=mortality, forecast=forecast)


def _base_request(spec: VaccinePlanSpec, result: VaccinePlanResult) -> optimization.OptimizeVaccineRequest:
    effect = completed(spec.effect, "effect")
    effect.leak |= spec.profile == VACCINE_PROFILE_TABLE2
    if effect.infection_by_class and not result.inputs.has_relative_infection:
        raise InvalidInputError("The data has no table of infection by class.", field="effect.infection_by_class")
    return optimization.OptimizeVaccineRequest(
        inputs=result.inputs,
        forecast=result.forecast,
        effect=effect,
        rules=case_led_rules(spec.rules) if result.forecast.target else completed(spec.rules, "rules"),
        weights=completed(spec.weights, "weights"),
        method=spec.method,
        options=spec.options,
    )


def _require_effect(lead: VaccineAssessment, result: VaccinePlanResult) -> None:
    if lead.outcome.lives_saved >= _FEWEST_SAVED:
        return
    if lead.outcome.doses < 1:
        raise NotSolvedError("Nobody is left to vaccinate: every class has had a dose, or is excluded.", field="data")
    outcomes = target_name(result.forecast.target) or "deaths"
    raise NotSolvedError(
        f"The forecast has {count(lead.outcome.deaths, outcomes[:-1])} in the campaign, and "
        f"{whole(lead.outcome.doses)} doses would prevent none, so there is nothing to choose between plans. Where "
        "deaths are few, add hospital admissions to the table cases. Otherwise raise --doses-per-day or --days.",
        field="data",
    )


async def _add_outbreak(part: Part, result: VaccinePlanResult) -> None:
    """A plan on DELPHI is also tried on the case-led forecast, which has done better against the record."""
    weeks = whole_weeks(result.forecast.days)
    with _optional_on_delphi(result):
        result.outbreak.CopyFrom(await jobs.forecast(part, result.inputs.record, weeks, result.forecast.target))


async def _add_gain(
    part: Part, result: VaccinePlanResult, lead: optimization.VaccinePlan, per_head: optimization.VaccinePlan
) -> None:
    if not result.HasField("outbreak"):
        return
    compare = forecasting.CompareVaccineRequest(
        inputs=result.inputs,
        target=result.forecast.target,
        days=result.forecast.days,
        effect=lead.effect,
        doses=lead.doses,
        baseline_doses=per_head.doses,
    )
    with _optional_on_delphi(result):
        result.gain.CopyFrom(await part.call("forecasting", compare, forecasting.VaccineGain, "comparing the plans"))


@contextmanager
def _optional_on_delphi(result: VaccinePlanResult) -> Iterator[None]:
    try:
        yield
    except (InvalidInputError, NotSolvedError) as error:
        if result.forecast.target:
            raise
        result.fit.warnings.append(f"The plan could not be tried on the case-led forecast. {error}")


def _counterpart(previous: VaccinePlanResult, kind: optimization.VaccinePlanKind) -> VaccineAssessment:
    return next((one for one in previous.assessments if one.plan.kind == kind), previous.assessments[-1])


def _kept_sites(
    previous: VaccinePlanResult | None, kind: optimization.VaccinePlanKind
) -> list[optimization.VaccineSite]:
    return list(_counterpart(previous, kind).plan.sites) if previous and plan_name(kind) not in BY_RULE else []


async def _add_equity(
    part: Part,
    inputs: VaccineInputs,
    kind: optimization.VaccinePlanKind,
    assessments: dict[optimization.VaccinePlanKind, VaccineAssessment],
) -> None:
    request = EvaluateVaccineRequest(
        inputs=inputs,
        sites=assessments[kind].plan.sites,
        shared_sites=assessments[kind].plan.HasField("catchments"),
        outcome=assessments[kind].outcome,
        baseline=assessments[TOP_CITIES].outcome,
        unconstrained=assessments[FULL].outcome if kind == PROPOSED and FULL in assessments else None,
    )
    assessments[kind].equity.CopyFrom(await part.call("equity", request, VaccineEquity, "measuring equity"))
