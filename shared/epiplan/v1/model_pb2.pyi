from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Model(_message.Message):
    __slots__ = ("name", "compartments", "parameters", "flows")
    class Parameter(_message.Message):
        __slots__ = ("name", "value", "lower", "upper", "fitted")
        NAME_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        LOWER_FIELD_NUMBER: _ClassVar[int]
        UPPER_FIELD_NUMBER: _ClassVar[int]
        FITTED_FIELD_NUMBER: _ClassVar[int]
        name: str
        value: float
        lower: float
        upper: float
        fitted: bool
        def __init__(self, name: _Optional[str] = ..., value: _Optional[float] = ..., lower: _Optional[float] = ..., upper: _Optional[float] = ..., fitted: _Optional[bool] = ...) -> None: ...
    class Flow(_message.Message):
        __slots__ = ("source", "target", "rate")
        SOURCE_FIELD_NUMBER: _ClassVar[int]
        TARGET_FIELD_NUMBER: _ClassVar[int]
        RATE_FIELD_NUMBER: _ClassVar[int]
        source: str
        target: str
        rate: str
        def __init__(self, source: _Optional[str] = ..., target: _Optional[str] = ..., rate: _Optional[str] = ...) -> None: ...
    NAME_FIELD_NUMBER: _ClassVar[int]
    COMPARTMENTS_FIELD_NUMBER: _ClassVar[int]
    PARAMETERS_FIELD_NUMBER: _ClassVar[int]
    FLOWS_FIELD_NUMBER: _ClassVar[int]
    name: str
    compartments: _containers.RepeatedScalarFieldContainer[str]
    parameters: _containers.RepeatedCompositeFieldContainer[Model.Parameter]
    flows: _containers.RepeatedCompositeFieldContainer[Model.Flow]
    def __init__(self, name: _Optional[str] = ..., compartments: _Optional[_Iterable[str]] = ..., parameters: _Optional[_Iterable[_Union[Model.Parameter, _Mapping]]] = ..., flows: _Optional[_Iterable[_Union[Model.Flow, _Mapping]]] = ...) -> None: ...

class FitError(_message.Message):
    __slots__ = ("quantity", "mape", "pmape", "observations")
    QUANTITY_FIELD_NUMBER: _ClassVar[int]
    MAPE_FIELD_NUMBER: _ClassVar[int]
    PMAPE_FIELD_NUMBER: _ClassVar[int]
    OBSERVATIONS_FIELD_NUMBER: _ClassVar[int]
    quantity: str
    mape: float
    pmape: float
    observations: int
    def __init__(self, quantity: _Optional[str] = ..., mape: _Optional[float] = ..., pmape: _Optional[float] = ..., observations: _Optional[int] = ...) -> None: ...

class ModelAnalysisSpec(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...
