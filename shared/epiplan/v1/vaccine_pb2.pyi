from buf.validate import validate_pb2 as _validate_pb2
from epiplan.v1 import common_pb2 as _common_pb2
from epiplan.v1 import outbreak_pb2 as _outbreak_pb2
from epiplan.v1 import plan_outcome_pb2 as _plan_outcome_pb2
from epiplan.v1 import solver_pb2 as _solver_pb2
from epiplan.v1 import vaccine_data_pb2 as _vaccine_data_pb2
from epiplan.v1 import vaccine_equity_pb2 as _vaccine_equity_pb2
from epiplan.v1 import vaccine_fit_pb2 as _vaccine_fit_pb2
from epiplan.v1 import vaccine_forecast_pb2 as _vaccine_forecast_pb2
from epiplan.v1 import vaccine_optimization_pb2 as _vaccine_optimization_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class VaccinePlanSpec(_message.Message):
    __slots__ = ("plans", "profile", "start_date", "days", "excluded_classes", "effect", "rules", "weights", "disease", "fit_method", "mortality_method", "method", "options", "robustness", "target")
    PLANS_FIELD_NUMBER: _ClassVar[int]
    PROFILE_FIELD_NUMBER: _ClassVar[int]
    START_DATE_FIELD_NUMBER: _ClassVar[int]
    DAYS_FIELD_NUMBER: _ClassVar[int]
    EXCLUDED_CLASSES_FIELD_NUMBER: _ClassVar[int]
    EFFECT_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    DISEASE_FIELD_NUMBER: _ClassVar[int]
    FIT_METHOD_FIELD_NUMBER: _ClassVar[int]
    MORTALITY_METHOD_FIELD_NUMBER: _ClassVar[int]
    METHOD_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    ROBUSTNESS_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    plans: _containers.RepeatedScalarFieldContainer[_vaccine_optimization_pb2.VaccinePlanKind]
    profile: _vaccine_data_pb2.VaccineProfile
    start_date: str
    days: int
    excluded_classes: _containers.RepeatedScalarFieldContainer[str]
    effect: _vaccine_forecast_pb2.VaccineEffect
    rules: _vaccine_optimization_pb2.VaccineRules
    weights: _vaccine_optimization_pb2.VaccineWeights
    disease: _vaccine_fit_pb2.Disease
    fit_method: _vaccine_fit_pb2.VaccineFitMethod
    mortality_method: _vaccine_fit_pb2.MortalityMethod
    method: _vaccine_optimization_pb2.VaccineMethod
    options: _solver_pb2.SolveOptions
    robustness: bool
    target: _outbreak_pb2.OutbreakTarget
    def __init__(self, plans: _Optional[_Iterable[_Union[_vaccine_optimization_pb2.VaccinePlanKind, str]]] = ..., profile: _Optional[_Union[_vaccine_data_pb2.VaccineProfile, str]] = ..., start_date: _Optional[str] = ..., days: _Optional[int] = ..., excluded_classes: _Optional[_Iterable[str]] = ..., effect: _Optional[_Union[_vaccine_forecast_pb2.VaccineEffect, _Mapping]] = ..., rules: _Optional[_Union[_vaccine_optimization_pb2.VaccineRules, _Mapping]] = ..., weights: _Optional[_Union[_vaccine_optimization_pb2.VaccineWeights, _Mapping]] = ..., disease: _Optional[_Union[_vaccine_fit_pb2.Disease, _Mapping]] = ..., fit_method: _Optional[_Union[_vaccine_fit_pb2.VaccineFitMethod, str]] = ..., mortality_method: _Optional[_Union[_vaccine_fit_pb2.MortalityMethod, str]] = ..., method: _Optional[_Union[_vaccine_optimization_pb2.VaccineMethod, str]] = ..., options: _Optional[_Union[_solver_pb2.SolveOptions, _Mapping]] = ..., robustness: _Optional[bool] = ..., target: _Optional[_Union[_outbreak_pb2.OutbreakTarget, str]] = ...) -> None: ...

class VaccineAssessment(_message.Message):
    __slots__ = ("plan", "outcome", "equity")
    PLAN_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    EQUITY_FIELD_NUMBER: _ClassVar[int]
    plan: _vaccine_optimization_pb2.VaccinePlan
    outcome: _vaccine_forecast_pb2.VaccineOutcome
    equity: _vaccine_equity_pb2.VaccineEquity
    def __init__(self, plan: _Optional[_Union[_vaccine_optimization_pb2.VaccinePlan, _Mapping]] = ..., outcome: _Optional[_Union[_vaccine_forecast_pb2.VaccineOutcome, _Mapping]] = ..., equity: _Optional[_Union[_vaccine_equity_pb2.VaccineEquity, _Mapping]] = ...) -> None: ...

class VaccineRobustness(_message.Message):
    __slots__ = ("scenarios", "perturbation", "continuous_lives_saved", "warnings")
    class Scenario(_message.Message):
        __slots__ = ("name", "top_cities", "same_sites", "reoptimized")
        NAME_FIELD_NUMBER: _ClassVar[int]
        TOP_CITIES_FIELD_NUMBER: _ClassVar[int]
        SAME_SITES_FIELD_NUMBER: _ClassVar[int]
        REOPTIMIZED_FIELD_NUMBER: _ClassVar[int]
        name: str
        top_cities: float
        same_sites: float
        reoptimized: float
        def __init__(self, name: _Optional[str] = ..., top_cities: _Optional[float] = ..., same_sites: _Optional[float] = ..., reoptimized: _Optional[float] = ...) -> None: ...
    SCENARIOS_FIELD_NUMBER: _ClassVar[int]
    PERTURBATION_FIELD_NUMBER: _ClassVar[int]
    CONTINUOUS_LIVES_SAVED_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    scenarios: _containers.RepeatedCompositeFieldContainer[VaccineRobustness.Scenario]
    perturbation: _vaccine_forecast_pb2.VaccinePerturbation
    continuous_lives_saved: float
    warnings: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, scenarios: _Optional[_Iterable[_Union[VaccineRobustness.Scenario, _Mapping]]] = ..., perturbation: _Optional[_Union[_vaccine_forecast_pb2.VaccinePerturbation, _Mapping]] = ..., continuous_lives_saved: _Optional[float] = ..., warnings: _Optional[_Iterable[str]] = ...) -> None: ...

class VaccinePlanResult(_message.Message):
    __slots__ = ("profile", "inputs", "fit", "mortality", "forecast", "assessments", "robustness", "previous", "provenance", "per_head", "gain", "outbreak", "plans")
    class Previous(_message.Message):
        __slots__ = ("start_date", "days", "assessment")
        START_DATE_FIELD_NUMBER: _ClassVar[int]
        DAYS_FIELD_NUMBER: _ClassVar[int]
        ASSESSMENT_FIELD_NUMBER: _ClassVar[int]
        start_date: str
        days: int
        assessment: VaccineAssessment
        def __init__(self, start_date: _Optional[str] = ..., days: _Optional[int] = ..., assessment: _Optional[_Union[VaccineAssessment, _Mapping]] = ...) -> None: ...
    PROFILE_FIELD_NUMBER: _ClassVar[int]
    INPUTS_FIELD_NUMBER: _ClassVar[int]
    FIT_FIELD_NUMBER: _ClassVar[int]
    MORTALITY_FIELD_NUMBER: _ClassVar[int]
    FORECAST_FIELD_NUMBER: _ClassVar[int]
    ASSESSMENTS_FIELD_NUMBER: _ClassVar[int]
    ROBUSTNESS_FIELD_NUMBER: _ClassVar[int]
    PREVIOUS_FIELD_NUMBER: _ClassVar[int]
    PROVENANCE_FIELD_NUMBER: _ClassVar[int]
    PER_HEAD_FIELD_NUMBER: _ClassVar[int]
    GAIN_FIELD_NUMBER: _ClassVar[int]
    OUTBREAK_FIELD_NUMBER: _ClassVar[int]
    PLANS_FIELD_NUMBER: _ClassVar[int]
    profile: _vaccine_data_pb2.VaccineProfile
    inputs: _vaccine_data_pb2.VaccineInputs
    fit: _vaccine_fit_pb2.VaccineFit
    mortality: _vaccine_fit_pb2.MortalityEstimate
    forecast: _vaccine_forecast_pb2.VaccineForecast
    assessments: _containers.RepeatedCompositeFieldContainer[VaccineAssessment]
    robustness: VaccineRobustness
    previous: VaccinePlanResult.Previous
    provenance: _common_pb2.Provenance
    per_head: VaccineAssessment
    gain: _vaccine_forecast_pb2.VaccineGain
    outbreak: _outbreak_pb2.OutbreakForecast
    plans: _containers.RepeatedCompositeFieldContainer[_plan_outcome_pb2.PlanOutcome]
    def __init__(self, profile: _Optional[_Union[_vaccine_data_pb2.VaccineProfile, str]] = ..., inputs: _Optional[_Union[_vaccine_data_pb2.VaccineInputs, _Mapping]] = ..., fit: _Optional[_Union[_vaccine_fit_pb2.VaccineFit, _Mapping]] = ..., mortality: _Optional[_Union[_vaccine_fit_pb2.MortalityEstimate, _Mapping]] = ..., forecast: _Optional[_Union[_vaccine_forecast_pb2.VaccineForecast, _Mapping]] = ..., assessments: _Optional[_Iterable[_Union[VaccineAssessment, _Mapping]]] = ..., robustness: _Optional[_Union[VaccineRobustness, _Mapping]] = ..., previous: _Optional[_Union[VaccinePlanResult.Previous, _Mapping]] = ..., provenance: _Optional[_Union[_common_pb2.Provenance, _Mapping]] = ..., per_head: _Optional[_Union[VaccineAssessment, _Mapping]] = ..., gain: _Optional[_Union[_vaccine_forecast_pb2.VaccineGain, _Mapping]] = ..., outbreak: _Optional[_Union[_outbreak_pb2.OutbreakForecast, _Mapping]] = ..., plans: _Optional[_Iterable[_Union[_plan_outcome_pb2.PlanOutcome, _Mapping]]] = ...) -> None: ...
