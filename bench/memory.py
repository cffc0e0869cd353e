"""The peak memory of the processes that a benchmark starts."""

import contextlib
import re
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import psutil

_SAMPLE_SECONDS = 1


@dataclass
class Peak:
    bytes: int = 0

    def sample(self) -> None:
        self.bytes = max(self.bytes, sum(map(_high_water, psutil.Process().children(recursive=True))))


@contextlib.contextmanager
def peak_memory() -> Iterator[Peak]:
    """The sum of each descendant's own peak, so that a spike between two samples still counts."""
    peak, done = Peak(), threading.Event()

    def watch() -> None:
        while not done.wait(_SAMPLE_SECONDS):
            peak.sample()

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield peak
    finally:
        done.set()
        watcher.join()
    peak.sample()


def _high_water(process: psutil.Process) -> int:
    """On Linux, with libraries that processes share counted once between them; elsewhere, the present size."""
    with contextlib.suppress(psutil.NoSuchProcess, FileNotFoundError, ProcessLookupError):
        if not psutil.LINUX:
            return process.memory_info().rss
        now = process.memory_full_info()
        if found := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text()):
            return 1024 * int(found[1]) - now.rss + now.pss
    return 0
