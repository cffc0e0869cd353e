"""The errors that epiplan reports. Each keeps its class on its way from a service to the client."""

from typing import ClassVar


class EpiplanError(Exception):
    """An error whose message is meant for the user. `field` names the option at fault, if one is."""

    reason: ClassVar[str] = "INTERNAL"
    grpc_code: ClassVar[str] = "INTERNAL"
    retryable: ClassVar[bool] = False

    def __init__(self, message: str, *, field: str = "") -> None:
        super().__init__(message)
        self.field = field


class InvalidInputError(EpiplanError):
    reason = "INVALID_INPUT"
    grpc_code = "INVALID_ARGUMENT"


class InfeasibleError(EpiplanError):
    reason = "INFEASIBLE"
    grpc_code = "FAILED_PRECONDITION"


class NotSolvedError(EpiplanError):
    reason = "NOT_SOLVED"
    grpc_code = "FAILED_PRECONDITION"


class NotFoundError(EpiplanError):
    reason = "NOT_FOUND"
    grpc_code = "NOT_FOUND"


class ConflictError(EpiplanError):
    reason = "CONFLICT"
    grpc_code = "ALREADY_EXISTS"


class LimitExceededError(EpiplanError):
    reason = "LIMIT_EXCEEDED"
    grpc_code = "RESOURCE_EXHAUSTED"


class UnauthenticatedError(EpiplanError):
    reason = "UNAUTHENTICATED"
    grpc_code = "UNAUTHENTICATED"


class PermissionDeniedError(EpiplanError):
    reason = "PERMISSION_DENIED"
    grpc_code = "PERMISSION_DENIED"


class UnavailableError(EpiplanError):
    reason = "UNAVAILABLE"
    grpc_code = "UNAVAILABLE"
    retryable = True


class WorkCancelledError(EpiplanError):
    reason = "CANCELLED"
    grpc_code = "CANCELLED"


def error_class(reason: str) -> type[EpiplanError]:
    return next((cls for cls in EpiplanError.__subclasses__() if cls.reason == reason), EpiplanError)
