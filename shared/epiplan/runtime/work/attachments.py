"""An upload's way to the child that reads it: the child is handed the open file, and copies it at its own priority."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from epiplan.stored.v1.tasks_pb2 import TaskCall


@dataclass(frozen=True)
class Attachments:
    descriptor: int
    #: Where each file lies in it, by name.
    stretches: Mapping[str, Sequence[range]]

    @property
    def size(self) -> int:
        return sum(len(stretch) for stretches in self.stretches.values() for stretch in stretches)

    def list_in(self, call: TaskCall) -> None:
        for name, stretches in self.stretches.items():
            call.attachments.append(name)
            call.placements.add(starts=[stretch.start for stretch in stretches], lengths=map(len, stretches))


def read_attachments(call: TaskCall, descriptor: int) -> dict[str, bytes]:
    """Closes the descriptor, since a child outlives its task and the files may name people."""
    try:
        return {
            name: b"".join(
                os.pread(descriptor, length, start) for start, length in zip(place.starts, place.lengths, strict=True)
            )
            for name, place in zip(call.attachments, call.placements, strict=True)
        }
    finally:
        os.close(descriptor)
