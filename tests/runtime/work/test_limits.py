import asyncio
import os
import sys
import tempfile

import psutil
import pytest
import structlog.testing

from epiplan.errors import LimitExceededError, UnavailableError
from epiplan.runtime.container import memory_limit, usable_cores
from epiplan.runtime.work import pool, supervision
from epiplan.runtime.work.activity import Activity
from epiplan.runtime.work.attachments import Attachments
from epiplan.runtime.work.supervision import Allowance
from epiplan.v1.common_pb2 import STATE_QUEUED, STATE_RUNNING
from epiplan.v1.job_pb2 import GetJobRequest
from epiplan.wire.messages import pack
from tests.support.files import ROOT
from tests.support.runtime import answer, child_at_work, limit, running, scripted_worker, start, until


async def test_a_job_past_its_deadline_is_killed_and_not_tried_again(jobs, tmp_path):
    async with scripted_worker(jobs):
        await answer(jobs, await start(jobs, "echo"))
        limit(jobs, job_seconds=1)
        key = await start(jobs, f"await {tmp_path}/never")
        with pytest.raises(LimitExceededError, match=r"limit of 1 seconds \(EPIPLAN_JOB_SECONDS\)"):
            await answer(jobs, key)
        assert not supervision.child_pids
    assert (await jobs.get(key)).status.attempts == 1


async def test_the_memory_cap_counts_what_is_used_and_not_what_is_reserved(jobs):
    limit(jobs, job_memory_mb=150)
    async with scripted_worker(jobs):
        assert await answer(jobs, await start(jobs, "reserve 2000"))
        assert await answer(jobs, await start(jobs, "hold 20")) == "20"
        with pytest.raises(LimitExceededError, match=r"limit of 150 MB \(EPIPLAN_JOB_MEMORY_MB\)"):
            await answer(jobs, await start(jobs, "hold 200"))


async def test_a_child_is_stopped_before_its_container_would_be(jobs, monkeypatch):
    room = (supervision._memory_of(os.getpid()) + (150 << 20)) / supervision._USABLE_SHARE
    monkeypatch.setattr(supervision, "_container_bytes", lambda: int(room))
    async with scripted_worker(jobs):
        assert await answer(jobs, await start(jobs, "hold 10")) == "10"
        with pytest.raises(LimitExceededError, match="its container's limit"):
            await answer(jobs, await start(jobs, "hold 300"))


async def test_another_agency_passes_a_long_job_which_then_gives_way(jobs, tmp_path, monkeypatch):
    async def gave_way():
        return hog.nice() == 19

    monkeypatch.setattr(supervision, "_LONG_SECONDS", 0)
    async with scripted_worker(jobs, spare=1):
        long, own = await start(jobs, f"await {tmp_path}/never"), await start(jobs, "echo")
        hog = await child_at_work(jobs, long)
        other = await start(jobs, f"await {tmp_path}/go", "iowa")
        await child_at_work(jobs, other)
        await until(gave_way)
        third = await start(jobs, "echo", "utah")
        await asyncio.sleep(0.5)
        assert (await jobs.get(third)).status.state == STATE_QUEUED
        (tmp_path / "go").touch()
        assert await answer(jobs, other)
        assert await answer(jobs, third)
        assert [(await jobs.get(key)).status.state for key in (long, own)] == [STATE_RUNNING, STATE_QUEUED]


async def test_a_large_upload_spares_the_warm_child_and_gives_way_at_once(jobs, tmp_path, monkeypatch):
    async def at_work(agency, **options):
        pids = asyncio.Queue()
        request, allowance = pack(GetJobRequest(id=f"await {tmp_path}/go")), Allowance("It", "job", 60, 1000)
        tasks.append(asyncio.create_task(readers.run(request, agency, allowance, progress=pids.put, **options)))
        return psutil.Process(int(await pids.get()))

    monkeypatch.setattr(pool, "_HEAVY_BYTES", 10)
    monkeypatch.setattr(supervision, "_LONG_SECONDS", 60)
    readers, tasks, others = pool.Pool("tests.support.scripted.job:SERVICE", 1), [], set(supervision.child_pids)
    await readers.warm()
    [warm] = supervision.child_pids - others
    with tempfile.TemporaryFile(buffering=0) as disk:
        heavy = await at_work(
            "ohio", attachments=Attachments(disk.fileno(), {"large.csv": [range(disk.write(b"x" * 11))]})
        )
    before = heavy.nice()
    quick = await at_work("iowa")
    assert quick.pid == warm != heavy.pid
    assert (quick.nice(), heavy.nice()) == (before, 19)
    assert sys.platform != "linux" or os.sched_getscheduler(heavy.pid) == os.SCHED_IDLE
    (tmp_path / "go").touch()
    await asyncio.gather(*tasks)
    assert supervision.child_pids - others == {warm}
    await readers.close()


async def test_a_child_that_is_kept_lets_go_of_the_upload_that_it_read(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    readers, others = pool.Pool("tests.support.scripted.job:SERVICE", 1), set(supervision.child_pids)
    (path := tmp_path / "upload").write_bytes(b"x")
    with path.open("rb") as disk:
        attachments = Attachments(disk.fileno(), {"people.csv": [range(1)]})
        await readers.run(
            pack(GetJobRequest(id="echo")), "ohio", Allowance("", "job", 60, 999), attachments=attachments
        )
    [kept] = supervision.child_pids - others
    assert str(path) not in [file.path for file in psutil.Process(kept).open_files()]
    await readers.close()


async def test_a_cluster_that_cannot_be_reached_is_logged_once():
    async def tried_thrice():
        return len(calls) >= 3

    async def hook(busy):
        calls.append(busy)
        raise UnavailableError("No Kubernetes cluster is configured.")

    calls = []
    with structlog.testing.capture_logs() as lines:
        async with running(lambda stopping: Activity().report(hook, stopping, 0.01)):
            await until(tried_thrice)
    assert [(line["event"], "exc_info" in line) for line in lines] == [("activity_not_reported", False)]


@pytest.mark.parametrize(
    ("files", "is_limited"),
    [
        ({"cpu.max": "50000 100000\n", "memory.max": "1048576\n"}, True),
        ({"cpu.max": "max 100000\n", "memory.max": "max\n"}, False),
        ({"cpu/cpu.cfs_quota_us": "9", "cpu/cpu.cfs_period_us": "9", "memory/memory.limit_in_bytes": "1048576"}, True),
        ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "9", "memory/memory.limit_in_bytes": "9" * 19}, False),
    ],
)
def test_a_containers_limits_are_read_from_either_version_of_cgroups(tmp_path, files, is_limited):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    unlimited = (usable_cores(tmp_path / "absent"), None)
    assert (usable_cores(tmp_path), memory_limit(tmp_path)) == ((1, 2**20) if is_limited else unlimited)
