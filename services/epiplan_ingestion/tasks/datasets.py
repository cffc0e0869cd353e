"""Reads an upload with the reader for its kind: `read_files` in that kind's subpackage."""

from importlib import import_module

from epiplan.errors import InvalidInputError
from epiplan.messages import describe_file
from epiplan.stored.v1.datasets_pb2 import ReadDatasetRequest
from epiplan.task import Task
from epiplan.v1.dataset_pb2 import Dataset, DatasetKind, Source
from epiplan_ingestion.reading import Reading


def read_dataset(request: ReadDatasetRequest, task: Task) -> Dataset:
    if request.kind not in DatasetKind.values():
        raise InvalidInputError(f"This server knows no dataset kind {request.kind}.", field="kind")
    kind = DatasetKind.Name(request.kind).removeprefix("DATASET_KIND_").lower()
    files = dict(sorted(request.files.items()))
    reading: Reading = import_module(f"epiplan_ingestion.{kind}.reader").read_files(files)
    return Dataset(
        tables={name: task.write_table(name, table) for name, table in reading.tables.items()},
        sources=[
            Source(name=name, sha256=describe_file(name, files[name]).id, layout=layout)
            for name, layout in reading.layouts.items()
        ],
        warnings=reading.warnings,
        example=reading.example,
    )
