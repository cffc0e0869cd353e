"""Which function serves which request in the coordinator service."""

from typing import TYPE_CHECKING

from epiplan.runtime.api.calls import answers
from epiplan.runtime.hosting.declaration import Context, Parts, Service
from epiplan.runtime.lazy import lazy_module
from epiplan.runtime.work.task import Tasks, serves
from epiplan.stored.v1.model_pb2 import FillModelRequest
from epiplan.v1 import admin_pb2, coordinator_pb2, schedule_pb2
from epiplan.v1.comparison_pb2 import GetRunComparisonRequest
from epiplan.v1.model_pb2 import ModelAnalysisResult, ModelAnalysisSpec
from epiplan.v1.model_plan_pb2 import ModelPlanResult, ModelPlanSpec
from epiplan.v1.opioid_evaluation_pb2 import OpioidEvaluationResult, OpioidEvaluationSpec
from epiplan.v1.opioid_forecast_pb2 import (
    OpioidBacktestResult,
    OpioidBacktestSpec,
    OpioidForecastResult,
    OpioidForecastSpec,
    OpioidForecastSummary,
)
from epiplan.v1.opioid_frontier_pb2 import OpioidFrontierResult, OpioidFrontierSpec
from epiplan.v1.opioid_plan_pb2 import OpioidPlanResult, OpioidPlanSpec, OpioidPlanSummary
from epiplan.v1.overdose_pb2 import (
    OverdoseBacktestResult,
    OverdoseBacktestSpec,
    OverdoseEvaluationResult,
    OverdoseEvaluationSpec,
    OverdosePlanResult,
    OverdosePlanSpec,
    OverdosePlanSummary,
)
from epiplan.v1.vaccine_pb2 import VaccinePlanResult, VaccinePlanSpec
from epiplan.v1.vaccine_replay_pb2 import (
    VaccineBacktestResult,
    VaccineBacktestSpec,
    VaccineForecastResult,
    VaccineForecastSpec,
)
from epiplan.v1.ventilator_pb2 import VentilatorPlanResult, VentilatorPlanSpec
from epiplan.v1.ventilator_replay_pb2 import (
    VentilatorBacktestResult,
    VentilatorBacktestSpec,
    VentilatorForecastResult,
    VentilatorForecastSpec,
)
from epiplan_coordinator.runs.outcome import Outcomes, compares
from epiplan_coordinator.runs.table import Checks, Workflows, checks, runs

if TYPE_CHECKING:
    from epiplan_coordinator import startup
    from epiplan_coordinator.model import checks as model_checks
    from epiplan_coordinator.model import outcome as model_outcome
    from epiplan_coordinator.model import tasks as model
    from epiplan_coordinator.model import workflow as model_workflow
    from epiplan_coordinator.opioid import checks as opioid_checks
    from epiplan_coordinator.opioid import outcome as opioid_outcome
    from epiplan_coordinator.opioid import tasks as opioid
    from epiplan_coordinator.opioid.workflows import evaluation as opioid_evaluation
    from epiplan_coordinator.opioid.workflows import forecast as opioid_forecast
    from epiplan_coordinator.opioid.workflows import frontier as opioid_frontier
    from epiplan_coordinator.opioid.workflows import plan as opioid_plan
    from epiplan_coordinator.outbreak import jobs as outbreak
    from epiplan_coordinator.overdose import checks as overdose_checks
    from epiplan_coordinator.overdose import outcome as overdose_outcome
    from epiplan_coordinator.overdose import tasks as overdose
    from epiplan_coordinator.overdose import workflow as overdose_workflow
    from epiplan_coordinator.runs import comparison
    from epiplan_coordinator.vaccine import checks as vaccine_checks
    from epiplan_coordinator.vaccine import outcome as vaccine_outcome
    from epiplan_coordinator.vaccine import replay as vaccine_replay
    from epiplan_coordinator.vaccine import tasks as vaccine
    from epiplan_coordinator.vaccine import workflow as vaccine_workflow
    from epiplan_coordinator.ventilator import checks as ventilator_checks
    from epiplan_coordinator.ventilator import outcome as ventilator_outcome
    from epiplan_coordinator.ventilator import replay as ventilator_replay
    from epiplan_coordinator.ventilator import tasks as ventilator
    from epiplan_coordinator.ventilator import workflow as ventilator_workflow
else:
    overdose_checks = lazy_module("epiplan_coordinator.overdose.checks")
    overdose_workflow = lazy_module("epiplan_coordinator.overdose.workflow")
    overdose = lazy_module("epiplan_coordinator.overdose.tasks")
    opioid_checks = lazy_module("epiplan_coordinator.opioid.checks")
    vaccine_checks = lazy_module("epiplan_coordinator.vaccine.checks")
    ventilator_checks = lazy_module("epiplan_coordinator.ventilator.checks")
    model_checks = lazy_module("epiplan_coordinator.model.checks")
    opioid = lazy_module("epiplan_coordinator.opioid.tasks")
    vaccine = lazy_module("epiplan_coordinator.vaccine.tasks")
    ventilator = lazy_module("epiplan_coordinator.ventilator.tasks")
    model = lazy_module("epiplan_coordinator.model.tasks")
    opioid_plan = lazy_module("epiplan_coordinator.opioid.workflows.plan")
    opioid_frontier = lazy_module("epiplan_coordinator.opioid.workflows.frontier")
    opioid_evaluation = lazy_module("epiplan_coordinator.opioid.workflows.evaluation")
    opioid_forecast = lazy_module("epiplan_coordinator.opioid.workflows.forecast")
    outbreak = lazy_module("epiplan_coordinator.outbreak.jobs")
    vaccine_replay = lazy_module("epiplan_coordinator.vaccine.replay")
    ventilator_replay = lazy_module("epiplan_coordinator.ventilator.replay")
    vaccine_workflow = lazy_module("epiplan_coordinator.vaccine.workflow")
    ventilator_workflow = lazy_module("epiplan_coordinator.ventilator.workflow")
    model_workflow = lazy_module("epiplan_coordinator.model.workflow")
    startup = lazy_module("epiplan_coordinator.startup")
    comparison = lazy_module("epiplan_coordinator.runs.comparison")
    model_outcome = lazy_module("epiplan_coordinator.model.outcome")
    overdose_outcome = lazy_module("epiplan_coordinator.overdose.outcome")
    opioid_outcome = lazy_module("epiplan_coordinator.opioid.outcome")
    vaccine_outcome = lazy_module("epiplan_coordinator.vaccine.outcome")
    ventilator_outcome = lazy_module("epiplan_coordinator.ventilator.outcome")

_TASKS: Tasks = {
    **serves(OverdosePlanResult, lambda: overdose.overdose_plan_result),
    **serves(OverdosePlanSummary, lambda: overdose.overdose_plan_summary),
    **serves(OverdoseEvaluationResult, lambda: overdose.overdose_evaluation_result),
    **serves(OverdoseBacktestResult, lambda: overdose.overdose_backtest_result),
    **serves(OpioidPlanResult, lambda: opioid.opioid_plan_result),
    **serves(OpioidPlanSummary, lambda: opioid.opioid_plan_summary),
    **serves(OpioidFrontierResult, lambda: opioid.opioid_frontier_result),
    **serves(OpioidEvaluationResult, lambda: opioid.opioid_evaluation_result),
    **serves(OpioidForecastResult, lambda: opioid.opioid_forecast_result),
    **serves(OpioidForecastSummary, lambda: opioid.opioid_forecast_summary),
    **serves(OpioidBacktestResult, lambda: opioid.opioid_backtest_result),
    **serves(VaccinePlanResult, lambda: vaccine.vaccine_plan_result),
    **serves(VaccineForecastResult, lambda: vaccine.vaccine_forecast_result),
    **serves(VaccineBacktestResult, lambda: vaccine.vaccine_backtest_result),
    **serves(VentilatorForecastResult, lambda: ventilator.ventilator_forecast_result),
    **serves(VentilatorBacktestResult, lambda: ventilator.ventilator_backtest_result),
    **serves(VentilatorPlanResult, lambda: ventilator.ventilator_plan_result),
    **serves(ModelAnalysisResult, lambda: model.model_analysis_result),
    **serves(ModelPlanResult, lambda: model.model_plan_result),
    **serves(FillModelRequest, lambda: model.fill_model),
}

WORKFLOWS: Workflows = {
    **runs(OverdosePlanSpec, lambda: overdose_workflow.overdose_plan),
    **runs(OverdoseEvaluationSpec, lambda: overdose_workflow.overdose_evaluation),
    **runs(OverdoseBacktestSpec, lambda: overdose_workflow.overdose_backtest),
    **runs(OpioidPlanSpec, lambda: opioid_plan.opioid_plan),
    **runs(OpioidFrontierSpec, lambda: opioid_frontier.opioid_frontier),
    **runs(OpioidEvaluationSpec, lambda: opioid_evaluation.opioid_evaluation),
    **runs(OpioidForecastSpec, lambda: opioid_forecast.opioid_forecast),
    **runs(OpioidBacktestSpec, lambda: opioid_forecast.opioid_backtest),
    **runs(VaccinePlanSpec, lambda: vaccine_workflow.vaccine_plan),
    **runs(VaccineForecastSpec, lambda: vaccine_replay.vaccine_forecast),
    **runs(VaccineBacktestSpec, lambda: vaccine_replay.vaccine_backtest),
    **runs(VentilatorForecastSpec, lambda: ventilator_replay.ventilator_forecast),
    **runs(VentilatorBacktestSpec, lambda: ventilator_replay.ventilator_backtest),
    **runs(VentilatorPlanSpec, lambda: ventilator_workflow.ventilator_plan),
    **runs(ModelAnalysisSpec, lambda: model_workflow.model_analysis),
    **runs(ModelPlanSpec, lambda: model_workflow.model_plan),
}

CHECKS: Checks = {
    **checks(OverdosePlanSpec, lambda: overdose_checks.overdose_plan),
    **checks(OverdoseEvaluationSpec, lambda: overdose_checks.overdose_evaluation),
    **checks(OverdoseBacktestSpec, lambda: overdose_checks.overdose_backtest),
    **checks(OpioidPlanSpec, lambda: opioid_checks.opioid_plan),
    **checks(OpioidFrontierSpec, lambda: opioid_checks.opioid_frontier),
    **checks(OpioidEvaluationSpec, lambda: opioid_checks.states_and_data),
    **checks(OpioidForecastSpec, lambda: opioid_checks.opioid_forecast),
    **checks(OpioidBacktestSpec, lambda: opioid_checks.states_and_data),
    **checks(VaccinePlanSpec, lambda: vaccine_checks.vaccine_plan),
    **checks(VaccineForecastSpec, lambda: outbreak.check_forecast),
    **checks(VaccineBacktestSpec, lambda: outbreak.check_backtest),
    **checks(VentilatorForecastSpec, lambda: outbreak.check_forecast),
    **checks(VentilatorBacktestSpec, lambda: outbreak.check_backtest),
    **checks(VentilatorPlanSpec, lambda: ventilator_checks.ventilator_plan),
    **checks(ModelAnalysisSpec, lambda: model_checks.model_analysis),
    **checks(ModelPlanSpec, lambda: model_checks.model_plan),
}

#: A result with `plans` needs a row. Any other without one is compared by its inputs and options alone.
OUTCOMES: Outcomes = {
    **compares(OverdosePlanResult, lambda: overdose_outcome.plan_outcome),
    **compares(OverdoseEvaluationResult, lambda: overdose_outcome.evaluation_outcome),
    **compares(ModelPlanResult, lambda: model_outcome.plan_outcome),
    **compares(OpioidPlanResult, lambda: opioid_outcome.plan_outcome),
    **compares(OpioidFrontierResult, lambda: opioid_outcome.frontier_outcome),
    **compares(OpioidForecastResult, lambda: opioid_outcome.forecast_outcome),
    **compares(VaccinePlanResult, lambda: vaccine_outcome.plan_outcome),
    **compares(VentilatorPlanResult, lambda: ventilator_outcome.plan_outcome),
}


async def _start(context: Context) -> Parts:
    running = await startup.start(context, WORKFLOWS, CHECKS, OUTCOMES)
    comparing = comparison.ComparisonApi(running.runs.records, context.files, running.runs.launcher.datasets, OUTCOMES)
    handlers = {
        **answers(coordinator_pb2.CreateRunRequest, running.runs.create_run),
        **answers(coordinator_pb2.GetRunRequest, running.runs.get_run),
        **answers(coordinator_pb2.ListRunsRequest, running.runs.list_runs),
        **answers(coordinator_pb2.WatchRunRequest, running.runs.watch_run),
        **answers(coordinator_pb2.WatchRunEventsRequest, running.runs.watch_run_events),
        **answers(coordinator_pb2.CancelRunRequest, running.runs.cancel_run),
        **answers(coordinator_pb2.DeleteRunRequest, running.runs.delete_run),
        **answers(coordinator_pb2.GetRunResultRequest, running.runs.get_run_result),
        **answers(GetRunComparisonRequest, comparing.get_run_comparison),
        **answers(coordinator_pb2.GetCallerRequest, running.runs.get_caller),
        **answers(schedule_pb2.CreateScheduleRequest, running.schedules.create_schedule),
        **answers(schedule_pb2.GetScheduleRequest, running.schedules.get_schedule),
        **answers(schedule_pb2.ListSchedulesRequest, running.schedules.list_schedules),
        **answers(schedule_pb2.UpdateScheduleRequest, running.schedules.update_schedule),
        **answers(schedule_pb2.PauseScheduleRequest, running.schedules.pause_schedule),
        **answers(schedule_pb2.ResumeScheduleRequest, running.schedules.resume_schedule),
        **answers(schedule_pb2.TriggerScheduleRequest, running.schedules.trigger_schedule),
        **answers(schedule_pb2.DeleteScheduleRequest, running.schedules.delete_schedule),
        **running.admin.handlers(),
    }
    return Parts(handlers, running.loops)


_APIS = tuple(
    api for file in (coordinator_pb2, schedule_pb2, admin_pb2) for api in file.DESCRIPTOR.services_by_name.values()
)
SERVICE = Service(
    "coordinator",
    _APIS,
    _TASKS,
    preload={"overdose": (OverdosePlanResult,), "opioid": (OpioidPlanResult,), "vaccine": (VaccinePlanResult,)},
    start=_start,
)
