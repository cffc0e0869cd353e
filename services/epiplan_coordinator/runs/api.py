"""The RPCs for runs."""

import contextlib
import time
from collections.abc import AsyncIterator
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property

from epiplan.errors import InvalidInputError, NotFoundError
from epiplan.runtime.api.calls import Caller
from epiplan.runtime.concurrency import SharedReads
from epiplan.runtime.store.records import Key, Records
from epiplan.runtime.store.run_index import RunIndex, describe
from epiplan.runtime.work.deletion import Deletion
from epiplan.runtime.work.jobs import Jobs
from epiplan.runtime.work.queue import changes, end
from epiplan.stored.v1.records_pb2 import RunRecord
from epiplan.v1 import coordinator_pb2 as pb
from epiplan.v1.common_pb2 import STATE_CANCELLED, State
from epiplan.v1.run_pb2 import Run
from epiplan.wire.messages import ENDED, digest
from epiplan.wire.rules import require_known
from epiplan_coordinator.runs.driver import cancel_unfinished
from epiplan_coordinator.runs.launcher import Launcher

_CLOCK_SLACK_SECONDS = 86_400


@dataclass(frozen=True)
class RunApi:
    launcher: Launcher
    records: Records[RunRecord]
    jobs: Jobs
    index: RunIndex
    deletion: Deletion

    @cached_property
    def _reads(self) -> SharedReads[Key, RunRecord | None]:
        """Callers who poll one run then cost less, the further the server falls behind them."""
        return SharedReads(self.records.get)

    async def create_run(self, request: pb.CreateRunRequest, caller: Caller) -> Run:
        spec = await self.launcher.pin(caller.agency, request.spec)
        require_known(request)
        if request.validate_only:
            return Run(spec=spec)
        key = await self.launcher.key_for(caller.agency, request.request_id, digest(request.spec))
        return describe(key, await self.launcher.launch(key, spec, request_id=request.request_id))

    async def get_run(self, request: pb.GetRunRequest, caller: Caller) -> Run:
        key = Key(caller.agency, request.id)
        return describe(key, await self._get(key))

    async def list_runs(self, request: pb.ListRunsRequest, caller: Caller) -> pb.ListRunsResponse:
        return await self.index.page(caller.agency, request)

    async def watch_run(self, request: pb.WatchRunRequest, caller: Caller) -> AsyncIterator[Run]:
        key = Key(caller.agency, request.id)
        await self._get(key)
        async with contextlib.aclosing(changes(self.records, key)) as versions:
            async for record in versions:
                yield describe(key, record)

    async def watch_run_events(self, request: pb.WatchRunEventsRequest, caller: Caller) -> AsyncIterator[pb.RunEvent]:
        unfinished: dict[Key, State] = {}
        start = _start_time(request)
        if request.schedule_id:
            await self._require_schedule(Key(caller.agency, request.schedule_id))
        async with contextlib.aclosing(self.records.follow(caller.agency, start)) as writes:
            async for write in writes:
                if request.schedule_id not in ("", write.record.schedule_id):
                    continue
                state = write.record.status.state
                if unfinished.pop(write.key, None) != state:
                    yield pb.RunEvent(time=write.time, run=describe(write.key, write.record, parts=state in ENDED))
                if state not in ENDED:
                    unfinished[write.key] = state

    async def cancel_run(self, request: pb.CancelRunRequest, caller: Caller) -> Run:
        def cancel(record: RunRecord | None) -> RunRecord | None:
            if record is None or record.status.state in ENDED:
                return None
            cancel_unfinished(record.parts)
            return end(record, STATE_CANCELLED)

        key = Key(caller.agency, request.id)
        record = _found(key, await self.records.modify(key, cancel))
        # The run's driver lets go of its jobs too, but it may be down.
        for part in record.parts:
            for stage in part.stages if part.state == STATE_CANCELLED else ():
                await self.jobs.release(Key(caller.agency, stage.job_id), key.id)
        return describe(key, record)

    async def delete_run(self, request: pb.DeleteRunRequest, caller: Caller) -> Run:
        key = Key(caller.agency, request.id)
        record = await self._get(key)
        await self.deletion.delete_run(key, record)
        return describe(key, record, parts=False)

    async def get_run_result(self, request: pb.GetRunResultRequest, caller: Caller) -> pb.GetRunResultResponse:
        record = await self._get(Key(caller.agency, request.id))
        if request.part not in record.results:
            have = ", ".join(map(repr, sorted(record.results))) or "none"
            message = f"Run {request.id} has no result for part {request.part!r}. Parts with one: {have}."
            raise NotFoundError(message, field="part")
        result = await self.jobs.files.read_message(caller.agency, record.results[request.part])
        return pb.GetRunResultResponse(result=result)

    async def get_caller(self, _: pb.GetCallerRequest, caller: Caller) -> pb.Caller:
        return pb.Caller(agency=caller.agency, role=caller.role, actor=caller.actor)

    async def _require_schedule(self, key: Key) -> None:
        """A deleted schedule's runs can still be followed."""
        its_runs = pb.ListRunsRequest(schedule_id=key.id, page_size=1)
        if not (await self.deletion.schedules.get(key) or (await self.index.page(key.agency, its_runs)).runs):
            raise NotFoundError(f"There is no schedule {key.id!r}.", field="schedule_id")

    async def _get(self, key: Key) -> RunRecord:
        return _found(key, await self._reads.get(key))


def _start_time(request: pb.WatchRunEventsRequest) -> datetime:
    if not request.HasField("start_time"):
        return datetime.now(UTC)
    if not (
        0 <= request.start_time.seconds <= time.time() + _CLOCK_SLACK_SECONDS and 0 <= request.start_time.nanos < 10**9
    ):
        raise InvalidInputError("start_time must be between 1970 and now.", field="start_time")
    return request.start_time.ToDatetime(UTC)


def _found(key: Key, record: RunRecord | None) -> RunRecord:
    if record is None:
        raise NotFoundError(f"There is no run {key.id!r}.", field="id")
    return record
