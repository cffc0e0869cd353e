"""Remembers what a process has just read or written, within a number of bytes."""

from collections import OrderedDict
from collections.abc import Hashable

_ENTRY_BYTES = 300


class Recent:
    def __init__(self, most_bytes: int) -> None:
        self._room = most_bytes
        self._held: OrderedDict[Hashable, bytes] = OrderedDict()

    def keep(self, key: Hashable, content: bytes) -> None:
        self.take(key)
        self._held[key] = content
        self._room -= len(content) + _ENTRY_BYTES
        while self._room < 0:
            self.take(next(iter(self._held)))

    def take(self, key: Hashable) -> bytes | None:
        """It is then forgotten."""
        content = self._held.pop(key, None)
        if content is not None:
            self._room += len(content) + _ENTRY_BYTES
        return content
