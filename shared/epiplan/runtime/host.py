"""Runs one or more services in this process."""

import asyncio
import contextlib
import signal
from collections.abc import AsyncIterator, Iterator, Sequence
from functools import partial
from importlib import metadata

import prometheus_client

from epiplan.errors import InvalidInputError, UnavailableError
from epiplan.messages import unpack
from epiplan.runtime.bus import Bus
from epiplan.runtime.common_api import FileApi, JobApi
from epiplan.runtime.files import Files
from epiplan.runtime.jobs import SERVICE_NAMES, Jobs
from epiplan.runtime.logs import log
from epiplan.runtime.pool import Pool
from epiplan.runtime.server import Routes, grpc_server
from epiplan.runtime.service import Context, Loop, Parts, Service
from epiplan.runtime.settings import Settings
from epiplan.runtime.version import code_version
from epiplan.runtime.worker import Claim, Worker
from epiplan.stored.v1.records_pb2 import JobRecord
from epiplan.task import snake_case
from epiplan.v1 import file_pb2, job_pb2

_MOST_JOB_ATTEMPTS = 5


def stop_on_signals() -> asyncio.Event:
    stopping = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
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
) -> AsyncIterator[str]:
    """Yield the gRPC address once the services are ready; on leaving, run until `stopping` is set."""
    services = [load_service(name) for name in names]
    async with contextlib.AsyncExitStack() as resources:
        bus = await Bus.connect(settings)
        resources.push_async_callback(bus.connection.close)
        files = await Files.open(bus)
        jobs = await Jobs.open(bus, files)
        routes = _common_routes(jobs)
        loops: list[Loop] = []
        for service in services:
            size = settings.solver_slots if service.name == "optimization" else 1
            pool = Pool(f"epiplan_{service.name}.tasks", size, service.preload)
            resources.push_async_callback(pool.close)
            if workers and settings.warm:
                await pool.warm()
            context = Context(bus, files, jobs, pool)
            parts = await service.start(context) if service.start else Parts()
            routes |= _routes(service, parts, JobApi(jobs))
            queue, execute = jobs.queues[service.name], partial(_execute_job, context)
            loops += [
                Worker(queue, execute, size, _MOST_JOB_ATTEMPTS, settings.drain_seconds).run,
                *parts.loops,
            ]
        address = await resources.enter_async_context(grpc_server(bus, routes if api else {}))
        metrics_address = resources.enter_context(_metrics_server(settings.metrics_listen))
        log.info("serving", services=list(names), grpc=address, metrics=metrics_address, version=code_version())
        async with asyncio.TaskGroup() as group:
            for loop in loops if workers else ():
                group.create_task(loop(stopping))
            yield address
            await stopping.wait()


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
    start_job = partial(job_api.start, service.name)
    return {
        api: {
            m: start_job if m.output_type == job_pb2.Job.DESCRIPTOR else getattr(handler, snake_case(m.name))
            for m in api.methods
        }
        for api, handler in ({service.api: None} | parts.handlers).items()
    }


async def _execute_job(context: Context, claim: Claim[JobRecord]) -> None:
    async def progress(text: str) -> None:
        await claim.update(lambda record: setattr(record.status, "progress", text))

    agency, files = claim.key.agency, context.files
    request = await files.read_message(agency, claim.record.request)
    reply = await context.pool.run(request, await files.read_mentioned(agency, unpack(request)), progress)
    for content in reply.files.values():
        await files.write(agency, "", content)
    result = await files.write(agency, "", reply.result.SerializeToString(deterministic=True))
    await claim.update(lambda record: record.MergeFrom(JobRecord(result=result, code_version=code_version())))


@contextlib.contextmanager
def _metrics_server(listen: str) -> Iterator[str]:
    address, _, port = listen.rpartition(":")
    try:
        server, _ = prometheus_client.start_http_server(int(port), address)
    except OSError as error:
        raise UnavailableError(f"Cannot serve metrics on {listen}: {error.strerror}.") from error
    with server:
        yield f"{address}:{server.server_port}"
