"""What a service's task code sees of the runtime.

The request `FitOpioidRequest` of opioid_forecast.proto is handled by `fit_opioid(request, task)` in the
service's `tasks/opioid_forecast.py`. It runs in a child process, and its result is reused for equal requests.
"""

import io
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import PurePosixPath
from typing import TYPE_CHECKING, Any

from google.protobuf.message import Message

from epiplan.errors import InvalidInputError
from epiplan.messages import describe_file
from epiplan.v1.common_pb2 import File

if TYPE_CHECKING:
    import pandas as pd


@dataclass
class Task:
    """A task's files and its progress line. `Task()` is enough to call task code directly."""

    files: dict[str, bytes] = field(default_factory=dict)
    progress: Callable[[str], None] = lambda _: None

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
        import pandas as pd

        return pd.read_parquet(io.BytesIO(self.read(file)))

    def write_table(self, name: str, table: "pd.DataFrame") -> File:
        return self.write(f"{name}.parquet", table.to_parquet(index=False))


def snake_case(name: str) -> str:
    return re.sub(r"(?<!^)(?=[A-Z])", "_", name).lower()


def function_for(package: str, message: Message) -> Callable[..., Any]:
    """The function named after the message, in the package's module named after the message's file."""
    module = import_module(f"{package}.{PurePosixPath(message.DESCRIPTOR.file.name).stem}")
    name = snake_case(message.DESCRIPTOR.name.removesuffix("Request").removesuffix("Spec"))
    function: Callable[..., Any] = getattr(module, name)
    return function
