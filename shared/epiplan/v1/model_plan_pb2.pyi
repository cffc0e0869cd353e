from buf.validate import validate_pb2 as _validate_pb2
from epiplan.v1 import common_pb2 as _common_pb2
from epiplan.v1 import dataset_pb2 as _dataset_pb2
from epiplan.v1 import model_pb2 as _model_pb2
from epiplan.v1 import plan_outcome_pb2 as _plan_outcome_pb2
from epiplan.v1 import solver_pb2 as _solver_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class ModelPlanOptions(_message.Message):
    __slots__ = ("budget_dollars", "periods", "starts", "seed", "time_limit_seconds")
    BUDGET_DOLLARS_FIELD_NUMBER: _ClassVar[int]
    PERIODS_FIELD_NUMBER: _ClassVar[int]
    STARTS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    TIME_LIMIT_SECONDS_FIELD_NUMBER: _ClassVar[int]
    budget_dollars: float
    periods: int
    starts: int
    seed: int
    time_limit_seconds: float
    def __init__(self, budget_dollars: _Optional[float] = ..., periods: _Optional[int] = ..., starts: _Optional[int] = ..., seed: _Optional[int] = ..., time_limit_seconds: _Optional[float] = ...) -> None: ...

class OptimizeModelRequest(_message.Message):
    __slots__ = ("model", "parameters", "fit", "options")
    class ParametersEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    MODEL_FIELD_NUMBER: _ClassVar[int]
    PARAMETERS_FIELD_NUMBER: _ClassVar[int]
    FIT_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    model: _model_pb2.Model
    parameters: _containers.ScalarMap[str, float]
    fit: _model_pb2.ModelFit
    options: ModelPlanOptions
    def __init__(self, model: _Optional[_Union[_model_pb2.Model, _Mapping]] = ..., parameters: _Optional[_Mapping[str, float]] = ..., fit: _Optional[_Union[_model_pb2.ModelFit, _Mapping]] = ..., options: _Optional[_Union[ModelPlanOptions, _Mapping]] = ...) -> None: ...

class ModelPlan(_message.Message):
    __slots__ = ("options", "lines", "alternatives", "budgets", "start_outcomes", "starts_agreeing", "course", "draws", "draws_replanned", "mean_regret", "largest_regret", "warnings", "stop_reason")
    class Line(_message.Message):
        __slots__ = ("programme", "start", "end", "today_dollars", "dollars", "today_coverage", "coverage", "gain_per_dollar_more", "loss_per_dollar_less", "limit")
        PROGRAMME_FIELD_NUMBER: _ClassVar[int]
        START_FIELD_NUMBER: _ClassVar[int]
        END_FIELD_NUMBER: _ClassVar[int]
        TODAY_DOLLARS_FIELD_NUMBER: _ClassVar[int]
        DOLLARS_FIELD_NUMBER: _ClassVar[int]
        TODAY_COVERAGE_FIELD_NUMBER: _ClassVar[int]
        COVERAGE_FIELD_NUMBER: _ClassVar[int]
        GAIN_PER_DOLLAR_MORE_FIELD_NUMBER: _ClassVar[int]
        LOSS_PER_DOLLAR_LESS_FIELD_NUMBER: _ClassVar[int]
        LIMIT_FIELD_NUMBER: _ClassVar[int]
        programme: str
        start: float
        end: float
        today_dollars: float
        dollars: float
        today_coverage: float
        coverage: float
        gain_per_dollar_more: float
        loss_per_dollar_less: float
        limit: str
        def __init__(self, programme: _Optional[str] = ..., start: _Optional[float] = ..., end: _Optional[float] = ..., today_dollars: _Optional[float] = ..., dollars: _Optional[float] = ..., today_coverage: _Optional[float] = ..., coverage: _Optional[float] = ..., gain_per_dollar_more: _Optional[float] = ..., loss_per_dollar_less: _Optional[float] = ..., limit: _Optional[str] = ...) -> None: ...
    class Alternative(_message.Message):
        __slots__ = ("name", "dollars", "outcome", "by_stratum", "low", "high", "plan_gain_low", "plan_gain_high", "plan_no_worse")
        NAME_FIELD_NUMBER: _ClassVar[int]
        DOLLARS_FIELD_NUMBER: _ClassVar[int]
        OUTCOME_FIELD_NUMBER: _ClassVar[int]
        BY_STRATUM_FIELD_NUMBER: _ClassVar[int]
        LOW_FIELD_NUMBER: _ClassVar[int]
        HIGH_FIELD_NUMBER: _ClassVar[int]
        PLAN_GAIN_LOW_FIELD_NUMBER: _ClassVar[int]
        PLAN_GAIN_HIGH_FIELD_NUMBER: _ClassVar[int]
        PLAN_NO_WORSE_FIELD_NUMBER: _ClassVar[int]
        name: str
        dollars: float
        outcome: float
        by_stratum: _containers.RepeatedScalarFieldContainer[float]
        low: float
        high: float
        plan_gain_low: float
        plan_gain_high: float
        plan_no_worse: float
        def __init__(self, name: _Optional[str] = ..., dollars: _Optional[float] = ..., outcome: _Optional[float] = ..., by_stratum: _Optional[_Iterable[float]] = ..., low: _Optional[float] = ..., high: _Optional[float] = ..., plan_gain_low: _Optional[float] = ..., plan_gain_high: _Optional[float] = ..., plan_no_worse: _Optional[float] = ...) -> None: ...
    class BudgetPoint(_message.Message):
        __slots__ = ("budget_dollars", "outcome", "today_scaled_outcome")
        BUDGET_DOLLARS_FIELD_NUMBER: _ClassVar[int]
        OUTCOME_FIELD_NUMBER: _ClassVar[int]
        TODAY_SCALED_OUTCOME_FIELD_NUMBER: _ClassVar[int]
        budget_dollars: float
        outcome: float
        today_scaled_outcome: float
        def __init__(self, budget_dollars: _Optional[float] = ..., outcome: _Optional[float] = ..., today_scaled_outcome: _Optional[float] = ...) -> None: ...
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    LINES_FIELD_NUMBER: _ClassVar[int]
    ALTERNATIVES_FIELD_NUMBER: _ClassVar[int]
    BUDGETS_FIELD_NUMBER: _ClassVar[int]
    START_OUTCOMES_FIELD_NUMBER: _ClassVar[int]
    STARTS_AGREEING_FIELD_NUMBER: _ClassVar[int]
    COURSE_FIELD_NUMBER: _ClassVar[int]
    DRAWS_FIELD_NUMBER: _ClassVar[int]
    DRAWS_REPLANNED_FIELD_NUMBER: _ClassVar[int]
    MEAN_REGRET_FIELD_NUMBER: _ClassVar[int]
    LARGEST_REGRET_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    STOP_REASON_FIELD_NUMBER: _ClassVar[int]
    options: ModelPlanOptions
    lines: _containers.RepeatedCompositeFieldContainer[ModelPlan.Line]
    alternatives: _containers.RepeatedCompositeFieldContainer[ModelPlan.Alternative]
    budgets: _containers.RepeatedCompositeFieldContainer[ModelPlan.BudgetPoint]
    start_outcomes: _containers.RepeatedScalarFieldContainer[float]
    starts_agreeing: int
    course: _common_pb2.File
    draws: int
    draws_replanned: int
    mean_regret: float
    largest_regret: float
    warnings: _containers.RepeatedScalarFieldContainer[str]
    stop_reason: _solver_pb2.StopReason
    def __init__(self, options: _Optional[_Union[ModelPlanOptions, _Mapping]] = ..., lines: _Optional[_Iterable[_Union[ModelPlan.Line, _Mapping]]] = ..., alternatives: _Optional[_Iterable[_Union[ModelPlan.Alternative, _Mapping]]] = ..., budgets: _Optional[_Iterable[_Union[ModelPlan.BudgetPoint, _Mapping]]] = ..., start_outcomes: _Optional[_Iterable[float]] = ..., starts_agreeing: _Optional[int] = ..., course: _Optional[_Union[_common_pb2.File, _Mapping]] = ..., draws: _Optional[int] = ..., draws_replanned: _Optional[int] = ..., mean_regret: _Optional[float] = ..., largest_regret: _Optional[float] = ..., warnings: _Optional[_Iterable[str]] = ..., stop_reason: _Optional[_Union[_solver_pb2.StopReason, str]] = ...) -> None: ...

class ModelPlanSpec(_message.Message):
    __slots__ = ("model", "parameters", "options", "likelihood")
    class ParametersEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    MODEL_FIELD_NUMBER: _ClassVar[int]
    PARAMETERS_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    LIKELIHOOD_FIELD_NUMBER: _ClassVar[int]
    model: _model_pb2.Model
    parameters: _containers.ScalarMap[str, float]
    options: ModelPlanOptions
    likelihood: _model_pb2.Likelihood
    def __init__(self, model: _Optional[_Union[_model_pb2.Model, _Mapping]] = ..., parameters: _Optional[_Mapping[str, float]] = ..., options: _Optional[_Union[ModelPlanOptions, _Mapping]] = ..., likelihood: _Optional[_Union[_model_pb2.Likelihood, str]] = ...) -> None: ...

class ModelPlanResult(_message.Message):
    __slots__ = ("spec", "fit", "plan", "dataset", "warnings", "provenance", "plans")
    SPEC_FIELD_NUMBER: _ClassVar[int]
    FIT_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    DATASET_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    PROVENANCE_FIELD_NUMBER: _ClassVar[int]
    PLANS_FIELD_NUMBER: _ClassVar[int]
    spec: ModelPlanSpec
    fit: _model_pb2.ModelFit
    plan: ModelPlan
    dataset: _dataset_pb2.Dataset
    warnings: _containers.RepeatedScalarFieldContainer[str]
    provenance: _common_pb2.Provenance
    plans: _containers.RepeatedCompositeFieldContainer[_plan_outcome_pb2.PlanOutcome]
    def __init__(self, spec: _Optional[_Union[ModelPlanSpec, _Mapping]] = ..., fit: _Optional[_Union[_model_pb2.ModelFit, _Mapping]] = ..., plan: _Optional[_Union[ModelPlan, _Mapping]] = ..., dataset: _Optional[_Union[_dataset_pb2.Dataset, _Mapping]] = ..., warnings: _Optional[_Iterable[str]] = ..., provenance: _Optional[_Union[_common_pb2.Provenance, _Mapping]] = ..., plans: _Optional[_Iterable[_Union[_plan_outcome_pb2.PlanOutcome, _Mapping]]] = ...) -> None: ...
