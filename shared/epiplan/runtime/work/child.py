"""A child process that runs one service's tasks, one at a time. Its argument is the service's entry point."""

import contextlib
import gc
import os
import queue
import socket
import struct
import sys
import threading
import time
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import structlog

from epiplan.errors import EpiplanError, LimitExceededError, NotSolvedError
from epiplan.runtime.logs import configure_logging, internal_error, log
from epiplan.runtime.work.attachments import read_attachments
from epiplan.runtime.work.quality import measures_of, stage_of
from epiplan.runtime.work.spawning import EVERY_STUDY
from epiplan.runtime.work.task import Task, Tasks
from epiplan.stored.v1.tasks_pb2 import TaskCall, TaskReply
from epiplan.v1.common_pb2 import File
from epiplan.wire.checks import flaws
from epiplan.wire.messages import error_message, find_all, pack, unpack

LENGTH = struct.Struct("!Q")
_PROGRESS_SECONDS = 0.25
_NICENESS = 10
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


class _Parent:
    def __init__(self, line: socket.socket) -> None:
        self._line, self._input, self._output = line, line.makefile("rb"), line.makefile("wb")
        self._last_progress = 0.0
        #: Each with the descriptor of its attachments, if it has any.
        self.calls: queue.SimpleQueue[tuple[bytes, list[int]]] = queue.SimpleQueue()

    def listen(self) -> None:
        """Runs in a thread, so that the child ends with its parent even in the middle of a solve."""
        with contextlib.suppress(ConnectionError):
            # The parent waits for each answer, so the buffer never holds the next header.
            while (received := socket.recv_fds(self._line, LENGTH.size, 1))[0]:
                header, descriptors, _, _ = received
                self.calls.put((self._input.read(LENGTH.unpack(header)[0]), descriptors))
        os._exit(0)

    def next_call(self) -> tuple[TaskCall, list[int]]:
        encoded, descriptors = self.calls.get()
        return TaskCall.FromString(encoded), descriptors

    def send(self, reply: TaskReply) -> None:
        encoded = reply.SerializeToString()
        try:
            self._output.write(LENGTH.pack(len(encoded)) + encoded)
            self._output.flush()
        except ConnectionError:
            os._exit(0)

    def progress(self, text: str) -> None:
        if time.monotonic() - self._last_progress >= _PROGRESS_SECONDS:
            self._last_progress = time.monotonic()
            self.send(TaskReply(progress=text))


def _perform(tasks: Tasks, call: TaskCall, descriptors: list[int], parent: _Parent) -> TaskReply:
    try:
        attachments = read_attachments(call, *descriptors) if call.attachments else {}
        request = unpack(call.request)
        task = Task(dict(call.files), parent.progress, attachments)
        result = tasks[type(request)]()(request, task)
        for path, _ in flaws(result):
            raise NotSolvedError(f"The computation gave no finite value for {path}.")
        made = {file.id: task.read(file) for file in find_all(result, File) if file.id not in call.files}
        solves, fit_errors = measures_of(request, result)
        return TaskReply(result=pack(result), files=made, solves=solves, fit_errors=fit_errors)
    except EpiplanError as error:
        return TaskReply(error=error_message(error))
    except MemoryError:
        fault = LimitExceededError("The work needed more memory than the machine has. Ask for less at a time.")
        return TaskReply(error=error_message(fault))
    except Exception as error:
        return TaskReply(error=error_message(internal_error(error, "task_crashed")))


def _answer_next(tasks: Tasks, parent: _Parent) -> None:
    call, descriptors = parent.next_call()
    with structlog.contextvars.bound_contextvars(**call.log_fields, stage=stage_of(call.request), pid=os.getpid()):
        log.info("task_started")
        parent.send(_perform(tasks, call, descriptors, parent))


def line_to_parent() -> socket.socket:
    """It arrives as standard input."""
    line = socket.socket(fileno=os.dup(0))
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    # Solvers print to standard output, which the service keeps for itself.
    os.dup2(2, 1)
    configure_logging()
    return line


def warming(service: Any, preload: str) -> Iterator[None]:
    """Loads what the service wants ready for a first job of one study or of every one, and pauses after each step."""
    for study, kinds in service.preload.items():
        if preload in (EVERY_STUDY, study):
            for kind in kinds:
                service.tasks[kind]()
            yield
    for module in service.preload_modules if preload == EVERY_STUDY else ():
        import_module(module)
        yield


def serve(line: socket.socket, entry_point: str, *flags: str) -> None:
    parent = _Parent(line)
    # Calls and heartbeats must be answered while tasks keep every core busy.
    os.nice(_NICENESS)
    # Tasks build large tables and programs, which the collector would otherwise walk again and again.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    threading.Thread(target=parent.listen, daemon=True).start()
    service = resolve_name(entry_point)
    for _ in warming(service, EVERY_STUDY) if "--warm" in flags else ():
        if not parent.calls.empty():
            break
    while True:
        _answer_next(service.tasks, parent)


if __name__ == "__main__":
    serve(line_to_parent(), *sys.argv[1:])
