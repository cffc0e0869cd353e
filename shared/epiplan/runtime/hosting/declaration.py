"""What a service package declares, and what it is given when it starts.

Child processes import this module, so it loads nothing of the store or the server.
"""

from collections.abc import Awaitable, Callable, Coroutine, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from google.protobuf.descriptor import ServiceDescriptor
from google.protobuf.message import Message

from epiplan.runtime.api.calls import Handlers
from epiplan.runtime.work.task import Tasks

if TYPE_CHECKING:
    import asyncio

    from epiplan.runtime.store.bus import Bus
    from epiplan.runtime.store.files import Files
    from epiplan.runtime.work.jobs import Jobs
    from epiplan.runtime.work.pool import Pool

Loop = Callable[["asyncio.Event"], Coroutine[Any, Any, None]]


@dataclass(frozen=True)
class Context:
    bus: "Bus"
    files: "Files"
    jobs: "Jobs"
    pool: "Pool"


@dataclass(frozen=True)
class Parts:
    """`handlers` answer the RPCs that start no job. `loops` run beside the job worker until their event is set."""

    handlers: Handlers = field(default_factory=dict)
    loops: tuple[Loop, ...] = ()


@dataclass(frozen=True)
class Service:
    name: str
    apis: tuple[ServiceDescriptor, ...]
    tasks: Tasks
    # By study, requests whose tasks a warm child loads before its first job.
    preload: Mapping[str, tuple[type[Message], ...]] = field(default_factory=dict)
    # Modules that only some jobs need, for a process that stays. Neither may load JAX, which does not survive a fork.
    preload_modules: tuple[str, ...] = ()
    # Its jobs are long enough to be worth a child for each of `solver_slots`.
    parallel: bool = False
    start: Callable[[Context], Awaitable[Parts]] | None = None
