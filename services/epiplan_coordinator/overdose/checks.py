"""The faults of an overdose spec that show without the data."""

from epiplan.errors import InvalidInputError
from epiplan.geography.states import STATE_BY_CODE, STATE_BY_FIPS
from epiplan.studies.overdose.options import check_options
from epiplan.v1.overdose_pb2 import OverdoseBacktestSpec, OverdoseEvaluationSpec, OverdosePlanSpec
from epiplan.v1.run_pb2 import RunSpec
from epiplan_coordinator.runs.checking import require_dataset, within
from epiplan_coordinator.runs.states import require_states


def overdose_plan(spec: OverdosePlanSpec, run: RunSpec) -> None:
    _check_options(spec)
    if not spec.WhichOneof("money"):
        raise InvalidInputError("A plan needs --budget or --budget-per-resident.", field="budget")
    require_dataset(run)


def overdose_evaluation(spec: OverdoseEvaluationSpec, run: RunSpec) -> None:
    with within("plan"):
        _check_options(spec.plan)
    require_dataset(run)


def overdose_backtest(spec: OverdoseBacktestSpec, run: RunSpec) -> None:
    with within("plan"):
        _check_options(spec.plan)
    if spec.origins and spec.plan.HasField("start_year"):
        raise InvalidInputError("Give --origins or --start-year, not both.", field="origins")
    require_dataset(run)


def _check_options(spec: OverdosePlanSpec) -> None:
    states, rules = require_states(spec.states) or list(STATE_BY_CODE), spec.rules
    check_options(spec.parameters, spec.interventions, rules)
    for field in ("state_deaths", "naloxone_kits"):
        if spec.HasField(field) and spec.states and len(states) > 1:
            raise InvalidInputError(f"{field} is one state's figure, so plan one state with it.", field=field)
    for field in ("earmarks", "committed_sites", "excluded_sites"):
        for name in getattr(rules, field):
            if is_fips(name) and (name[:2] not in STATE_BY_FIPS or STATE_BY_FIPS[name[:2]].code not in states):
                raise InvalidInputError(f"{name} is not a county of the states being planned.", field=f"rules.{field}")


def is_fips(name: str) -> bool:
    return len(name) == 5 and name.isdecimal()
