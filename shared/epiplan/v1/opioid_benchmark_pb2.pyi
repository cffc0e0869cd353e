from epiplan.v1 import opioid_forecast_pb2 as _opioid_forecast_pb2
from epiplan.v1 import opioid_optimization_pb2 as _opioid_optimization_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class BenchmarkOpioidRequest(_message.Message):
    __slots__ = ("problem",)
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    problem: _opioid_optimization_pb2.OpioidProblem
    def __init__(self, problem: _Optional[_Union[_opioid_optimization_pb2.OpioidProblem, _Mapping]] = ...) -> None: ...

class OpioidBenchmark(_message.Message):
    __slots__ = ("name", "label", "unavailable", "counties", "places", "quarterly_dollars", "objective", "effect", "broken_rules")
    class County(_message.Message):
        __slots__ = ("fips", "new_facilities", "new_places", "quarterly_dollars")
        FIPS_FIELD_NUMBER: _ClassVar[int]
        NEW_FACILITIES_FIELD_NUMBER: _ClassVar[int]
        NEW_PLACES_FIELD_NUMBER: _ClassVar[int]
        QUARTERLY_DOLLARS_FIELD_NUMBER: _ClassVar[int]
        fips: str
        new_facilities: int
        new_places: float
        quarterly_dollars: float
        def __init__(self, fips: _Optional[str] = ..., new_facilities: _Optional[int] = ..., new_places: _Optional[float] = ..., quarterly_dollars: _Optional[float] = ...) -> None: ...
    NAME_FIELD_NUMBER: _ClassVar[int]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    UNAVAILABLE_FIELD_NUMBER: _ClassVar[int]
    COUNTIES_FIELD_NUMBER: _ClassVar[int]
    PLACES_FIELD_NUMBER: _ClassVar[int]
    QUARTERLY_DOLLARS_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    EFFECT_FIELD_NUMBER: _ClassVar[int]
    BROKEN_RULES_FIELD_NUMBER: _ClassVar[int]
    name: str
    label: str
    unavailable: str
    counties: _containers.RepeatedCompositeFieldContainer[OpioidBenchmark.County]
    places: _containers.RepeatedScalarFieldContainer[float]
    quarterly_dollars: float
    objective: float
    effect: _opioid_forecast_pb2.OpioidEffect
    broken_rules: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, name: _Optional[str] = ..., label: _Optional[str] = ..., unavailable: _Optional[str] = ..., counties: _Optional[_Iterable[_Union[OpioidBenchmark.County, _Mapping]]] = ..., places: _Optional[_Iterable[float]] = ..., quarterly_dollars: _Optional[float] = ..., objective: _Optional[float] = ..., effect: _Optional[_Union[_opioid_forecast_pb2.OpioidEffect, _Mapping]] = ..., broken_rules: _Optional[_Iterable[str]] = ...) -> None: ...

class OpioidBenchmarks(_message.Message):
    __slots__ = ("benchmarks",)
    BENCHMARKS_FIELD_NUMBER: _ClassVar[int]
    benchmarks: _containers.RepeatedCompositeFieldContainer[OpioidBenchmark]
    def __init__(self, benchmarks: _Optional[_Iterable[_Union[OpioidBenchmark, _Mapping]]] = ...) -> None: ...
