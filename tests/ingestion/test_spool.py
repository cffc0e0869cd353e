import asyncio
import contextlib
import os

import pytest

from epiplan.errors import LimitExceededError
from epiplan_ingestion.datasets.spool import SpoolSpace

MEGABYTE = 1 << 20


def megabytes_in(spool):
    return os.fstat(spool.disk.fileno()).st_size / MEGABYTE


async def refused_upload(space, spools):
    async with space.spool() as spool:
        await spool.add("large.csv", bytes(30 * MEGABYTE))
        spools.put_nowait(spool)
        await asyncio.sleep(0)
        await spool.add("large.csv", bytes(30 * MEGABYTE))


async def test_a_large_upload_is_freed_in_steps_and_holds_its_space_until_then():
    space, spools, sizes = SpoolSpace(40), asyncio.Queue(), set()
    upload = asyncio.create_task(refused_upload(space, spools))
    spool = await spools.get()
    while not spool.disk.closed:
        sizes.add(megabytes_in(spool))
        assert space.used == 30 * MEGABYTE
        await asyncio.sleep(0)

    with pytest.raises(LimitExceededError):
        await upload
    assert (sizes, space.used) == ({30, 24, 16, 8}, 0)


async def test_an_upload_that_is_cancelled_while_it_is_freed_gives_back_its_space():
    space, spools = SpoolSpace(40), asyncio.Queue()
    upload = asyncio.create_task(refused_upload(space, spools))
    spool = await spools.get()
    while megabytes_in(spool) == 30:
        await asyncio.sleep(0)

    upload.cancel()
    with contextlib.suppress(asyncio.CancelledError):
        await upload
    assert (upload.cancelled(), spool.disk.closed, space.used) == (True, True, 0)
