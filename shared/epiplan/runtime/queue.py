"""A durable queue of work whose state lives in records."""

import asyncio
import contextlib
from collections.abc import AsyncGenerator, Callable
from dataclasses import dataclass
from typing import Generic, Self, TypeVar

from nats.js import api
from nats.js.errors import APIError

from epiplan.messages import ENDED
from epiplan.runtime.bus import patiently
from epiplan.runtime.records import Key, Records
from epiplan.stored.v1.records_pb2 import JobRecord, RunRecord
from epiplan.v1.common_pb2 import STATE_QUEUED, Error, State, Status

R = TypeVar("R", JobRecord, RunRecord)

STREAM = "work"
_SUBJECT_TAKEN = (10071, 10164)
_RECORD_WAIT_SECONDS = 5


@dataclass(frozen=True)
class Queue(Generic[R]):
    """A message names a record and its generation. One subject for each makes queueing idempotent."""

    name: str
    records: Records[R]

    @classmethod
    async def open(cls, name: str, records: Records[R]) -> Self:
        """Create the consumer too, so that an autoscaler sees the queue while no worker is running."""
        jetstream, settings = records.bus.jetstream, records.bus.settings
        stream = api.StreamConfig(
            name=STREAM,
            subjects=[f"{STREAM}.>"],
            retention=api.RetentionPolicy.WORK_QUEUE,
            discard=api.DiscardPolicy.NEW,
            num_replicas=settings.replicas,
        )
        consumer = api.ConsumerConfig(
            durable_name=name, filter_subject=f"{STREAM}.{name}.>", ack_wait=settings.lease_seconds
        )
        await patiently(lambda: jetstream.add_stream(stream))
        await patiently(lambda: jetstream.add_consumer(STREAM, consumer))
        return cls(name, records)

    async def submit(self, key: Key, generation: int, change: Callable[[R | None], R | None]) -> R:
        """Queue the record that `change` stores.

        A record and a message cannot be written together. The message goes first, because a message without
        a record is harmless while a record without one would wait for ever; and it goes again afterwards,
        in case a worker gave up waiting for the record.
        """
        await self.announce(key, generation)
        record = await self.records.modify(key, change)
        assert record is not None
        if record.status.state == STATE_QUEUED:
            await self.announce(key, record.lease.generation)
        return record

    async def announce(self, key: Key, generation: int) -> None:
        subject = f"{STREAM}.{self.name}.{key}.{generation}"
        headers = {api.Header.EXPECTED_LAST_SUBJECT_SEQUENCE.value: "0"}
        try:
            await patiently(lambda: self.records.bus.jetstream.publish(subject, headers=headers))
        except APIError as error:
            if error.err_code not in _SUBJECT_TAKEN:
                raise

    async def await_record(self, subject: str) -> tuple[Key, int]:
        """What a message names, after giving its record a moment to follow it."""
        agency, identifier, number = subject.split(".")[2:]
        key, generation = Key(agency, identifier), int(number)
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_RECORD_WAIT_SECONDS):
                await self.records.wait_until(key, lambda r: r is not None and r.lease.generation >= generation)
        return key, generation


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
