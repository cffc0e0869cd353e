from epiplan.v1 import ventilator_forecast_pb2 as _ventilator_forecast_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class EvaluateVentilatorRequest(_message.Message):
    __slots__ = ("efficient", "fair", "need_from_week")
    EFFICIENT_FIELD_NUMBER: _ClassVar[int]
    FAIR_FIELD_NUMBER: _ClassVar[int]
    NEED_FROM_WEEK_FIELD_NUMBER: _ClassVar[int]
    efficient: _ventilator_forecast_pb2.VentilatorForecast
    fair: _ventilator_forecast_pb2.VentilatorForecast
    need_from_week: int
    def __init__(self, efficient: _Optional[_Union[_ventilator_forecast_pb2.VentilatorForecast, _Mapping]] = ..., fair: _Optional[_Union[_ventilator_forecast_pb2.VentilatorForecast, _Mapping]] = ..., need_from_week: _Optional[int] = ...) -> None: ...

class VentilatorEquity(_message.Message):
    __slots__ = ("extra_deaths", "regions", "delivery_gini", "death_gini", "need_gap")
    class Region(_message.Message):
        __slots__ = ("name", "extra_deaths")
        NAME_FIELD_NUMBER: _ClassVar[int]
        EXTRA_DEATHS_FIELD_NUMBER: _ClassVar[int]
        name: str
        extra_deaths: _containers.RepeatedScalarFieldContainer[float]
        def __init__(self, name: _Optional[str] = ..., extra_deaths: _Optional[_Iterable[float]] = ...) -> None: ...
    EXTRA_DEATHS_FIELD_NUMBER: _ClassVar[int]
    REGIONS_FIELD_NUMBER: _ClassVar[int]
    DELIVERY_GINI_FIELD_NUMBER: _ClassVar[int]
    DEATH_GINI_FIELD_NUMBER: _ClassVar[int]
    NEED_GAP_FIELD_NUMBER: _ClassVar[int]
    extra_deaths: float
    regions: _containers.RepeatedCompositeFieldContainer[VentilatorEquity.Region]
    delivery_gini: float
    death_gini: float
    need_gap: float
    def __init__(self, extra_deaths: _Optional[float] = ..., regions: _Optional[_Iterable[_Union[VentilatorEquity.Region, _Mapping]]] = ..., delivery_gini: _Optional[float] = ..., death_gini: _Optional[float] = ..., need_gap: _Optional[float] = ...) -> None: ...
