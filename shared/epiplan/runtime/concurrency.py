"""Starting and stopping asyncio tasks."""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable, Coroutine, Iterable, Iterator
from typing import Any, Generic, TypeVar

from epiplan.runtime.logs import log

K = TypeVar("K")
T = TypeVar("T")
U = TypeVar("U")

_LARGE_BYTES = 64 * 1024


async def aside_if_large(size: int, work: Callable[[], T]) -> T:
    """Work on many bytes would hold up every other call on the event loop; for few, a thread costs more than it."""
    return await asyncio.to_thread(work) if size > _LARGE_BYTES else work()


async def cancel_all(*tasks: asyncio.Future[Any]) -> None:
    for task in tasks:
        task.cancel()
    await asyncio.gather(*tasks, return_exceptions=True)


async def together(calls: Iterable[Awaitable[T]]) -> list[T]:
    """Like asyncio.gather, but the first error also stops the other calls."""
    tasks = [asyncio.ensure_future(call) for call in calls]
    try:
        return await asyncio.gather(*tasks)
    finally:
        await cancel_all(*tasks)


async def both(first: Awaitable[T], second: Awaitable[U]) -> tuple[T, U]:
    """`together`, for two results of different types."""
    calls: list[Awaitable[Any]] = [first, second]
    one, other = await together(calls)
    return one, other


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


class SharedReads(Generic[K, T]):
    """Callers who want the same thing share a read, but only one that begins after they asked, so none is stale."""

    def __init__(self, read: Callable[[K], Awaitable[T]]) -> None:
        self._read = read
        self._running: dict[K, asyncio.Task[T]] = {}
        self._next: dict[K, asyncio.Task[T]] = {}

    async def get(self, key: K) -> T:
        if key not in self._next:
            self._next[key] = asyncio.create_task(self._in_turn(key))
        return await asyncio.shield(self._next[key])

    async def _in_turn(self, key: K) -> T:
        if key in self._running:
            await asyncio.wait([self._running[key]])
        self._running[key] = self._next.pop(key)
        try:
            return await self._read(key)
        finally:
            del self._running[key]
