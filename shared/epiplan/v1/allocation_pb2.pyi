from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Area(_message.Message):
    __slots__ = ("id", "population", "svi", "need", "existing_facilities", "new_facilities", "existing_places", "new_places", "latitude", "longitude", "neighbours")
    ID_FIELD_NUMBER: _ClassVar[int]
    POPULATION_FIELD_NUMBER: _ClassVar[int]
    SVI_FIELD_NUMBER: _ClassVar[int]
    NEED_FIELD_NUMBER: _ClassVar[int]
    EXISTING_FACILITIES_FIELD_NUMBER: _ClassVar[int]
    NEW_FACILITIES_FIELD_NUMBER: _ClassVar[int]
    EXISTING_PLACES_FIELD_NUMBER: _ClassVar[int]
    NEW_PLACES_FIELD_NUMBER: _ClassVar[int]
    LATITUDE_FIELD_NUMBER: _ClassVar[int]
    LONGITUDE_FIELD_NUMBER: _ClassVar[int]
    NEIGHBOURS_FIELD_NUMBER: _ClassVar[int]
    id: str
    population: float
    svi: float
    need: float
    existing_facilities: int
    new_facilities: int
    existing_places: float
    new_places: float
    latitude: float
    longitude: float
    neighbours: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, id: _Optional[str] = ..., population: _Optional[float] = ..., svi: _Optional[float] = ..., need: _Optional[float] = ..., existing_facilities: _Optional[int] = ..., new_facilities: _Optional[int] = ..., existing_places: _Optional[float] = ..., new_places: _Optional[float] = ..., latitude: _Optional[float] = ..., longitude: _Optional[float] = ..., neighbours: _Optional[_Iterable[str]] = ...) -> None: ...

class EvaluateAllocationRequest(_message.Message):
    __slots__ = ("areas", "allowed_new_facilities", "places_per_facility", "catchment_miles")
    AREAS_FIELD_NUMBER: _ClassVar[int]
    ALLOWED_NEW_FACILITIES_FIELD_NUMBER: _ClassVar[int]
    PLACES_PER_FACILITY_FIELD_NUMBER: _ClassVar[int]
    CATCHMENT_MILES_FIELD_NUMBER: _ClassVar[int]
    areas: _containers.RepeatedCompositeFieldContainer[Area]
    allowed_new_facilities: int
    places_per_facility: float
    catchment_miles: float
    def __init__(self, areas: _Optional[_Iterable[_Union[Area, _Mapping]]] = ..., allowed_new_facilities: _Optional[int] = ..., places_per_facility: _Optional[float] = ..., catchment_miles: _Optional[float] = ...) -> None: ...

class EquityMeasures(_message.Message):
    __slots__ = ("equitability_loss", "concentration_index", "gini", "coverage", "mean_miles", "farthest_miles", "access_gini", "beyond_catchment")
    EQUITABILITY_LOSS_FIELD_NUMBER: _ClassVar[int]
    CONCENTRATION_INDEX_FIELD_NUMBER: _ClassVar[int]
    GINI_FIELD_NUMBER: _ClassVar[int]
    COVERAGE_FIELD_NUMBER: _ClassVar[int]
    MEAN_MILES_FIELD_NUMBER: _ClassVar[int]
    FARTHEST_MILES_FIELD_NUMBER: _ClassVar[int]
    ACCESS_GINI_FIELD_NUMBER: _ClassVar[int]
    BEYOND_CATCHMENT_FIELD_NUMBER: _ClassVar[int]
    equitability_loss: float
    concentration_index: float
    gini: float
    coverage: float
    mean_miles: float
    farthest_miles: float
    access_gini: float
    beyond_catchment: float
    def __init__(self, equitability_loss: _Optional[float] = ..., concentration_index: _Optional[float] = ..., gini: _Optional[float] = ..., coverage: _Optional[float] = ..., mean_miles: _Optional[float] = ..., farthest_miles: _Optional[float] = ..., access_gini: _Optional[float] = ..., beyond_catchment: _Optional[float] = ...) -> None: ...

class VulnerabilityQuartile(_message.Message):
    __slots__ = ("existing_places_per_100k", "new_places_per_100k")
    EXISTING_PLACES_PER_100K_FIELD_NUMBER: _ClassVar[int]
    NEW_PLACES_PER_100K_FIELD_NUMBER: _ClassVar[int]
    existing_places_per_100k: float
    new_places_per_100k: float
    def __init__(self, existing_places_per_100k: _Optional[float] = ..., new_places_per_100k: _Optional[float] = ...) -> None: ...

class AreaAccess(_message.Message):
    __slots__ = ("id", "miles_before", "miles_after", "access_before", "access_after")
    ID_FIELD_NUMBER: _ClassVar[int]
    MILES_BEFORE_FIELD_NUMBER: _ClassVar[int]
    MILES_AFTER_FIELD_NUMBER: _ClassVar[int]
    ACCESS_BEFORE_FIELD_NUMBER: _ClassVar[int]
    ACCESS_AFTER_FIELD_NUMBER: _ClassVar[int]
    id: str
    miles_before: float
    miles_after: float
    access_before: float
    access_after: float
    def __init__(self, id: _Optional[str] = ..., miles_before: _Optional[float] = ..., miles_after: _Optional[float] = ..., access_before: _Optional[float] = ..., access_after: _Optional[float] = ...) -> None: ...

class AllocationEquity(_message.Message):
    __slots__ = ("before", "after", "quartiles", "areas", "places_per_facility", "catchment_miles", "warnings")
    BEFORE_FIELD_NUMBER: _ClassVar[int]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    QUARTILES_FIELD_NUMBER: _ClassVar[int]
    AREAS_FIELD_NUMBER: _ClassVar[int]
    PLACES_PER_FACILITY_FIELD_NUMBER: _ClassVar[int]
    CATCHMENT_MILES_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    before: EquityMeasures
    after: EquityMeasures
    quartiles: _containers.RepeatedCompositeFieldContainer[VulnerabilityQuartile]
    areas: _containers.RepeatedCompositeFieldContainer[AreaAccess]
    places_per_facility: float
    catchment_miles: float
    warnings: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, before: _Optional[_Union[EquityMeasures, _Mapping]] = ..., after: _Optional[_Union[EquityMeasures, _Mapping]] = ..., quartiles: _Optional[_Iterable[_Union[VulnerabilityQuartile, _Mapping]]] = ..., areas: _Optional[_Iterable[_Union[AreaAccess, _Mapping]]] = ..., places_per_facility: _Optional[float] = ..., catchment_miles: _Optional[float] = ..., warnings: _Optional[_Iterable[str]] = ...) -> None: ...
