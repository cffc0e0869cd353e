"""The coordinator's entry point."""

from datetime import UTC, datetime, timedelta
from functools import partial

from epiplan.runtime.admin_api import ADMIN_API, AdminApi
from epiplan.runtime.concurrency import repeat
from epiplan.runtime.records import Records
from epiplan.runtime.recovery import Requeuer
from epiplan.runtime.retention import prune
from epiplan.runtime.service import Context, Loop, Parts, Service
from epiplan.runtime.worker import Worker
from epiplan.stored.v1.schedules_pb2 import ScheduleRecord
from epiplan.v1 import coordinator_pb2, schedule_pb2
from epiplan_coordinator.driver import drive
from epiplan_coordinator.launcher import Launcher
from epiplan_coordinator.runs import RunApi
from epiplan_coordinator.schedules.api import ScheduleApi
from epiplan_coordinator.schedules.scheduler import Scheduler

_API = coordinator_pb2.DESCRIPTOR.services_by_name["CoordinatorService"]
_SCHEDULE_API = schedule_pb2.DESCRIPTOR.services_by_name["ScheduleService"]
# Driving a run is only waiting, and a new attempt resumes it cheaply from its finished jobs.
_RUNS_AT_ONCE = 512
_MOST_RUN_ATTEMPTS = 50
_SCHEDULE_SECONDS = 1
_REQUEUE_SECONDS = 60
_PRUNE_SECONDS = 6 * 3600


async def _start(context: Context) -> Parts:
    bus, launcher = context.bus, await Launcher.open(context.bus)
    scheduler = Scheduler(await Records.open(bus, "schedules", ScheduleRecord), launcher)
    handlers = {
        _API: RunApi(launcher, launcher.queue.records, context.jobs),
        _SCHEDULE_API: ScheduleApi(scheduler.records, scheduler, launcher),
        ADMIN_API: await AdminApi.open(bus),
    }
    execute = partial(drive, context, launcher.datasets)
    worker = Worker(launcher.queue, execute, _RUNS_AT_ONCE, _MOST_RUN_ATTEMPTS, 0, share=bus.settings.runs_at_once)
    loops: list[Loop] = [
        worker.run,
        partial(repeat, lambda: scheduler.fire_due(datetime.now(UTC)), _SCHEDULE_SECONDS),
        partial(repeat, Requeuer(context.jobs, launcher.queue).sweep, _REQUEUE_SECONDS),
    ]
    if days := bus.settings.retention_days:
        loops.append(partial(repeat, lambda: prune(bus, datetime.now(UTC) - timedelta(days)), _PRUNE_SECONDS))
    return Parts(handlers, tuple(loops))


SERVICE = Service("coordinator", _API, preload=("opioid_plan",), start=_start)
