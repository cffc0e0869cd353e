"""Stores that releases wrote. If this fails, a stored message was changed in a way that loses users' data."""

import hashlib
import json
import shutil
from pathlib import Path

import pytest

from epiplan import Client
from epiplan.cli.output import as_dict
from epiplan.runtime.work.deletion import Deletion
from epiplan.runtime.work.recovery import restore
from epiplan.v1.common_pb2 import STATE_SUCCEEDED
from tests.support.processes import Nats, Served, eventually
from tests.support.rpcs import call, outcome
from tests.support.stored import fingerprints

STORED = Path(__file__).with_name("stored")
#: Each with the field that shows that its schedule's study has built on an earlier run.
RELEASES = {"0.1.0": "update", "0.2.0": "previous"}


async def free_leftovers(bus):
    """How many there were, and how many are left. All that was not deleted must outlive this."""
    deletion = await Deletion.open(bus)
    before = [entry async for entry in deletion.leftovers.records.scan()]
    await deletion.free_all()
    return len(before), len([entry async for entry in deletion.leftovers.records.scan()])


@pytest.mark.parametrize("release", RELEASES)
def test_a_releases_store_reads_the_same_and_its_schedule_goes_on(release, nats, tmp_path):
    then = json.loads((STORED / f"{release}.json").read_text())
    nats.on_store(lambda bus: restore(bus, STORED / f"{release}.zip"))
    assert nats.on_store(free_leftovers) == (0 if release == "0.1.0" else 2, 0)
    served = Served(tmp_path, "serve", "all", "--require-keys", **nats.settings)
    with served, Client(served.ready().address, api_key=then["key"].pop("secret")) as client:
        run, channel = client.get(then["run"]["id"]), client.channel
        now = {
            "key": call(channel, "ListKeys").keys[0],
            "audit": call(channel, "ListAuditEntries"),
            "dataset": call(channel, "GetDataset", dataset="counties"),
            "schedule": call(channel, "GetSchedule", id="weekly"),
            "run": run,
            "result": client.result(run, "DE"),
        }
        if release != "0.1.0":
            other = client.get(then["opioid_run"]["id"])
            now |= {"opioid_run": other, "opioid_result": client.result(other, "DE")}
            now["unfired_schedule"] = call(channel, "GetSchedule", id="unfired")
            assert now["result"].provenance.stage_versions
            assert call(channel, "ListRuns", labels={"purpose": "example"}).runs[0].id == run.id
            assert outcome(channel, "GetDataset", dataset="counties@1")[0] == "NOT_FOUND"
        for run_id, expected in then.pop("other_runs", {}).items():
            assert fingerprints(client, client.get(run_id)) == expected
        assert {name: as_dict(message) for name, message in now.items()} == then
        for file in [*run.parts[1].files, *now["dataset"].tables.values()]:
            assert hashlib.sha256(client.read(file)).hexdigest() == file.id
        for stage in run.parts[1].stages:
            assert call(channel, "GetJob", id=stage.job_id).HasField("result")
        assert call(channel, "TriggerSchedule", id="weekly", request_id="first") == run

        *_, update = client.watch(call(channel, "TriggerSchedule", id="weekly").id)
        assert (update.status.state, update.spec.previous_run_id) == (STATE_SUCCEEDED, run.id), update.status
        assert client.result(update, "DE").HasField(RELEASES[release])


def test_work_that_a_release_left_unfinished_is_finished(tmp_path):
    """The archive is the broker's own folder, queues included, after release 0.1.0's services were killed.

    Its run was waiting for a solve, no worker had taken its job, and its schedule had not yet fired.
    """
    left = json.loads((STORED / "0.1.0-unfinished.json").read_text())
    nats = Nats(tmp_path)
    shutil.unpack_archive(STORED / "0.1.0-unfinished.zip", nats.nodes[0].folder)
    with nats, Served(tmp_path, "serve", "all", **nats.settings) as served, Client(served.ready().address) as client:
        *_, run = client.watch(left["run"])
        job = call(client.channel, "WatchJob", id=left["job"])
        fired = eventually(lambda: [r for r in call(client.channel, "ListRuns").runs if r.schedule_id])
        *_, scheduled = client.watch(fired[-1].id)

        assert [work.status.state for work in (run, job, scheduled)] == [STATE_SUCCEEDED] * 3
        assert scheduled.schedule_id == left["schedule"]
        assert client.result(run, "DE").plan.counties
        assert job.result.TypeName() == "epiplan.v1.ModelEquilibrium"
