from epiplan.v1 import solver_pb2 as _solver_pb2
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class PlanOutcome(_message.Message):
    __slots__ = ("name", "study_name", "deaths_averted", "admissions_averted", "outcome_averted", "dollars", "checked", "stop_reason", "gap", "error")
    NAME_FIELD_NUMBER: _ClassVar[int]
    STUDY_NAME_FIELD_NUMBER: _ClassVar[int]
    DEATHS_AVERTED_FIELD_NUMBER: _ClassVar[int]
    ADMISSIONS_AVERTED_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_AVERTED_FIELD_NUMBER: _ClassVar[int]
    DOLLARS_FIELD_NUMBER: _ClassVar[int]
    CHECKED_FIELD_NUMBER: _ClassVar[int]
    STOP_REASON_FIELD_NUMBER: _ClassVar[int]
    GAP_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    name: str
    study_name: str
    deaths_averted: float
    admissions_averted: float
    outcome_averted: float
    dollars: float
    checked: bool
    stop_reason: _solver_pb2.StopReason
    gap: float
    error: str
    def __init__(self, name: _Optional[str] = ..., study_name: _Optional[str] = ..., deaths_averted: _Optional[float] = ..., admissions_averted: _Optional[float] = ..., outcome_averted: _Optional[float] = ..., dollars: _Optional[float] = ..., checked: _Optional[bool] = ..., stop_reason: _Optional[_Union[_solver_pb2.StopReason, str]] = ..., gap: _Optional[float] = ..., error: _Optional[str] = ...) -> None: ...
