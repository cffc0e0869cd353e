"""Opens what the coordinator runs: its APIs, the driver of runs, the scheduler and the sweeps."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import partial

from epiplan.runtime.api.admin_api import AdminApi
from epiplan.runtime.concurrency import repeat
from epiplan.runtime.hosting.declaration import Context, Loop
from epiplan.runtime.store.records import Records
from epiplan.runtime.store.retention import prune
from epiplan.runtime.store.run_index import RunIndex
from epiplan.runtime.work.deletion import Deletion
from epiplan.runtime.work.outcomes import declare_runs
from epiplan.runtime.work.recovery import Requeuer
from epiplan.runtime.work.worker import Worker
from epiplan.stored.v1.schedules_pb2 import ScheduleRecord
from epiplan_coordinator.runs.api import RunApi
from epiplan_coordinator.runs.driver import drive
from epiplan_coordinator.runs.launcher import Launcher
from epiplan_coordinator.runs.outcome import Outcomes
from epiplan_coordinator.runs.table import Checks, Workflows
from epiplan_coordinator.schedules.api import ScheduleApi
from epiplan_coordinator.schedules.scheduler import Scheduler

# Driving a run is only waiting, and a new attempt resumes it cheaply from its finished jobs.
_RUNS_AT_ONCE = 512
_MOST_RUN_ATTEMPTS = 50
_SCHEDULE_SECONDS = 1
_REQUEUE_SECONDS = 60
_REQUEUE_PAUSE_SECONDS = 0.005
_FREE_SECONDS = 30
_PRUNE_SECONDS = 6 * 3600


@dataclass(frozen=True)
class Running:
    runs: RunApi
    schedules: ScheduleApi
    admin: AdminApi
    loops: tuple[Loop, ...]


async def start(context: Context, workflows: Workflows, checks: Checks, outcomes: Outcomes) -> Running:
    bus, launcher = context.bus, await Launcher.open(context.bus, checks)
    scheduler = Scheduler(await Records.open(bus, "schedules", ScheduleRecord), launcher)
    index, deletion = RunIndex(launcher.queue.records), await Deletion.open(bus)
    if bus.settings.warm:
        index.warm()
    declare_runs()
    execute = partial(drive, context, workflows, outcomes, launcher.datasets)
    worker = Worker(launcher.queue, execute, _RUNS_AT_ONCE, _MOST_RUN_ATTEMPTS, 0, share=bus.settings.runs_at_once)
    loops: list[Loop] = [
        worker.run,
        partial(repeat, lambda: scheduler.fire_due(datetime.now(UTC)), _SCHEDULE_SECONDS),
        partial(repeat, Requeuer(context.jobs, launcher.queue, _REQUEUE_PAUSE_SECONDS).sweep, _REQUEUE_SECONDS),
        partial(repeat, deletion.free_all, _FREE_SECONDS),
    ]
    if days := bus.settings.retention_days:
        loops.append(partial(repeat, lambda: prune(bus, datetime.now(UTC) - timedelta(days)), _PRUNE_SECONDS))
    runs = RunApi(launcher, launcher.queue.records, context.jobs, index, deletion)
    return Running(runs, ScheduleApi(scheduler.records, scheduler, launcher), await AdminApi.open(bus), tuple(loops))
