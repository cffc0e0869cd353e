"""Runs one or more services in this process."""

import asyncio
import contextlib
import gc
import signal
from collections.abc import AsyncIterator, Sequence
from functools import partial
from importlib import metadata

from epiplan.errors import InvalidInputError
from epiplan.runtime.access import starts_job
from epiplan.runtime.activity import Activity, BusyHook
from epiplan.runtime.bus import Bus
from epiplan.runtime.common_api import FileApi, JobApi
from epiplan.runtime.execution import MOST_JOB_ATTEMPTS, execute_job
from epiplan.runtime.files import Files
from epiplan.runtime.jobs import SERVICE_NAMES, Jobs
from epiplan.runtime.logs import log
from epiplan.runtime.pool import Pool
from epiplan.runtime.probes import Probes
from epiplan.runtime.queue import RUNS
from epiplan.runtime.server import Routes, grpc_server
from epiplan.runtime.service import Context, Loop, Parts, Service
from epiplan.runtime.settings import Settings
from epiplan.runtime.version import code_version
from epiplan.runtime.worker import Worker
from epiplan.task import snake_case
from epiplan.v1 import file_pb2, job_pb2


def stop_on_signals() -> asyncio.Event:
    stopping = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        # Under nohup, a hang-up is meant to be ignored.
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            asyncio.get_running_loop().add_signal_handler(number, stopping.set)
    return stopping


@contextlib.asynccontextmanager
async def host(
    names: Sequence[str],
    settings: Settings,
    stopping: asyncio.Event,
    *,
    api: bool = True,
    workers: bool = True,
    on_busy: BusyHook | None = None,
) -> AsyncIterator[str]:
    """Yield the gRPC address once the services are ready; on leaving, run until `stopping` is set.

    `on_busy` is told when this process starts to have jobs in progress, and when it has none again.
    """
    settings.check_exposure()
    services, activity = [load_service(name) for name in names], Activity()
    async with contextlib.AsyncExitStack() as resources:
        bus = await resources.enter_async_context(Bus.connect(settings))
        jobs = await Jobs.open(bus, await Files.open(bus))
        routes = _common_routes(jobs)
        loops: list[Loop] = [partial(activity.report, on_busy)] if on_busy else []
        for service in services:
            size = settings.solver_slots if service.parallel else 1
            pool = Pool(f"epiplan_{service.name}.tasks", size, service.preload)
            resources.push_async_callback(pool.close)
            if workers and settings.warm:
                await pool.warm()
            parts = await service.start(Context(bus, jobs.files, jobs, pool)) if service.start else Parts()
            routes |= _routes(service, parts, JobApi(jobs))
            queue, execute = jobs.queues[service.name], partial(execute_job, jobs.files, pool)
            worker = Worker(queue, execute, size, MOST_JOB_ATTEMPTS, settings.drain_seconds, activity=activity)
            loops += [worker.run, *parts.loops]
        address = await resources.enter_async_context(grpc_server(bus, routes if api else {}))
        probes = Probes(bus, [*names, RUNS] if "coordinator" in names else names, stopping)
        metrics_address = await resources.enter_async_context(probes.serve())
        # Otherwise each full collection walks all that start-up made, and holds up calls meanwhile.
        gc.freeze()
        log.info("serving", services=list(names), grpc=address, metrics=metrics_address, version=code_version())
        async with asyncio.TaskGroup() as group:
            for loop in loops if workers else ():
                group.create_task(loop(stopping))
            yield address
            await stopping.wait()
            log.info("stopping")


def load_service(name: str) -> Service:
    if name not in SERVICE_NAMES:
        raise InvalidInputError(f"There is no service {name!r}. Choose from {', '.join(SERVICE_NAMES)}.")
    service: Service = metadata.entry_points(group="epiplan.services")[name].load()
    return service


def _common_routes(jobs: Jobs) -> Routes:
    handlers = {
        job_pb2.DESCRIPTOR.services_by_name["JobService"]: JobApi(jobs),
        file_pb2.DESCRIPTOR.services_by_name["FileService"]: FileApi(jobs.files),
    }
    return {api: {m: getattr(handler, snake_case(m.name)) for m in api.methods} for api, handler in handlers.items()}


def _routes(service: Service, parts: Parts, job_api: JobApi) -> Routes:
    """gRPC answers UNIMPLEMENTED for a method that is left out."""
    routes: Routes = {}
    for api, handler in ({service.api: None} | parts.handlers).items():
        start_job = partial(job_api.start, service.name)
        found = {m: start_job if starts_job(m) else getattr(handler, snake_case(m.name), None) for m in api.methods}
        routes[api] = {method: serve for method, serve in found.items() if serve}
    return routes
