"""What a service package declares, and what it is given when it starts."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine
from dataclasses import dataclass, field
from typing import Any

from google.protobuf.descriptor import ServiceDescriptor

from epiplan.runtime.bus import Bus
from epiplan.runtime.files import Files
from epiplan.runtime.jobs import Jobs
from epiplan.runtime.pool import Pool
from epiplan.v1.admin_pb2 import Role

Loop = Callable[[asyncio.Event], Coroutine[Any, Any, None]]


@dataclass(frozen=True)
class Caller:
    agency: str
    role: Role
    #: The id of the key, as the audit record names it.
    actor: str


@dataclass(frozen=True)
class Context:
    bus: Bus
    files: Files
    jobs: Jobs
    pool: Pool


@dataclass(frozen=True)
class Parts:
    """`handlers` serves GetRun of a gRPC service through an object's `get_run(request, caller)`.

    `loops` run beside the service's job worker until the event they are given is set.
    """

    handlers: dict[ServiceDescriptor, object] = field(default_factory=dict)
    loops: tuple[Loop, ...] = ()


@dataclass(frozen=True)
class Service:
    """A method of `api` that has no handler starts a job, which the package's `tasks` carry out."""

    name: str
    api: ServiceDescriptor
    # Modules of `tasks` that a warm child imports before its first job.
    preload: tuple[str, ...] = ()
    # Its jobs are long enough to be worth a child for each of `solver_slots`.
    parallel: bool = False
    start: Callable[[Context], Awaitable[Parts]] | None = None
