"""Takes work from a queue so that it ends exactly once, whichever process dies when."""

import asyncio
import contextlib
import time
import uuid
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Generic

import nats
from nats.aio.msg import Msg
from structlog.contextvars import bind_contextvars

from epiplan.errors import EpiplanError
from epiplan.runtime import metrics
from epiplan.runtime.concurrency import cancel_all, cancellable, until_stopped
from epiplan.runtime.logs import internal_error, log
from epiplan.runtime.store.records import Key, Records
from epiplan.runtime.store.space import StoreFullError
from epiplan.runtime.work.activity import Activity
from epiplan.runtime.work.dispatch import Dispatcher
from epiplan.runtime.work.jobs import API_HOLDER
from epiplan.runtime.work.outcomes import report_end
from epiplan.runtime.work.queue import Queue, R, end, parse_subject
from epiplan.stored.v1.records_pb2 import JobRecord, RunRecord
from epiplan.v1.common_pb2 import STATE_FAILED, STATE_QUEUED, STATE_RUNNING, STATE_SUCCEEDED
from epiplan.wire.messages import ENDED, WAITING_FOR_ROOM, error_message

#: How often work that waits for room in the store tries again.
ROOM_SECONDS = 2
# Most jobs end sooner, and watching their records would cost as much as some of them.
_UNWATCHED_SECONDS = 0.25

#: A change to the record that is stored together with its success.
Ending = Callable[[R], None]


@dataclass(frozen=True)
class Claim(Generic[R]):
    """One attempt at a record. Its updates take effect only while it is the current attempt."""

    records: Records[R]
    key: Key
    record: R

    def holds(self, current: R | None) -> bool:
        return current is not None and current.status.state == STATE_RUNNING and current.lease == self.record.lease

    async def until_lost(self) -> None:
        await asyncio.sleep(_UNWATCHED_SECONDS)
        await self.records.wait_until(self.key, lambda current: not self.holds(current))

    async def update(self, change: Callable[[R], object]) -> R | None:
        """Returns what is then stored."""

        def if_held(current: R | None) -> R | None:
            if current is None or not self.holds(current):
                return None
            change(current)
            return current

        return await self.records.modify(self.key, if_held)


@dataclass(frozen=True)
class Worker(Generic[R]):
    """`execute` stores its result through the claim or returns the change that does, or raises to fail the work."""

    queue: Queue[R]
    execute: Callable[[Claim[R]], Awaitable[Ending[R] | None]]
    slots: int
    most_attempts: int
    drain_seconds: float
    #: The slots that one agency may fill. Default: all.
    share: int | None = None
    #: Slots beyond `slots`, each for an agency that has no other.
    spare: int = 0
    activity: Activity = field(default_factory=Activity)

    async def run(self, stopping: asyncio.Event) -> None:
        metrics.declare_queue(self.queue.name)
        dispatcher = Dispatcher(self.queue, self._handle, self.slots, self.share or self.slots, self.spare)
        try:
            await until_stopped(dispatcher.run(), stopping)
            if dispatcher.active:
                await asyncio.wait(dispatcher.active, timeout=self.drain_seconds)
        finally:
            await cancel_all(*dispatcher.active)

    async def _handle(self, message: Msg) -> None:
        key, generation = parse_subject(message.subject)
        bind_contextvars(queue=self.queue.name, agency=key.agency)
        heartbeat = asyncio.create_task(self._heartbeat(message))
        reply: Callable[[], Awaitable[None]] | None = partial(message.nak, delay=0.2)
        try:
            record = None
            if claim := await self._claim_when_written(key, generation):
                with self.activity.busy():
                    record = await self._attempt(claim)
            record = record or await self.queue.records.get(key)
            if record is None or record.lease.generation != generation or record.status.state in ENDED:
                await self.queue.remove(message, was_done=claim is not None)
                reply = message.ack
                self._count(record, generation)
            elif record.status.state == STATE_RUNNING:
                # Another worker has taken over, and a reply would take the message from it.
                reply = None
        except StoreFullError:
            await asyncio.sleep(ROOM_SECONDS)
        except Exception:
            log.exception("work_interrupted")
        finally:
            await cancel_all(heartbeat)
            if reply is not None:
                with contextlib.suppress(nats.errors.Error):
                    await reply()

    def _count(self, record: R | None, generation: int) -> None:
        if record is not None and record.lease.generation == generation:
            report_end(self.queue.name, record)

    async def _heartbeat(self, message: Msg) -> None:
        while True:
            await asyncio.sleep(self.queue.records.bus.settings.lease_seconds / 4)
            with contextlib.suppress(nats.errors.Error), cancellable():
                await message.in_progress()

    async def _claim_when_written(self, key: Key, generation: int) -> Claim[R] | None:
        """A message is sent before its record is written, and so may arrive first."""
        claim = await self._claim(key, generation)
        found = claim.record if claim else await self.queue.await_record(key, generation)
        bind_contextvars(**_log_fields(key, found))
        return claim or await self._claim(key, generation)

    async def _claim(self, key: Key, generation: int) -> Claim[R] | None:
        token = uuid.uuid4().hex

        def take(record: R | None) -> R | None:
            if record is None or record.lease.generation != generation or record.status.state in ENDED:
                return None
            if record.lease.token == token:
                return None
            if record.status.attempts >= self.most_attempts:
                error = EpiplanError(f"Gave up after {self.most_attempts} attempts: the worker kept dying.")
                return end(record, STATE_FAILED, error_message(error))
            record.lease.token = token
            record.status.state = STATE_RUNNING
            record.status.attempts += 1
            record.status.start_time.GetCurrentTime()
            return record

        record = await self.queue.records.modify(key, take)
        if record is None or record.lease.token != token:
            return None
        if record.status.attempts > 1:
            metrics.RETRIES.labels(self.queue.name).inc()
        else:
            waited = record.status.start_time.ToDatetime() - record.status.create_time.ToDatetime()
            metrics.QUEUE_WAIT_SECONDS.labels(self.queue.name).observe(max(waited.total_seconds(), 0))
        return Claim(self.queue.records, key, record)

    async def _attempt(self, claim: Claim[R]) -> R | None:
        """Returns the record if the work itself succeeded."""
        started = time.monotonic()
        work = asyncio.ensure_future(self._execute_with_room(claim))
        lost = asyncio.create_task(claim.until_lost())
        try:
            await asyncio.wait([work, lost], return_when=asyncio.FIRST_COMPLETED)
        except asyncio.CancelledError:
            await cancel_all(work, lost)
            await claim.update(_hand_back)
            raise
        await cancel_all(work, lost)
        if work.cancelled():
            lost.result()
            log.info("work_withdrawn")
            return None
        metrics.WORK_SECONDS.labels(self.queue.name).observe(time.monotonic() - started)
        if failure := work.exception():
            await self._fail(claim, failure)
            return None
        return await claim.update(partial(_succeed, work.result()))

    async def _execute_with_room(self, claim: Claim[R]) -> Ending[R] | None:
        """A full store is not the work's fault, so it neither fails the work nor uses up attempts."""
        told = False
        while True:
            try:
                return await self.execute(claim)
            except StoreFullError as error:
                if not told:
                    log.warning("waiting_for_room")
                    await claim.update(partial(_show_progress, f"{WAITING_FOR_ROOM} {error}"))
                told = True
            await asyncio.sleep(ROOM_SECONDS)

    async def _fail(self, claim: Claim[R], failure: BaseException) -> None:
        attempts = claim.record.status.attempts
        if isinstance(failure, EpiplanError) and failure.retryable:
            log.warning("attempt_failed", attempt=attempts, error=str(failure))
            if attempts < self.most_attempts:
                await claim.update(lambda record: setattr(record.status, "state", STATE_QUEUED))
                return
            failure = EpiplanError(f"Gave up after {attempts} attempts: {failure}")
        error = error_message(failure if isinstance(failure, EpiplanError) else internal_error(failure))
        await claim.update(lambda record: end(record, STATE_FAILED, error))


def _succeed(ending: Ending[R] | None, record: R) -> None:
    if ending:
        ending(record)
    end(record, STATE_SUCCEEDED)


def _show_progress(text: str, record: R) -> None:
    record.status.progress = text


def _hand_back(record: R) -> None:
    """An orderly shutdown is not the work's fault, so it does not use up an attempt."""
    record.status.state = STATE_QUEUED
    record.status.attempts -= 1


def _log_fields(key: Key, record: JobRecord | RunRecord | None) -> dict[str, str]:
    if not isinstance(record, JobRecord):
        return {"run_id": key.id} if record else {}
    runs = [holder for holder in record.holders if holder != API_HOLDER]
    return {"job_id": key.id} | ({"run_id": runs[0]} if runs else {})
