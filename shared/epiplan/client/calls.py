"""The Python client."""

import contextlib
import os
import time
import uuid
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from google.protobuf.message import Message

from epiplan.client.connection import CALL_SECONDS, TRANSFER_SECONDS, PathLike, open_channel, translated_errors
from epiplan.client.specs import parse_spec
from epiplan.errors import (
    EpiplanError,
    InvalidInputError,
    NotFoundError,
    UnavailableError,
    WorkCancelledError,
)
from epiplan.runtime.hosting.home import Home, local_stack
from epiplan.v1 import coordinator_pb2 as runs
from epiplan.v1.common_pb2 import STATE_CANCELLED, STATE_FAILED, File
from epiplan.v1.coordinator_pb2_grpc import CoordinatorServiceStub
from epiplan.v1.dataset_pb2 import Dataset, DatasetKind
from epiplan.v1.file_pb2 import ReadFileRequest
from epiplan.v1.file_pb2_grpc import FileServiceStub
from epiplan.v1.ingestion_pb2 import DeleteDatasetRequest, UploadDatasetRequest
from epiplan.v1.ingestion_pb2_grpc import IngestionServiceStub
from epiplan.v1.run_pb2 import Run, RunSpec
from epiplan.wire.messages import ENDED, error_from, state_name, unpack
from epiplan.wire.paging import collect
from epiplan.wire.uploads import gather, upload_messages

if TYPE_CHECKING:
    import pandas as pd

_DOWNLOADS_AT_ONCE = 4
_RECONNECT_SECONDS = 60


class Client:
    """A connection to epiplan; use it in a `with` block.

    Without `server` or EPIPLAN_SERVER it uses the stack on this user's home folder, starting one if need be.
    The other arguments also default to their EPIPLAN_* variables.
    """

    def __init__(
        self,
        server: str | None = None,
        *,
        api_key: str | None = None,
        ca_file: PathLike | None = None,
        client_cert_file: PathLike | None = None,
        client_key_file: PathLike | None = None,
    ) -> None:
        self._resources = contextlib.ExitStack()
        server = server or os.environ.get("EPIPLAN_SERVER")
        self.server = server or self._resources.enter_context(local_stack(Home.at()))
        channel = open_channel(
            self.server,
            api_key=api_key,
            ca_file=ca_file,
            client_cert_file=client_cert_file,
            client_key_file=client_key_file,
        )
        #: For the stubs in `epiplan.v1`, to make calls that this class does not wrap.
        self.channel = self._resources.enter_context(channel)
        self._coordinator = CoordinatorServiceStub(self.channel)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._resources.close()

    def upload(
        self,
        data: PathLike | Sequence[PathLike],
        *,
        name: str = "",
        kind: str = "opioid",
        columns: Mapping[str, str] | None = None,
    ) -> Dataset:
        """Store files and folders as a dataset. With a name, it becomes that name's newest version.

        `columns` gives the files' header for any of epiplan's columns, as in {"fips": "County code"}.
        """
        value = f"DATASET_KIND_{kind.upper()}"
        if value not in DatasetKind.keys():  # noqa: SIM118 (an enum wrapper, not a dict)
            raise InvalidInputError(f"There is no kind of dataset called {kind!r}.", field="kind")
        files = gather([data] if isinstance(data, str | os.PathLike) else data)
        messages = upload_messages(UploadDatasetRequest.Header(name=name, kind=value, columns=columns), files)
        with translated_errors(self.server):
            dataset: Dataset = IngestionServiceStub(self.channel).UploadDataset(messages, timeout=TRANSFER_SECONDS)
        return dataset

    def start(self, spec: RunSpec | Mapping[str, Any], *, request_id: str = "") -> Run:
        """Start a run and return at once. A mapping has the fields of RunSpec."""
        request = runs.CreateRunRequest(spec=parse_spec(spec), request_id=request_id or uuid.uuid4().hex)
        run: Run = self._call("CreateRun", request)
        return run

    def check(self, spec: RunSpec | Mapping[str, Any]) -> None:
        """Raise the error that `start` would, and start nothing."""
        run: Run = self._call("CreateRun", runs.CreateRunRequest(spec=parse_spec(spec), validate_only=True))
        if run.id:
            self.cancel(run.id)
            raise EpiplanError("This server is too old to check a spec without running it. The run was cancelled.")

    def run(self, spec: RunSpec | Mapping[str, Any]) -> Run:
        """Start a run and wait for it. If it fails, raise its error; `start` and `watch` give finer control."""
        *_, run = self.watch(self.start(spec).id)
        raise_for_run(run)
        return run

    def watch(self, run_id: str) -> Iterator[Run]:
        """The run now and after each change until it ends, across short outages of the server."""
        last_heard = None
        while True:
            try:
                with translated_errors(self.server):
                    for run in self._coordinator.WatchRun(runs.WatchRunRequest(id=run_id)):
                        last_heard = float("inf")
                        yield run
                        if run.status.state in ENDED:
                            return
            except UnavailableError:
                if last_heard is None or time.monotonic() > last_heard + _RECONNECT_SECONDS:
                    raise
                last_heard = min(last_heard, time.monotonic())
                time.sleep(0.5)

    def get(self, run_id: str) -> Run:
        run: Run = self._call("GetRun", runs.GetRunRequest(id=run_id))
        return run

    def cancel(self, run_id: str) -> Run:
        run: Run = self._call("CancelRun", runs.CancelRunRequest(id=run_id))
        return run

    def delete(self, run_id: str) -> Run:
        """Remove a run that has ended, with its files."""
        run: Run = self._call("DeleteRun", runs.DeleteRunRequest(id=run_id))
        return run

    def delete_dataset(self, dataset: str) -> Dataset:
        """Remove the dataset with this id, every version of NAME, or NAME@VERSION."""
        request = DeleteDatasetRequest(dataset=dataset)
        with translated_errors(self.server):
            deleted: Dataset = IngestionServiceStub(self.channel).DeleteDataset(request, timeout=CALL_SECONDS)
        return deleted

    def runs(self, limit: int = 50, **filters: Any) -> "pd.DataFrame":
        """The newest runs: id, study, state and created. The filters are the fields of ListRunsRequest."""
        import pandas as pd

        found = list_runs(self, limit, runs.ListRunsRequest(**filters))
        return pd.DataFrame(map(run_row, found), columns=["id", "study", "state", "created"])

    def result(self, run: Run, part: str = "") -> Message:
        """The typed result of one part, such as an OpioidPlanResult for "OH"."""
        return unpack(self._call("GetRunResult", runs.GetRunResultRequest(id=run.id, part=part)).result)

    def table(self, run: Run, name: str) -> "pd.DataFrame":
        """One of the run's CSV files, such as "OH/allocation.csv"."""
        from epiplan.tabular.csv_text import from_csv

        tables = {file.name: file for part in run.parts for file in part.files if file.name.endswith(".csv")}
        if name not in tables:
            raise NotFoundError(f"Run {run.id} has no table {name!r}. It has: {', '.join(tables) or 'none'}.")
        return from_csv(self.read(tables[name]))

    def read(self, file: File) -> bytes:
        with translated_errors(self.server):
            replies = FileServiceStub(self.channel).ReadFile(ReadFileRequest(id=file.id), timeout=TRANSFER_SECONDS)
            return b"".join(reply.chunk for reply in replies)

    def download(self, run: Run, folder: PathLike) -> list[Path]:
        """Write all the run's files under the folder."""
        files = [file for part in run.parts for file in part.files]
        with ThreadPoolExecutor(_DOWNLOADS_AT_ONCE) as pool:
            return list(pool.map(partial(self._save, folder=Path(folder)), files))

    def _save(self, file: File, folder: Path) -> Path:
        if Path(file.name).is_absolute() or ".." in Path(file.name).parts:
            raise EpiplanError(f"The server named a file outside the output folder: {file.name!r}.")
        path = folder / file.name
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f".{path.name}.{uuid.uuid4().hex}")
        draft.write_bytes(self.read(file))
        return draft.replace(path)

    def _call(self, method: str, request: Message) -> Any:
        with translated_errors(self.server):
            return getattr(self._coordinator, method)(request, timeout=CALL_SECONDS)


def list_runs(client: Client, limit: int, request: runs.ListRunsRequest) -> list[Run]:
    return collect(partial(client._call, "ListRuns"), request, "runs", limit)


def run_row(run: Run) -> tuple[Any, ...]:
    return (
        run.id,
        run.spec.WhichOneof("study"),
        state_name(run.status.state),
        run.status.create_time.ToDatetime(UTC),
    )


def raise_for_run(run: Run) -> None:
    if run.status.state == STATE_FAILED:
        raise error_from(run.status.error)
    if run.status.state == STATE_CANCELLED:
        raise WorkCancelledError(f"Run {run.id} was cancelled.")
