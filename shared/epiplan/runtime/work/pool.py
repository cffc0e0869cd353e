"""Warm child processes, so that a task can be cancelled, or crash, without harming its service."""

import asyncio
import signal
import socket
from collections.abc import Awaitable, Callable, Mapping

import structlog
from google.protobuf import any_pb2

from epiplan.errors import UnavailableError
from epiplan.runtime.concurrency import cancel_all
from epiplan.runtime.work.attachments import Attachments
from epiplan.runtime.work.child import LENGTH
from epiplan.runtime.work.spawning import Child, ForkServer, start_child
from epiplan.runtime.work.supervision import Allowance, Watch, child_pids, has_room_for_child
from epiplan.stored.v1.tasks_pb2 import TaskCall, TaskReply
from epiplan.wire.messages import error_from

_STANDBY_AFTER_SECONDS = 1
_HEAVY_BYTES = 64 << 20

Progress = Callable[[str], Awaitable[None]]


class Pool:
    """Its callers decide how many tasks run at once. It keeps `size` children between tasks.

    With `standby` it keeps one more, and has it ready for another agency whenever tasks hold all the others for long.
    """

    def __init__(self, entry_point: str, size: int, *, standby: bool = False, forks: ForkServer | None = None) -> None:
        self.size = size
        self._standby = standby
        self._entry_point, self._forks = entry_point, forks
        self._idle: list[Child] = []
        self._busy = 0

    async def warm(self) -> None:
        """A fork takes no time, and the later it is made, the more it finds loaded."""
        if not self._forks:
            self._idle += [await self._spawn("--warm") for _ in range(self.size)]

    async def run(
        self,
        request: any_pb2.Any,
        agency: str,
        allowance: Allowance,
        *,
        files: Mapping[str, bytes] | None = None,
        attachments: Attachments | None = None,
        progress: Progress | None = None,
    ) -> TaskReply:
        """Cancelling this call kills the child that works on it."""
        call = TaskCall(request=request, files=files, log_fields=structlog.contextvars.get_contextvars())
        is_heavy = attachments is not None and attachments.size > _HEAVY_BYTES
        # A heavy task uses its child up, so it leaves the warm ones to quick tasks.
        child = await (self._spawn() if is_heavy and has_room_for_child() else self._take())
        watch, keep = Watch(child.pid, agency, allowance, is_heavy), False
        talk = asyncio.create_task(_converse(child, call, attachments, progress))
        guard, standby = asyncio.create_task(watch.until_over_limit()), asyncio.create_task(self._ready_standby())
        self._busy += 1
        try:
            await asyncio.wait([talk, guard], return_when=asyncio.FIRST_COMPLETED)
            reply = talk.result() if talk.done() else guard.result()
            keep = watch.leaves_child_fit and len(self._idle) < self.size + self._standby
        except (asyncio.IncompleteReadError, ConnectionError):
            raise UnavailableError(f"The process doing the work {_fate(await asyncio.shield(child.status))}.") from None
        finally:
            self._busy -= 1
            if keep:
                self._idle.append(child)
            await asyncio.gather(cancel_all(talk, guard, standby), *([] if keep else [child.kill()]))
        if reply.HasField("error"):
            raise error_from(reply.error)
        return reply

    async def close(self) -> None:
        while self._idle:
            await self._idle.pop().kill()

    async def _take(self) -> Child:
        while self._idle:
            if not (child := self._idle.pop()).status.done():
                return child
            await child.kill()
        return await self._spawn()

    async def _ready_standby(self) -> None:
        if self._standby:
            await asyncio.sleep(_STANDBY_AFTER_SECONDS)
            if not self._idle and self._busy >= self.size and has_room_for_child():
                self._idle.insert(0, await self._spawn("--warm"))

    async def _spawn(self, *flags: str) -> Child:
        try:
            child = await (
                self._forks.fork(self._entry_point) if self._forks else start_child(self._entry_point, *flags)
            )
        except (asyncio.IncompleteReadError, OSError) as error:
            raise UnavailableError("The process for the work could not be started.") from error
        child_pids.add(child.pid)
        child.status.add_done_callback(lambda _: child_pids.discard(child.pid))
        return child


def _send(child: Child, call: TaskCall, attachments: Attachments | None) -> None:
    if attachments:
        attachments.list_in(call)
    encoded = call.SerializeToString()
    header = LENGTH.pack(len(encoded))
    if attachments:
        # The line is empty between tasks, so these few bytes go at once.
        socket.send_fds(child.line, [header], [attachments.descriptor])
        child.writer.write(encoded)
    else:
        child.writer.write(header + encoded)


async def _converse(
    child: Child, call: TaskCall, attachments: Attachments | None, progress: Progress | None
) -> TaskReply:
    _send(child, call, attachments)
    await child.writer.drain()
    while True:
        [length] = LENGTH.unpack(await child.reader.readexactly(LENGTH.size))
        reply = TaskReply.FromString(await child.reader.readexactly(length))
        if not reply.HasField("progress"):
            return reply
        if progress is not None:
            await progress(reply.progress)


def _fate(code: int) -> str:
    return f"was killed by {signal.Signals(-code).name}" if code < 0 else f"exited with status {code}"
