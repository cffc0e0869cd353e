"""The services under load, each in its own process and with keys required."""

import asyncio
import contextlib
import gc
import os
import statistics
import sys
import tempfile
import time
from asyncio.subprocess import DEVNULL, PIPE
from collections.abc import AsyncIterator, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import grpc
import psutil
from google.protobuf.message import Message

from bench.figure import Figure
from epiplan.errors import EpiplanError
from epiplan.runtime.api.keys import Keys
from epiplan.runtime.hosting.broker import local_broker
from epiplan.runtime.settings import Settings
from epiplan.runtime.store.bus import Bus
from epiplan.runtime.store.files import Files
from epiplan.runtime.store.records import Key, Records, new_id
from epiplan.runtime.work.jobs import API_HOLDER, SERVICE_NAMES, Jobs
from epiplan.stored.v1.records_pb2 import RunRecord
from epiplan.studies.opioid.example import write_example
from epiplan.v1 import coordinator_pb2 as pb
from epiplan.v1.admin_pb2 import ROLE_PLANNER, CreateKeyRequest
from epiplan.v1.common_pb2 import STATE_SUCCEEDED
from epiplan.v1.coordinator_pb2_grpc import CoordinatorServiceStub
from epiplan.v1.ingestion_pb2 import UploadDatasetRequest
from epiplan.v1.ingestion_pb2_grpc import IngestionServiceStub
from epiplan.v1.run_pb2 import Run
from epiplan.wire.messages import unpack
from epiplan.wire.uploads import gather, upload_messages
from tests.support.files import SHARED

AGENCY = "bench"
READS_PER_SECOND, READING_SECONDS = 500, 10
WORKER_ROUNDS = 3
STORED_RUNS = 10_000
WARM_UP_RUNS, MEASURED_RUNS = 100, 500


@dataclass
class Site:
    jobs: Jobs
    ingestion: IngestionServiceStub
    coordinator: CoordinatorServiceStub
    key: list[tuple[str, str]]

    async def upload(self, folder: Path) -> str:
        messages = upload_messages(UploadDatasetRequest.Header(), gather([folder]))
        return str((await self.ingestion.UploadDataset(messages, metadata=self.key)).id)

    async def plan(self, dataset: str, **options: Any) -> Run:
        request = pb.CreateRunRequest(spec={"dataset": dataset, "opioid_plan": options})
        watch = pb.WatchRunRequest(id=(await self.coordinator.CreateRun(request, metadata=self.key)).id)
        run: Run = [version async for version in self.coordinator.WatchRun(watch, metadata=self.key)][-1]
        if run.status.state != STATE_SUCCEEDED:
            raise EpiplanError(run.status.error.message)
        return run

    async def solves_of(self, run: Run) -> list[Message]:
        ids = [stage.job_id for part in run.parts for stage in part.stages if stage.service == "optimization"]
        records = [await self.jobs.get(Key(AGENCY, job_id)) for job_id in ids]
        return [unpack(await self.jobs.files.read_message(AGENCY, record.request)) for record in records]

    async def solve_afresh(self, solves: list[Message]) -> float:
        """Seconds to do them all. A new agency has no results to reuse."""
        agency, started = new_id(), time.perf_counter()
        for solve in solves:
            await self.jobs.start(agency, "optimization", solve, API_HOLDER)
        for key in (self.jobs.key_for(agency, "optimization", solve) for solve in solves):
            await self.jobs.result(key, await self.jobs.wait(key, lambda _: None))
        return time.perf_counter() - started


@contextlib.asynccontextmanager
async def serve(name: str, settings: Settings) -> AsyncIterator[str]:
    assert settings.nats_token
    environment = os.environ | {
        "EPIPLAN_NATS_URL": settings.nats_url.get_secret_value(),
        "EPIPLAN_NATS_TOKEN": settings.nats_token.get_secret_value(),
        "EPIPLAN_SOLVER_SLOTS": "1",
    }
    command = [sys.executable, "-m", "epiplan", "serve", name, "--listen", "127.0.0.1:0", "--require-keys"]
    process = await asyncio.create_subprocess_exec(*command, env=environment, stdout=PIPE, stderr=DEVNULL)
    try:
        assert process.stdout
        yield (await process.stdout.readline()).split()[-1].decode()
    finally:
        process.terminate()
        await process.wait()


@contextlib.asynccontextmanager
async def deployment(folder: Path) -> AsyncIterator[Site]:
    async with contextlib.AsyncExitStack() as resources:
        broker = await resources.enter_async_context(local_broker(folder))
        settings = Settings.load(nats_url=broker.url, nats_token=broker.token)
        bus = await resources.enter_async_context(Bus.connect(settings))
        channels = {}
        for name in SERVICE_NAMES:
            address = await resources.enter_async_context(serve(name, settings))
            channels[name] = await resources.enter_async_context(grpc.aio.insecure_channel(address))
        key = await (await Keys.open(bus)).create(AGENCY, CreateKeyRequest(role=ROLE_PLANNER))
        yield Site(
            await Jobs.open(bus, await Files.open(bus)),
            IngestionServiceStub(channels["ingestion"]),
            CoordinatorServiceStub(channels["coordinator"]),
            [("authorization", f"Bearer {key.secret}")],
        )


async def two_solvers(site: Site, solves: list[Message]) -> list[Figure]:
    """One worker and two take turns, since the host's own speed changes from minute to minute."""
    alone, together = [], []
    for _ in range(WORKER_ROUNDS):
        alone.append(await site.solve_afresh(solves))
        async with serve("optimization", site.jobs.records.bus.settings):
            # Warms the new worker.
            await site.solve_afresh(solves[:6])
            together.append(await site.solve_afresh(solves))
    speed = statistics.median(one / two for one, two in zip(alone, together, strict=True))
    return [
        Figure("the 42 states' optimization jobs on one worker", statistics.median(alone), "s"),
        Figure("speed of two workers against one", speed, "times", at_least=1.6),
    ]


async def status_reads(site: Site, run: Run, solves: list[Message]) -> list[Figure]:
    """Reads start on a fixed beat, and are timed from it, so a slow server cannot slow the test down."""

    async def read(due: float) -> float:
        await site.coordinator.GetRun(pb.GetRunRequest(id=run.id), metadata=site.key)
        return time.perf_counter() - due

    async def keep_solving() -> None:
        while not finished:
            await site.solve_afresh(solves[:8])

    # A collection in this process would be timed as if the server had been slow.
    gc.disable()
    finished, reads = False, []
    solving, started = asyncio.create_task(keep_solving()), time.perf_counter() + 1
    for number in range(READS_PER_SECOND * READING_SECONDS):
        due = started + number / READS_PER_SECOND
        await asyncio.sleep(due - time.perf_counter())
        reads.append(asyncio.create_task(read(due)))
    seconds = await asyncio.gather(*reads)
    gc.enable()
    finished = True
    await solving
    name = f"p99 of {READS_PER_SECOND} status reads a second during a solve"
    return [Figure(name, 1000 * statistics.quantiles(seconds, n=100)[-1], "ms", at_most=100)]


async def memory(site: Site, dataset: str) -> list[Figure]:
    async def after(budgets: range) -> tuple[float, float]:
        for start in range(0, len(budgets), 4):
            plans = (site.plan(dataset, quarterly_dollars=400_000 + extra) for extra in budgets[start : start + 4])
            await asyncio.gather(*plans)
        sizes = [(p.name() == "nats-server", p.memory_info().rss / 2**20) for p in psutil.Process().children(True)]
        return sum(size for nats, size in sizes if not nats), sum(size for nats, size in sizes if nats)

    before, nats_before = await after(range(WARM_UP_RUNS))
    services, nats = await after(range(WARM_UP_RUNS, WARM_UP_RUNS + MEASURED_RUNS))
    return [
        Figure("memory of the services and their children", services, "MB"),
        Figure(f"its growth over {MEASURED_RUNS} different runs", 100 * (services / before - 1), "%", at_most=5),
        Figure("growth of NATS, which stores them", nats - nats_before, "MB"),
    ]


async def page_of_runs(site: Site, run: Run) -> list[Figure]:
    runs = Records(site.jobs.records.bus, "runs", RunRecord)
    record = await runs.get(Key(AGENCY, run.id))
    assert record
    while missing := STORED_RUNS - len(await runs.ids(AGENCY)):
        await asyncio.gather(*(runs.create(Key(AGENCY, new_id()), record) for _ in range(min(missing, 100))))
    request, seconds = pb.ListRunsRequest(), []
    for _ in range(20):
        started = time.perf_counter()
        request.page_token = (await site.coordinator.ListRuns(request, metadata=site.key)).next_page_token
        seconds.append(time.perf_counter() - started)
    return [Figure(f"slowest of 20 pages of runs, with {STORED_RUNS:,} stored", 1000 * max(seconds), "ms", at_most=200)]


async def on_real_data(folder: Path) -> list[Figure]:
    async with deployment(folder) as site:
        dataset = await site.upload(SHARED / "data" / "opioid")
        solves = await site.solves_of(await site.plan(dataset, states=["all"], start_year=2017))
        ohio = await site.plan(dataset, states=["OH"], start_year=2017)
        return await two_solvers(site, solves) + await status_reads(site, ohio, solves) + await page_of_runs(site, ohio)


async def on_the_example(folder: Path) -> list[Figure]:
    (example := folder / "example").mkdir()
    write_example(example, ["DE"])
    async with deployment(folder / "nats") as site:
        return await memory(site, await site.upload(example))


def measure() -> Iterator[Figure]:
    for scenario in (on_real_data, on_the_example):
        with tempfile.TemporaryDirectory() as folder:
            yield from asyncio.run(scenario(Path(folder)))
