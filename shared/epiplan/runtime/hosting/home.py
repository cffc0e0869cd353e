"""Finds the stack that runs on a home folder, or starts a private one that ends with its last user.

File locks tell who is alive, since the system releases them however a process ends: a stack holds `stack`,
and each of its users shares `users`.
"""

import contextlib
import fcntl
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Self

from epiplan.errors import UnavailableError

_START_SECONDS = 90
_STOP_SECONDS = 30


@dataclass(frozen=True)
class Home:
    """The folder that holds a local stack's datasets, runs and log."""

    folder: Path

    @classmethod
    def at(cls, folder: str | os.PathLike[str] | None = None) -> Self:
        data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share")
        return cls(Path(folder or os.environ.get("EPIPLAN_HOME") or data / "epiplan").resolve())

    @property
    def address_file(self) -> Path:
        return self.folder / "address"

    @property
    def store(self) -> Path:
        return self.folder / "nats"

    @property
    def log_file(self) -> Path:
        return self.folder / "stack.log"

    def open_lock(self, name: str) -> IO[bytes]:
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        return (self.folder / f"{name}.lock").open("ab")

    def in_use(self) -> contextlib.AbstractContextManager[None]:
        """Keeps a private stack from ending."""
        return self._locked("users", fcntl.LOCK_SH)

    def turn_to_start(self) -> contextlib.AbstractContextManager[None]:
        """Keeps other commands from starting a stack."""
        return self._locked("start", fcntl.LOCK_EX)

    @contextlib.contextmanager
    def _locked(self, name: str, mode: int) -> Iterator[None]:
        with self.open_lock(name) as lock:
            fcntl.flock(lock, mode)
            yield

    def announce(self, address: str) -> None:
        draft = self.address_file.with_suffix(".new")
        draft.write_text(address)
        draft.replace(self.address_file)

    def has_stack(self) -> bool:
        with self.open_lock("stack") as lock:
            return not try_lock(lock, fcntl.LOCK_SH)


def try_lock(file: IO[bytes], mode: int) -> bool:
    try:
        fcntl.flock(file, mode | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


@contextlib.contextmanager
def local_stack(home: Home, *, preload: str = "") -> Iterator[str]:
    """Yield the address of the home's stack. A new stack at once loads the study to `preload`, or all for "*"."""
    started = None
    try:
        with home.in_use():
            with home.turn_to_start():
                if not home.has_stack():
                    started = _start(home, preload)
                address = await_address(home, started)
            yield address
    finally:
        if started is not None and not _has_users(home, started):
            with contextlib.suppress(subprocess.TimeoutExpired):
                started.wait(_STOP_SECONDS)


def _start(home: Home, preload: str) -> subprocess.Popen[bytes]:
    home.address_file.unlink(missing_ok=True)
    command = [sys.executable, "-P", "-m", "epiplan.runtime.hosting.private_stack", str(home.folder), preload]
    with home.log_file.open("wb") as output:
        return subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, start_new_session=True)


def await_address(home: Home, started: subprocess.Popen[bytes] | None = None) -> str:
    deadline = time.monotonic() + _START_SECONDS
    while time.monotonic() < deadline:
        with contextlib.suppress(FileNotFoundError):
            return home.address_file.read_text()
        if (started is None or started.poll() is not None) and not home.has_stack():
            break
        time.sleep(0.01)
    raise UnavailableError(f"The local stack did not start; see {home.log_file}.")


def _has_users(home: Home, stack: subprocess.Popen[bytes]) -> bool:
    """Whether other commands keep the stack alive. If the lock is not shared, it is free or the stack's."""
    with home.open_lock("users") as users:
        return not try_lock(users, fcntl.LOCK_EX) and try_lock(users, fcntl.LOCK_SH) and stack.poll() is None
