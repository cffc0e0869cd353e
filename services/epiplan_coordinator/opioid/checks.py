"""What opioid specs must obey beyond the rules beside their fields."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from epiplan.errors import InvalidInputError
from epiplan.geography.states import STATE_BY_CODE
from epiplan.runtime.lazy import lazy_module
from epiplan.text.wording import listing
from epiplan.v1.opioid_evaluation_pb2 import OpioidEvaluationSpec
from epiplan.v1.opioid_forecast_pb2 import OpioidBacktestSpec, OpioidForecastSpec, OpioidScenario
from epiplan.v1.opioid_frontier_pb2 import OpioidFrontierSpec
from epiplan.v1.opioid_optimization_pb2 import OPIOID_METHOD_BILINEAR
from epiplan.v1.opioid_plan_pb2 import OpioidPlanSpec
from epiplan.v1.run_pb2 import RunSpec
from epiplan.v1.solver_pb2 import SOLVER_GUROBI
from epiplan_coordinator.opioid.planner import check_decisions
from epiplan_coordinator.runs.checking import require_dataset, within
from epiplan_coordinator.runs.states import require_states

# It loads NumPy, which the process that checks specs has no other use for.
if TYPE_CHECKING:
    from epiplan.studies.opioid import model
else:
    model = lazy_module("epiplan.studies.opioid.model")

_LONGEST_NAME = 60
#: The report's own columns, beside which scenarios stand.
_RESERVED_NAMES = ("baseline", "recorded", "year")


def opioid_plan(spec: OpioidPlanSpec, run: RunSpec) -> None:
    check_decisions(spec, require_states(spec.states) or list(STATE_BY_CODE))
    _require_rates(spec.fixed_rates)
    if spec.method == OPIOID_METHOD_BILINEAR and spec.options.solver != SOLVER_GUROBI:
        message = "HiGHS cannot solve the bilinear program. Add --solver gurobi, or use --method exact,"
        raise InvalidInputError(f"{message} which finds the same optimum.", field="options.solver")
    require_dataset(run)


def opioid_frontier(spec: OpioidFrontierSpec, run: RunSpec) -> None:
    with within("plan"):
        opioid_plan(spec.plan, run)


def opioid_forecast(spec: OpioidForecastSpec, run: RunSpec) -> None:
    require_states(spec.states)
    _require_rates(spec.fixed_rates)
    _require_scenarios(spec.scenarios)
    require_dataset(run)


def states_and_data(spec: OpioidEvaluationSpec | OpioidBacktestSpec, run: RunSpec) -> None:
    require_states(spec.states)
    require_dataset(run)


def _require_rates(rates: Mapping[str, float]) -> None:
    for name, value in sorted(rates.items()):
        model.require_rate(name, value, f"fixed_rates[{name}]")


def _require_scenarios(scenarios: Sequence[OpioidScenario]) -> None:
    taken = set(_RESERVED_NAMES)
    for index, scenario in enumerate(scenarios):
        name, field = scenario.name.strip().casefold(), f"scenarios[{index}]"
        if not 0 < len(name) <= _LONGEST_NAME or name in taken:
            raise InvalidInputError(
                f"A scenario needs a name of its own, of 1 to {_LONGEST_NAME} characters and other than "
                f"{listing(_RESERVED_NAMES)}; not {scenario.name!r}.",
                field=f"{field}.name",
            )
        taken.add(name)
        for number, change in enumerate(scenario.changes):
            kind, place = change.WhichOneof("change"), f"{field}.changes[{number}]"
            if kind is None:
                raise InvalidInputError(f"The change of {change.rate} needs a factor or a value.", field=place)
            model.require_rate(change.rate, getattr(change, kind), f"{place}.rate")
