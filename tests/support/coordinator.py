"""A real coordinator in the test's own event loop, whose only study is a scripted one."""

import asyncio
import time
from dataclasses import dataclass, field

import pytest

from epiplan.errors import InfeasibleError
from epiplan.runtime.api.calls import Caller
from epiplan.runtime.hosting.declaration import Context
from epiplan.runtime.store.records import Key, Records
from epiplan.stored.v1.schedules_pb2 import ScheduleRecord
from epiplan.v1.admin_pb2 import ROLE_ADMIN
from epiplan.v1.coordinator_pb2 import CreateRunRequest, GetRunRequest, GetRunResultRequest
from epiplan.v1.dataset_pb2 import Dataset
from epiplan.v1.job_pb2 import GetJobRequest, Job
from epiplan.v1.run_pb2 import RunSpec
from epiplan.wire.messages import ENDED, unpack
from epiplan_coordinator.service import OUTCOMES, WORKFLOWS
from epiplan_coordinator.startup import start
from tests.support.runtime import running

OHIO = Caller("ohio", ROLE_ADMIN, "test")


def spec_of(*states, **fields):
    return RunSpec(opioid_plan={"states": states or ["OH"]}, **fields)


@dataclass
class Coordinator:
    """A part's result is the ids of the runs that it builds on, and then its own."""

    runs: object
    schedules: object
    drive_runs: object
    failing: set = field(default_factory=set)
    #: What each part has the scripted task do first.
    script: str = ""

    async def workflow(self, spec, run):
        async def work(part):
            if self.script:
                await part.call("equity", GetJobRequest(id=self.script), Job, "working")
            if part.name in self.failing:
                raise InfeasibleError("No plan fits.")
            if part.name == "BUG":
                raise ZeroDivisionError
            before = await part.previous_result(Job)
            lineage = Job(id=f"{before.id if before else ''} {run.key.id}")
            run.state.results[part.name].CopyFrom(await run.jobs.files.write_message(run.key.agency, lineage))

        await run.each(spec.states, work)

    def driving(self):
        return running(self.drive_runs)

    async def start(self, spec, request_id="", caller=OHIO):
        return await self.runs.create_run(CreateRunRequest(spec=spec, request_id=request_id), caller)

    async def ended(self, run_id):
        async with asyncio.timeout(60):
            await self.runs.records.wait_until(Key("ohio", run_id), lambda record: record.status.state in ENDED)
        return await self.runs.get_run(GetRunRequest(id=run_id), OHIO)

    async def finish(self, run_id):
        async with self.driving():
            return await self.ended(run_id)

    async def lineage(self, run_id, part="OH"):
        answer = await self.runs.get_run_result(GetRunResultRequest(id=run_id, part=part), OHIO)
        return unpack(answer.result).id.split()

    async def add_dataset(self, dataset_id, name="", content=b"table"):
        datasets = self.runs.launcher.datasets
        table = await self.runs.jobs.files.write("ohio", "table", content)
        dataset = await datasets.add("ohio", Dataset(id=dataset_id, tables={"table": table}))
        return await datasets.publish("ohio", dataset, name) if name else dataset


async def bring_forward(bus, agency, schedule_id):
    """Makes a stored schedule due now."""

    def due_now(record):
        record.schedule.next_fire_time.FromSeconds(int(time.time()))
        return record

    await Records(bus, "schedules", ScheduleRecord).modify(Key(agency, schedule_id), due_now)


async def open_coordinator(jobs):
    started = await start(Context(jobs.records.bus, jobs.files, jobs, None), WORKFLOWS, checks={}, outcomes=OUTCOMES)
    return Coordinator(started.runs, started.schedules, started.loops[0])


@pytest.fixture
async def coordinator(jobs, monkeypatch):
    opened = await open_coordinator(jobs)
    for kind in WORKFLOWS:
        monkeypatch.setitem(WORKFLOWS, kind, lambda: opened.workflow)
    return opened
