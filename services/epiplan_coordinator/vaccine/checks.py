"""What a vaccination spec must obey beyond the rules beside its fields."""

from epiplan.errors import InvalidInputError
from epiplan.v1.outbreak_pb2 import OUTBREAK_TARGET_ADMISSIONS
from epiplan.v1.run_pb2 import RunSpec
from epiplan.v1.vaccine_data_pb2 import VACCINE_PROFILE_TABLE2
from epiplan.v1.vaccine_fit_pb2 import VACCINE_FIT_METHOD_CASE_LED
from epiplan.v1.vaccine_optimization_pb2 import (
    VACCINE_METHOD_COORDINATE_DESCENT,
    VACCINE_PLAN_KIND_PROPOSED,
    VACCINE_PLAN_KIND_UNSPECIFIED,
)
from epiplan.v1.vaccine_pb2 import VaccinePlanSpec
from epiplan_coordinator.runs.checking import require_dataset, require_date


def vaccine_plan(spec: VaccinePlanSpec, run: RunSpec) -> None:
    require_date(spec.start_date, "start_date")
    proposed = not spec.plans or {VACCINE_PLAN_KIND_UNSPECIFIED, VACCINE_PLAN_KIND_PROPOSED} & set(spec.plans)
    if spec.robustness and not proposed:
        raise InvalidInputError("Robustness is measured for the proposed plan: add it to the plans.", field="plans")
    if spec.fit_method:
        is_case_led(spec, has_parameters=False)
    require_dataset(run)


def is_case_led(spec: VaccinePlanSpec, has_parameters: bool) -> bool:
    """An option that only one of the two forecasts has asks for that one."""
    for_delphi = _given(
        {
            "profile": spec.profile == VACCINE_PROFILE_TABLE2,
            "disease": spec.disease.ListFields(),
            "weights": spec.weights.ListFields(),
            "mortality_method": spec.mortality_method,
            "method": spec.method == VACCINE_METHOD_COORDINATE_DESCENT,
            "effect.blocks_transmission": spec.effect.blocks_transmission,
            "effect.infection_by_class": spec.effect.infection_by_class,
            "effect.leak": spec.effect.leak,
        }
    )
    for_cases = _given(
        {"target": spec.target == OUTBREAK_TARGET_ADMISSIONS, "rules.min_share": spec.rules.HasField("min_share")}
    )
    if spec.fit_method:
        case_led = spec.fit_method == VACCINE_FIT_METHOD_CASE_LED
    else:
        case_led = bool(for_cases) or not (has_parameters or for_delphi)
    if misplaced := for_delphi if case_led else for_cases:
        needed = "DELPHI (--fit fresh or supplied)" if case_led else "the case-led forecast (--fit case-led)"
        raise InvalidInputError(f"This value of {misplaced[0]} applies only to {needed}.", field=misplaced[0])
    return case_led


def _given(options: dict[str, object]) -> list[str]:
    return [name for name, value in options.items() if value]
