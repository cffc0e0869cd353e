"""Reads an upload with the reader for its kind: `read_files` in that kind's subpackage."""

from collections.abc import Sequence
from importlib import import_module

from epiplan.errors import InvalidInputError
from epiplan.messages import describe_file
from epiplan.stored.v1.datasets_pb2 import ReadDatasetRequest
from epiplan.tables import EXAMPLE_NOTE, NOTE_COLUMN
from epiplan.task import Task
from epiplan.v1.dataset_pb2 import Dataset, DatasetKind, Source
from epiplan_ingestion.reading import Reading, readable_csv

_MOST_MESSAGES = 100
_LONGEST_MESSAGE = 1000


def read_dataset(request: ReadDatasetRequest, task: Task) -> Dataset:
    if request.kind not in DatasetKind.values():
        raise InvalidInputError(f"This server knows no dataset kind {request.kind}.", field="kind")
    kind = DatasetKind.Name(request.kind).removeprefix("DATASET_KIND_").lower()
    files = dict(sorted(request.files.items()))
    reading: Reading = import_module(f"epiplan_ingestion.{kind}.reader").read_files(files)
    if request.preview:
        note = {NOTE_COLUMN: EXAMPLE_NOTE} if reading.example else {}
        shown = (reading.shown or reading.tables).items()
        tables = {name: task.write(name, readable_csv(table.assign(**note))) for name, table in shown}
    else:
        tables = {name: task.write_table(name, table) for name, table in reading.tables.items()}
    return Dataset(
        tables=tables,
        sources=[
            Source(name=name, sha256=describe_file(name, files[name]).id, layout=layout)
            for name, layout in reading.layouts.items()
        ],
        warnings=_first(reading.warnings),
        faults=_first(reading.faults),
        example=reading.example,
    )


def _first(messages: Sequence[str]) -> list[str]:
    """A dataset's record has to stay small."""
    more = [f"And {len(messages) - _MOST_MESSAGES:,} more."] if len(messages) > _MOST_MESSAGES else []
    return [message[:_LONGEST_MESSAGE] for message in messages[:_MOST_MESSAGES]] + more
