"""The generated examples and the empty tables, which `epiplan demo` and `epiplan data template` also give."""

import asyncio
import io
import tempfile
import zipfile
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from starlette.datastructures import UploadFile
from starlette.responses import Response

from epiplan.cli.studies import STUDIES
from epiplan.client.specs import parse_spec
from epiplan.errors import NotFoundError
from epiplan.v1.run_pb2 import RunSpec
from epiplan_web import transfers
from epiplan_web.pages.visit import Visit, go_to

EXAMPLES = {str(kind): modules for kind, modules in STUDIES.items() if kind in transfers.KINDS}
# The demo gives dollars for each resident, but the budget is what a visitor will want to change.
_OWN_OPTIONS = {"overdose": {"states": ["OH"], "budget": 200_000_000, "years": 5}}


async def try_example(visit: Visit) -> Response:
    kind = visit.text("kind")
    contents = await asyncio.to_thread(_example, kind)
    files = {name: UploadFile(io.BytesIO(content)) for name, content in contents.items()}
    dataset = await transfers.upload(visit.calls, files, f"Generated example ({kind})", kind)
    return go_to(f"/plan/{kind}_plan", dataset=transfers.reference(dataset))


async def example_spec(kind: str) -> RunSpec:
    """The options that suit the generated data."""
    options = _OWN_OPTIONS.get(kind) or await asyncio.to_thread(lambda: _modules(kind)[0].SPEC)
    return parse_spec({f"{kind}_plan": options})


async def example_files(visit: Visit) -> Response:
    kind = visit.path["kind"]
    return _archive(f"{kind}-example.zip", await asyncio.to_thread(_example, kind))


async def empty_tables(visit: Visit) -> Response:
    kind = visit.path["kind"]
    return _archive(f"{kind}-tables.zip", await asyncio.to_thread(_templates, kind))


def _modules(kind: str) -> Any:
    if kind not in EXAMPLES:
        raise NotFoundError(f"There is no example for {kind!r}.")
    return EXAMPLES[kind]


@cache
def _example(kind: str) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as scratch:
        _modules(kind)[0].write_example(Path(scratch))
        paths = sorted(path for path in Path(scratch).rglob("*") if path.is_file())
        return {path.relative_to(scratch).as_posix(): path.read_bytes() for path in paths}


def _templates(kind: str) -> dict[str, bytes]:
    tables = _modules(kind)[1]
    folders = {"": tables.REQUIRED, "optional/": tables.OPTIONAL}
    return {f"{folder}{table.name}.csv": table.template() for folder, some in folders.items() for table in some}


def _archive(name: str, files: Mapping[str, bytes]) -> Response:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, data in files.items():
            archive.writestr(path, data)
    return Response(content.getvalue(), headers=transfers.file_headers(name))
