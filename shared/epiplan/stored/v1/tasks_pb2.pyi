from epiplan.v1 import common_pb2 as _common_pb2
from epiplan.v1 import solver_pb2 as _solver_pb2
from google.protobuf import any_pb2 as _any_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class TaskCall(_message.Message):
    __slots__ = ("request", "files", "log_fields", "attachments", "placements")
    class FilesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: bytes
        def __init__(self, key: _Optional[str] = ..., value: _Optional[bytes] = ...) -> None: ...
    class LogFieldsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    class Placement(_message.Message):
        __slots__ = ("starts", "lengths")
        STARTS_FIELD_NUMBER: _ClassVar[int]
        LENGTHS_FIELD_NUMBER: _ClassVar[int]
        starts: _containers.RepeatedScalarFieldContainer[int]
        lengths: _containers.RepeatedScalarFieldContainer[int]
        def __init__(self, starts: _Optional[_Iterable[int]] = ..., lengths: _Optional[_Iterable[int]] = ...) -> None: ...
    REQUEST_FIELD_NUMBER: _ClassVar[int]
    FILES_FIELD_NUMBER: _ClassVar[int]
    LOG_FIELDS_FIELD_NUMBER: _ClassVar[int]
    ATTACHMENTS_FIELD_NUMBER: _ClassVar[int]
    PLACEMENTS_FIELD_NUMBER: _ClassVar[int]
    request: _any_pb2.Any
    files: _containers.ScalarMap[str, bytes]
    log_fields: _containers.ScalarMap[str, str]
    attachments: _containers.RepeatedScalarFieldContainer[str]
    placements: _containers.RepeatedCompositeFieldContainer[TaskCall.Placement]
    def __init__(self, request: _Optional[_Union[_any_pb2.Any, _Mapping]] = ..., files: _Optional[_Mapping[str, bytes]] = ..., log_fields: _Optional[_Mapping[str, str]] = ..., attachments: _Optional[_Iterable[str]] = ..., placements: _Optional[_Iterable[_Union[TaskCall.Placement, _Mapping]]] = ...) -> None: ...

class TaskReply(_message.Message):
    __slots__ = ("progress", "result", "error", "files", "solves", "fit_errors")
    class FilesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: bytes
        def __init__(self, key: _Optional[str] = ..., value: _Optional[bytes] = ...) -> None: ...
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    FILES_FIELD_NUMBER: _ClassVar[int]
    SOLVES_FIELD_NUMBER: _ClassVar[int]
    FIT_ERRORS_FIELD_NUMBER: _ClassVar[int]
    progress: str
    result: _any_pb2.Any
    error: _common_pb2.Error
    files: _containers.ScalarMap[str, bytes]
    solves: _containers.RepeatedCompositeFieldContainer[_solver_pb2.SolveSummary]
    fit_errors: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, progress: _Optional[str] = ..., result: _Optional[_Union[_any_pb2.Any, _Mapping]] = ..., error: _Optional[_Union[_common_pb2.Error, _Mapping]] = ..., files: _Optional[_Mapping[str, bytes]] = ..., solves: _Optional[_Iterable[_Union[_solver_pb2.SolveSummary, _Mapping]]] = ..., fit_errors: _Optional[_Iterable[float]] = ...) -> None: ...

class Publication(_message.Message):
    __slots__ = ("headlines", "warnings", "files")
    HEADLINES_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    FILES_FIELD_NUMBER: _ClassVar[int]
    headlines: _containers.RepeatedScalarFieldContainer[str]
    warnings: _containers.RepeatedScalarFieldContainer[str]
    files: _containers.RepeatedCompositeFieldContainer[_common_pb2.File]
    def __init__(self, headlines: _Optional[_Iterable[str]] = ..., warnings: _Optional[_Iterable[str]] = ..., files: _Optional[_Iterable[_Union[_common_pb2.File, _Mapping]]] = ...) -> None: ...
