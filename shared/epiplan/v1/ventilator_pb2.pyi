from buf.validate import validate_pb2 as _validate_pb2
from epiplan.v1 import common_pb2 as _common_pb2
from epiplan.v1 import outbreak_pb2 as _outbreak_pb2
from epiplan.v1 import plan_outcome_pb2 as _plan_outcome_pb2
from epiplan.v1 import solver_pb2 as _solver_pb2
from epiplan.v1 import ventilator_equity_pb2 as _ventilator_equity_pb2
from epiplan.v1 import ventilator_fit_pb2 as _ventilator_fit_pb2
from epiplan.v1 import ventilator_forecast_pb2 as _ventilator_forecast_pb2
from epiplan.v1 import ventilator_model_pb2 as _ventilator_model_pb2
from epiplan.v1 import ventilator_optimization_pb2 as _ventilator_optimization_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class VentilatorExample(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    VENTILATOR_EXAMPLE_UNSPECIFIED: _ClassVar[VentilatorExample]
    VENTILATOR_EXAMPLE_ARKANSAS: _ClassVar[VentilatorExample]
VENTILATOR_EXAMPLE_UNSPECIFIED: VentilatorExample
VENTILATOR_EXAMPLE_ARKANSAS: VentilatorExample

class VentilatorPlanSpec(_message.Message):
    __slots__ = ("example", "regions", "fit", "rates", "supply", "stage_weeks", "branch_probabilities", "steps", "count_final_patients", "policies", "rules", "options", "gap_deaths", "sweep_k", "sweep_zeta", "supply_study", "vss", "ignore_final_patients")
    EXAMPLE_FIELD_NUMBER: _ClassVar[int]
    REGIONS_FIELD_NUMBER: _ClassVar[int]
    FIT_FIELD_NUMBER: _ClassVar[int]
    RATES_FIELD_NUMBER: _ClassVar[int]
    SUPPLY_FIELD_NUMBER: _ClassVar[int]
    STAGE_WEEKS_FIELD_NUMBER: _ClassVar[int]
    BRANCH_PROBABILITIES_FIELD_NUMBER: _ClassVar[int]
    STEPS_FIELD_NUMBER: _ClassVar[int]
    COUNT_FINAL_PATIENTS_FIELD_NUMBER: _ClassVar[int]
    POLICIES_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    GAP_DEATHS_FIELD_NUMBER: _ClassVar[int]
    SWEEP_K_FIELD_NUMBER: _ClassVar[int]
    SWEEP_ZETA_FIELD_NUMBER: _ClassVar[int]
    SUPPLY_STUDY_FIELD_NUMBER: _ClassVar[int]
    VSS_FIELD_NUMBER: _ClassVar[int]
    IGNORE_FINAL_PATIENTS_FIELD_NUMBER: _ClassVar[int]
    example: VentilatorExample
    regions: _containers.RepeatedCompositeFieldContainer[_ventilator_model_pb2.VentilatorRegion]
    fit: _ventilator_fit_pb2.VentilatorFitOptions
    rates: _ventilator_model_pb2.SveihrRates
    supply: _containers.RepeatedScalarFieldContainer[int]
    stage_weeks: int
    branch_probabilities: _containers.RepeatedScalarFieldContainer[float]
    steps: _containers.RepeatedCompositeFieldContainer[_ventilator_model_pb2.HesitancyStep]
    count_final_patients: bool
    policies: _containers.RepeatedScalarFieldContainer[_ventilator_optimization_pb2.VentilatorPolicy]
    rules: _ventilator_optimization_pb2.VentilatorRules
    options: _solver_pb2.SolveOptions
    gap_deaths: float
    sweep_k: _containers.RepeatedScalarFieldContainer[float]
    sweep_zeta: _containers.RepeatedScalarFieldContainer[float]
    supply_study: VentilatorSupplyStudy
    vss: bool
    ignore_final_patients: bool
    def __init__(self, example: _Optional[_Union[VentilatorExample, str]] = ..., regions: _Optional[_Iterable[_Union[_ventilator_model_pb2.VentilatorRegion, _Mapping]]] = ..., fit: _Optional[_Union[_ventilator_fit_pb2.VentilatorFitOptions, _Mapping]] = ..., rates: _Optional[_Union[_ventilator_model_pb2.SveihrRates, _Mapping]] = ..., supply: _Optional[_Iterable[int]] = ..., stage_weeks: _Optional[int] = ..., branch_probabilities: _Optional[_Iterable[float]] = ..., steps: _Optional[_Iterable[_Union[_ventilator_model_pb2.HesitancyStep, _Mapping]]] = ..., count_final_patients: _Optional[bool] = ..., policies: _Optional[_Iterable[_Union[_ventilator_optimization_pb2.VentilatorPolicy, str]]] = ..., rules: _Optional[_Union[_ventilator_optimization_pb2.VentilatorRules, _Mapping]] = ..., options: _Optional[_Union[_solver_pb2.SolveOptions, _Mapping]] = ..., gap_deaths: _Optional[float] = ..., sweep_k: _Optional[_Iterable[float]] = ..., sweep_zeta: _Optional[_Iterable[float]] = ..., supply_study: _Optional[_Union[VentilatorSupplyStudy, _Mapping]] = ..., vss: _Optional[bool] = ..., ignore_final_patients: _Optional[bool] = ...) -> None: ...

class VentilatorSupplyStudy(_message.Message):
    __slots__ = ("delays", "stockpiles", "production")
    DELAYS_FIELD_NUMBER: _ClassVar[int]
    STOCKPILES_FIELD_NUMBER: _ClassVar[int]
    PRODUCTION_FIELD_NUMBER: _ClassVar[int]
    delays: _containers.RepeatedScalarFieldContainer[int]
    stockpiles: _containers.RepeatedScalarFieldContainer[int]
    production: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, delays: _Optional[_Iterable[int]] = ..., stockpiles: _Optional[_Iterable[int]] = ..., production: _Optional[_Iterable[int]] = ...) -> None: ...

class VentilatorPlanResult(_message.Message):
    __slots__ = ("model", "supply", "baseline", "outcomes", "sweep", "supply_cases", "committed_cases", "fit", "previous", "example", "warnings", "provenance", "outbreak", "plans")
    class Outcome(_message.Message):
        __slots__ = ("plan", "forecast", "equity")
        PLAN_FIELD_NUMBER: _ClassVar[int]
        FORECAST_FIELD_NUMBER: _ClassVar[int]
        EQUITY_FIELD_NUMBER: _ClassVar[int]
        plan: _ventilator_optimization_pb2.VentilatorPlan
        forecast: _ventilator_forecast_pb2.VentilatorForecast
        equity: _ventilator_equity_pb2.VentilatorEquity
        def __init__(self, plan: _Optional[_Union[_ventilator_optimization_pb2.VentilatorPlan, _Mapping]] = ..., forecast: _Optional[_Union[_ventilator_forecast_pb2.VentilatorForecast, _Mapping]] = ..., equity: _Optional[_Union[_ventilator_equity_pb2.VentilatorEquity, _Mapping]] = ...) -> None: ...
    class SweepPoint(_message.Message):
        __slots__ = ("policy", "setting", "solve", "equity", "error")
        POLICY_FIELD_NUMBER: _ClassVar[int]
        SETTING_FIELD_NUMBER: _ClassVar[int]
        SOLVE_FIELD_NUMBER: _ClassVar[int]
        EQUITY_FIELD_NUMBER: _ClassVar[int]
        ERROR_FIELD_NUMBER: _ClassVar[int]
        policy: _ventilator_optimization_pb2.VentilatorPolicy
        setting: float
        solve: _solver_pb2.SolveSummary
        equity: _ventilator_equity_pb2.VentilatorEquity
        error: _common_pb2.Error
        def __init__(self, policy: _Optional[_Union[_ventilator_optimization_pb2.VentilatorPolicy, str]] = ..., setting: _Optional[float] = ..., solve: _Optional[_Union[_solver_pb2.SolveSummary, _Mapping]] = ..., equity: _Optional[_Union[_ventilator_equity_pb2.VentilatorEquity, _Mapping]] = ..., error: _Optional[_Union[_common_pb2.Error, _Mapping]] = ...) -> None: ...
    class SupplyCase(_message.Message):
        __slots__ = ("delay", "stockpile", "production", "supply", "solve", "error")
        DELAY_FIELD_NUMBER: _ClassVar[int]
        STOCKPILE_FIELD_NUMBER: _ClassVar[int]
        PRODUCTION_FIELD_NUMBER: _ClassVar[int]
        SUPPLY_FIELD_NUMBER: _ClassVar[int]
        SOLVE_FIELD_NUMBER: _ClassVar[int]
        ERROR_FIELD_NUMBER: _ClassVar[int]
        delay: int
        stockpile: int
        production: int
        supply: _containers.RepeatedScalarFieldContainer[int]
        solve: _solver_pb2.SolveSummary
        error: _common_pb2.Error
        def __init__(self, delay: _Optional[int] = ..., stockpile: _Optional[int] = ..., production: _Optional[int] = ..., supply: _Optional[_Iterable[int]] = ..., solve: _Optional[_Union[_solver_pb2.SolveSummary, _Mapping]] = ..., error: _Optional[_Union[_common_pb2.Error, _Mapping]] = ...) -> None: ...
    class CommittedCase(_message.Message):
        __slots__ = ("stages", "solve", "error")
        STAGES_FIELD_NUMBER: _ClassVar[int]
        SOLVE_FIELD_NUMBER: _ClassVar[int]
        ERROR_FIELD_NUMBER: _ClassVar[int]
        stages: int
        solve: _solver_pb2.SolveSummary
        error: _common_pb2.Error
        def __init__(self, stages: _Optional[int] = ..., solve: _Optional[_Union[_solver_pb2.SolveSummary, _Mapping]] = ..., error: _Optional[_Union[_common_pb2.Error, _Mapping]] = ...) -> None: ...
    class Previous(_message.Message):
        __slots__ = ("policy", "start_date", "expected_deaths", "first_delivery")
        class FirstDeliveryEntry(_message.Message):
            __slots__ = ("key", "value")
            KEY_FIELD_NUMBER: _ClassVar[int]
            VALUE_FIELD_NUMBER: _ClassVar[int]
            key: str
            value: int
            def __init__(self, key: _Optional[str] = ..., value: _Optional[int] = ...) -> None: ...
        POLICY_FIELD_NUMBER: _ClassVar[int]
        START_DATE_FIELD_NUMBER: _ClassVar[int]
        EXPECTED_DEATHS_FIELD_NUMBER: _ClassVar[int]
        FIRST_DELIVERY_FIELD_NUMBER: _ClassVar[int]
        policy: _ventilator_optimization_pb2.VentilatorPolicy
        start_date: str
        expected_deaths: float
        first_delivery: _containers.ScalarMap[str, int]
        def __init__(self, policy: _Optional[_Union[_ventilator_optimization_pb2.VentilatorPolicy, str]] = ..., start_date: _Optional[str] = ..., expected_deaths: _Optional[float] = ..., first_delivery: _Optional[_Mapping[str, int]] = ...) -> None: ...
    MODEL_FIELD_NUMBER: _ClassVar[int]
    SUPPLY_FIELD_NUMBER: _ClassVar[int]
    BASELINE_FIELD_NUMBER: _ClassVar[int]
    OUTCOMES_FIELD_NUMBER: _ClassVar[int]
    SWEEP_FIELD_NUMBER: _ClassVar[int]
    SUPPLY_CASES_FIELD_NUMBER: _ClassVar[int]
    COMMITTED_CASES_FIELD_NUMBER: _ClassVar[int]
    FIT_FIELD_NUMBER: _ClassVar[int]
    PREVIOUS_FIELD_NUMBER: _ClassVar[int]
    EXAMPLE_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    PROVENANCE_FIELD_NUMBER: _ClassVar[int]
    OUTBREAK_FIELD_NUMBER: _ClassVar[int]
    PLANS_FIELD_NUMBER: _ClassVar[int]
    model: _ventilator_model_pb2.VentilatorModel
    supply: _containers.RepeatedScalarFieldContainer[int]
    baseline: _ventilator_forecast_pb2.VentilatorForecast
    outcomes: _containers.RepeatedCompositeFieldContainer[VentilatorPlanResult.Outcome]
    sweep: _containers.RepeatedCompositeFieldContainer[VentilatorPlanResult.SweepPoint]
    supply_cases: _containers.RepeatedCompositeFieldContainer[VentilatorPlanResult.SupplyCase]
    committed_cases: _containers.RepeatedCompositeFieldContainer[VentilatorPlanResult.CommittedCase]
    fit: _ventilator_fit_pb2.VentilatorFit
    previous: VentilatorPlanResult.Previous
    example: VentilatorExample
    warnings: _containers.RepeatedScalarFieldContainer[str]
    provenance: _common_pb2.Provenance
    outbreak: _outbreak_pb2.OutbreakForecast
    plans: _containers.RepeatedCompositeFieldContainer[_plan_outcome_pb2.PlanOutcome]
    def __init__(self, model: _Optional[_Union[_ventilator_model_pb2.VentilatorModel, _Mapping]] = ..., supply: _Optional[_Iterable[int]] = ..., baseline: _Optional[_Union[_ventilator_forecast_pb2.VentilatorForecast, _Mapping]] = ..., outcomes: _Optional[_Iterable[_Union[VentilatorPlanResult.Outcome, _Mapping]]] = ..., sweep: _Optional[_Iterable[_Union[VentilatorPlanResult.SweepPoint, _Mapping]]] = ..., supply_cases: _Optional[_Iterable[_Union[VentilatorPlanResult.SupplyCase, _Mapping]]] = ..., committed_cases: _Optional[_Iterable[_Union[VentilatorPlanResult.CommittedCase, _Mapping]]] = ..., fit: _Optional[_Union[_ventilator_fit_pb2.VentilatorFit, _Mapping]] = ..., previous: _Optional[_Union[VentilatorPlanResult.Previous, _Mapping]] = ..., example: _Optional[_Union[VentilatorExample, str]] = ..., warnings: _Optional[_Iterable[str]] = ..., provenance: _Optional[_Union[_common_pb2.Provenance, _Mapping]] = ..., outbreak: _Optional[_Union[_outbreak_pb2.OutbreakForecast, _Mapping]] = ..., plans: _Optional[_Iterable[_Union[_plan_outcome_pb2.PlanOutcome, _Mapping]]] = ...) -> None: ...
