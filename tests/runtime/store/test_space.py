import asyncio
import contextlib
import itertools
import random
from datetime import UTC, datetime

import pytest

from epiplan.errors import LimitExceededError
from epiplan.runtime.settings import Settings
from epiplan.runtime.store.backup import back_up
from epiplan.runtime.store.bus import Bus, patiently
from epiplan.runtime.store.files import Files
from epiplan.runtime.store.records import Key
from epiplan.runtime.store.retention import prune
from epiplan.runtime.store.space import Need, StoreFullError
from epiplan.v1.common_pb2 import STATE_CANCELLED, STATE_FAILED
from epiplan.v1.coordinator_pb2 import CancelRunRequest, ListRunsRequest
from tests.support.coordinator import OHIO, spec_of
from tests.support.processes import Nats
from tests.support.runtime import answer, ended, limit, scripted_worker, start

CAPACITY = 6_000_000


@pytest.fixture
def nats(tmp_path):
    with Nats(tmp_path, capacity=CAPACITY) as running:
        yield running


def content(seed, size):
    return random.Random(seed).randbytes(size)


async def fill(files):
    with contextlib.suppress(StoreFullError):
        for seed in itertools.count():
            await files.write("iowa", "", content(seed, 100_000))


async def test_the_cap_is_learnt_from_nats_without_changing_a_stream(jobs, bus, nats):
    before = [stream["config"] for stream in await bus.streams()]
    await bus.space.measure()
    assert bus.space.capacity == pytest.approx(CAPACITY, rel=0.002)
    assert [stream["config"] for stream in await bus.streams()] == before
    async with Bus.connect(Settings.load(**nats.settings, store_mb=1)) as smaller:
        with pytest.raises(StoreFullError, match=r"of 1\.0 MB"):
            await (await Files.open(smaller)).write("ohio", "", content(0, 1_000_000))


async def test_a_result_waits_for_room_and_is_not_computed_again(jobs, bus):
    key = await start(jobs, "write 150")
    await fill(jobs.files)
    async with scripted_worker(jobs):
        waiting = await jobs.records.wait_until(key, lambda record: record.status.progress)
        assert "The store is full" in waiting.status.progress
        await prune(bus, datetime.now(UTC))
        assert len(await answer(jobs, key)) == 150 * 1024
    assert (await ended(jobs, key)).status.attempts == 1


async def test_an_accepted_run_waits_for_room(coordinator, jobs, bus):
    coordinator.script = "echo " + "x" * 150_000
    run = await coordinator.start(spec_of())
    await fill(jobs.files)
    async with coordinator.driving(), scripted_worker(jobs):
        await coordinator.runs.records.wait_until(Key("ohio", run.id), lambda r: "is full" in r.status.progress)
        await prune(bus, datetime.now(UTC))
        status = (await coordinator.ended(run.id)).status
    assert (status.HasField("error"), status.attempts) == (False, 1)


async def test_a_store_that_an_earlier_release_filled_to_the_brim_can_be_read_saved_and_pruned(jobs, bus, tmp_path):
    file = await jobs.files.write("ohio", "", b"table")
    with pytest.raises(StoreFullError):  # noqa: PT012
        for seed in itertools.count():
            await patiently(lambda seed=seed: jobs.files.objects.store.put(str(seed), content(seed, 100_000)))
    await bus.space.measure()
    with pytest.raises(StoreFullError):
        await bus.space.require(Need.NEW_WORK)
    assert await jobs.files.read("ohio", file.id) == b"table"
    assert await back_up(bus, tmp_path / "full.zip")
    await prune(bus, datetime.now(UTC))
    await bus.space.require(Need.NEW_WORK)


async def test_a_quota_counts_one_agencys_small_and_large_files_and_sees_them_go(jobs, bus):
    limit(jobs, agency_storage_mb=1)
    for agency in ("ohio", "ohio-north"):
        for size in (200_000, 700_000):
            await jobs.files.write(agency, "", content(0, size))
    assert await jobs.files.quota.stored_by("ohio") == pytest.approx(900_000, abs=500)
    with pytest.raises(LimitExceededError, match=r"limit of 1 MB \(EPIPLAN_AGENCY_STORAGE_MB\)"):
        await jobs.files.write("ohio", "", content(1, 200_000))
    await jobs.files.write("iowa", "", content(1, 200_000))
    await prune(bus, datetime.now(UTC))
    await jobs.files.write("ohio", "", content(1, 200_000))


async def test_large_files_written_at_once_do_not_slip_past_a_quota(jobs):
    limit(jobs, agency_storage_mb=1)
    writes = (jobs.files.write("ohio", "", content(seed, 400_000)) for seed in range(5))
    outcomes = await asyncio.gather(*writes, return_exceptions=True)
    assert sum(isinstance(outcome, LimitExceededError) for outcome in outcomes) == 3


async def test_runs_with_the_largest_spec_that_was_ever_stored_end_and_are_listed_in_small_pages(coordinator):
    launcher, keys = coordinator.runs.launcher, [Key("ohio", f"large-{number}") for number in range(5)]
    for key in keys:
        await launcher.launch(key, spec_of("x" * 899_950))
    cancelled = await coordinator.runs.cancel_run(CancelRunRequest(id=keys[0].id), OHIO)
    assert cancelled.status.state == STATE_CANCELLED
    assert (await coordinator.finish(keys[1].id)).status.state == STATE_FAILED
    page = await coordinator.runs.list_runs(ListRunsRequest(), OHIO)
    assert page.next_page_token
    assert page.ByteSize() < 4 * 2**20
    records, token = await coordinator.runs.records.page("ohio", ListRunsRequest())
    assert (len(records), token) == (3, keys[2].id)
