from epiplan.v1 import allocation_pb2 as _allocation_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class EvaluateAllocationsRequest(_message.Message):
    __slots__ = ("allocations",)
    ALLOCATIONS_FIELD_NUMBER: _ClassVar[int]
    allocations: _containers.RepeatedCompositeFieldContainer[_allocation_pb2.EvaluateAllocationRequest]
    def __init__(self, allocations: _Optional[_Iterable[_Union[_allocation_pb2.EvaluateAllocationRequest, _Mapping]]] = ...) -> None: ...

class AllocationEquities(_message.Message):
    __slots__ = ("equities",)
    EQUITIES_FIELD_NUMBER: _ClassVar[int]
    equities: _containers.RepeatedCompositeFieldContainer[_allocation_pb2.AllocationEquity]
    def __init__(self, equities: _Optional[_Iterable[_Union[_allocation_pb2.AllocationEquity, _Mapping]]] = ...) -> None: ...
