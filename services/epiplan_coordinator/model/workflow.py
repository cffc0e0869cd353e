"""Fits a declared model, then simulates and analyses it or plans with it."""

from typing import Any

from epiplan.errors import NotSolvedError
from epiplan.models.fits import values_of
from epiplan.runtime.concurrency import together
from epiplan.stored.v1.model_pb2 import FilledModel, FillModelRequest
from epiplan.text.wording import some
from epiplan.v1 import model_pb2 as pb
from epiplan.v1.dataset_pb2 import DATASET_KIND_OBSERVATIONS
from epiplan.v1.model_plan_pb2 import ModelPlan, ModelPlanResult, ModelPlanSpec, OptimizeModelRequest
from epiplan.wire.messages import optional
from epiplan_coordinator.model.mat_sweeps import paper_sweeps
from epiplan_coordinator.runs.workflow import Workflow


async def model_analysis(spec: pb.ModelAnalysisSpec, run: Workflow) -> None:
    result = pb.ModelAnalysisResult(spec=spec)
    model = await _with_data(result, run, optional(spec, "backtest"))
    values = dict(spec.parameters) | values_of(result.fit)
    is_mat, at_time = spec.model.builtin == "mat", optional(spec, "at_time")

    async def forecast(request: Any, into: Any, doing: str) -> None:
        into.CopyFrom(await run.whole.call("forecasting", request, type(into), doing))

    async def find_equilibrium() -> None:
        try:
            request = pb.FindEquilibriumRequest(model=model, parameters=values)
            await forecast(request, result.equilibrium, "finding the equilibrium")
        except NotSolvedError as error:
            result.warnings.append(str(error))

    # Alone and first, so that a faulty model is reported once, and in the same words every time.
    simulation = pb.SimulateModelRequest(
        model=model,
        parameters=spec.parameters,
        fit=optional(result, "fit"),
        end_time=optional(spec, "end_time"),
        step=optional(spec, "step"),
        scenarios=spec.scenarios,
    )
    await forecast(simulation, result.trajectory, "simulating")

    analyses = [find_equilibrium()] if spec.equilibrium or is_mat else []
    if sweeps := [*(paper_sweeps(values) if is_mat else ()), *spec.sweeps]:
        sweeping = pb.SweepModelRequest(model=model, parameters=values, sweeps=sweeps, at_time=at_time)
        analyses.append(forecast(sweeping, result.sweeps, "sweeping parameters"))
    if spec.HasField("sobol") or is_mat:
        # The paper's analysis varies every rate, so one result serves whatever rates a run sets.
        fixed = {} if is_mat and not spec.sobol.ranges else values
        sobol = pb.AnalyzeSensitivityRequest(model=model, parameters=fixed, options=spec.sobol, at_time=at_time)
        analyses.append(forecast(sobol, result.sensitivity, "computing Sobol indices"))
    await together(analyses)

    await run.whole.publish(result)


async def model_plan(spec: ModelPlanSpec, run: Workflow) -> None:
    result = ModelPlanResult(spec=spec)
    model = await _with_data(result, run)
    request = OptimizeModelRequest(
        model=model, parameters=spec.parameters, fit=optional(result, "fit"), options=spec.options
    )
    result.plan.CopyFrom(await run.whole.call("optimization", request, ModelPlan, "planning"))
    if not run.uploaded and (unfitted := _to_fit(spec)):
        result.warnings.append(f"Without --data, {some(unfitted)} kept the starting values of a fit.")
    await run.whole.publish(result)


def _to_fit(spec: pb.ModelAnalysisSpec | ModelPlanSpec) -> list[str]:
    return [one.name for one in spec.model.parameters if one.fitted and one.name not in spec.parameters]


async def _with_data(
    result: pb.ModelAnalysisResult | ModelPlanResult, run: Workflow, backtest: pb.ModelBacktestOptions | None = None
) -> pb.Model:
    """Puts the dataset and the fit in the result, and returns the model with its tables filled."""
    spec, model = result.spec, result.spec.model
    if not run.uploaded:
        return model
    result.dataset.CopyFrom(run.dataset(DATASET_KIND_OBSERVATIONS))
    table = result.dataset.tables["observations"]
    if model.tables:
        filling = FillModelRequest(model=model, observations=table)
        filled = await run.whole.call("coordinator", filling, FilledModel, "reading the tables")
        model = filled.model
        if not (filled.has_observations or _to_fit(spec) or backtest or spec.likelihood):
            return model
    request = pb.FitModelRequest(
        model=spec.model, parameters=spec.parameters, observations=table, likelihood=spec.likelihood, backtest=backtest
    )
    result.fit.CopyFrom(await run.whole.call("fitting", request, pb.ModelFit, "fitting"))
    return model
