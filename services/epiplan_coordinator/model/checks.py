"""What an analysis or a plan of a declared model must obey beyond the rules beside its fields."""

from collections.abc import Sequence

from epiplan.errors import InvalidInputError
from epiplan.models.declaration import Model
from epiplan.models.faults import choices
from epiplan.models.fits import COUNT_LIKELIHOODS
from epiplan.models.scenarios import scenarios_of
from epiplan.studies.model.builtin import load_model, written_out
from epiplan.studies.model.plans import plan_inputs
from epiplan.v1.model_pb2 import ModelAnalysisSpec, ParameterRange
from epiplan.v1.model_plan_pb2 import ModelPlanSpec
from epiplan.v1.run_pb2 import RunSpec
from epiplan.wire.messages import optional


def model_analysis(spec: ModelAnalysisSpec, run: RunSpec) -> None:
    model = load_model(spec.model).with_values(spec.parameters)
    _require_data(model, spec.likelihood in COUNT_LIKELIHOODS or spec.HasField("backtest"), run)
    scenarios_of(model, spec.scenarios, "scenarios", [one.name for one in written_out(spec.model).scenarios])
    end = optional(spec, "end_time", optional(written_out(spec.model), "end_time"))
    if end is None and not run.dataset:
        raise InvalidInputError("Give the model an end_time, or say how far to run with --until.", field="end_time")
    if end is not None and end <= model.start_time:
        raise InvalidInputError(f"The end time must lie after the start, {model.start_time:g}.", field="end_time")
    if spec.model.builtin == "mat" and spec.HasField("at_time"):
        raise InvalidInputError("The MAT study reads its outputs at equilibrium, not at a time.", field="at_time")
    for index, sweep in enumerate(spec.sweeps):
        _require_ranges(model, sweep.ranges, f"sweeps[{index}].ranges")
    _require_ranges(model, spec.sobol.ranges, "sobol.ranges")
    if any(one.start >= one.end for one in spec.sobol.ranges):
        raise InvalidInputError("The Sobol analysis needs ranges that end above their start.", field="sobol.ranges")
    if spec.sobol.output and spec.sobol.output not in model.outputs:
        message = f"The Sobol analysis needs one of the outputs {choices(model.outputs)}."
        raise InvalidInputError(message, field="sobol.output")


def model_plan(spec: ModelPlanSpec, run: RunSpec) -> None:
    _require_data(plan_inputs(spec.model, spec.parameters, spec.options)[0], spec.likelihood in COUNT_LIKELIHOODS, run)


def _require_data(model: Model, asks_for_a_fit: bool, run: RunSpec) -> None:
    if not run.dataset:
        model.require_tables()
        if asks_for_a_fit:
            raise InvalidInputError("A fit needs observations: give --data or --dataset.", field="spec.dataset")


def _require_ranges(model: Model, ranges: Sequence[ParameterRange], field: str) -> None:
    if len({one.parameter for one in ranges}) < len(ranges):
        raise InvalidInputError("Give each parameter one range.", field=field)
    for index, one in enumerate(ranges):
        for value in (one.start, one.end):
            model.with_values({one.parameter: value}, f"{field}[{index}]")
