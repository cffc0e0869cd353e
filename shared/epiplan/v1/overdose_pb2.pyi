from buf.validate import validate_pb2 as _validate_pb2
from epiplan.v1 import common_pb2 as _common_pb2
from epiplan.v1 import overdose_data_pb2 as _overdose_data_pb2
from epiplan.v1 import overdose_equity_pb2 as _overdose_equity_pb2
from epiplan.v1 import overdose_forecast_pb2 as _overdose_forecast_pb2
from epiplan.v1 import overdose_optimization_pb2 as _overdose_optimization_pb2
from epiplan.v1 import overdose_options_pb2 as _overdose_options_pb2
from epiplan.v1 import plan_outcome_pb2 as _plan_outcome_pb2
from epiplan.v1 import solver_pb2 as _solver_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class OverdosePlanSpec(_message.Message):
    __slots__ = ("states", "budget", "budget_per_resident", "years", "start_year", "naloxone_kits", "state_deaths", "opioid_fraction", "rules", "parameters", "interventions", "options", "keep_sites")
    STATES_FIELD_NUMBER: _ClassVar[int]
    BUDGET_FIELD_NUMBER: _ClassVar[int]
    BUDGET_PER_RESIDENT_FIELD_NUMBER: _ClassVar[int]
    YEARS_FIELD_NUMBER: _ClassVar[int]
    START_YEAR_FIELD_NUMBER: _ClassVar[int]
    NALOXONE_KITS_FIELD_NUMBER: _ClassVar[int]
    STATE_DEATHS_FIELD_NUMBER: _ClassVar[int]
    OPIOID_FRACTION_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    PARAMETERS_FIELD_NUMBER: _ClassVar[int]
    INTERVENTIONS_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    KEEP_SITES_FIELD_NUMBER: _ClassVar[int]
    states: _containers.RepeatedScalarFieldContainer[str]
    budget: float
    budget_per_resident: float
    years: int
    start_year: int
    naloxone_kits: float
    state_deaths: float
    opioid_fraction: float
    rules: _overdose_options_pb2.OverdoseRules
    parameters: _overdose_options_pb2.OverdoseParameters
    interventions: _containers.RepeatedCompositeFieldContainer[_overdose_options_pb2.OverdoseIntervention]
    options: _solver_pb2.SolveOptions
    keep_sites: bool
    def __init__(self, states: _Optional[_Iterable[str]] = ..., budget: _Optional[float] = ..., budget_per_resident: _Optional[float] = ..., years: _Optional[int] = ..., start_year: _Optional[int] = ..., naloxone_kits: _Optional[float] = ..., state_deaths: _Optional[float] = ..., opioid_fraction: _Optional[float] = ..., rules: _Optional[_Union[_overdose_options_pb2.OverdoseRules, _Mapping]] = ..., parameters: _Optional[_Union[_overdose_options_pb2.OverdoseParameters, _Mapping]] = ..., interventions: _Optional[_Iterable[_Union[_overdose_options_pb2.OverdoseIntervention, _Mapping]]] = ..., options: _Optional[_Union[_solver_pb2.SolveOptions, _Mapping]] = ..., keep_sites: _Optional[bool] = ...) -> None: ...

class OverdosePlanResult(_message.Message):
    __slots__ = ("provenance", "spec", "inputs", "forecast", "budget", "plan", "assessment", "equity", "previous", "boundaries", "plans")
    class Previous(_message.Message):
        __slots__ = ("expected_deaths", "dollars", "deaths_averted", "county_dollars", "sites", "origins")
        class CountyDollarsEntry(_message.Message):
            __slots__ = ("key", "value")
            KEY_FIELD_NUMBER: _ClassVar[int]
            VALUE_FIELD_NUMBER: _ClassVar[int]
            key: str
            value: float
            def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
        EXPECTED_DEATHS_FIELD_NUMBER: _ClassVar[int]
        DOLLARS_FIELD_NUMBER: _ClassVar[int]
        DEATHS_AVERTED_FIELD_NUMBER: _ClassVar[int]
        COUNTY_DOLLARS_FIELD_NUMBER: _ClassVar[int]
        SITES_FIELD_NUMBER: _ClassVar[int]
        ORIGINS_FIELD_NUMBER: _ClassVar[int]
        expected_deaths: float
        dollars: float
        deaths_averted: float
        county_dollars: _containers.ScalarMap[str, float]
        sites: _containers.RepeatedCompositeFieldContainer[_overdose_optimization_pb2.OverdoseSite]
        origins: _containers.RepeatedCompositeFieldContainer[_overdose_data_pb2.OverdoseOrigin]
        def __init__(self, expected_deaths: _Optional[float] = ..., dollars: _Optional[float] = ..., deaths_averted: _Optional[float] = ..., county_dollars: _Optional[_Mapping[str, float]] = ..., sites: _Optional[_Iterable[_Union[_overdose_optimization_pb2.OverdoseSite, _Mapping]]] = ..., origins: _Optional[_Iterable[_Union[_overdose_data_pb2.OverdoseOrigin, _Mapping]]] = ...) -> None: ...
    PROVENANCE_FIELD_NUMBER: _ClassVar[int]
    SPEC_FIELD_NUMBER: _ClassVar[int]
    INPUTS_FIELD_NUMBER: _ClassVar[int]
    FORECAST_FIELD_NUMBER: _ClassVar[int]
    BUDGET_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    ASSESSMENT_FIELD_NUMBER: _ClassVar[int]
    EQUITY_FIELD_NUMBER: _ClassVar[int]
    PREVIOUS_FIELD_NUMBER: _ClassVar[int]
    BOUNDARIES_FIELD_NUMBER: _ClassVar[int]
    PLANS_FIELD_NUMBER: _ClassVar[int]
    provenance: _common_pb2.Provenance
    spec: OverdosePlanSpec
    inputs: _overdose_data_pb2.OverdoseInputs
    forecast: _overdose_forecast_pb2.OverdoseForecast
    budget: float
    plan: _overdose_optimization_pb2.OverdosePlan
    assessment: _overdose_optimization_pb2.OverdoseAssessment
    equity: _overdose_equity_pb2.OverdoseEquity
    previous: OverdosePlanResult.Previous
    boundaries: _common_pb2.File
    plans: _containers.RepeatedCompositeFieldContainer[_plan_outcome_pb2.PlanOutcome]
    def __init__(self, provenance: _Optional[_Union[_common_pb2.Provenance, _Mapping]] = ..., spec: _Optional[_Union[OverdosePlanSpec, _Mapping]] = ..., inputs: _Optional[_Union[_overdose_data_pb2.OverdoseInputs, _Mapping]] = ..., forecast: _Optional[_Union[_overdose_forecast_pb2.OverdoseForecast, _Mapping]] = ..., budget: _Optional[float] = ..., plan: _Optional[_Union[_overdose_optimization_pb2.OverdosePlan, _Mapping]] = ..., assessment: _Optional[_Union[_overdose_optimization_pb2.OverdoseAssessment, _Mapping]] = ..., equity: _Optional[_Union[_overdose_equity_pb2.OverdoseEquity, _Mapping]] = ..., previous: _Optional[_Union[OverdosePlanResult.Previous, _Mapping]] = ..., boundaries: _Optional[_Union[_common_pb2.File, _Mapping]] = ..., plans: _Optional[_Iterable[_Union[_plan_outcome_pb2.PlanOutcome, _Mapping]]] = ...) -> None: ...

class OverdosePlanSummary(_message.Message):
    __slots__ = ("provenance", "years", "states")
    class Row(_message.Message):
        __slots__ = ("state", "error", "population", "expected_deaths", "dollars", "sites", "deaths_averted", "interval", "rules_of_thumb", "solve")
        class DollarsEntry(_message.Message):
            __slots__ = ("key", "value")
            KEY_FIELD_NUMBER: _ClassVar[int]
            VALUE_FIELD_NUMBER: _ClassVar[int]
            key: str
            value: float
            def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
        STATE_FIELD_NUMBER: _ClassVar[int]
        ERROR_FIELD_NUMBER: _ClassVar[int]
        POPULATION_FIELD_NUMBER: _ClassVar[int]
        EXPECTED_DEATHS_FIELD_NUMBER: _ClassVar[int]
        DOLLARS_FIELD_NUMBER: _ClassVar[int]
        SITES_FIELD_NUMBER: _ClassVar[int]
        DEATHS_AVERTED_FIELD_NUMBER: _ClassVar[int]
        INTERVAL_FIELD_NUMBER: _ClassVar[int]
        RULES_OF_THUMB_FIELD_NUMBER: _ClassVar[int]
        SOLVE_FIELD_NUMBER: _ClassVar[int]
        state: str
        error: str
        population: float
        expected_deaths: float
        dollars: _containers.ScalarMap[str, float]
        sites: int
        deaths_averted: float
        interval: _overdose_optimization_pb2.OverdoseAssessment.Range
        rules_of_thumb: _containers.RepeatedCompositeFieldContainer[_overdose_optimization_pb2.OverdoseAlternative]
        solve: _solver_pb2.SolveSummary
        def __init__(self, state: _Optional[str] = ..., error: _Optional[str] = ..., population: _Optional[float] = ..., expected_deaths: _Optional[float] = ..., dollars: _Optional[_Mapping[str, float]] = ..., sites: _Optional[int] = ..., deaths_averted: _Optional[float] = ..., interval: _Optional[_Union[_overdose_optimization_pb2.OverdoseAssessment.Range, _Mapping]] = ..., rules_of_thumb: _Optional[_Iterable[_Union[_overdose_optimization_pb2.OverdoseAlternative, _Mapping]]] = ..., solve: _Optional[_Union[_solver_pb2.SolveSummary, _Mapping]] = ...) -> None: ...
    PROVENANCE_FIELD_NUMBER: _ClassVar[int]
    YEARS_FIELD_NUMBER: _ClassVar[int]
    STATES_FIELD_NUMBER: _ClassVar[int]
    provenance: _common_pb2.Provenance
    years: int
    states: _containers.RepeatedCompositeFieldContainer[OverdosePlanSummary.Row]
    def __init__(self, provenance: _Optional[_Union[_common_pb2.Provenance, _Mapping]] = ..., years: _Optional[int] = ..., states: _Optional[_Iterable[_Union[OverdosePlanSummary.Row, _Mapping]]] = ...) -> None: ...

class OverdoseEvaluationSpec(_message.Message):
    __slots__ = ("plan",)
    PLAN_FIELD_NUMBER: _ClassVar[int]
    plan: OverdosePlanSpec
    def __init__(self, plan: _Optional[_Union[OverdosePlanSpec, _Mapping]] = ...) -> None: ...

class OverdoseEvaluationResult(_message.Message):
    __slots__ = ("provenance", "planned", "draft", "draft_equity", "plans")
    PROVENANCE_FIELD_NUMBER: _ClassVar[int]
    PLANNED_FIELD_NUMBER: _ClassVar[int]
    DRAFT_FIELD_NUMBER: _ClassVar[int]
    DRAFT_EQUITY_FIELD_NUMBER: _ClassVar[int]
    PLANS_FIELD_NUMBER: _ClassVar[int]
    provenance: _common_pb2.Provenance
    planned: OverdosePlanResult
    draft: _overdose_optimization_pb2.OverdosePlan
    draft_equity: _overdose_equity_pb2.OverdoseEquity
    plans: _containers.RepeatedCompositeFieldContainer[_plan_outcome_pb2.PlanOutcome]
    def __init__(self, provenance: _Optional[_Union[_common_pb2.Provenance, _Mapping]] = ..., planned: _Optional[_Union[OverdosePlanResult, _Mapping]] = ..., draft: _Optional[_Union[_overdose_optimization_pb2.OverdosePlan, _Mapping]] = ..., draft_equity: _Optional[_Union[_overdose_equity_pb2.OverdoseEquity, _Mapping]] = ..., plans: _Optional[_Iterable[_Union[_plan_outcome_pb2.PlanOutcome, _Mapping]]] = ...) -> None: ...

class OverdoseBacktestSpec(_message.Message):
    __slots__ = ("plan", "origins", "horizon_years")
    PLAN_FIELD_NUMBER: _ClassVar[int]
    ORIGINS_FIELD_NUMBER: _ClassVar[int]
    HORIZON_YEARS_FIELD_NUMBER: _ClassVar[int]
    plan: OverdosePlanSpec
    origins: _containers.RepeatedScalarFieldContainer[int]
    horizon_years: int
    def __init__(self, plan: _Optional[_Union[OverdosePlanSpec, _Mapping]] = ..., origins: _Optional[_Iterable[int]] = ..., horizon_years: _Optional[int] = ...) -> None: ...

class OverdoseBacktestResult(_message.Message):
    __slots__ = ("provenance", "horizon_years", "rows")
    class Row(_message.Message):
        __slots__ = ("state", "origin", "error", "dollars", "replay", "newer_inputs")
        STATE_FIELD_NUMBER: _ClassVar[int]
        ORIGIN_FIELD_NUMBER: _ClassVar[int]
        ERROR_FIELD_NUMBER: _ClassVar[int]
        DOLLARS_FIELD_NUMBER: _ClassVar[int]
        REPLAY_FIELD_NUMBER: _ClassVar[int]
        NEWER_INPUTS_FIELD_NUMBER: _ClassVar[int]
        state: str
        origin: int
        error: str
        dollars: float
        replay: _overdose_equity_pb2.OverdoseReplay
        newer_inputs: _containers.RepeatedScalarFieldContainer[str]
        def __init__(self, state: _Optional[str] = ..., origin: _Optional[int] = ..., error: _Optional[str] = ..., dollars: _Optional[float] = ..., replay: _Optional[_Union[_overdose_equity_pb2.OverdoseReplay, _Mapping]] = ..., newer_inputs: _Optional[_Iterable[str]] = ...) -> None: ...
    PROVENANCE_FIELD_NUMBER: _ClassVar[int]
    HORIZON_YEARS_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    provenance: _common_pb2.Provenance
    horizon_years: int
    rows: _containers.RepeatedCompositeFieldContainer[OverdoseBacktestResult.Row]
    def __init__(self, provenance: _Optional[_Union[_common_pb2.Provenance, _Mapping]] = ..., horizon_years: _Optional[int] = ..., rows: _Optional[_Iterable[_Union[OverdoseBacktestResult.Row, _Mapping]]] = ...) -> None: ...
