import asyncio
import contextlib
import random

import pytest

from epiplan.errors import EpiplanError, InvalidInputError, LimitExceededError, NotFoundError
from epiplan.runtime.concurrency import cancellable
from epiplan.runtime.store.files import Files
from epiplan.runtime.store.objects import OBJECT_STREAM
from epiplan.runtime.store.recent import Recent
from epiplan.runtime.store.records import Key, Records
from epiplan.stored.v1.records_pb2 import JobRecord
from epiplan.v1.coordinator_pb2 import ListRunsRequest

KEY = Key("ohio", "one")


@pytest.fixture
async def records(bus):
    return await Records.open(bus, "things", JobRecord)


def holding(name):
    def change(record):
        record = record or JobRecord()
        if name in record.holders:
            return None
        record.holders.append(name)
        return record

    return change


async def test_no_concurrent_change_is_lost(records):
    names = [str(number) for number in range(20)]
    await asyncio.gather(*(records.modify(KEY, holding(name)) for name in names))
    assert sorted((await records.get(KEY)).holders) == sorted(names)


@pytest.mark.parametrize("identifier", ["", "*", ">", "one.x", "..", "Doña", "a b", "x" * 5000])
async def test_an_id_cannot_reach_other_records(records, identifier):
    await records.create(KEY, JobRecord())
    assert await records.get(Key("ohio", identifier)) is None
    assert await records.get(Key(identifier, "one")) is None


async def test_a_removed_record_leaves_no_id_and_can_be_made_again(records):
    await records.create(KEY, JobRecord(service="first"))
    await records.remove(KEY)
    assert await records.ids("ohio") == []
    assert (await records.create(KEY, JobRecord(service="second"))).service == "second"


async def test_a_watcher_is_not_set_back_by_late_news_and_reads_when_news_is_bare(records, bus):
    await records.modify(KEY, holding("first"))
    first, subject = await records.entry(KEY), f"things.{KEY}"
    async with contextlib.aclosing(records.watch(KEY)) as versions:
        await anext(versions)
        await records.modify(KEY, holding("second"))
        assert (await anext(versions)).holders == ["first", "second"]

        await bus.notify(subject, first.revision.to_bytes(8) + first.record.SerializeToString())
        assert (await anext(versions)).holders == ["first", "second"]

        revision = (await records.entry(KEY)).revision
        await bus.publish_after(f"$KV.{subject}", JobRecord(holders=["released"]).SerializeToString(), revision)
        await bus.notify(subject)
        assert (await anext(versions)).holders == ["released"]


async def test_a_remembered_record_that_is_stale_neither_overwrites_nor_answers(records, bus):
    remembering = await Records.open(bus, "things", JobRecord, Recent(10_000))
    assert await remembering.get(KEY) is None
    await records.modify(KEY, holding("a"))
    assert (await remembering.modify(KEY, holding("b"))).holders == ["a", "b"]
    await records.modify(KEY, holding("c"))
    assert (await remembering.modify(KEY, holding("b"))).holders == ["a", "b", "c"]
    await records.remove(KEY)
    assert (await remembering.modify(KEY, holding("d"))).holders == ["d"]


def test_what_is_recent_stays_within_its_bytes():
    recent = Recent(10_000)
    for number in range(3):
        recent.keep(number, bytes([number]) * 4_000)
    assert [recent.take(key) for key in (0, 1, 1)] == [None, b"\1" * 4_000, None]
    recent.keep("too large", bytes(10_001))
    assert recent.take("too large") is None


async def test_removal_by_revision_spares_a_record_that_changed(records):
    await records.create(KEY, JobRecord())
    [seen] = [entry async for entry in records.scan()]
    await records.modify(KEY, holding("late"))
    await records.remove(KEY, seen.revision)
    assert (await records.get(KEY)).holders == ["late"]


async def test_pages_cover_an_agencys_records_once(records):
    for number in range(7):
        await records.create(Key("ohio", str(number)), JobRecord())
    await records.create(Key("ohio-2", "9"), JobRecord())
    pages, token = [], ""
    for _ in range(3):
        page, token = await records.page("ohio", ListRunsRequest(page_size=3, page_token=token))
        pages.append("".join(page))
    assert (pages, token) == (["654", "321", "0"], "")
    with pytest.raises(InvalidInputError, match="page_size"):
        await records.page("ohio", ListRunsRequest(page_size=-1))


async def test_an_oversized_record_is_refused_and_the_connection_survives(records):
    with pytest.raises(LimitExceededError):
        await records.create(KEY, JobRecord(service="x" * (2**20 - 20)))
    assert await records.create(KEY, JobRecord(service="x" * 800_000)) == await records.get(KEY)


async def test_a_record_of_a_later_format_is_not_misread(records, bus):
    await bus.jetstream.publish("$KV.things.ohio.one", JobRecord(format_version=2).SerializeToString())
    with pytest.raises(EpiplanError, match="Upgrade"):
        await records.get(KEY)


async def test_calls_wait_out_a_restart_of_nats(records, nats):
    await records.create(KEY, JobRecord(service="kept"))
    nats.nodes[0].kill()
    changing = asyncio.create_task(records.modify(KEY, holding("after")))
    await asyncio.sleep(0.2)
    nats.nodes[0].start()
    assert await changing == JobRecord(format_version=1, service="kept", holders=["after"])


@pytest.mark.parametrize("size", [0, 1000, 3_000_000])
async def test_files_round_trip_within_their_agency(bus, size):
    files, content = await Files.open(bus), random.Random(0).randbytes(size)
    file = await files.write("ohio", "a.bin", content)
    assert await files.read("ohio", file.id) == content
    assert (await bus.jetstream.stream_info(OBJECT_STREAM)).state.consumer_count == 0
    with pytest.raises(NotFoundError):
        await files.read("iowa", file.id)


async def test_a_file_that_lost_a_chunk_is_reported_not_returned(bus):
    files = await Files.open(bus)
    file = await files.write("ohio", "a.bin", bytes(1_000_000))
    await bus.delete(OBJECT_STREAM, 2)
    with pytest.raises(EpiplanError, match="damaged"):
        await files.read("ohio", file.id)


async def test_a_swallowed_cancellation_is_raised_again():
    async def stubborn():
        with cancellable(), contextlib.suppress(asyncio.CancelledError):
            asyncio.current_task().cancel()
            await asyncio.sleep(60)

    with pytest.raises(asyncio.CancelledError):
        await asyncio.create_task(stubborn())
