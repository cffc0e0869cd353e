"""What a service's task code sees of the runtime.

A task runs in a child process, and its result is reused for equal requests.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

from google.protobuf.message import Message

from epiplan.errors import InvalidInputError
from epiplan.v1.common_pb2 import File
from epiplan.wire.messages import describe_file

if TYPE_CHECKING:
    import pandas as pd

R = TypeVar("R", bound=Message)


@dataclass
class Task:
    """A task's files and its progress line. `Task()` is enough to call task code directly."""

    files: dict[str, bytes] = field(default_factory=dict)
    progress: Callable[[str], None] = lambda _: None
    #: An upload's files, by name.
    attachments: dict[str, bytes] = field(default_factory=dict)

    def read(self, file: File) -> bytes:
        if file.id not in self.files:
            raise InvalidInputError(f"The request lacks a file that the task needs: {file.name or 'unnamed'}.")
        return self.files[file.id]

    def write(self, name: str, content: bytes) -> File:
        """The file is stored if the task's result mentions it."""
        file = describe_file(name, content)
        self.files[file.id] = content
        return file

    def read_table(self, file: File) -> "pd.DataFrame":
        from epiplan.tabular.parquet import read_parquet

        return read_parquet(self.read(file))

    def write_table(self, name: str, table: "pd.DataFrame") -> File:
        return self.write(f"{name}.parquet", table.to_parquet(index=False))


#: For each kind of request, a way to load the function that serves it.
Tasks = dict[type[Message], Callable[[], Callable[[Any, Task], Message]]]


def serves(kind: type[R], load: Callable[[], Callable[[R, Task], Message]]) -> Tasks:
    """A row of a service's table. mypy checks that the function takes that request."""
    return {kind: load}
