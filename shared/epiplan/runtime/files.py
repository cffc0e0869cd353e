"""Immutable files, named by the digest of their content."""

import asyncio
import io
import uuid
from dataclasses import dataclass
from typing import Self

from google.protobuf import any_pb2
from google.protobuf.message import Message
from nats.js.api import ObjectStoreConfig
from nats.js.object_store import ObjectStore

from epiplan.errors import NotFoundError
from epiplan.messages import describe_file, files_in, pack
from epiplan.runtime.bus import Bus, patiently
from epiplan.runtime.records import Key, Records
from epiplan.stored.v1.records_pb2 import FileRecord
from epiplan.v1.common_pb2 import File

# Smaller files live in their record, which takes one round trip to read instead of several.
_LARGEST_INLINE = 256 * 1024
_READ_SECONDS = 20


@dataclass(frozen=True)
class Files:
    records: Records[FileRecord]
    objects: ObjectStore

    @classmethod
    async def open(cls, bus: Bus) -> Self:
        config = ObjectStoreConfig(replicas=bus.settings.replicas)
        objects = await patiently(lambda: bus.jetstream.create_object_store("objects", config))
        return cls(await Records.open(bus, "files", FileRecord), objects)

    async def write(self, agency: str, name: str, content: bytes) -> File:
        file = describe_file(name, content)
        key = Key(agency, file.id)
        if await self.records.get(key) is None:
            record = FileRecord()
            record.use_time.GetCurrentTime()
            if len(content) <= _LARGEST_INLINE:
                record.content = content
            else:
                record.object_name = await patiently(lambda: self._put_object(agency, content))
            await self.records.create(key, record)
        return file

    async def read(self, agency: str, file_id: str) -> bytes:
        record = await self.records.get(Key(agency, file_id))
        if record is None:
            raise NotFoundError(f"There is no file {file_id!r}.")
        if not record.object_name:
            return record.content
        return await patiently(lambda: self._get_object(record.object_name))

    async def write_message(self, agency: str, message: Message) -> File:
        return await self.write(agency, "", pack(message).SerializeToString(deterministic=True))

    async def read_message(self, agency: str, file: File) -> any_pb2.Any:
        return any_pb2.Any.FromString(await self.read(agency, file.id))

    async def read_mentioned(self, agency: str, message: Message) -> dict[str, bytes]:
        return {file.id: await self.read(agency, file.id) for file in files_in(message)}

    async def _put_object(self, agency: str, content: bytes) -> str:
        # Objects have no compare-and-set, so every attempt writes under a name of its own.
        name = f"{agency}.{uuid.uuid4().hex}"
        await self.objects.put(name, content)
        return name

    async def _get_object(self, name: str) -> bytes:
        buffer = io.BytesIO()
        async with asyncio.timeout(_READ_SECONDS):
            await self.objects.get(name, writeinto=buffer)
        return buffer.getvalue()
