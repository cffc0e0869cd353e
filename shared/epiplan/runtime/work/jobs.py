"""Starting, awaiting and cancelling jobs. A job is named by the digest of its request and the code version."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

from google.protobuf import any_pb2
from google.protobuf.message import Message

from epiplan.errors import NotFoundError, WorkCancelledError
from epiplan.runtime.concurrency import aside_if_large
from epiplan.runtime.store.bus import Bus
from epiplan.runtime.store.files import Files
from epiplan.runtime.store.recent import Recent
from epiplan.runtime.store.records import Key, Records
from epiplan.runtime.version import code_version
from epiplan.runtime.work.queue import Queue, changes, end, queued_status
from epiplan.stored.v1.records_pb2 import JobRecord, Lease
from epiplan.v1.common_pb2 import STATE_CANCELLED, STATE_FAILED, STATE_SUCCEEDED
from epiplan.v1.job_pb2 import Job
from epiplan.wire.checks import require_sound
from epiplan.wire.messages import ENDED, digest, error_from

SERVICE_NAMES = ("ingestion", "fitting", "forecasting", "optimization", "equity", "coordinator")
#: Holds the jobs that callers start themselves; any other holder is a run.
API_HOLDER = "api"
_SEEN_BYTES = 256 * 1024


@dataclass(frozen=True)
class Jobs:
    records: Records[JobRecord]
    queues: dict[str, Queue[JobRecord]]
    files: Files

    @classmethod
    async def open(cls, bus: Bus, files: Files) -> Self:
        records = await Records.open(bus, "jobs", JobRecord, Recent(_SEEN_BYTES))
        return cls(records, await Queue.open(SERVICE_NAMES, records), files)

    @staticmethod
    def key_for(agency: str, service: str, request: Message) -> Key:
        return Key(agency, digest(service, request, code_version()))

    async def start(self, agency: str, service: str, request: Message, holder: str) -> JobRecord:
        """Return the finished job, join the one in progress, or queue it."""
        key = self.key_for(agency, service, request)
        seen = await self.records.use(key)
        if seen is not None and _is_reusable(seen):
            return seen
        await aside_if_large(request.ByteSize(), lambda: require_sound(request))
        stored_request = await self.files.write_message(agency, request)

        def join(record: JobRecord | None) -> JobRecord | None:
            if record is not None and (_is_reusable(record) or _is_held(record, holder)):
                return None
            if record is None or record.status.state in ENDED:
                lease = Lease(generation=_next_generation(record))
                record = JobRecord(status=queued_status(), lease=lease, service=service, request=stored_request)
            record.holders.append(holder)
            return record

        return await self.queues[service].submit(key, _next_generation(seen), join, limited=holder == API_HOLDER)

    async def release(self, key: Key, holder: str) -> None:
        """Stop waiting for the job, and cancel it if nobody else is."""

        def let_go(record: JobRecord | None) -> JobRecord | None:
            if record is None or not _is_held(record, holder):
                return None
            record.holders.remove(holder)
            return record if record.holders else end(record, STATE_CANCELLED)

        await self.records.modify(key, let_go)

    async def get(self, key: Key) -> JobRecord:
        return _found(key, await self.records.get(key))

    async def wait(self, key: Key, on_change: Callable[[JobRecord], None]) -> JobRecord:
        last = None
        async with contextlib.aclosing(changes(self.records, key)) as versions:
            async for last in versions:
                on_change(last)
        return _found(key, last)

    async def result(self, key: Key, record: JobRecord) -> any_pb2.Any:
        if record.status.state == STATE_FAILED:
            raise error_from(record.status.error)
        if record.status.state != STATE_SUCCEEDED:
            raise WorkCancelledError(f"The {record.service} job was cancelled.")
        return await self.files.read_message(key.agency, record.result)

    async def describe(self, key: Key, record: JobRecord) -> Job:
        result = await self.result(key, record) if record.status.state == STATE_SUCCEEDED else None
        return Job(
            id=key.id,
            service=record.service,
            status=record.status,
            result=result,
            code_version=record.code_version,
        )


def _is_reusable(record: JobRecord) -> bool:
    # During a rolling upgrade, a worker of another version may have done the job.
    return record.status.state == STATE_SUCCEEDED and record.code_version == code_version()


def _is_held(record: JobRecord, holder: str) -> bool:
    return record.status.state not in ENDED and holder in record.holders


def _next_generation(record: JobRecord | None) -> int:
    return 1 if record is None else record.lease.generation + (record.status.state in ENDED)


def _found(key: Key, record: JobRecord | None) -> JobRecord:
    if record is None:
        raise NotFoundError(f"There is no job {key.id!r}.", field="id")
    return record
