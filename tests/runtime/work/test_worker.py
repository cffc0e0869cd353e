import asyncio
import json

import pytest

from epiplan.errors import EpiplanError, InfeasibleError, LimitExceededError
from epiplan.runtime.store.records import Records
from epiplan.runtime.work import queue
from epiplan.runtime.work.activity import Activity
from epiplan.runtime.work.queue import STREAM
from epiplan.runtime.work.worker import Claim, Worker
from epiplan.v1.common_pb2 import STATE_CANCELLED, STATE_QUEUED, STATE_RUNNING, STATE_SUCCEEDED
from tests.support.runtime import answer, child_at_work, ended, running, scripted_worker, start, until


async def lag(jobs):
    """As KEDA computes it."""
    info = await jobs.records.bus.jetstream.consumer_info(STREAM, "equity")
    return info.num_pending + info.num_ack_pending


async def test_a_job_is_done_once_and_then_reused_by_its_agency_only(jobs):
    async with scripted_worker(jobs):
        key = await start(jobs, "echo")
        first = await ended(jobs, key)
    assert await answer(jobs, await start(jobs, "echo")) == "echo"
    assert await jobs.get(key) == first
    assert (await jobs.get(await start(jobs, "echo", "iowa"))).status.state == STATE_QUEUED


async def test_errors_keep_their_class_and_faults_keep_their_text_private(jobs):
    async with scripted_worker(jobs):
        with pytest.raises(InfeasibleError, match="No plan fits") as refused:
            await answer(jobs, await start(jobs, "refuse"))
        with pytest.raises(EpiplanError, match="ValueError") as fault:
            await answer(jobs, await start(jobs, "raise private"))
    assert refused.value.field == "budget"
    assert "private" not in str(fault.value)


async def test_a_job_that_always_crashes_fails_with_its_cause_and_blocks_nothing(jobs):
    async with scripted_worker(jobs):
        poison, healthy = await start(jobs, "crash"), await start(jobs, "echo")
        with pytest.raises(EpiplanError, match=r"Gave up after 5 attempts.*SIGKILL"):
            await answer(jobs, poison)
        done, failed = await ended(jobs, healthy), await jobs.get(poison)
    assert done.status.end_time.ToNanoseconds() < failed.status.end_time.ToNanoseconds()


async def test_a_killed_child_is_replaced_and_its_job_done(jobs, tmp_path):
    async with scripted_worker(jobs):
        key = await start(jobs, f"await {tmp_path}/go")
        (await child_at_work(jobs, key)).kill()
        (tmp_path / "go").touch()
        status = (await ended(jobs, key)).status
    assert (status.state, status.attempts) == (STATE_SUCCEEDED, 2)


async def test_the_last_holders_cancel_kills_the_child(jobs, tmp_path):
    async with scripted_worker(jobs):
        for run in ("run-1", "run-2"):
            key = await start(jobs, f"await {tmp_path}/never", holder=run)
        child = await child_at_work(jobs, key)
        await jobs.release(key, "run-1")
        assert (await jobs.get(key)).status.state == STATE_RUNNING
        await jobs.release(key, "run-2")
        assert await answer(jobs, await start(jobs, "echo")) == "echo"
        assert not child.is_running()
        assert (await jobs.get(key)).status.state == STATE_CANCELLED
        (tmp_path / "never").touch()
        assert await answer(jobs, await start(jobs, f"await {tmp_path}/never"))


async def test_stopping_finishes_the_job_in_hand_and_takes_no_other(jobs, tmp_path):
    async with scripted_worker(jobs, drain_seconds=60) as stopping:
        key, later = await start(jobs, f"await {tmp_path}/go"), await start(jobs, "echo")
        await child_at_work(jobs, key)
        stopping.set()
        await asyncio.sleep(0.2)
        (tmp_path / "go").touch()
    assert [(await jobs.get(k)).status.state for k in (key, later)] == [STATE_SUCCEEDED, STATE_QUEUED]


async def test_work_handed_back_at_a_stop_costs_no_attempt(jobs, tmp_path):
    async with scripted_worker(jobs):
        key = await start(jobs, f"await {tmp_path}/go")
        await child_at_work(jobs, key)
    (tmp_path / "go").touch()
    async with scripted_worker(jobs):
        assert (await ended(jobs, key)).status.attempts == 1


async def test_heartbeats_keep_a_long_job_from_a_second_worker(jobs, tmp_path):
    async with scripted_worker(jobs), scripted_worker(jobs):
        key = await start(jobs, f"await {tmp_path}/go")
        await child_at_work(jobs, key)
        await asyncio.sleep(1.5 * jobs.records.bus.settings.lease_seconds)
        (tmp_path / "go").touch()
        assert (await ended(jobs, key)).status.attempts == 1


async def test_a_silent_worker_loses_its_job_and_cannot_change_the_result(jobs):
    def claim(record):
        record.status.state, record.status.attempts, record.lease.token = STATE_RUNNING, 1, "silent"
        return record

    key = await start(jobs, "echo")
    await until(lambda: jobs.queues["equity"].take("ohio"))
    stale = Claim(jobs.records, key, await jobs.records.modify(key, claim))
    async with scripted_worker(jobs):
        done = await ended(jobs, key)
    await stale.update(lambda record: record.ClearField("result"))
    assert done.status.attempts == 2
    assert await jobs.get(key) == done


async def test_a_record_that_comes_after_its_message_was_dropped_is_still_done(jobs, monkeypatch):
    async def was_dropped():
        return not await jobs.queues["equity"].unfinished()

    async def late(records, key, change):
        monkeypatch.setattr(Records, "modify", modify)
        await until(was_dropped)
        return await modify(records, key, change)

    modify = Records.modify
    monkeypatch.setattr(queue, "_RECORD_WAIT_SECONDS", 0.1)
    monkeypatch.setattr(Records, "modify", late)
    async with scripted_worker(jobs):
        assert await answer(jobs, await start(jobs, "echo")) == "echo"


async def test_agencies_take_turns_however_long_their_backlog(jobs):
    served = []

    async def execute(claim):
        served.append(claim.key.agency)

    keys = [await start(jobs, f"echo {n}", agency) for agency, many in (("ohio", 30), ("iowa", 3)) for n in range(many)]
    async with running(Worker(jobs.queues["equity"], execute, 1, 1, 0).run):
        for key in keys:
            await ended(jobs, key)
    assert len(served) == 33
    assert served[:6].count("iowa") == 3


async def test_an_agency_fills_only_its_share_of_the_slots(jobs):
    async def execute(claim):
        if claim.key.agency == "ohio":
            await asyncio.Event().wait()

    keys = [await start(jobs, f"echo {number}") for number in range(5)]
    async with running(Worker(jobs.queues["equity"], execute, 3, 1, 0, share=2).run):
        await jobs.records.wait_until(keys[1], lambda record: record.status.state == STATE_RUNNING)
        await ended(jobs, await start(jobs, "echo", "iowa"))
        assert [(await jobs.get(key)).status.state for key in keys] == [STATE_RUNNING] * 2 + [STATE_QUEUED] * 3


async def test_the_queue_limit_is_per_agency_and_spares_repeats_and_runs(jobs):
    limit = jobs.records.bus.settings.queue_limit
    outcomes = await asyncio.gather(*(start(jobs, f"echo {n}") for n in range(limit + 5)), return_exceptions=True)
    assert sum(isinstance(outcome, LimitExceededError) for outcome in outcomes) == 5
    accepted = next(n for n, outcome in enumerate(outcomes) if not isinstance(outcome, Exception))
    await start(jobs, f"echo {accepted}")
    await start(jobs, "echo", "iowa")
    await start(jobs, "echo", holder="run-1")
    assert await lag(jobs) == limit + 2


async def test_the_lag_counts_work_in_progress_and_returns_to_zero(jobs, tmp_path):
    async def drained():
        return await lag(jobs) == 0

    key, _ = await start(jobs, f"await {tmp_path}/go"), await start(jobs, "echo", "iowa")
    assert await lag(jobs) == 2
    async with scripted_worker(jobs, slots=2):
        await child_at_work(jobs, key)
        assert await lag(jobs) >= 1
        (tmp_path / "go").touch()
        await until(drained)


async def test_a_child_logs_its_run_and_gets_no_credentials(jobs, capfd, monkeypatch):
    monkeypatch.setenv("EPIPLAN_NATS_TOKEN", "hush")
    async with scripted_worker(jobs):
        key = await start(jobs, "environment EPIPLAN_NATS_TOKEN", holder="run-1")
        assert await answer(jobs, key) == "unset"
    [line] = [json.loads(line) for line in capfd.readouterr().err.splitlines() if "task_started" in line]
    assert (line["run_id"], line["job_id"], line["stage"]) == ("run-1", key.id, "GetJob")


async def test_the_busy_hook_hears_each_change_and_is_retried(jobs, tmp_path):
    told, activity = asyncio.Queue(), Activity()
    faults = [ConnectionError()]

    async def hook(busy):
        if busy and faults:
            raise faults.pop()
        told.put_nowait(busy)

    async with scripted_worker(jobs, activity=activity), running(lambda stop: activity.report(hook, stop, 0.05)):
        assert await told.get() is False
        await start(jobs, f"await {tmp_path}/go")
        assert await told.get() is True
        (tmp_path / "go").touch()
        assert await told.get() is False
