"""Runs one or more services in this process."""

import asyncio
import contextlib
import gc
import signal
import time
from collections.abc import AsyncIterator, Sequence
from functools import partial
from importlib import metadata

from google.protobuf.message_factory import GetMessageClass

from epiplan.errors import InvalidInputError
from epiplan.runtime.api.access import starts_job
from epiplan.runtime.api.common_api import COMMON_APIS, FileApi, JobApi
from epiplan.runtime.api.grpc_server import Routes, grpc_server
from epiplan.runtime.hosting.declaration import Context, Loop, Parts, Service
from epiplan.runtime.hosting.probes import Probes
from epiplan.runtime.logs import log
from epiplan.runtime.settings import Settings
from epiplan.runtime.store.bus import Bus
from epiplan.runtime.store.files import Files
from epiplan.runtime.version import code_version, service_entry_points
from epiplan.runtime.work.activity import Activity, BusyHook
from epiplan.runtime.work.execution import MOST_JOB_ATTEMPTS, execute_job
from epiplan.runtime.work.jobs import SERVICE_NAMES, Jobs
from epiplan.runtime.work.pool import Pool
from epiplan.runtime.work.queue import RUNS
from epiplan.runtime.work.spawning import CAN_FORK, EVERY_STUDY, ForkServer
from epiplan.runtime.work.worker import Worker

_OBJECTS_BETWEEN_COLLECTIONS = 5_000


def stop_on_signals() -> asyncio.Event:
    stopping = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        # Under nohup, a hang-up is meant to be ignored.
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            asyncio.get_running_loop().add_signal_handler(number, stopping.set)
    return stopping


@contextlib.asynccontextmanager
async def run_services(
    names: Sequence[str],
    settings: Settings,
    stopping: asyncio.Event,
    *,
    api: bool = True,
    workers: bool = True,
    on_busy: BusyHook | None = None,
    forks: ForkServer | None = None,
) -> AsyncIterator[str]:
    """Yield the gRPC address once the services are ready; on leaving, run until `stopping` is set.

    `on_busy` is told when this process starts to have jobs in progress, and when it has none again.
    """
    settings.check_exposure()
    entries, activity = [entry_point(name) for name in names], Activity()
    async with contextlib.AsyncExitStack() as resources:
        # One service alone has no imports to share.
        if CAN_FORK and len(names) > 1:
            forks = forks or ForkServer(EVERY_STUDY if workers and settings.warm else "")
            resources.callback(forks.close)
        bus = await resources.enter_async_context(Bus.connect(settings))
        jobs = await Jobs.open(bus, await Files.open(bus))
        routes: Routes = {}
        drain_until = 0.0
        loops: list[Loop] = [partial(activity.report, on_busy)] if on_busy else []
        for entry in entries:
            service: Service = entry.load()
            size = settings.solver_slots if service.parallel else 1
            # Without keys there is one agency, and nobody to stand by for.
            pool = Pool(
                entry.value,
                size,
                standby=settings.warm and settings.require_keys and settings.spare_slots > 0,
                forks=forks,
            )
            resources.push_async_callback(pool.close)
            if workers and settings.warm:
                await pool.warm()
            parts = await service.start(Context(bus, jobs.files, jobs, pool)) if service.start else Parts()
            routes |= routes_of(service, parts, jobs)
            queue, execute = jobs.queues[service.name], partial(execute_job, jobs.files, pool)
            worker = Worker(
                queue,
                execute,
                size,
                MOST_JOB_ATTEMPTS,
                settings.drain_seconds,
                spare=settings.spare_slots,
                activity=activity,
            )
            loops += [worker.run, *parts.loops]
        address = await resources.enter_async_context(grpc_server(bus, routes if api else {}, lambda: drain_until))
        probes = Probes(bus, [*names, RUNS] if "coordinator" in names else names, stopping)
        metrics_address = await resources.enter_async_context(probes.serve())
        # Otherwise each full collection walks all that start-up made, and holds up calls meanwhile.
        gc.freeze()
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        log.info("serving", services=list(names), grpc=address, metrics=metrics_address, version=code_version())
        async with asyncio.TaskGroup() as group:
            for loop in loops if workers else ():
                group.create_task(loop(stopping))
            yield address
            await stopping.wait()
            drain_until = time.monotonic() + settings.drain_seconds
            log.info("stopping")


def entry_point(name: str) -> metadata.EntryPoint:
    if name not in SERVICE_NAMES:
        raise InvalidInputError(f"There is no service {name!r}. Choose from {', '.join(SERVICE_NAMES)}.")
    return service_entry_points()[name]


def routes_of(service: Service, parts: Parts, jobs: Jobs) -> Routes:
    """Raises KeyError, with the kind of request, if an RPC has nothing to serve it."""
    job_api = JobApi(jobs)
    starters = dict.fromkeys(service.tasks, partial(job_api.start, service.name))
    handlers = job_api.handlers() | FileApi(jobs.files).handlers() | parts.handlers
    return {
        api: {m: (starters if starts_job(m) else handlers)[GetMessageClass(m.input_type)] for m in api.methods}
        for api in (*COMMON_APIS, *service.apis)
    }
