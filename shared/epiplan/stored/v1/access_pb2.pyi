from epiplan.v1 import admin_pb2 as _admin_pb2
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class KeyRecord(_message.Message):
    __slots__ = ("format_version", "key", "secret_sha256")
    FORMAT_VERSION_FIELD_NUMBER: _ClassVar[int]
    KEY_FIELD_NUMBER: _ClassVar[int]
    SECRET_SHA256_FIELD_NUMBER: _ClassVar[int]
    format_version: int
    key: _admin_pb2.ApiKey
    secret_sha256: bytes
    def __init__(self, format_version: _Optional[int] = ..., key: _Optional[_Union[_admin_pb2.ApiKey, _Mapping]] = ..., secret_sha256: _Optional[bytes] = ...) -> None: ...

class AuditRecord(_message.Message):
    __slots__ = ("format_version", "entry")
    FORMAT_VERSION_FIELD_NUMBER: _ClassVar[int]
    ENTRY_FIELD_NUMBER: _ClassVar[int]
    format_version: int
    entry: _admin_pb2.AuditEntry
    def __init__(self, format_version: _Optional[int] = ..., entry: _Optional[_Union[_admin_pb2.AuditEntry, _Mapping]] = ...) -> None: ...
