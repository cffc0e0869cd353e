from epiplan.v1 import model_pb2 as _model_pb2
from epiplan.v1 import opioid_data_pb2 as _opioid_data_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class OpioidFitMethod(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    OPIOID_FIT_METHOD_UNSPECIFIED: _ClassVar[OpioidFitMethod]
    OPIOID_FIT_METHOD_PAPER: _ClassVar[OpioidFitMethod]
    OPIOID_FIT_METHOD_ADAPTIVE: _ClassVar[OpioidFitMethod]
OPIOID_FIT_METHOD_UNSPECIFIED: OpioidFitMethod
OPIOID_FIT_METHOD_PAPER: OpioidFitMethod
OPIOID_FIT_METHOD_ADAPTIVE: OpioidFitMethod

class OpioidCompartments(_message.Message):
    __slots__ = ("susceptible", "prescribed", "illicit", "addicted", "in_treatment", "dead")
    SUSCEPTIBLE_FIELD_NUMBER: _ClassVar[int]
    PRESCRIBED_FIELD_NUMBER: _ClassVar[int]
    ILLICIT_FIELD_NUMBER: _ClassVar[int]
    ADDICTED_FIELD_NUMBER: _ClassVar[int]
    IN_TREATMENT_FIELD_NUMBER: _ClassVar[int]
    DEAD_FIELD_NUMBER: _ClassVar[int]
    susceptible: float
    prescribed: float
    illicit: float
    addicted: float
    in_treatment: float
    dead: float
    def __init__(self, susceptible: _Optional[float] = ..., prescribed: _Optional[float] = ..., illicit: _Optional[float] = ..., addicted: _Optional[float] = ..., in_treatment: _Optional[float] = ..., dead: _Optional[float] = ...) -> None: ...

class OpioidRates(_message.Message):
    __slots__ = ("alpha", "gamma", "delta", "sigma", "phi", "epsilon", "beta", "zeta", "mu")
    ALPHA_FIELD_NUMBER: _ClassVar[int]
    GAMMA_FIELD_NUMBER: _ClassVar[int]
    DELTA_FIELD_NUMBER: _ClassVar[int]
    SIGMA_FIELD_NUMBER: _ClassVar[int]
    PHI_FIELD_NUMBER: _ClassVar[int]
    EPSILON_FIELD_NUMBER: _ClassVar[int]
    BETA_FIELD_NUMBER: _ClassVar[int]
    ZETA_FIELD_NUMBER: _ClassVar[int]
    MU_FIELD_NUMBER: _ClassVar[int]
    alpha: float
    gamma: float
    delta: float
    sigma: float
    phi: float
    epsilon: float
    beta: float
    zeta: float
    mu: float
    def __init__(self, alpha: _Optional[float] = ..., gamma: _Optional[float] = ..., delta: _Optional[float] = ..., sigma: _Optional[float] = ..., phi: _Optional[float] = ..., epsilon: _Optional[float] = ..., beta: _Optional[float] = ..., zeta: _Optional[float] = ..., mu: _Optional[float] = ...) -> None: ...

class OpioidDynamics(_message.Message):
    __slots__ = ("start", "rates", "observed_deaths")
    START_FIELD_NUMBER: _ClassVar[int]
    RATES_FIELD_NUMBER: _ClassVar[int]
    OBSERVED_DEATHS_FIELD_NUMBER: _ClassVar[int]
    start: OpioidCompartments
    rates: _containers.RepeatedCompositeFieldContainer[OpioidRates]
    observed_deaths: float
    def __init__(self, start: _Optional[_Union[OpioidCompartments, _Mapping]] = ..., rates: _Optional[_Iterable[_Union[OpioidRates, _Mapping]]] = ..., observed_deaths: _Optional[float] = ...) -> None: ...

class FitOpioidRequest(_message.Message):
    __slots__ = ("history", "peers", "method", "start_year", "fixed_rates")
    class FixedRatesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    HISTORY_FIELD_NUMBER: _ClassVar[int]
    PEERS_FIELD_NUMBER: _ClassVar[int]
    METHOD_FIELD_NUMBER: _ClassVar[int]
    START_YEAR_FIELD_NUMBER: _ClassVar[int]
    FIXED_RATES_FIELD_NUMBER: _ClassVar[int]
    history: _opioid_data_pb2.OpioidHistory
    peers: _containers.RepeatedCompositeFieldContainer[_opioid_data_pb2.OpioidHistory]
    method: OpioidFitMethod
    start_year: int
    fixed_rates: _containers.ScalarMap[str, float]
    def __init__(self, history: _Optional[_Union[_opioid_data_pb2.OpioidHistory, _Mapping]] = ..., peers: _Optional[_Iterable[_Union[_opioid_data_pb2.OpioidHistory, _Mapping]]] = ..., method: _Optional[_Union[OpioidFitMethod, str]] = ..., start_year: _Optional[int] = ..., fixed_rates: _Optional[_Mapping[str, float]] = ...) -> None: ...

class OpioidFit(_message.Message):
    __slots__ = ("method", "start_year", "start", "rates", "errors", "fitted", "observed_deaths", "warnings")
    class Year(_message.Message):
        __slots__ = ("year", "people")
        YEAR_FIELD_NUMBER: _ClassVar[int]
        PEOPLE_FIELD_NUMBER: _ClassVar[int]
        year: int
        people: OpioidCompartments
        def __init__(self, year: _Optional[int] = ..., people: _Optional[_Union[OpioidCompartments, _Mapping]] = ...) -> None: ...
    METHOD_FIELD_NUMBER: _ClassVar[int]
    START_YEAR_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    RATES_FIELD_NUMBER: _ClassVar[int]
    ERRORS_FIELD_NUMBER: _ClassVar[int]
    FITTED_FIELD_NUMBER: _ClassVar[int]
    OBSERVED_DEATHS_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    method: OpioidFitMethod
    start_year: int
    start: OpioidCompartments
    rates: OpioidRates
    errors: _containers.RepeatedCompositeFieldContainer[_model_pb2.FitError]
    fitted: _containers.RepeatedCompositeFieldContainer[OpioidFit.Year]
    observed_deaths: float
    warnings: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, method: _Optional[_Union[OpioidFitMethod, str]] = ..., start_year: _Optional[int] = ..., start: _Optional[_Union[OpioidCompartments, _Mapping]] = ..., rates: _Optional[_Union[OpioidRates, _Mapping]] = ..., errors: _Optional[_Iterable[_Union[_model_pb2.FitError, _Mapping]]] = ..., fitted: _Optional[_Iterable[_Union[OpioidFit.Year, _Mapping]]] = ..., observed_deaths: _Optional[float] = ..., warnings: _Optional[_Iterable[str]] = ...) -> None: ...

class ForecastOpioidRequest(_message.Message):
    __slots__ = ("fit", "quarters", "places")
    FIT_FIELD_NUMBER: _ClassVar[int]
    QUARTERS_FIELD_NUMBER: _ClassVar[int]
    PLACES_FIELD_NUMBER: _ClassVar[int]
    fit: OpioidFit
    quarters: int
    places: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, fit: _Optional[_Union[OpioidFit, _Mapping]] = ..., quarters: _Optional[int] = ..., places: _Optional[_Iterable[float]] = ...) -> None: ...

class Estimate(_message.Message):
    __slots__ = ("value", "low", "high")
    VALUE_FIELD_NUMBER: _ClassVar[int]
    LOW_FIELD_NUMBER: _ClassVar[int]
    HIGH_FIELD_NUMBER: _ClassVar[int]
    value: float
    low: float
    high: float
    def __init__(self, value: _Optional[float] = ..., low: _Optional[float] = ..., high: _Optional[float] = ...) -> None: ...

class OpioidEffect(_message.Message):
    __slots__ = ("more_in_treatment", "fewer_untreated", "deaths_averted", "untreated_percent", "in_treatment_percent", "deaths_percent")
    MORE_IN_TREATMENT_FIELD_NUMBER: _ClassVar[int]
    FEWER_UNTREATED_FIELD_NUMBER: _ClassVar[int]
    DEATHS_AVERTED_FIELD_NUMBER: _ClassVar[int]
    UNTREATED_PERCENT_FIELD_NUMBER: _ClassVar[int]
    IN_TREATMENT_PERCENT_FIELD_NUMBER: _ClassVar[int]
    DEATHS_PERCENT_FIELD_NUMBER: _ClassVar[int]
    more_in_treatment: Estimate
    fewer_untreated: Estimate
    deaths_averted: Estimate
    untreated_percent: float
    in_treatment_percent: float
    deaths_percent: float
    def __init__(self, more_in_treatment: _Optional[_Union[Estimate, _Mapping]] = ..., fewer_untreated: _Optional[_Union[Estimate, _Mapping]] = ..., deaths_averted: _Optional[_Union[Estimate, _Mapping]] = ..., untreated_percent: _Optional[float] = ..., in_treatment_percent: _Optional[float] = ..., deaths_percent: _Optional[float] = ...) -> None: ...

class OpioidForecast(_message.Message):
    __slots__ = ("dynamics", "baseline", "with_plan", "effect", "years", "warnings")
    class Year(_message.Message):
        __slots__ = ("year", "deaths")
        YEAR_FIELD_NUMBER: _ClassVar[int]
        DEATHS_FIELD_NUMBER: _ClassVar[int]
        year: int
        deaths: Estimate
        def __init__(self, year: _Optional[int] = ..., deaths: _Optional[_Union[Estimate, _Mapping]] = ...) -> None: ...
    DYNAMICS_FIELD_NUMBER: _ClassVar[int]
    BASELINE_FIELD_NUMBER: _ClassVar[int]
    WITH_PLAN_FIELD_NUMBER: _ClassVar[int]
    EFFECT_FIELD_NUMBER: _ClassVar[int]
    YEARS_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    dynamics: OpioidDynamics
    baseline: _containers.RepeatedCompositeFieldContainer[OpioidCompartments]
    with_plan: _containers.RepeatedCompositeFieldContainer[OpioidCompartments]
    effect: OpioidEffect
    years: _containers.RepeatedCompositeFieldContainer[OpioidForecast.Year]
    warnings: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, dynamics: _Optional[_Union[OpioidDynamics, _Mapping]] = ..., baseline: _Optional[_Iterable[_Union[OpioidCompartments, _Mapping]]] = ..., with_plan: _Optional[_Iterable[_Union[OpioidCompartments, _Mapping]]] = ..., effect: _Optional[_Union[OpioidEffect, _Mapping]] = ..., years: _Optional[_Iterable[_Union[OpioidForecast.Year, _Mapping]]] = ..., warnings: _Optional[_Iterable[str]] = ...) -> None: ...

class OpioidForecastSpec(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class OpioidBacktestSpec(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...
