from buf.validate import validate_pb2 as _validate_pb2
from epiplan.v1 import allocation_pb2 as _allocation_pb2
from epiplan.v1 import common_pb2 as _common_pb2
from epiplan.v1 import opioid_benchmark_pb2 as _opioid_benchmark_pb2
from epiplan.v1 import opioid_data_pb2 as _opioid_data_pb2
from epiplan.v1 import opioid_forecast_pb2 as _opioid_forecast_pb2
from epiplan.v1 import opioid_optimization_pb2 as _opioid_optimization_pb2
from epiplan.v1 import plan_outcome_pb2 as _plan_outcome_pb2
from epiplan.v1 import solver_pb2 as _solver_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class OpioidPlanSpec(_message.Message):
    __slots__ = ("states", "start_year", "quarters", "fit_method", "fixed_rates", "rules", "weights", "method", "options", "quarterly_dollars", "new_facilities", "ceiling_per_facility", "committed", "excluded", "catchment_miles", "marginals", "sensitivity")
    class FixedRatesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    class CommittedEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: int
        def __init__(self, key: _Optional[str] = ..., value: _Optional[int] = ...) -> None: ...
    STATES_FIELD_NUMBER: _ClassVar[int]
    START_YEAR_FIELD_NUMBER: _ClassVar[int]
    QUARTERS_FIELD_NUMBER: _ClassVar[int]
    FIT_METHOD_FIELD_NUMBER: _ClassVar[int]
    FIXED_RATES_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    METHOD_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    QUARTERLY_DOLLARS_FIELD_NUMBER: _ClassVar[int]
    NEW_FACILITIES_FIELD_NUMBER: _ClassVar[int]
    CEILING_PER_FACILITY_FIELD_NUMBER: _ClassVar[int]
    COMMITTED_FIELD_NUMBER: _ClassVar[int]
    EXCLUDED_FIELD_NUMBER: _ClassVar[int]
    CATCHMENT_MILES_FIELD_NUMBER: _ClassVar[int]
    MARGINALS_FIELD_NUMBER: _ClassVar[int]
    SENSITIVITY_FIELD_NUMBER: _ClassVar[int]
    states: _containers.RepeatedScalarFieldContainer[str]
    start_year: int
    quarters: int
    fit_method: _opioid_forecast_pb2.OpioidFitMethod
    fixed_rates: _containers.ScalarMap[str, float]
    rules: _opioid_optimization_pb2.OpioidRules
    weights: _opioid_optimization_pb2.OpioidWeights
    method: _opioid_optimization_pb2.OpioidMethod
    options: _solver_pb2.SolveOptions
    quarterly_dollars: float
    new_facilities: int
    ceiling_per_facility: float
    committed: _containers.ScalarMap[str, int]
    excluded: _containers.RepeatedScalarFieldContainer[str]
    catchment_miles: float
    marginals: bool
    sensitivity: bool
    def __init__(self, states: _Optional[_Iterable[str]] = ..., start_year: _Optional[int] = ..., quarters: _Optional[int] = ..., fit_method: _Optional[_Union[_opioid_forecast_pb2.OpioidFitMethod, str]] = ..., fixed_rates: _Optional[_Mapping[str, float]] = ..., rules: _Optional[_Union[_opioid_optimization_pb2.OpioidRules, _Mapping]] = ..., weights: _Optional[_Union[_opioid_optimization_pb2.OpioidWeights, _Mapping]] = ..., method: _Optional[_Union[_opioid_optimization_pb2.OpioidMethod, str]] = ..., options: _Optional[_Union[_solver_pb2.SolveOptions, _Mapping]] = ..., quarterly_dollars: _Optional[float] = ..., new_facilities: _Optional[int] = ..., ceiling_per_facility: _Optional[float] = ..., committed: _Optional[_Mapping[str, int]] = ..., excluded: _Optional[_Iterable[str]] = ..., catchment_miles: _Optional[float] = ..., marginals: _Optional[bool] = ..., sensitivity: _Optional[bool] = ...) -> None: ...

class OpioidMarginal(_message.Message):
    __slots__ = ("extra_quarterly_dollars", "extra_facilities", "more_in_treatment", "deaths_averted", "solve", "error")
    EXTRA_QUARTERLY_DOLLARS_FIELD_NUMBER: _ClassVar[int]
    EXTRA_FACILITIES_FIELD_NUMBER: _ClassVar[int]
    MORE_IN_TREATMENT_FIELD_NUMBER: _ClassVar[int]
    DEATHS_AVERTED_FIELD_NUMBER: _ClassVar[int]
    SOLVE_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    extra_quarterly_dollars: float
    extra_facilities: int
    more_in_treatment: float
    deaths_averted: float
    solve: _solver_pb2.SolveSummary
    error: str
    def __init__(self, extra_quarterly_dollars: _Optional[float] = ..., extra_facilities: _Optional[int] = ..., more_in_treatment: _Optional[float] = ..., deaths_averted: _Optional[float] = ..., solve: _Optional[_Union[_solver_pb2.SolveSummary, _Mapping]] = ..., error: _Optional[str] = ...) -> None: ...

class OpioidSensitivity(_message.Message):
    __slots__ = ("rate", "factor", "effect", "facilities_moved", "money_moved", "error")
    RATE_FIELD_NUMBER: _ClassVar[int]
    FACTOR_FIELD_NUMBER: _ClassVar[int]
    EFFECT_FIELD_NUMBER: _ClassVar[int]
    FACILITIES_MOVED_FIELD_NUMBER: _ClassVar[int]
    MONEY_MOVED_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    rate: str
    factor: float
    effect: _opioid_forecast_pb2.OpioidEffect
    facilities_moved: int
    money_moved: float
    error: str
    def __init__(self, rate: _Optional[str] = ..., factor: _Optional[float] = ..., effect: _Optional[_Union[_opioid_forecast_pb2.OpioidEffect, _Mapping]] = ..., facilities_moved: _Optional[int] = ..., money_moved: _Optional[float] = ..., error: _Optional[str] = ...) -> None: ...

class OpioidChange(_message.Message):
    __slots__ = ("fips", "name", "new_facilities_before", "new_facilities_now", "budget_before", "budget_now")
    FIPS_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    NEW_FACILITIES_BEFORE_FIELD_NUMBER: _ClassVar[int]
    NEW_FACILITIES_NOW_FIELD_NUMBER: _ClassVar[int]
    BUDGET_BEFORE_FIELD_NUMBER: _ClassVar[int]
    BUDGET_NOW_FIELD_NUMBER: _ClassVar[int]
    fips: str
    name: str
    new_facilities_before: int
    new_facilities_now: int
    budget_before: float
    budget_now: float
    def __init__(self, fips: _Optional[str] = ..., name: _Optional[str] = ..., new_facilities_before: _Optional[int] = ..., new_facilities_now: _Optional[int] = ..., budget_before: _Optional[float] = ..., budget_now: _Optional[float] = ...) -> None: ...

class OpioidPlanResult(_message.Message):
    __slots__ = ("inputs", "fit", "plan", "forecast", "equity", "marginals", "sensitivity", "update", "boundaries", "provenance", "benchmarks", "plans")
    class Rival(_message.Message):
        __slots__ = ("benchmark", "equity")
        BENCHMARK_FIELD_NUMBER: _ClassVar[int]
        EQUITY_FIELD_NUMBER: _ClassVar[int]
        benchmark: _opioid_benchmark_pb2.OpioidBenchmark
        equity: _allocation_pb2.EquityMeasures
        def __init__(self, benchmark: _Optional[_Union[_opioid_benchmark_pb2.OpioidBenchmark, _Mapping]] = ..., equity: _Optional[_Union[_allocation_pb2.EquityMeasures, _Mapping]] = ...) -> None: ...
    class Update(_message.Message):
        __slots__ = ("changes",)
        CHANGES_FIELD_NUMBER: _ClassVar[int]
        changes: _containers.RepeatedCompositeFieldContainer[OpioidChange]
        def __init__(self, changes: _Optional[_Iterable[_Union[OpioidChange, _Mapping]]] = ...) -> None: ...
    INPUTS_FIELD_NUMBER: _ClassVar[int]
    FIT_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    FORECAST_FIELD_NUMBER: _ClassVar[int]
    EQUITY_FIELD_NUMBER: _ClassVar[int]
    MARGINALS_FIELD_NUMBER: _ClassVar[int]
    SENSITIVITY_FIELD_NUMBER: _ClassVar[int]
    UPDATE_FIELD_NUMBER: _ClassVar[int]
    BOUNDARIES_FIELD_NUMBER: _ClassVar[int]
    PROVENANCE_FIELD_NUMBER: _ClassVar[int]
    BENCHMARKS_FIELD_NUMBER: _ClassVar[int]
    PLANS_FIELD_NUMBER: _ClassVar[int]
    inputs: _opioid_data_pb2.OpioidInputs
    fit: _opioid_forecast_pb2.OpioidFit
    plan: _opioid_optimization_pb2.OpioidPlan
    forecast: _opioid_forecast_pb2.OpioidForecast
    equity: _allocation_pb2.AllocationEquity
    marginals: _containers.RepeatedCompositeFieldContainer[OpioidMarginal]
    sensitivity: _containers.RepeatedCompositeFieldContainer[OpioidSensitivity]
    update: OpioidPlanResult.Update
    boundaries: _common_pb2.File
    provenance: _common_pb2.Provenance
    benchmarks: _containers.RepeatedCompositeFieldContainer[OpioidPlanResult.Rival]
    plans: _containers.RepeatedCompositeFieldContainer[_plan_outcome_pb2.PlanOutcome]
    def __init__(self, inputs: _Optional[_Union[_opioid_data_pb2.OpioidInputs, _Mapping]] = ..., fit: _Optional[_Union[_opioid_forecast_pb2.OpioidFit, _Mapping]] = ..., plan: _Optional[_Union[_opioid_optimization_pb2.OpioidPlan, _Mapping]] = ..., forecast: _Optional[_Union[_opioid_forecast_pb2.OpioidForecast, _Mapping]] = ..., equity: _Optional[_Union[_allocation_pb2.AllocationEquity, _Mapping]] = ..., marginals: _Optional[_Iterable[_Union[OpioidMarginal, _Mapping]]] = ..., sensitivity: _Optional[_Iterable[_Union[OpioidSensitivity, _Mapping]]] = ..., update: _Optional[_Union[OpioidPlanResult.Update, _Mapping]] = ..., boundaries: _Optional[_Union[_common_pb2.File, _Mapping]] = ..., provenance: _Optional[_Union[_common_pb2.Provenance, _Mapping]] = ..., benchmarks: _Optional[_Iterable[_Union[OpioidPlanResult.Rival, _Mapping]]] = ..., plans: _Optional[_Iterable[_Union[_plan_outcome_pb2.PlanOutcome, _Mapping]]] = ...) -> None: ...

class OpioidPlanSummary(_message.Message):
    __slots__ = ("states", "rule_set", "provenance")
    class Row(_message.Message):
        __slots__ = ("state", "error", "new_facilities", "facilities_over_budget", "quarterly_dollars", "effect", "solve", "start_year", "quarters", "follows_risk")
        STATE_FIELD_NUMBER: _ClassVar[int]
        ERROR_FIELD_NUMBER: _ClassVar[int]
        NEW_FACILITIES_FIELD_NUMBER: _ClassVar[int]
        FACILITIES_OVER_BUDGET_FIELD_NUMBER: _ClassVar[int]
        QUARTERLY_DOLLARS_FIELD_NUMBER: _ClassVar[int]
        EFFECT_FIELD_NUMBER: _ClassVar[int]
        SOLVE_FIELD_NUMBER: _ClassVar[int]
        START_YEAR_FIELD_NUMBER: _ClassVar[int]
        QUARTERS_FIELD_NUMBER: _ClassVar[int]
        FOLLOWS_RISK_FIELD_NUMBER: _ClassVar[int]
        state: str
        error: str
        new_facilities: int
        facilities_over_budget: int
        quarterly_dollars: float
        effect: _opioid_forecast_pb2.OpioidEffect
        solve: _solver_pb2.SolveSummary
        start_year: int
        quarters: int
        follows_risk: bool
        def __init__(self, state: _Optional[str] = ..., error: _Optional[str] = ..., new_facilities: _Optional[int] = ..., facilities_over_budget: _Optional[int] = ..., quarterly_dollars: _Optional[float] = ..., effect: _Optional[_Union[_opioid_forecast_pb2.OpioidEffect, _Mapping]] = ..., solve: _Optional[_Union[_solver_pb2.SolveSummary, _Mapping]] = ..., start_year: _Optional[int] = ..., quarters: _Optional[int] = ..., follows_risk: _Optional[bool] = ...) -> None: ...
    STATES_FIELD_NUMBER: _ClassVar[int]
    RULE_SET_FIELD_NUMBER: _ClassVar[int]
    PROVENANCE_FIELD_NUMBER: _ClassVar[int]
    states: _containers.RepeatedCompositeFieldContainer[OpioidPlanSummary.Row]
    rule_set: _opioid_optimization_pb2.OpioidRuleSet
    provenance: _common_pb2.Provenance
    def __init__(self, states: _Optional[_Iterable[_Union[OpioidPlanSummary.Row, _Mapping]]] = ..., rule_set: _Optional[_Union[_opioid_optimization_pb2.OpioidRuleSet, str]] = ..., provenance: _Optional[_Union[_common_pb2.Provenance, _Mapping]] = ...) -> None: ...
