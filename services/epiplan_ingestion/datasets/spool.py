"""Holds an upload's files on disk while they arrive and wait to be read."""

import asyncio
import contextlib
import errno
import hashlib
import os
import tempfile
from collections.abc import AsyncIterator
from dataclasses import dataclass, field
from functools import partial
from typing import IO

from epiplan.errors import LimitExceededError
from epiplan.runtime.concurrency import aside_if_large
from epiplan.runtime.work.attachments import Attachments
from epiplan.wire.uploads import check_sizes

_MOST_STRETCHES = 100_000
_FREED_AT_ONCE = 8 << 20
_FREEING_PAUSE_SECONDS = 0.01


@dataclass
class SpooledFile:
    disk: IO[bytes]
    size: int = 0
    sha256: "hashlib._Hash" = field(default_factory=hashlib.sha256)
    #: Where it lies on the disk. There is one, unless files were sent in turns.
    stretches: list[range] = field(default_factory=list)

    def append(self, content: bytes) -> None:
        start = self.disk.tell()
        self.disk.write(content)
        self.disk.flush()
        self.sha256.update(content)
        self.size += len(content)
        if self.stretches and self.stretches[-1].stop == start:
            start = self.stretches.pop().start
        self.stretches.append(range(start, self.disk.tell()))


@dataclass
class SpoolSpace:
    """The temporary space that all the uploads to this process share."""

    megabytes: int
    used: int = 0

    @contextlib.asynccontextmanager
    async def spool(self) -> AsyncIterator["Spool"]:
        # The files may name people. One without a name is gone however this process ends.
        with tempfile.TemporaryFile() as disk:
            spool = Spool(self, disk)
            try:
                yield spool
            finally:
                try:
                    await _shrink(disk)
                finally:
                    self.used -= spool.size

    def refusal(self) -> LimitExceededError:
        return LimitExceededError(
            f"The server has no temporary space left for uploads (EPIPLAN_UPLOAD_SPACE_MB is {self.megabytes:,}). "
            "Try again when others have ended."
        )


@dataclass
class Spool:
    space: SpoolSpace
    disk: IO[bytes]
    files: dict[str, SpooledFile] = field(default_factory=dict)
    size: int = 0

    @property
    def attachments(self) -> Attachments:
        return Attachments(self.disk.fileno(), {name: file.stretches for name, file in self.files.items()})

    async def add(self, name: str, content: bytes) -> None:
        file = self.files.setdefault(name, SpooledFile(self.disk))
        check_sizes({known: held.size for known, held in self.files.items()} | {name: file.size + len(content)})
        if sum(len(held.stretches) for held in self.files.values()) > _MOST_STRETCHES:
            raise LimitExceededError(f"An upload turns from one file to another at most {_MOST_STRETCHES:,} times.")
        if self.space.used + len(content) > self.space.megabytes << 20:
            raise self.space.refusal()
        self.size += len(content)
        self.space.used += len(content)
        try:
            await aside_if_large(len(content), partial(file.append, content))
        except OSError as error:
            if error.errno in (errno.ENOSPC, errno.EDQUOT):
                raise self.space.refusal() from error
            raise


async def _shrink(disk: IO[bytes]) -> None:
    """Freed at once, a large file holds up this process and the store's writes for a tenth of a second."""
    for size in reversed(range(_FREED_AT_ONCE, os.fstat(disk.fileno()).st_size, _FREED_AT_ONCE)):
        await asyncio.to_thread(disk.truncate, size)
        await asyncio.sleep(_FREEING_PAUSE_SECONDS)
