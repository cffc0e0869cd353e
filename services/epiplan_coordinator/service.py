"""The coordinator's entry point."""

from functools import partial

from epiplan.runtime.admin_api import ADMIN_API, AdminApi
from epiplan.runtime.datasets import Datasets
from epiplan.runtime.queue import RUNS, Queue
from epiplan.runtime.records import Records
from epiplan.runtime.service import Context, Parts, Service
from epiplan.runtime.worker import Worker
from epiplan.stored.v1.records_pb2 import RequestRecord, RunRecord
from epiplan.v1 import coordinator_pb2
from epiplan_coordinator.driver import drive
from epiplan_coordinator.runs import RunApi

_API = coordinator_pb2.DESCRIPTOR.services_by_name["CoordinatorService"]
# Driving a run is only waiting, and a new attempt resumes it cheaply from its finished jobs.
_RUNS_AT_ONCE = 256
_MOST_RUN_ATTEMPTS = 50


async def _start(context: Context) -> Parts:
    bus = context.bus
    queue = (await Queue.open([RUNS], await Records.open(bus, "runs", RunRecord)))[RUNS]
    datasets = await Datasets.open(bus)
    api = RunApi(queue, await Records.open(bus, "requests", RequestRecord), datasets, context.jobs)
    worker = Worker(
        queue,
        partial(drive, context, datasets),
        _RUNS_AT_ONCE,
        _MOST_RUN_ATTEMPTS,
        drain_seconds=0,
        share=bus.settings.runs_at_once,
    )
    return Parts({_API: api, ADMIN_API: await AdminApi.open(bus)}, (worker.run,))


SERVICE = Service("coordinator", _API, start=_start)
