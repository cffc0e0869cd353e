"""Durable queues of work whose state lives in records.

A message names a record and its generation, and stays until that work has ended. One subject for each makes
queueing idempotent. Each agency has a consumer of its own, so that workers can serve agencies in turn.
"""

import asyncio
import contextlib
import time
from collections import defaultdict
from collections.abc import AsyncGenerator, Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Generic, Self, TypeVar

import nats
from nats.aio.msg import Msg
from nats.js import api

from epiplan.errors import LimitExceededError
from epiplan.runtime import metrics
from epiplan.runtime.concurrency import cancellable
from epiplan.runtime.store.bus import Bus, patiently
from epiplan.runtime.store.records import Key, Records
from epiplan.runtime.store.space import QUEUE_STREAM
from epiplan.stored.v1.records_pb2 import JobRecord, RunRecord
from epiplan.v1.common_pb2 import STATE_QUEUED, Error, State, Status
from epiplan.wire.messages import ENDED

R = TypeVar("R", JobRecord, RunRecord)

STREAM = QUEUE_STREAM
RUNS = "runs"
_RECORD_WAIT_SECONDS = 5
_TAKE_SECONDS = 5


@dataclass(frozen=True)
class Queue(Generic[R]):
    name: str
    records: Records[R]
    _admitting: dict[str, asyncio.Lock] = field(default_factory=lambda: defaultdict(asyncio.Lock))
    _has_consumer: set[str] = field(default_factory=set)

    @classmethod
    async def open(cls, names: Sequence[str], records: Records[R]) -> dict[str, Self]:
        """Nobody reads from the consumer that has a queue's name: its lag tells an autoscaler the queue's length."""
        bus = records.bus
        stream = api.StreamConfig(name=STREAM, subjects=[f"{STREAM}.>"], num_replicas=bus.settings.replicas)
        await bus.ensure(lambda: bus.jetstream.add_stream(stream))
        gauges = [api.ConsumerConfig(durable_name=name, filter_subject=f"{STREAM}.{name}.>") for name in names]
        await asyncio.gather(*(patiently(partial(bus.jetstream.add_consumer, STREAM, gauge)) for gauge in gauges))
        return {name: cls(name, records) for name in names}

    @property
    def bus(self) -> Bus:
        return self.records.bus

    async def submit(
        self, key: Key, generation: int, change: Callable[[R | None], R | None], *, limited: bool = False
    ) -> R:
        """Queue the record that `change` stores. `limited` work is refused when its agency has too much.

        A record and a message cannot be written together. The message goes first, because a message without
        a record is harmless while a record without one would wait; and it goes again afterwards if a
        worker could have given up waiting for the record.
        """
        async with self._admitting[key.agency] if limited else contextlib.nullcontext():
            if limited:
                await self._require_room(key)
            started = time.monotonic()
            is_new = await self.announce(key, generation)
        record = await self.records.modify(key, change)
        assert record is not None
        is_awaited = is_new and time.monotonic() - started < _RECORD_WAIT_SECONDS / 2
        if record.status.state == STATE_QUEUED and not (is_awaited and record.lease.generation == generation):
            await self.announce(key, record.lease.generation)
        await self.bus.notify(f"{STREAM}.{self.name}")
        return record

    async def announce(self, key: Key, generation: int) -> bool:
        """Returns whether the queue lacked the message."""
        return bool(await self.bus.publish_after(f"{STREAM}.{self.name}.{key}.{generation}", b"", 0))

    async def unfinished(self, agency: str = "*") -> list[str]:
        """The subjects of the work that waits or is in progress."""
        return await self.bus.subjects(STREAM, f"{STREAM}.{self.name}.{agency}.>")

    async def take(self, agency: str) -> Msg | None:
        """The agency's next message, if one is free now. It goes to another worker unless it gets heartbeats."""
        consumer = f"{self.name}_{agency}"
        if agency not in self._has_consumer:
            config = api.ConsumerConfig(
                durable_name=consumer,
                filter_subject=f"{STREAM}.{self.name}.{agency}.>",
                ack_wait=self.bus.settings.lease_seconds,
            )
            await patiently(lambda: self.bus.jetstream.add_consumer(STREAM, config))
            self._has_consumer.add(agency)
        try:
            with cancellable():
                subject, request = f"$JS.API.CONSUMER.MSG.NEXT.{STREAM}.{consumer}", b'{"batch": 1, "no_wait": true}'
                answer = await self.bus.connection.request(subject, request, _TAKE_SECONDS, old_style=True)
        except nats.errors.Error:
            self._has_consumer.discard(agency)
            return None
        return answer if answer.reply else None

    async def await_record(self, key: Key, generation: int) -> R | None:
        """The record that a message names, after giving it a moment to follow the message."""
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_RECORD_WAIT_SECONDS):
                return await self.records.wait_until(key, lambda r: r is not None and r.lease.generation >= generation)
        return None

    async def remove(self, message: Msg, *, was_done: bool) -> None:
        await self.bus.delete(STREAM, message.metadata.sequence.stream)
        # A record that arrived late found this message still there, and so did not get another.
        key, _ = parse_subject(message.subject)
        if not was_done and (record := await self.records.get(key)) and record.status.state not in ENDED:
            await self.announce(key, record.lease.generation)

    async def _require_room(self, key: Key) -> None:
        keys = {parse_subject(subject)[0] for subject in await self.unfinished(key.agency)}
        if len(keys - {key}) >= (limit := self.bus.settings.queue_limit):
            work = RUNS if self.name == RUNS else f"{self.name} jobs"
            metrics.LIMITS_REACHED.labels("queue").inc()
            raise LimitExceededError(
                f"Your agency has reached its limit of {limit:,} unfinished {work} (EPIPLAN_QUEUE_LIMIT). Try later."
            )


async def open_run_queue(bus: Bus) -> Queue[RunRecord]:
    return (await Queue.open([RUNS], await Records.open(bus, "runs", RunRecord)))[RUNS]


def parse_subject(subject: str) -> tuple[Key, int]:
    agency, identifier, generation = subject.split(".")[2:]
    return Key(agency, identifier), int(generation)


async def changes(records: Records[R], key: Key) -> AsyncGenerator[R]:
    """Each new state of the record until its work ends. Nothing if there is no such record."""
    last = None
    async with contextlib.aclosing(records.watch(key)) as versions:
        async for record in versions:
            if record is None:
                return
            if record != last:
                yield record
            if record.status.state in ENDED:
                return
            last = record


def queued_status() -> Status:
    status = Status(state=STATE_QUEUED)
    status.create_time.GetCurrentTime()
    return status


def end(record: R, state: State, error: Error | None = None) -> R:
    record.status.MergeFrom(Status(state=state, error=error))
    record.status.ClearField("progress")
    record.status.end_time.GetCurrentTime()
    return record
