"""Loads the libraries, and forks a child whenever its parent asks for one: `fork_server.py [PRELOAD]`.

It runs no task itself, so it has no threads, no JAX and nothing of any agency's to pass on.
"""

import contextlib
import gc
import os
import select
import signal
import socket
import sys
import traceback
from collections.abc import Iterator
from importlib import import_module

from epiplan.runtime.version import service_entry_points
from epiplan.runtime.work import child
from epiplan.runtime.work.spawning import NUMBER

# In the order of a run, so that each is ready when its first job comes.
_SERVICES = ("ingestion", "fitting", "forecasting", "optimization", "equity", "coordinator")

# A command's upload is about to want a child, which the next step of loading would keep waiting.
_UPLOAD_SECONDS = 0.5

_reporters: dict[int, socket.socket] = {}


def loading(preload: str) -> Iterator[None]:
    """Pauses between its steps, so that a child which is wanted now need not wait for them all."""
    import_module("pandas")
    import_module("pyarrow.parquet")
    for name in _SERVICES if preload else ():
        yield from child.warming(service_entry_points()[name].load(), preload)


def _fork(parent: socket.socket) -> None:
    entry_point, descriptors, _, _ = socket.recv_fds(parent, 1024, 2)
    if not entry_point:
        os._exit(0)
    line, reporter = (socket.socket(fileno=descriptor) for descriptor in descriptors)
    # Otherwise a child's first collection would touch, and so copy, all the memory that it shares.
    gc.freeze()
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGCHLD])
    if not (pid := os.fork()):
        _become_child(entry_point.decode(), line, [parent, reporter, *_reporters.values()])
    line.close()
    # Here rather than in the child, since the parent may lower the group's priority as soon as it has the pid.
    with contextlib.suppress(ProcessLookupError):
        os.setpgid(pid, pid)
    _reporters[pid] = reporter
    _report(reporter, pid)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGCHLD])


def _become_child(entry_point: str, line: socket.socket, inherited: list[socket.socket]) -> None:
    try:
        for other in inherited:
            other.close()
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGCHLD])
        gc.enable()
        child.serve(line, entry_point)
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(1)


def _reap(*_: object) -> None:
    for pid in list(_reporters):
        with contextlib.suppress(ChildProcessError):
            ended, status = os.waitpid(pid, os.WNOHANG)
            if ended:
                with _reporters.pop(pid) as reporter:
                    _report(reporter, os.waitstatus_to_exitcode(status))


def _report(reporter: socket.socket, number: int) -> None:
    with contextlib.suppress(OSError):
        reporter.sendall(NUMBER.pack(number))


def main(preload: str = "") -> None:
    parent = child.line_to_parent()
    gc.disable()
    signal.signal(signal.SIGCHLD, _reap)
    patience = _UPLOAD_SECONDS
    for _ in loading(preload):
        while select.select([parent], [], [], patience)[0]:
            _fork(parent)
            patience = 0
        patience = 0
    while True:
        _fork(parent)


if __name__ == "__main__":
    main(*sys.argv[1:])
