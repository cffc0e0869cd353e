"""Reads an upload with the reader for its kind."""

from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

from epiplan.errors import InvalidInputError
from epiplan.runtime.lazy import lazy_module
from epiplan.runtime.work.task import Task
from epiplan.stored.v1.datasets_pb2 import ReadDatasetRequest
from epiplan.tabular.csv_text import labelled
from epiplan.text.notes import first_few
from epiplan.text.repeats import condensed
from epiplan.v1 import dataset_pb2 as pb
from epiplan.v1.common_pb2 import Source
from epiplan.v1.dataset_pb2 import Dataset, DatasetKind
from epiplan.wire.messages import describe_file, enum_name
from epiplan_ingestion import plain
from epiplan_ingestion.reading import Reading, readable_csv

if TYPE_CHECKING:
    from epiplan_ingestion.model import reader as model
    from epiplan_ingestion.opioid import reader as opioid
    from epiplan_ingestion.overdose import reader as overdose
    from epiplan_ingestion.vaccine import reader as vaccine
    from epiplan_ingestion.ventilator import reader as ventilator
else:
    overdose = lazy_module("epiplan_ingestion.overdose.reader")
    opioid = lazy_module("epiplan_ingestion.opioid.reader")
    vaccine = lazy_module("epiplan_ingestion.vaccine.reader")
    ventilator = lazy_module("epiplan_ingestion.ventilator.reader")
    model = lazy_module("epiplan_ingestion.model.reader")

READERS: dict[DatasetKind, Callable[[dict[str, bytes]], Reading]] = {
    pb.DATASET_KIND_OVERDOSE: lambda files: overdose.read_files(files),
    pb.DATASET_KIND_OPIOID: lambda files: opioid.read_files(files),
    pb.DATASET_KIND_VACCINE: lambda files: vaccine.read_files(files),
    pb.DATASET_KIND_VENTILATOR: lambda files: ventilator.read_files(files),
    pb.DATASET_KIND_OBSERVATIONS: lambda files: model.read_files(files),
}
#: For the studies whose readers refuse a dataset that lacks a table.
_PART_READERS: dict[DatasetKind, Callable[[dict[str, bytes]], Reading | None]] = {
    pb.DATASET_KIND_VACCINE: lambda files: vaccine.read_part(files),
    pb.DATASET_KIND_VENTILATOR: lambda files: ventilator.read_part(files),
}
# A dataset's record has to stay small.
_MOST_MESSAGES = 100
_LONGEST_MESSAGE = 1000
#: Larger uploads are not read again to find the study that they are for.
_LARGEST_RETRIED_BYTES = 5_000_000


def read_dataset(request: ReadDatasetRequest, task: Task) -> Dataset:
    files = dict(sorted({**request.files, **task.attachments}.items()))
    reading = _read(request, files)
    if request.preview:
        shown = (reading.tables if reading.shown is None else reading.shown).items()
        tables = {name: task.write(name, readable_csv(labelled(table, reading.example))) for name, table in shown}
    else:
        tables = {name: task.write_table(name, table) for name, table in reading.tables.items()}
    return Dataset(
        tables=tables,
        sources=[
            Source(name=name, sha256=describe_file(name, files[name]).id, layout=layout)
            for name, layout in reading.layouts.items()
        ],
        warnings=first_few(condensed(reading.warnings), _MOST_MESSAGES, _LONGEST_MESSAGE),
        faults=first_few(condensed(reading.faults), _MOST_MESSAGES, _LONGEST_MESSAGE),
        example=reading.example,
    )


def _read(request: ReadDatasetRequest, files: dict[str, bytes]) -> Reading:
    with plain.renaming(dict(request.columns)):
        try:
            return _preview(request.kind, files) if request.preview else READERS[request.kind](files)
        except plain.UnknownTableError as error:
            if other := _other_kind(request.kind, files):
                message = f"{error}\nIt can be read as {other} data: give --kind {other}, or use that study's command."
                raise InvalidInputError(message, field="data") from None
            raise


def _preview(kind: DatasetKind, files: dict[str, bytes]) -> Reading:
    try:
        return READERS[kind](files)
    except InvalidInputError:
        if kind in _PART_READERS and (part := _PART_READERS[kind](files)):
            return part
        raise


def _other_kind(tried: DatasetKind, files: dict[str, bytes]) -> str:
    if sum(map(len, files.values())) > _LARGEST_RETRIED_BYTES:
        return ""
    # Any table with a time could be observations, so they come last.
    for kind in sorted(READERS.keys() - {tried}, key=lambda kind: (kind == pb.DATASET_KIND_OBSERVATIONS, kind)):
        with suppress(InvalidInputError):
            _preview(kind, files)
            return enum_name(DatasetKind, kind)
    return ""
