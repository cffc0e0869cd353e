"""The two ways to a child process: a new interpreter, or a fork of one that has loaded the libraries."""

import asyncio
import contextlib
import os
import signal
import socket
import struct
import subprocess
import sys
from collections.abc import Awaitable
from dataclasses import dataclass
from typing import Self

#: A child's pid, and later its exit status, as the fork server reports them.
NUMBER = struct.Struct("!i")
#: Elsewhere, system libraries are not safe to use after a fork.
CAN_FORK = sys.platform == "linux"
EVERY_STUDY = "*"

_ENVIRONMENT = {
    # Tasks run side by side, so threads inside the numerical libraries would only compete.
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "JAX_PLATFORMS": "cpu",
    # Arrow's allocator would start a thread when it is imported, and a fork must not copy one.
    "JE_ARROW_MALLOC_CONF": "background_thread:false",
}
_CREDENTIALS = ("EPIPLAN_NATS_", "EPIPLAN_API_KEY")


@dataclass(frozen=True)
class Child:
    pid: int
    line: socket.socket
    reader: asyncio.StreamReader
    writer: asyncio.StreamWriter
    status: asyncio.Future[int]

    @classmethod
    async def at(cls, line: socket.socket, pid: int, status: Awaitable[int]) -> Self:
        reader, writer = await asyncio.open_unix_connection(sock=line, limit=2**20)
        return cls(pid, line, reader, writer, asyncio.ensure_future(status))

    async def kill(self) -> None:
        self.writer.transport.abort()
        if not self.status.done():
            _kill(self.pid)
        await asyncio.shield(self.status)


async def start_child(entry_point: str, *flags: str) -> Child:
    ours, theirs = socket.socketpair()
    with theirs:
        # In its own process group, a child does not get the terminal's Ctrl-C before its service has drained.
        process = await asyncio.create_subprocess_exec(
            *_command("child", entry_point, *flags), stdin=theirs.fileno(), env=_environment(), process_group=0
        )
    return await Child.at(ours, process.pid, process.wait())


class ForkServer:
    """Imports once what the children of several services would each import. If it dies, it is started again.

    Given a study to `preload`, or EVERY_STUDY, it starts at once and also loads what each service wants ready for it.
    """

    def __init__(self, preload: str = "") -> None:
        self._preload = preload
        self._running: tuple[subprocess.Popen[bytes], socket.socket] | None = None
        if preload:
            self._line()

    async def fork(self, entry_point: str) -> Child:
        (ours, theirs), (news, reporter) = socket.socketpair(), socket.socketpair()
        with contextlib.ExitStack() as unless_started:
            unless_started.enter_context(ours)
            with theirs, reporter:
                socket.send_fds(self._line(), [entry_point.encode()], [theirs.fileno(), reporter.fileno()])
            reports, writer = await asyncio.open_unix_connection(sock=news)
            unless_started.callback(writer.close)
            [pid] = NUMBER.unpack(await reports.readexactly(NUMBER.size))
            child = await Child.at(ours, pid, _reported_status(pid, reports, writer))
            unless_started.pop_all()
        return child

    def close(self) -> None:
        if self._running:
            (process, line), self._running = self._running, None
            line.close()
            process.kill()
            process.wait()

    def _line(self) -> socket.socket:
        if not self._running or self._running[0].poll() is not None:
            self.close()
            ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
            with theirs:
                command = _command("fork_server", self._preload)
                self._running = (
                    subprocess.Popen(command, stdin=theirs.fileno(), env=_environment(), process_group=0),
                    ours,
                )
        return self._running[1]


async def _reported_status(pid: int, reports: asyncio.StreamReader, writer: asyncio.StreamWriter) -> int:
    with contextlib.closing(writer):
        try:
            return int(NUMBER.unpack(await reports.readexactly(NUMBER.size))[0])
        except (asyncio.IncompleteReadError, ConnectionError):
            # The fork server is gone, so nobody could say when this child ends.
            _kill(pid)
            return -signal.SIGKILL


def _kill(pid: int) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.kill(pid, signal.SIGKILL)


def _command(module: str, *arguments: str) -> list[str]:
    return [sys.executable, "-P", "-m", f"epiplan.runtime.work.{module}", *arguments]


def _environment() -> dict[str, str]:
    """A child reads users' files, so it is not given the credentials of the store."""
    return _ENVIRONMENT | {name: value for name, value in os.environ.items() if not name.startswith(_CREDENTIALS)}
