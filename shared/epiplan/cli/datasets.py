"""The calls behind `epiplan data`."""

import csv
import io
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from epiplan.cli.listing import utc
from epiplan.client.calls import Client
from epiplan.client.connection import CALL_SECONDS, TRANSFER_SECONDS
from epiplan.errors import ConflictError, EpiplanError, InvalidInputError
from epiplan.v1 import ingestion_pb2 as pb
from epiplan.v1.dataset_pb2 import DATASET_KIND_OPIOID, Dataset, DatasetKind
from epiplan.v1.ingestion_pb2_grpc import IngestionServiceStub
from epiplan.v1.job_pb2 import WatchJobRequest
from epiplan.v1.job_pb2_grpc import JobServiceStub
from epiplan.v1.opioid_data_pb2 import ExportOpioidRequest, OpioidExport
from epiplan.wire.messages import enum_name, error_from, unpack_as
from epiplan.wire.paging import collect
from epiplan.wire.uploads import upload_messages

_KIND_PREFIX = "DATASET_KIND_"
# Never exported. Masking its counts under 10 would not do: the state's total, less the other counties, gives them back.
_COUNTY_DEATHS = "county_deaths"


def add(
    client: Client, files: dict[str, Path], kind: str, name: str, strict: bool, columns: Mapping[str, str]
) -> Dataset:
    header = pb.UploadDatasetRequest.Header(name=name, kind=_KIND_PREFIX + kind.upper(), strict=strict, columns=columns)
    dataset: Dataset = _stub(client).UploadDataset(upload_messages(header, files), timeout=TRANSFER_SECONDS)
    return dataset


def preview(
    client: Client, files: dict[str, Path], kind: str, columns: Mapping[str, str]
) -> tuple[pb.PreviewDatasetResponse.Summary, dict[str, str]]:
    header = pb.UploadDatasetRequest.Header(kind=_KIND_PREFIX + kind.upper(), columns=columns)
    requests = (
        pb.PreviewDatasetRequest(header=header)
        if part.HasField("header")
        else pb.PreviewDatasetRequest(chunk=part.chunk)
        for part in upload_messages(header, files)
    )
    first, *rest = _stub(client).PreviewDataset(requests, timeout=TRANSFER_SECONDS)
    tables: dict[str, bytearray] = {}
    for response in rest:
        tables.setdefault(response.chunk.table_name, bytearray()).extend(response.chunk.content)
    return first.summary, {name: content.decode() for name, content in tables.items()}


def records(table: str) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(table)))


def listed(client: Client, name: str) -> list[Dataset]:
    found = collect(
        partial(_stub(client).ListDatasets, timeout=CALL_SECONDS), pb.ListDatasetsRequest(name=name), "datasets"
    )
    return sorted(found, key=lambda dataset: (dataset.name, dataset.version))


def row(dataset: Dataset) -> tuple[object, ...]:
    kind = enum_name(DatasetKind, dataset.kind) + " (generated example)" * dataset.example
    return dataset.name, dataset.version, kind, utc(dataset.create_time), dataset.id


def summarise_sources(dataset: Dataset) -> list[str]:
    by_layout: dict[str, list[str]] = {}
    for source in dataset.sources:
        by_layout.setdefault(source.layout, []).append(source.name)
    return [
        f"{names[0]}{f' and {len(names) - 1} more' if names[1:] else ''}: {layout}"
        for layout, names in by_layout.items()
    ]


def export(
    client: Client, reference: str, states: Sequence[str], start_year: int | None
) -> tuple[dict[str, bytes], list[str], dict[str, str]]:
    """The CSV files by name, the warnings, and why each state that cannot be planned cannot."""
    dataset = _stub(client).GetDataset(pb.GetDatasetRequest(dataset=reference), timeout=CALL_SECONDS)
    if dataset.kind != DATASET_KIND_OPIOID:
        if states or start_year:
            raise InvalidInputError("--state and --start-year apply only to opioid datasets.")
        left_out = ["Deaths by county are left out, because they could give away a count under 10."]
        return _stored_tables(client, dataset), [*dataset.warnings, *left_out * (_COUNTY_DEATHS in dataset.tables)], {}
    request = ExportOpioidRequest(dataset=dataset, states=states, start_year=start_year)
    job = _stub(client).ExportOpioid(request, timeout=CALL_SECONDS)
    *_, job = JobServiceStub(client.channel).WatchJob(WatchJobRequest(id=job.id), timeout=TRANSFER_SECONDS)
    if job.status.HasField("error"):
        raise error_from(job.status.error)
    result = unpack_as(job.result, OpioidExport)
    files = {file.name: client.read(file) for file in result.files}
    return files, list(result.warnings), dict(sorted(result.errors.items()))


def write_new(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """People fill these files in by hand, so one that differs is never replaced."""
    if outside := [name for name in files if Path(name).name != name]:
        raise EpiplanError(f"The server named a file outside the output folder: {outside[0]!r}.")
    paths = {folder / name: content for name, content in files.items()}
    if taken := [path for path, content in paths.items() if path.exists() and path.read_bytes() != content]:
        raise ConflictError(f"{taken[0]} already exists. Remove it, or choose another folder with --out.", field="out")
    folder.mkdir(parents=True, exist_ok=True)
    for path, content in paths.items():
        path.write_bytes(content)
    return list(paths)


def _stored_tables(client: Client, dataset: Dataset) -> dict[str, bytes]:
    from epiplan.tabular.csv_text import labelled, to_csv
    from epiplan.tabular.parquet import read_parquet

    files = {name: file for name, file in sorted(dataset.tables.items()) if name != _COUNTY_DEATHS}
    tables = {name: read_parquet(client.read(file)) for name, file in files.items()}
    return {f"{name}.csv": to_csv(labelled(table, dataset.example)) for name, table in tables.items()}


def _stub(client: Client) -> Any:
    return IngestionServiceStub(client.channel)
