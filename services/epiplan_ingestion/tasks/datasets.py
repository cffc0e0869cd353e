"""Reads an upload with the reader for its kind: `read_files` in that kind's subpackage."""

from importlib import import_module

from epiplan.csv_text import labelled
from epiplan.messages import describe_file, enum_name
from epiplan.notes import first_few
from epiplan.stored.v1.datasets_pb2 import ReadDatasetRequest
from epiplan.task import Task
from epiplan.v1.common_pb2 import Source
from epiplan.v1.dataset_pb2 import Dataset, DatasetKind
from epiplan_ingestion.reading import Reading, readable_csv

# A dataset's record has to stay small.
_MOST_MESSAGES = 100
_LONGEST_MESSAGE = 1000


def read_dataset(request: ReadDatasetRequest, task: Task) -> Dataset:
    kind = enum_name(DatasetKind, request.kind)
    files = dict(sorted(request.files.items()))
    reading: Reading = import_module(f"epiplan_ingestion.{kind}.reader").read_files(files)
    if request.preview:
        shown = (reading.shown or reading.tables).items()
        tables = {name: task.write(name, readable_csv(labelled(table, reading.example))) for name, table in shown}
    else:
        tables = {name: task.write_table(name, table) for name, table in reading.tables.items()}
    return Dataset(
        tables=tables,
        sources=[
            Source(name=name, sha256=describe_file(name, files[name]).id, layout=layout)
            for name, layout in reading.layouts.items()
        ],
        warnings=first_few(reading.warnings, _MOST_MESSAGES, _LONGEST_MESSAGE),
        faults=first_few(reading.faults, _MOST_MESSAGES, _LONGEST_MESSAGE),
        example=reading.example,
    )
