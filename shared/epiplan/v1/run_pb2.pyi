from buf.validate import validate_pb2 as _validate_pb2
from epiplan.v1 import common_pb2 as _common_pb2
from epiplan.v1 import model_pb2 as _model_pb2
from epiplan.v1 import model_plan_pb2 as _model_plan_pb2
from epiplan.v1 import opioid_evaluation_pb2 as _opioid_evaluation_pb2
from epiplan.v1 import opioid_forecast_pb2 as _opioid_forecast_pb2
from epiplan.v1 import opioid_frontier_pb2 as _opioid_frontier_pb2
from epiplan.v1 import opioid_plan_pb2 as _opioid_plan_pb2
from epiplan.v1 import overdose_pb2 as _overdose_pb2
from epiplan.v1 import plan_outcome_pb2 as _plan_outcome_pb2
from epiplan.v1 import vaccine_pb2 as _vaccine_pb2
from epiplan.v1 import vaccine_replay_pb2 as _vaccine_replay_pb2
from epiplan.v1 import ventilator_pb2 as _ventilator_pb2
from epiplan.v1 import ventilator_replay_pb2 as _ventilator_replay_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class RunSpec(_message.Message):
    __slots__ = ("dataset", "previous_run_id", "labels", "overdose_plan", "overdose_evaluation", "overdose_backtest", "opioid_plan", "opioid_frontier", "opioid_evaluation", "opioid_forecast", "opioid_backtest", "model_analysis", "model_plan", "vaccine_plan", "ventilator_plan", "vaccine_forecast", "vaccine_backtest", "ventilator_forecast", "ventilator_backtest")
    class LabelsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    DATASET_FIELD_NUMBER: _ClassVar[int]
    PREVIOUS_RUN_ID_FIELD_NUMBER: _ClassVar[int]
    LABELS_FIELD_NUMBER: _ClassVar[int]
    OVERDOSE_PLAN_FIELD_NUMBER: _ClassVar[int]
    OVERDOSE_EVALUATION_FIELD_NUMBER: _ClassVar[int]
    OVERDOSE_BACKTEST_FIELD_NUMBER: _ClassVar[int]
    OPIOID_PLAN_FIELD_NUMBER: _ClassVar[int]
    OPIOID_FRONTIER_FIELD_NUMBER: _ClassVar[int]
    OPIOID_EVALUATION_FIELD_NUMBER: _ClassVar[int]
    OPIOID_FORECAST_FIELD_NUMBER: _ClassVar[int]
    OPIOID_BACKTEST_FIELD_NUMBER: _ClassVar[int]
    MODEL_ANALYSIS_FIELD_NUMBER: _ClassVar[int]
    MODEL_PLAN_FIELD_NUMBER: _ClassVar[int]
    VACCINE_PLAN_FIELD_NUMBER: _ClassVar[int]
    VENTILATOR_PLAN_FIELD_NUMBER: _ClassVar[int]
    VACCINE_FORECAST_FIELD_NUMBER: _ClassVar[int]
    VACCINE_BACKTEST_FIELD_NUMBER: _ClassVar[int]
    VENTILATOR_FORECAST_FIELD_NUMBER: _ClassVar[int]
    VENTILATOR_BACKTEST_FIELD_NUMBER: _ClassVar[int]
    dataset: str
    previous_run_id: str
    labels: _containers.ScalarMap[str, str]
    overdose_plan: _overdose_pb2.OverdosePlanSpec
    overdose_evaluation: _overdose_pb2.OverdoseEvaluationSpec
    overdose_backtest: _overdose_pb2.OverdoseBacktestSpec
    opioid_plan: _opioid_plan_pb2.OpioidPlanSpec
    opioid_frontier: _opioid_frontier_pb2.OpioidFrontierSpec
    opioid_evaluation: _opioid_evaluation_pb2.OpioidEvaluationSpec
    opioid_forecast: _opioid_forecast_pb2.OpioidForecastSpec
    opioid_backtest: _opioid_forecast_pb2.OpioidBacktestSpec
    model_analysis: _model_pb2.ModelAnalysisSpec
    model_plan: _model_plan_pb2.ModelPlanSpec
    vaccine_plan: _vaccine_pb2.VaccinePlanSpec
    ventilator_plan: _ventilator_pb2.VentilatorPlanSpec
    vaccine_forecast: _vaccine_replay_pb2.VaccineForecastSpec
    vaccine_backtest: _vaccine_replay_pb2.VaccineBacktestSpec
    ventilator_forecast: _ventilator_replay_pb2.VentilatorForecastSpec
    ventilator_backtest: _ventilator_replay_pb2.VentilatorBacktestSpec
    def __init__(self, dataset: _Optional[str] = ..., previous_run_id: _Optional[str] = ..., labels: _Optional[_Mapping[str, str]] = ..., overdose_plan: _Optional[_Union[_overdose_pb2.OverdosePlanSpec, _Mapping]] = ..., overdose_evaluation: _Optional[_Union[_overdose_pb2.OverdoseEvaluationSpec, _Mapping]] = ..., overdose_backtest: _Optional[_Union[_overdose_pb2.OverdoseBacktestSpec, _Mapping]] = ..., opioid_plan: _Optional[_Union[_opioid_plan_pb2.OpioidPlanSpec, _Mapping]] = ..., opioid_frontier: _Optional[_Union[_opioid_frontier_pb2.OpioidFrontierSpec, _Mapping]] = ..., opioid_evaluation: _Optional[_Union[_opioid_evaluation_pb2.OpioidEvaluationSpec, _Mapping]] = ..., opioid_forecast: _Optional[_Union[_opioid_forecast_pb2.OpioidForecastSpec, _Mapping]] = ..., opioid_backtest: _Optional[_Union[_opioid_forecast_pb2.OpioidBacktestSpec, _Mapping]] = ..., model_analysis: _Optional[_Union[_model_pb2.ModelAnalysisSpec, _Mapping]] = ..., model_plan: _Optional[_Union[_model_plan_pb2.ModelPlanSpec, _Mapping]] = ..., vaccine_plan: _Optional[_Union[_vaccine_pb2.VaccinePlanSpec, _Mapping]] = ..., ventilator_plan: _Optional[_Union[_ventilator_pb2.VentilatorPlanSpec, _Mapping]] = ..., vaccine_forecast: _Optional[_Union[_vaccine_replay_pb2.VaccineForecastSpec, _Mapping]] = ..., vaccine_backtest: _Optional[_Union[_vaccine_replay_pb2.VaccineBacktestSpec, _Mapping]] = ..., ventilator_forecast: _Optional[_Union[_ventilator_replay_pb2.VentilatorForecastSpec, _Mapping]] = ..., ventilator_backtest: _Optional[_Union[_ventilator_replay_pb2.VentilatorBacktestSpec, _Mapping]] = ...) -> None: ...

class Run(_message.Message):
    __slots__ = ("id", "spec", "status", "parts", "schedule_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    SPEC_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    PARTS_FIELD_NUMBER: _ClassVar[int]
    SCHEDULE_ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    spec: RunSpec
    status: _common_pb2.Status
    parts: _containers.RepeatedCompositeFieldContainer[RunPart]
    schedule_id: str
    def __init__(self, id: _Optional[str] = ..., spec: _Optional[_Union[RunSpec, _Mapping]] = ..., status: _Optional[_Union[_common_pb2.Status, _Mapping]] = ..., parts: _Optional[_Iterable[_Union[RunPart, _Mapping]]] = ..., schedule_id: _Optional[str] = ...) -> None: ...

class RunPart(_message.Message):
    __slots__ = ("name", "state", "progress", "error", "stages", "headlines", "warnings", "files", "plans")
    NAME_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    STAGES_FIELD_NUMBER: _ClassVar[int]
    HEADLINES_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    FILES_FIELD_NUMBER: _ClassVar[int]
    PLANS_FIELD_NUMBER: _ClassVar[int]
    name: str
    state: _common_pb2.State
    progress: str
    error: _common_pb2.Error
    stages: _containers.RepeatedCompositeFieldContainer[RunStage]
    headlines: _containers.RepeatedScalarFieldContainer[str]
    warnings: _containers.RepeatedScalarFieldContainer[str]
    files: _containers.RepeatedCompositeFieldContainer[_common_pb2.File]
    plans: _containers.RepeatedCompositeFieldContainer[_plan_outcome_pb2.PlanOutcome]
    def __init__(self, name: _Optional[str] = ..., state: _Optional[_Union[_common_pb2.State, str]] = ..., progress: _Optional[str] = ..., error: _Optional[_Union[_common_pb2.Error, _Mapping]] = ..., stages: _Optional[_Iterable[_Union[RunStage, _Mapping]]] = ..., headlines: _Optional[_Iterable[str]] = ..., warnings: _Optional[_Iterable[str]] = ..., files: _Optional[_Iterable[_Union[_common_pb2.File, _Mapping]]] = ..., plans: _Optional[_Iterable[_Union[_plan_outcome_pb2.PlanOutcome, _Mapping]]] = ...) -> None: ...

class RunStage(_message.Message):
    __slots__ = ("service", "job_id", "reused", "code_version")
    SERVICE_FIELD_NUMBER: _ClassVar[int]
    JOB_ID_FIELD_NUMBER: _ClassVar[int]
    REUSED_FIELD_NUMBER: _ClassVar[int]
    CODE_VERSION_FIELD_NUMBER: _ClassVar[int]
    service: str
    job_id: str
    reused: bool
    code_version: str
    def __init__(self, service: _Optional[str] = ..., job_id: _Optional[str] = ..., reused: _Optional[bool] = ..., code_version: _Optional[str] = ...) -> None: ...
