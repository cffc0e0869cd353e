from buf.validate import validate_pb2 as _validate_pb2
from epiplan.v1 import common_pb2 as _common_pb2
from epiplan.v1 import outbreak_pb2 as _outbreak_pb2
from epiplan.v1 import vaccine_data_pb2 as _vaccine_data_pb2
from epiplan.v1 import vaccine_forecast_pb2 as _vaccine_forecast_pb2
from epiplan.v1 import vaccine_optimization_pb2 as _vaccine_optimization_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class VaccineForecastSpec(_message.Message):
    __slots__ = ("start_date", "weeks", "target")
    START_DATE_FIELD_NUMBER: _ClassVar[int]
    WEEKS_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    start_date: str
    weeks: int
    target: _outbreak_pb2.OutbreakTarget
    def __init__(self, start_date: _Optional[str] = ..., weeks: _Optional[int] = ..., target: _Optional[_Union[_outbreak_pb2.OutbreakTarget, str]] = ...) -> None: ...

class VaccineForecastResult(_message.Message):
    __slots__ = ("forecast", "provenance")
    FORECAST_FIELD_NUMBER: _ClassVar[int]
    PROVENANCE_FIELD_NUMBER: _ClassVar[int]
    forecast: _outbreak_pb2.OutbreakForecast
    provenance: _common_pb2.Provenance
    def __init__(self, forecast: _Optional[_Union[_outbreak_pb2.OutbreakForecast, _Mapping]] = ..., provenance: _Optional[_Union[_common_pb2.Provenance, _Mapping]] = ...) -> None: ...

class VaccineBacktestSpec(_message.Message):
    __slots__ = ("origins", "weeks", "target", "days", "rules", "efficacy")
    ORIGINS_FIELD_NUMBER: _ClassVar[int]
    WEEKS_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    DAYS_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    EFFICACY_FIELD_NUMBER: _ClassVar[int]
    origins: _containers.RepeatedScalarFieldContainer[str]
    weeks: int
    target: _outbreak_pb2.OutbreakTarget
    days: int
    rules: _vaccine_optimization_pb2.VaccineRules
    efficacy: float
    def __init__(self, origins: _Optional[_Iterable[str]] = ..., weeks: _Optional[int] = ..., target: _Optional[_Union[_outbreak_pb2.OutbreakTarget, str]] = ..., days: _Optional[int] = ..., rules: _Optional[_Union[_vaccine_optimization_pb2.VaccineRules, _Mapping]] = ..., efficacy: _Optional[float] = ...) -> None: ...

class ReplayVaccineRequest(_message.Message):
    __slots__ = ("inputs", "origins", "days", "target", "rules", "effect")
    INPUTS_FIELD_NUMBER: _ClassVar[int]
    ORIGINS_FIELD_NUMBER: _ClassVar[int]
    DAYS_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    EFFECT_FIELD_NUMBER: _ClassVar[int]
    inputs: _vaccine_data_pb2.VaccineInputs
    origins: _containers.RepeatedScalarFieldContainer[str]
    days: int
    target: _outbreak_pb2.OutbreakTarget
    rules: _vaccine_optimization_pb2.VaccineRules
    effect: _vaccine_forecast_pb2.VaccineEffect
    def __init__(self, inputs: _Optional[_Union[_vaccine_data_pb2.VaccineInputs, _Mapping]] = ..., origins: _Optional[_Iterable[str]] = ..., days: _Optional[int] = ..., target: _Optional[_Union[_outbreak_pb2.OutbreakTarget, str]] = ..., rules: _Optional[_Union[_vaccine_optimization_pb2.VaccineRules, _Mapping]] = ..., effect: _Optional[_Union[_vaccine_forecast_pb2.VaccineEffect, _Mapping]] = ...) -> None: ...

class VaccineReplay(_message.Message):
    __slots__ = ("origins", "rules")
    class Origin(_message.Message):
        __slots__ = ("date", "days_scored", "averted", "averted_per_head", "claimed", "claimed_averted")
        DATE_FIELD_NUMBER: _ClassVar[int]
        DAYS_SCORED_FIELD_NUMBER: _ClassVar[int]
        AVERTED_FIELD_NUMBER: _ClassVar[int]
        AVERTED_PER_HEAD_FIELD_NUMBER: _ClassVar[int]
        CLAIMED_FIELD_NUMBER: _ClassVar[int]
        CLAIMED_AVERTED_FIELD_NUMBER: _ClassVar[int]
        date: str
        days_scored: int
        averted: float
        averted_per_head: float
        claimed: _vaccine_forecast_pb2.VaccineGain
        claimed_averted: float
        def __init__(self, date: _Optional[str] = ..., days_scored: _Optional[int] = ..., averted: _Optional[float] = ..., averted_per_head: _Optional[float] = ..., claimed: _Optional[_Union[_vaccine_forecast_pb2.VaccineGain, _Mapping]] = ..., claimed_averted: _Optional[float] = ...) -> None: ...
    ORIGINS_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    origins: _containers.RepeatedCompositeFieldContainer[VaccineReplay.Origin]
    rules: _vaccine_optimization_pb2.VaccineRules
    def __init__(self, origins: _Optional[_Iterable[_Union[VaccineReplay.Origin, _Mapping]]] = ..., rules: _Optional[_Union[_vaccine_optimization_pb2.VaccineRules, _Mapping]] = ...) -> None: ...

class VaccineBacktestResult(_message.Message):
    __slots__ = ("backtest", "replay", "provenance")
    BACKTEST_FIELD_NUMBER: _ClassVar[int]
    REPLAY_FIELD_NUMBER: _ClassVar[int]
    PROVENANCE_FIELD_NUMBER: _ClassVar[int]
    backtest: _outbreak_pb2.OutbreakBacktest
    replay: VaccineReplay
    provenance: _common_pb2.Provenance
    def __init__(self, backtest: _Optional[_Union[_outbreak_pb2.OutbreakBacktest, _Mapping]] = ..., replay: _Optional[_Union[VaccineReplay, _Mapping]] = ..., provenance: _Optional[_Union[_common_pb2.Provenance, _Mapping]] = ...) -> None: ...
