"""Takes a study from the command line to its files: upload, run, show progress, download."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from epiplan.cli.following import conclude, download, follow
from epiplan.cli.output import answer, note
from epiplan.cli.session import connect
from epiplan.cli.spec_files import build_spec
from epiplan.cli.study_command import in_users_terms, invocation
from epiplan.errors import EpiplanError, InvalidInputError, NotFoundError

if TYPE_CHECKING:
    from epiplan.client.calls import Client
    from epiplan.v1.run_pb2 import RunSpec

#: Stands in a checked spec for the data that a real run would upload. No dataset has this id.
_NOT_UPLOADED = "0" * 32


def run_study(
    fields: Mapping[str, Any],
    *,
    data: Sequence[Path] | None,
    kind: str,
    out: Path,
    server: str | None,
    json: bool,
    spec_file: Path | None = None,
) -> None:
    """`fields` are those of a RunSpec. One that is None keeps its value from the spec file, or its default."""
    with _naming_flags(fields):
        spec = build_spec(fields, spec_file)
    spec.labels.update(invocation().labels)
    if data and fields.get("dataset"):
        raise InvalidInputError("Give --data or --dataset, not both.", field="--data")
    if invocation().columns and not data:
        raise InvalidInputError("--column applies to the files given with --data.", field="--column")
    if invocation().check:
        with connect(server) as client, _naming_flags(fields):
            _check(client, spec, data)
        answer({"valid": True}, "The options are valid. Nothing was run.", json)
        return
    out.mkdir(parents=True, exist_ok=True)
    with connect(server, study=kind) as client:
        if data:
            note("Reading the data")
            spec.dataset = client.upload(data, kind=kind, columns=invocation().columns).id
        with _naming_flags(fields):
            run = client.start(spec)
        try:
            note(f"Run {run.id}")
            run = follow(client, run.id)
        except KeyboardInterrupt:
            with contextlib.suppress(EpiplanError):
                client.cancel(run.id)
            raise
        download(client, run, out)
    conclude(run, out, json)


def _check(client: "Client", spec: "RunSpec", data: Sequence[Path] | None) -> None:
    if not data:
        client.check(spec)
        return
    for path in data:
        path.stat()
    spec.dataset = _NOT_UPLOADED
    try:
        client.check(spec)
    except NotFoundError as error:
        # The server looks for the dataset last.
        if _NOT_UPLOADED not in str(error):
            raise


@contextlib.contextmanager
def _naming_flags(fields: Mapping[str, Any]) -> Iterator[None]:
    try:
        yield
    except InvalidInputError as error:
        raise in_users_terms(error, fields, invocation().flags) from None
