"""Starting and stopping asyncio tasks."""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable, Coroutine, Iterator
from typing import Any

from epiplan.runtime.logs import log


async def cancel_all(*tasks: asyncio.Future[Any]) -> None:
    for task in tasks:
        task.cancel()
    await asyncio.gather(*tasks, return_exceptions=True)


@contextlib.contextmanager
def cancellable() -> Iterator[None]:
    """Raise a cancellation that the block swallowed, as nats-py does when it coincides with an answer."""
    task = asyncio.current_task()
    assert task is not None
    requests = task.cancelling()
    try:
        yield
    finally:
        if task.cancelling() > requests:
            raise asyncio.CancelledError


async def wait_for_event(event: asyncio.Event, seconds: float) -> None:
    with contextlib.suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await event.wait()


async def until_stopped(work: Coroutine[Any, Any, None], stopping: asyncio.Event) -> None:
    working, stopped = asyncio.create_task(work), asyncio.create_task(stopping.wait())
    try:
        await asyncio.wait([working, stopped], return_when=asyncio.FIRST_COMPLETED)
        if working.done():
            working.result()
    finally:
        await cancel_all(working, stopped)


async def repeat(chore: Callable[[], Awaitable[object]], seconds: float, stopping: asyncio.Event) -> None:
    """Do the chore after every pause of this length. A failure is logged and stops nothing."""

    async def forever() -> None:
        while True:
            await asyncio.sleep(seconds)
            try:
                await chore()
            except Exception:
                log.exception("chore_failed")

    await until_stopped(forever(), stopping)
