"""Files on their way between HTTP and the API's streams."""

import contextlib
from collections.abc import AsyncGenerator, AsyncIterator, Mapping
from pathlib import PurePosixPath
from typing import Any
from urllib.parse import quote

from starlette.datastructures import FormData, UploadFile
from starlette.exceptions import HTTPException
from starlette.formparsers import MultiPartException
from starlette.requests import Request
from starlette.responses import Response, StreamingResponse

from epiplan.errors import InvalidInputError
from epiplan.v1.dataset_pb2 import Dataset, DatasetKind
from epiplan.v1.ingestion_pb2 import UploadDatasetRequest
from epiplan.wire.messages import enum_name
from epiplan.wire.uploads import LARGEST_UPLOAD_BYTES, MOST_FILES, check_sizes
from epiplan_web.gateway import METHODS, Calls
from epiplan_web.guard import limited

#: The files, with room for their names.
LARGEST_BODY_BYTES = LARGEST_UPLOAD_BYTES + 2 * 1024 * 1024
KINDS = {enum_name(DatasetKind, value): value for value in DatasetKind.values() if value}

_CHUNK_BYTES = 1024 * 1024
_MOST_FIELDS = 20_000
# With an origin of its own and no scripts or forms, a report cannot act as its reader, whatever it holds.
_REPORT_POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'self'"
_MEDIA_TYPES = {
    ".html": "text/html",
    ".csv": "text/csv",
    ".json": "application/json",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".zip": "application/zip",
}


@contextlib.asynccontextmanager
async def posted(request: Request, most_bytes: int) -> AsyncIterator[FormData]:
    try:
        form = await limited(request, most_bytes).form(max_files=MOST_FILES + 1, max_fields=_MOST_FIELDS)
    except (MultiPartException, HTTPException, ValueError) as error:
        raise InvalidInputError(f"The form could not be read. {getattr(error, 'message', '')}".strip()) from None
    try:
        yield form
    finally:
        await form.close()


def files_in(form: FormData) -> dict[str, UploadFile]:
    files: dict[str, UploadFile] = {}
    for _, file in form.multi_items():
        if isinstance(file, UploadFile) and file.filename:
            # Left out, as from a folder on the command line: hidden files, and the lock of an open workbook.
            if PurePosixPath(file.filename).name.startswith((".", "~$")):
                continue
            if file.filename in files:
                # The API would join the two into one.
                raise InvalidInputError(f"Two files are called {file.filename}. Rename one.", field="files")
            files[file.filename] = file
    if not files:
        raise InvalidInputError("Choose at least one file.", field="files")
    check_sizes({name: file.size or 0 for name, file in files.items()})
    return files


async def upload(calls: Calls, files: Mapping[str, UploadFile], name: str, kind: str, **header: Any) -> Dataset:
    """`header` has the other fields of an upload's header."""
    if kind not in KINDS:
        raise InvalidInputError(f"The kind of data is one of {', '.join(KINDS)}, not {kind!r}.", field="kind")

    async def messages() -> AsyncIterator[UploadDatasetRequest]:
        yield UploadDatasetRequest(header={"name": name, "kind": KINDS[kind], **header})
        for file_name, file in files.items():
            yield UploadDatasetRequest(chunk={"file_name": file_name, "content": await file.read(_CHUNK_BYTES)})
            while content := await file.read(_CHUNK_BYTES):
                yield UploadDatasetRequest(chunk={"file_name": file_name, "content": content})

    dataset: Dataset = await calls.send_all(METHODS["UploadDataset"], messages())
    return dataset


def reference(dataset: Dataset) -> str:
    """What names this version of it in a spec."""
    return f"{dataset.name}@{dataset.version}" if dataset.name else dataset.id


async def download(calls: Calls, file_id: str, name: str) -> Response:
    """The first piece is read before the headers go, so that a refusal has its own status."""
    replies = calls.follow("ReadFile", id=file_id)
    first = await anext(replies, None)

    async def content() -> AsyncGenerator[bytes]:
        async with contextlib.aclosing(replies):
            yield first.chunk if first else b""
            async for reply in replies:
                yield reply.chunk

    return StreamingResponse(content(), headers=file_headers(name))


def file_headers(name: str) -> dict[str, str]:
    suffix = PurePosixPath(name).suffix
    saved_as = quote(name.replace("/", "-"), safe="")
    return {
        "content-type": _MEDIA_TYPES.get(suffix, "application/octet-stream"),
        "content-disposition": f"{'inline' if suffix == '.html' else 'attachment'}; filename*=UTF-8''{saved_as}",
        "content-security-policy": _REPORT_POLICY,
    }
