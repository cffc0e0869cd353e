"""The Python client for epiplan. These names and `epiplan.v1` are public; all other modules are internal."""

from importlib import import_module
from typing import TYPE_CHECKING

from epiplan.errors import EpiplanError, InfeasibleError, InvalidInputError, NotFoundError, UnavailableError

if TYPE_CHECKING:
    from epiplan.client import Client

__all__ = [
    "Client",
    "EpiplanError",
    "InfeasibleError",
    "InvalidInputError",
    "NotFoundError",
    "UnavailableError",
]


def __getattr__(name: str) -> object:
    # Loading gRPC only on demand keeps `epiplan --help` quick.
    if name == "Client":
        return import_module("epiplan.client").Client
    raise AttributeError(f"module 'epiplan' has no attribute {name!r}")
