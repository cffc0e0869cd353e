"""Takes work from a queue so that it ends exactly once, whichever process dies when."""

import asyncio
import contextlib
import time
import uuid
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic

import nats
import structlog
from nats.aio.msg import Msg

from epiplan.errors import EpiplanError
from epiplan.messages import ENDED, error_message
from epiplan.runtime import metrics
from epiplan.runtime.bus import patiently
from epiplan.runtime.logs import log
from epiplan.runtime.queue import STREAM, Queue, R, end
from epiplan.runtime.records import Key, Records
from epiplan.v1.common_pb2 import STATE_FAILED, STATE_QUEUED, STATE_RUNNING, STATE_SUCCEEDED, State

_FETCH_SECONDS = 2


@dataclass(frozen=True)
class Claim(Generic[R]):
    """One attempt at a record. Its updates take effect only while it is the current attempt."""

    records: Records[R]
    key: Key
    record: R

    def holds(self, current: R | None) -> bool:
        return current is not None and current.status.state == STATE_RUNNING and current.lease == self.record.lease

    async def update(self, change: Callable[[R], object]) -> None:
        def if_held(current: R | None) -> R | None:
            if current is None or not self.holds(current):
                return None
            change(current)
            return current

        await self.records.modify(self.key, if_held)


@dataclass(frozen=True)
class Worker(Generic[R]):
    """`execute` stores its result through the claim and returns, or raises to fail the work."""

    queue: Queue[R]
    execute: Callable[[Claim[R]], Awaitable[None]]
    slots: int
    most_attempts: int
    drain_seconds: float

    async def run(self, stopping: asyncio.Event) -> None:
        active: set[asyncio.Task[None]] = set()
        pulling = asyncio.create_task(self._pull(active))
        stopped = asyncio.create_task(stopping.wait())
        try:
            await asyncio.wait([pulling, stopped], return_when=asyncio.FIRST_COMPLETED)
            if pulling.done():
                pulling.result()
            pulling.cancel()
            if active:
                await asyncio.wait(active, timeout=self.drain_seconds)
        finally:
            await cancel_all(pulling, stopped, *active)

    async def _pull(self, active: set[asyncio.Task[None]]) -> None:
        jetstream = self.queue.records.bus.jetstream
        subscription = await patiently(lambda: jetstream.pull_subscribe_bind(self.queue.name, STREAM))
        try:
            while True:
                while len(active) >= self.slots:
                    await asyncio.wait(active, return_when=asyncio.FIRST_COMPLETED)
                try:
                    [message] = await subscription.fetch(1, timeout=_FETCH_SECONDS)
                except TimeoutError:
                    continue
                except nats.errors.Error:
                    await asyncio.sleep(0.5)
                    continue
                task = asyncio.create_task(self._handle(message))
                active.add(task)
                task.add_done_callback(active.discard)
        finally:
            with contextlib.suppress(nats.errors.Error):
                await subscription.unsubscribe()

    async def _handle(self, message: Msg) -> None:
        heartbeat = asyncio.create_task(self._heartbeat(message))
        reply: Callable[[], Awaitable[None]] | None = partial(message.nak, delay=0.2)
        try:
            key, generation = await self.queue.await_record(message.subject)
            structlog.contextvars.bind_contextvars(queue=self.queue.name, agency=key.agency, id=key.id)
            if claim := await self._claim(key, generation):
                await self._attempt(claim)
            record = await self.queue.records.get(key)
            if record is None or record.lease.generation != generation or record.status.state in ENDED:
                reply = message.ack
            elif record.status.state == STATE_RUNNING:
                # Another worker has taken over, and either reply would take the message from it.
                reply = None
        except Exception:
            log.exception("work_interrupted")
        finally:
            await cancel_all(heartbeat)
            if reply is not None:
                with contextlib.suppress(nats.errors.Error):
                    await reply()

    async def _heartbeat(self, message: Msg) -> None:
        while True:
            await asyncio.sleep(self.queue.records.bus.settings.lease_seconds / 4)
            with contextlib.suppress(nats.errors.Error):
                await message.in_progress()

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

    async def _attempt(self, claim: Claim[R]) -> None:
        started = time.monotonic()
        work = asyncio.ensure_future(self.execute(claim))
        lost = asyncio.create_task(claim.records.wait_until(claim.key, lambda r: not claim.holds(r)))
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
            return
        metrics.WORK_SECONDS.labels(self.queue.name).observe(time.monotonic() - started)
        await self._conclude(claim, work.exception())

    async def _conclude(self, claim: Claim[R], failure: BaseException | None) -> None:
        attempts = claim.record.status.attempts
        if isinstance(failure, EpiplanError) and failure.retryable:
            log.warning("attempt_failed", attempt=attempts, error=str(failure))
            if attempts < self.most_attempts:
                await claim.update(lambda record: setattr(record.status, "state", STATE_QUEUED))
                return
            failure = EpiplanError(f"Gave up after {attempts} attempts: {failure}")
        if failure is not None and not isinstance(failure, EpiplanError):
            log.error("work_crashed", exc_info=failure)
            failure = EpiplanError(f"Internal error ({type(failure).__name__}); the service's log has the details.")
        state = STATE_SUCCEEDED if failure is None else STATE_FAILED
        error = None if failure is None else error_message(failure)
        await claim.update(lambda record: end(record, state, error))
        name = State.Name(state).removeprefix("STATE_").lower()
        metrics.WORK.labels(self.queue.name, name).inc()
        log.info("work_ended", state=name)


def _hand_back(record: R) -> None:
    """An orderly shutdown is not the work's fault, so it does not use up an attempt."""
    record.status.state = STATE_QUEUED
    record.status.attempts -= 1


async def cancel_all(*tasks: asyncio.Future[Any]) -> None:
    for task in tasks:
        task.cancel()
    await asyncio.gather(*tasks, return_exceptions=True)
