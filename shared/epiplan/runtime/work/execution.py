"""Carries out one claimed job in a child process."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from functools import partial

from epiplan.runtime import metrics
from epiplan.runtime.concurrency import together
from epiplan.runtime.store.files import Files
from epiplan.runtime.store.space import StoreFullError
from epiplan.runtime.version import code_version
from epiplan.runtime.work.pool import Pool, Progress
from epiplan.runtime.work.quality import stage_of
from epiplan.runtime.work.supervision import Allowance
from epiplan.runtime.work.worker import ROOM_SECONDS, Claim, Ending
from epiplan.stored.v1.records_pb2 import JobRecord
from epiplan.stored.v1.tasks_pb2 import TaskReply
from epiplan.v1.common_pb2 import File
from epiplan.v1.solver_pb2 import StopReason
from epiplan.wire.messages import WAITING_FOR_ROOM, enum_name, unpack

MOST_JOB_ATTEMPTS = 5


async def execute_job(files: Files, pool: Pool, claim: Claim[JobRecord]) -> Ending[JobRecord]:
    async def progress(text: str) -> None:
        await claim.update(lambda record: setattr(record.status, "progress", text))

    def keep_result(record: JobRecord) -> None:
        record.result.CopyFrom(result)
        record.code_version = code_version()

    agency, started = claim.key.agency, time.monotonic()
    request = await files.read_message(agency, claim.record.request)
    mentioned = await files.read_mentioned(agency, unpack(request))
    allowance = Allowance.of_job(files.records.bus.settings)
    reply = await pool.run(request, agency, allowance, files=mentioned, progress=progress)
    writes = [partial(files.write, agency, "", content) for content in reply.files.values()]
    result, *_ = await together(
        _store(write, progress) for write in (partial(files.write_packed, agency, reply.result), *writes)
    )
    _measure(stage_of(request), time.monotonic() - started, reply)
    return keep_result


async def _store(write: Callable[[], Awaitable[File]], progress: Progress) -> File:
    """A result may have taken hours, so on a full store it waits for room rather than being computed again."""
    told = False
    while True:
        try:
            return await write()
        except StoreFullError as error:
            if not told:
                await progress(f"{WAITING_FOR_ROOM} {error}")
            told = True
        await asyncio.sleep(ROOM_SECONDS)


def _measure(stage: str, seconds: float, reply: TaskReply) -> None:
    metrics.STAGE_SECONDS.labels(stage).observe(seconds)
    for solve in reply.solves:
        metrics.SOLVES.labels(stage, enum_name(StopReason, solve.stop_reason)).inc()
        if solve.HasField("gap"):
            metrics.SOLVER_GAP.labels(stage).observe(solve.gap)
    for error in reply.fit_errors:
        metrics.FIT_ERROR.labels(stage).observe(error)
