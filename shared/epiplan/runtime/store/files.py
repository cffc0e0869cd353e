"""Immutable files, named by the digest of their content."""

import asyncio
import contextlib
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Self

from google.protobuf import any_pb2
from google.protobuf.message import Message

from epiplan.errors import EpiplanError, NotFoundError
from epiplan.runtime.concurrency import aside_if_large, together
from epiplan.runtime.store.bus import Bus
from epiplan.runtime.store.objects import Objects
from epiplan.runtime.store.quota import Quota
from epiplan.runtime.store.recent import Recent
from epiplan.runtime.store.records import Key, Records
from epiplan.runtime.store.space import Need
from epiplan.stored.v1.records_pb2 import FileRecord
from epiplan.v1.common_pb2 import File
from epiplan.wire.messages import describe_file, find_all, pack

# Smaller files live in their record, which takes one round trip to read instead of several.
_LARGEST_INLINE = 256 * 1024
_RECENT_BYTES = 2 << 20


@dataclass(frozen=True)
class Files:
    records: Records[FileRecord]
    objects: Objects
    quota: Quota
    #: In a process with several services, a job's request and its result are each read just after they are written.
    _messages: Recent = field(default_factory=lambda: Recent(_RECENT_BYTES))
    _turns: dict[str, asyncio.Lock] = field(default_factory=lambda: defaultdict(asyncio.Lock))

    @classmethod
    async def open(cls, bus: Bus) -> Self:
        return cls(await Records.open(bus, "files", FileRecord), await Objects.open(bus), Quota(bus))

    async def write(self, agency: str, name: str, content: bytes) -> File:
        file = describe_file(name, content)
        key = Key(agency, file.id)
        if await self.records.use(key) is None:
            # Large files take turns, so that each is counted against the quota before the next is let in.
            async with self._turns[agency] if len(content) > _LARGEST_INLINE else contextlib.nullcontext():
                await self._add(key, content)
        return file

    async def read(self, agency: str, file_id: str) -> bytes:
        record = await self.records.get(Key(agency, file_id))
        if record is None:
            raise NotFoundError(f"There is no file {file_id!r}.")
        content = await self.objects.get(record.object_name) if record.object_name else record.content
        if describe_file("", content).id != file_id:
            raise EpiplanError(f"The stored file {file_id} is damaged. Restore the store from a backup.")
        return content

    async def write_message(self, agency: str, message: Message) -> File:
        return await self.write_packed(agency, pack(message))

    async def write_packed(self, agency: str, packed: any_pb2.Any) -> File:
        file = await self.write(agency, "", content := packed.SerializeToString(deterministic=True))
        self._messages.keep(Key(agency, file.id), content)
        return file

    async def read_message(self, agency: str, file: File) -> any_pb2.Any:
        return any_pb2.Any.FromString(self._messages.take(Key(agency, file.id)) or await self.read(agency, file.id))

    async def read_mentioned(self, agency: str, message: Message) -> dict[str, bytes]:
        mentioned = await aside_if_large(message.ByteSize(), lambda: {file.id for file in find_all(message, File)})
        return dict(zip(mentioned, await together(self.read(agency, file_id) for file_id in mentioned), strict=True))

    async def _add(self, key: Key, content: bytes) -> None:
        space, record = self.records.bus.space, FileRecord()
        await space.require(Need.RESULT, len(content))
        await self.quota.require(key.agency, len(content))
        if len(content) <= _LARGEST_INLINE:
            record.content = content
        else:
            async with space.taken(Need.RESULT, len(content)):
                record.object_name = await self.objects.put(key.agency, content)
        await self.records.put(key, record, after=0)
