"""A run's model: the example, the spec's own regions, or a fit to its dataset."""

from collections.abc import Sequence
from copy import deepcopy

from epiplan.errors import InvalidInputError
from epiplan.studies.ventilator import arkansas
from epiplan.studies.ventilator.epidemic import given_rates
from epiplan.studies.ventilator.stages import DEFAULT_PROBABILITIES, check_horizon, check_tree, evenly_spaced, spanning
from epiplan.studies.ventilator.sveihr import CARE_RATES
from epiplan.v1 import ventilator_pb2 as pb
from epiplan.v1.dataset_pb2 import DATASET_KIND_VENTILATOR
from epiplan.v1.ventilator_fit_pb2 import (
    VENTILATOR_FIT_METHOD_CASE_LED,
    VENTILATOR_FIT_METHOD_SVEIHR,
    FitVentilatorRequest,
    HesitancyTrend,
    VentilatorFit,
    VentilatorFitOptions,
)
from epiplan.v1.ventilator_model_pb2 import SveihrRates, VentilatorModel, VentilatorRegion
from epiplan.wire.messages import optional
from epiplan_coordinator.runs.workflow import Workflow

DEFAULT_STAGE_WEEKS = 4
#: Of a case-led plan. Three branches then make 27 scenarios.
_BRANCHING_STAGES = 3


async def start_result(
    spec: pb.VentilatorPlanSpec, run: Workflow, previous: pb.VentilatorPlanResult | None
) -> pb.VentilatorPlanResult:
    """A result with its supply and its model."""
    result = pb.VentilatorPlanResult(supply=spec.supply or arkansas.SUPPLY, example=spec.example)
    stages, stage_weeks = len(result.supply), optional(spec, "stage_weeks", DEFAULT_STAGE_WEEKS)
    check_horizon(stages, stage_weeks)
    check_source(spec, run.uploaded is not None, stages)
    if not spec.supply and not spec.example:
        result.warnings.append("No supply was given, so the plan uses the paper's: 100, 150, 200, 250 and 300.")
    regions: Sequence[VentilatorRegion] = spec.regions
    trends: Sequence[HesitancyTrend] = ()
    if spec.example:
        regions, trends = arkansas.regions(), arkansas.trends(stages)
    elif not spec.regions:
        dataset = run.dataset(DATASET_KIND_VENTILATOR)
        request = FitVentilatorRequest(
            tables=dataset.tables,
            options=_with_method(spec),
            rates=_held_in_the_past(spec.rates),
            stages=1 if spec.steps else stages,
            stage_weeks=stage_weeks,
            previous_regions={f: r.name for r in previous.fit.regions for f in r.counties} if previous else None,
        )
        fit = await run.whole.call("fitting", request, VentilatorFit, "calibrating the model")
        result.MergeFrom(pb.VentilatorPlanResult(fit=fit, warnings=dataset.warnings))
        regions, trends = fit.regions, fit.trends
    chances = spec.branch_probabilities or DEFAULT_PROBABILITIES
    opening, steps = None, list(spec.steps) or [evenly_spaced(trend.mean, trend.spread, chances) for trend in trends]
    if result.fit.demand_spreads:
        opening, *steps = spanning(result.fit, chances, _BRANCHING_STAGES)
    final = spec.count_final_patients or (result.HasField("fit") and not spec.ignore_final_patients)
    result.model.CopyFrom(
        VentilatorModel(
            regions=regions, stage_weeks=stage_weeks, steps=steps, opening=opening, count_final_patients=final
        )
    )
    for region in result.model.regions:
        region.rates.MergeFrom(spec.rates)
    check_tree(result.model)
    return result


def is_case_led(spec: pb.VentilatorPlanSpec) -> bool:
    """For a dataset. Branches of hesitancy, or a rate of spread or of severity, ask for the SVEIHR model."""
    rates = [f"rates.{name}" for name in given_rates(spec.rates) if name not in CARE_RATES]
    own = ["steps", *rates] if spec.steps else rates
    if own and spec.fit.method == VENTILATOR_FIT_METHOD_CASE_LED:
        raise InvalidInputError(f"{own[0]} applies only to the SVEIHR model (--fit sveihr).", field=own[0])
    return not own and spec.fit.method != VENTILATOR_FIT_METHOD_SVEIHR


def _with_method(spec: pb.VentilatorPlanSpec) -> VentilatorFitOptions:
    options = deepcopy(spec.fit)
    options.method = VENTILATOR_FIT_METHOD_CASE_LED if is_case_led(spec) else VENTILATOR_FIT_METHOD_SVEIHR
    return options


def _held_in_the_past(rates: SveihrRates) -> SveihrRates:
    """beta and rho change over time, so a value for either is a scenario for the plan's own weeks."""
    held = deepcopy(rates)
    held.ClearField("beta")
    held.ClearField("rho")
    return held


def check_source(spec: pb.VentilatorPlanSpec, has_data: bool, stages: int) -> None:
    if sum(map(bool, (spec.example, spec.regions, has_data))) != 1:
        message = "Give just one of --data, --dataset, --example arkansas, and a spec file with regions."
        raise InvalidInputError(message, field="example")
    if spec.fit.ListFields() and not has_data:
        raise InvalidInputError("A start date, fitted weeks and a number of regions apply only to data.", field="fit")
    if (spec.steps or spec.regions) and len(spec.steps) != stages - 1:
        message = f"A supply of {stages} stages needs {stages - 1} steps of hesitancy, not {len(spec.steps)}."
        raise InvalidInputError(message, field="steps")
    if spec.count_final_patients and spec.ignore_final_patients:
        raise InvalidInputError("Count the final patients or ignore them, not both.", field="ignore_final_patients")
    if spec.steps and spec.branch_probabilities:
        raise InvalidInputError("Give steps or branch probabilities, not both.", field="branch_probabilities")
