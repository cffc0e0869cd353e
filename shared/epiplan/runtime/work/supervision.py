"""Holds the children of this process to their deadlines and their memory, and keeps long tasks out of the way.

Memory is watched from outside. A limit on address space would stop JAX and Arrow, which reserve far more than they use.
"""

import asyncio
import contextlib
import os
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NoReturn, Self

import psutil

from epiplan.errors import LimitExceededError, UnavailableError
from epiplan.runtime import metrics
from epiplan.runtime.container import memory_limit
from epiplan.runtime.settings import Settings

_LOOK_SECONDS = 0.05
_LONG_SECONDS = 3
_LOWEST_PRIORITY = 19
# Of the container's memory. The rest is for libraries, and for what a child takes between two looks.
_USABLE_SHARE = 0.85
_ROOMY_SHARE = 0.6

_container_bytes = cache(memory_limit)
# Making one costs more than reading its memory.
_process = lru_cache(maxsize=64)(psutil.Process)


@dataclass(frozen=True)
class Allowance:
    #: What messages call the work.
    subject: str
    #: What the names of its settings start with.
    kind: str
    seconds: float
    memory_mb: int

    @classmethod
    def of_job(cls, settings: Settings) -> Self:
        return cls("The job", "job", settings.job_seconds, settings.job_memory_mb)

    @classmethod
    def of_reading(cls, settings: Settings) -> Self:
        return cls("Reading the files", "read", settings.read_seconds, settings.read_memory_mb)


@dataclass(eq=False)
class Watch:
    """One task in one child."""

    pid: int
    agency: str
    allowance: Allowance
    #: Whether it is known from the start to be long.
    is_heavy: bool = False
    started: float = field(default_factory=time.monotonic)
    gave_way: bool = False

    async def until_over_limit(self) -> NoReturn:
        with self._listed():
            while True:
                await asyncio.sleep(_LOOK_SECONDS)
                self._look()

    @property
    def leaves_child_fit(self) -> bool:
        """A priority cannot be raised again, and memory that one task left would count against the next."""
        return not (self.gave_way or self.is_heavy) and _memory_of(self.pid) < (self.allowance.memory_mb << 20) / 2

    def _look(self) -> None:
        allowed, seconds, memory = self.allowance, time.monotonic() - self.started, _memory_of(self.pid)
        if seconds > allowed.seconds:
            self._refuse("seconds", f"ran past the limit of {allowed.seconds:,g} seconds", "SECONDS")
        if memory > allowed.memory_mb << 20:
            self._refuse("memory", f"needed more memory than the limit of {allowed.memory_mb:,} MB", "MEMORY_MB")
        if _share_of_container() > _USABLE_SHARE and memory >= max(_memory_of(watch.pid) for watch in _watches):
            metrics.LIMITS_REACHED.labels("container_memory").inc()
            # Beside other tasks, it may fit on another try.
            kind = UnavailableError if len(_watches) > 1 else LimitExceededError
            raise kind(
                f"{allowed.subject} needed more memory than its container's limit of "
                f"{(_container_bytes() or 0) >> 20:,} MB leaves it. Ask for less, or have that limit raised."
            )
        self._give_way_if_long()

    def _give_way_if_long(self) -> None:
        is_long = self.is_heavy or time.monotonic() - self.started > _LONG_SECONDS
        if is_long and not self.gave_way and any(watch.agency != self.agency for watch in _watches):
            self.gave_way = True
            _lower_priority(self.pid)

    def _refuse(self, what: str, fault: str, setting: str) -> NoReturn:
        metrics.LIMITS_REACHED.labels(f"{self.allowance.kind}_{what}").inc()
        raise LimitExceededError(
            f"{self.allowance.subject} {fault} (EPIPLAN_{self.allowance.kind.upper()}_{setting}). "
            "Ask for less at a time, or have the operator raise the limit."
        )

    @contextlib.contextmanager
    def _listed(self) -> Iterator[None]:
        _watches.add(self)
        for watch in _watches:
            watch._give_way_if_long()
        try:
            yield
        finally:
            _watches.remove(self)


# The services of one process share its cores and its container.
_watches: set[Watch] = set()
#: Every child of this process, idle or not.
child_pids: set[int] = set()


def has_room_for_child() -> bool:
    return _share_of_container() < _ROOMY_SHARE


def _lower_priority(pid: int) -> None:
    with contextlib.suppress(OSError, psutil.Error):
        os.setpriority(os.PRIO_PGRP, pid, _LOWEST_PRIORITY)
        if sys.platform == "linux":
            # However nice, a thread would finish its slice of time before each step of another agency's plan.
            for thread in _process(pid).threads():
                os.sched_setscheduler(thread.id, os.SCHED_IDLE, os.sched_param(0))


def _share_of_container() -> float:
    limit = _container_bytes()
    return sum(map(_memory_of, (os.getpid(), *child_pids))) / limit if limit else 0


def _memory_of(pid: int) -> int:
    """Resident bytes, without the libraries that processes share."""
    with contextlib.suppress(psutil.Error):
        memory = _process(pid).memory_info()
        return int(memory.rss - getattr(memory, "shared", 0))
    return 0
