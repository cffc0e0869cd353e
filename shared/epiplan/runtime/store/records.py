"""Protobuf records in a key-value bucket, each under its agency's prefix."""

import asyncio
import contextlib
import itertools
import re
import secrets
from collections.abc import AsyncGenerator, AsyncIterator, Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, Generic, Protocol, Self, TypeVar

from google.protobuf.message import Message
from nats.js.api import KeyValueConfig

from epiplan.errors import EpiplanError, LimitExceededError
from epiplan.runtime.concurrency import wait_for_event
from epiplan.runtime.store.bus import Bus, Stored
from epiplan.runtime.store.recent import Recent
from epiplan.runtime.store.space import StoreFullError
from epiplan.wire.checks import require_within
from epiplan.wire.paging import LARGEST_PAGE

M = TypeVar("M", bound=Message)

FORMAT_VERSION = 1
#: A record in use is written again once it is this old, so retention can tell its last use from its last write.
REFRESH_AFTER = timedelta(hours=1)
# A value near the 1 MiB payload limit closes the client for good.
_LARGEST_RECORD = 900_000
#: A page ends early at this size, since a plain gRPC client refuses an answer of over 4 MiB.
PAGE_BYTES = 3_000_000
_POLL_SECONDS = 1
# News of a write is its revision and then the record, which spares each watcher a read. Release 0.1.0 sends neither.
_REVISION_BYTES = 8
_DEFAULT_PAGE = 50
_TOKEN = re.compile(r"[A-Za-z0-9_-]{1,128}")


@dataclass(frozen=True)
class Key:
    agency: str
    id: str

    @property
    def is_valid(self) -> bool:
        """Only plain tokens reach a subject, so an id can neither hold a wildcard nor leave its agency."""
        return bool(_TOKEN.fullmatch(self.agency) and _TOKEN.fullmatch(self.id))

    def __str__(self) -> str:
        if not self.is_valid:
            raise ValueError(f"{self!r} is not a valid key")
        return f"{self.agency}.{self.id}"


@dataclass(frozen=True)
class Entry(Generic[M]):
    """A record as one write left it."""

    key: Key
    record: M
    revision: int
    time: datetime


class PageRequest(Protocol):
    page_size: int
    page_token: str


def page_size(request: PageRequest) -> int:
    require_within("page_size", request.page_size, 0)
    return min(request.page_size or _DEFAULT_PAGE, LARGEST_PAGE)


def _stamped(revision: int, encoded: bytes) -> bytes:
    return revision.to_bytes(_REVISION_BYTES) + encoded


def _revision(stamped: bytes) -> int:
    return int.from_bytes(stamped[:_REVISION_BYTES])


def new_id() -> str:
    """Later ids sort later."""
    return f"{datetime.now(UTC):%Y%m%d-%H%M%S-%f}-{secrets.token_hex(2)}"


@dataclass(frozen=True)
class Records(Generic[M]):
    bus: Bus
    name: str
    kind: type[M]
    #: Each record as last seen here, for `modify` to try before it reads. Changes must then be free of side effects.
    seen: Recent | None = None

    @classmethod
    async def open(cls, bus: Bus, name: str, kind: type[M], seen: Recent | None = None) -> Self:
        config = KeyValueConfig(bucket=name, replicas=bus.settings.replicas)
        await bus.ensure(lambda: bus.jetstream.create_key_value(config))
        return cls(bus, name, kind, seen)

    async def get(self, key: Key) -> M | None:
        entry = await self.entry(key)
        return entry.record if entry else None

    async def use(self, key: Key) -> M | None:
        """Like `get`, for a record that the caller will build on: retention then leaves it alone."""
        entry = await self.entry(key)
        if entry and datetime.now(UTC) - entry.time > REFRESH_AFTER:
            with contextlib.suppress(StoreFullError):
                return await self.modify(key, lambda record: record)
        return entry.record if entry else None

    async def modify(self, key: Key, change: Callable[[M | None], M | None]) -> M | None:
        """Store what `change` makes of the record, by compare-and-set, and return what is then stored.

        `change` returns None to leave the record alone. It may run again, even on its own outcome.
        """
        if self.seen and (last := self.seen.take(key)) is not None:
            changed = change(self._parse(last[_REVISION_BYTES:]) if last else None)
            if changed is not None and await self.put(key, changed, _revision(last)):
                return changed
        while True:
            entry = await self.entry(key)
            record = entry.record if entry else None
            changed = change(record)
            if changed is None:
                return record
            if await self.put(key, changed, entry.revision if entry else 0):
                return changed

    async def put(self, key: Key, record: M, after: int) -> bool:
        """Store the record if the key's revision is `after`, which is 0 for a key that is free."""
        encoded = self._encode(record)
        if revision := await self.bus.publish_after(self._subject(key), encoded, after):
            stamped = _stamped(revision, encoded)
            if self.seen:
                self.seen.keep(key, stamped)
            await self.bus.notify(f"{self.name}.{key}", stamped)
        return bool(revision)

    async def create(self, key: Key, record: M) -> M:
        """Store the record unless the key is taken, and return what is then stored."""
        stored = await self.modify(key, lambda current: record if current is None else None)
        assert stored is not None
        return stored

    async def remove(self, key: Key, revision: int | None = None) -> None:
        """Leaves no marker, so `ids` stays true. Given a revision, it spares a record that has changed since."""
        await self.bus.purge(self.stream, self._subject(key), revision)

    async def ids(self, agency: str) -> list[str]:
        subjects = await self.bus.subjects(self.stream, self._subject(f"{agency}.*"))
        return [subject.rpartition(".")[2] for subject in subjects]

    async def page(self, agency: str, request: PageRequest, *, descending: bool = True) -> tuple[dict[str, M], str]:
        """One page of the agency's records in the order of their ids, and the token of the next."""
        size, token = page_size(request), request.page_token
        ids = sorted(await self.ids(agency), reverse=descending)
        remaining = [found for found in ids if (found < token if descending else found > token)] if token else ids
        page = remaining[:size]
        records = await asyncio.gather(*(self.get(Key(agency, found)) for found in page))
        sizes = itertools.accumulate(record.ByteSize() if record else 0 for record in records)
        page = page[: sum(total <= PAGE_BYTES for total in sizes)]
        present = {found: record for found, record in zip(page, records, strict=False) if record}
        return present, page[-1] if len(remaining) > len(page) else ""

    async def scan(self, agency: str = "*", start: int | datetime = 1) -> AsyncIterator[Entry[M]]:
        """The records last written at or after a revision or a time, in the order of writing."""
        async for stored in self.bus.scan(self.stream, self._subject(f"{agency}.*"), start):
            yield self._decode(stored)

    async def follow(self, agency: str, since: datetime) -> AsyncGenerator[Entry[M]]:
        """Like `scan`, and then each later write. One that is quickly replaced may be left out."""
        start: int | datetime = since
        async with self.bus.news(f"{self.name}.{agency}.*") as changed:
            while True:
                changed.clear()
                async for entry in self.scan(agency, start):
                    start = entry.revision + 1
                    if entry.time >= since:
                        yield entry
                await wait_for_event(changed, _POLL_SECONDS)

    async def watch(self, key: Key) -> AsyncGenerator[M | None]:
        """The record now, after each change, and once a second in case news of a change was lost."""
        if not key.is_valid:
            yield None
            return
        news, seen = b"", 0

        def keep_latest(data: bytes) -> None:
            nonlocal news
            news = max(news, data)

        async with self.bus.news(f"{self.name}.{key}", keep_latest) as changed:
            while True:
                changed.clear()
                told, news = news, b""
                if (revision := _revision(told)) > seen:
                    seen = revision
                    yield self._parse(told[_REVISION_BYTES:])
                else:
                    entry = await self.entry(key)
                    seen = entry.revision if entry else seen
                    yield entry.record if entry else None
                await wait_for_event(changed, _POLL_SECONDS)

    async def wait_until(self, key: Key, condition: Callable[[M | None], bool]) -> M | None:
        async with contextlib.aclosing(self.watch(key)) as versions:
            async for record in versions:
                if condition(record):
                    return record
        return None

    @property
    def stream(self) -> str:
        return f"KV_{self.name}"

    def _subject(self, key: Key | str) -> str:
        return f"$KV.{self.name}.{key}"

    async def entry(self, key: Key) -> Entry[M] | None:
        stored = await self.bus.last(self.stream, self._subject(key)) if key.is_valid else None
        if self.seen:
            self.seen.keep(key, _stamped(stored.sequence, stored.data) if stored else b"")
        return self._decode(stored) if stored else None

    def _decode(self, stored: Stored) -> Entry[M]:
        return Entry(Key(*stored.subject.split(".")[2:]), self._parse(stored.data), stored.sequence, stored.time)

    def _parse(self, encoded: bytes) -> M:
        record = self.kind.FromString(encoded)
        if getattr(record, "format_version", 0) > FORMAT_VERSION:
            raise EpiplanError(f"A later release wrote these {self.name}. Upgrade epiplan to read them.")
        return record

    def _encode(self, record: Any) -> bytes:
        record.format_version = FORMAT_VERSION
        encoded: bytes = record.SerializeToString()
        # Work must be able to start and to end however large its record is, and these two fields are bounded.
        state = sum(getattr(record, name).ByteSize() + 4 for name in ("status", "lease") if hasattr(record, name))
        if len(encoded) - state > _LARGEST_RECORD:
            raise LimitExceededError(f"The record has {len(encoded):,} bytes; the limit is {_LARGEST_RECORD:,}.")
        return encoded
