"""The RPCs for runs."""

import asyncio
import contextlib
import secrets
from collections.abc import AsyncIterator
from dataclasses import dataclass
from datetime import UTC, datetime

from epiplan.errors import ConflictError, InvalidInputError, NotFoundError
from epiplan.messages import ENDED, digest, require_finite
from epiplan.runtime.datasets import Datasets
from epiplan.runtime.jobs import Jobs
from epiplan.runtime.queue import Queue, changes, end, queued_status
from epiplan.runtime.records import Key, Records
from epiplan.runtime.service import Caller
from epiplan.stored.v1.records_pb2 import Lease, RequestRecord, RunRecord
from epiplan.v1 import coordinator_pb2 as pb
from epiplan.v1.common_pb2 import STATE_CANCELLED
from epiplan.v1.run_pb2 import Run, RunSpec

_DEFAULT_PAGE = 50
_LARGEST_PAGE = 200


@dataclass(frozen=True)
class RunApi:
    queue: Queue[RunRecord]
    requests: Records[RequestRecord]
    datasets: Datasets
    jobs: Jobs

    async def create_run(self, request: pb.CreateRunRequest, caller: Caller) -> Run:
        if not request.spec.WhichOneof("study"):
            raise InvalidInputError("The spec names no study.", field="spec.study")
        require_finite(request)
        spec = RunSpec()
        spec.CopyFrom(request.spec)
        if spec.dataset:
            spec.dataset = (await self.datasets.resolve(caller.agency, spec.dataset)).id
        if spec.previous_run_id:
            previous = await self._get(Key(caller.agency, spec.previous_run_id))
            if previous.spec.WhichOneof("study") != spec.WhichOneof("study") or not previous.results:
                message = f"Run {spec.previous_run_id} has no results of the same study to update."
                raise InvalidInputError(message, field="spec.previous_run_id")
        key = Key(caller.agency, await self._run_id(request, caller))
        new = RunRecord(status=queued_status(), lease=Lease(generation=1), spec=spec)
        return _describe(key, await self.queue.submit(key, 1, lambda record: None if record else new, limited=True))

    async def get_run(self, request: pb.GetRunRequest, caller: Caller) -> Run:
        key = Key(caller.agency, request.id)
        return _describe(key, await self._get(key))

    async def list_runs(self, request: pb.ListRunsRequest, caller: Caller) -> pb.ListRunsResponse:
        if request.page_size < 0:
            raise InvalidInputError("page_size must not be negative.", field="page_size")
        size = min(request.page_size or _DEFAULT_PAGE, _LARGEST_PAGE)
        ids = sorted(await self.queue.records.ids(caller.agency), reverse=True)
        remaining = [run_id for run_id in ids if not request.page_token or run_id < request.page_token]
        page = remaining[:size]
        records = await asyncio.gather(*(self.queue.records.get(Key(caller.agency, run_id)) for run_id in page))
        runs = [Run(id=run_id, spec=r.spec, status=r.status) for run_id, r in zip(page, records, strict=True) if r]
        return pb.ListRunsResponse(runs=runs, next_page_token=page[-1] if len(remaining) > size else "")

    async def watch_run(self, request: pb.WatchRunRequest, caller: Caller) -> AsyncIterator[Run]:
        key = Key(caller.agency, request.id)
        await self._get(key)
        async with contextlib.aclosing(changes(self.queue.records, key)) as versions:
            async for record in versions:
                yield _describe(key, record)

    async def cancel_run(self, request: pb.CancelRunRequest, caller: Caller) -> Run:
        def cancel(record: RunRecord | None) -> RunRecord | None:
            if record is None or record.status.state in ENDED:
                return None
            for part in record.parts:
                if part.state not in ENDED:
                    part.state, part.progress = STATE_CANCELLED, ""
            return end(record, STATE_CANCELLED)

        key = Key(caller.agency, request.id)
        record = _found(key, await self.queue.records.modify(key, cancel))
        # The run's driver lets go of its jobs too, but it may be down.
        for part in record.parts:
            for stage in part.stages if part.state == STATE_CANCELLED else ():
                await self.jobs.release(Key(caller.agency, stage.job_id), key.id)
        return _describe(key, record)

    async def get_run_result(self, request: pb.GetRunResultRequest, caller: Caller) -> pb.GetRunResultResponse:
        record = await self._get(Key(caller.agency, request.id))
        if request.part not in record.results:
            have = ", ".join(map(repr, sorted(record.results))) or "none"
            message = f"Run {request.id} has no result for part {request.part!r}. Parts with one: {have}."
            raise NotFoundError(message, field="part")
        result = await self.jobs.files.read_message(caller.agency, record.results[request.part])
        return pb.GetRunResultResponse(result=result)

    async def _get(self, key: Key) -> RunRecord:
        return _found(key, await self.queue.records.get(key))

    async def _run_id(self, request: pb.CreateRunRequest, caller: Caller) -> str:
        run_id = f"{datetime.now(UTC):%Y%m%d-%H%M%S-%f}-{secrets.token_hex(2)}"
        if not request.request_id:
            return run_id
        mine = RequestRecord(run_id=run_id, spec_digest=digest(request.spec))
        first = await self.requests.create(Key(caller.agency, digest(request.request_id)), mine)
        if first.spec_digest != mine.spec_digest:
            raise ConflictError(f"Run {first.run_id} has this request id and another spec.", field="request_id")
        return first.run_id


def _describe(key: Key, record: RunRecord) -> Run:
    return Run(id=key.id, spec=record.spec, status=record.status, parts=record.parts)


def _found(key: Key, record: RunRecord | None) -> RunRecord:
    if record is None:
        raise NotFoundError(f"There is no run {key.id!r}.", field="id")
    return record
