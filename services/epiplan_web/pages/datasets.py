"""The first page, uploads, and the datasets that they become."""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

from starlette.responses import Response

from epiplan.errors import EpiplanError, InvalidInputError, LimitExceededError, UnauthenticatedError
from epiplan.v1.dataset_pb2 import Dataset, DatasetKind
from epiplan.wire.messages import enum_name
from epiplan.wire.paging import LARGEST_PAGE
from epiplan_web import transfers
from epiplan_web.failures import status_of
from epiplan_web.forms.flags import in_page_terms
from epiplan_web.forms.studies import KIND_TITLES, STUDIES
from epiplan_web.forms.texts import pairs
from epiplan_web.pages.examples import EXAMPLES
from epiplan_web.pages.readiness import SOURCES, readiness
from epiplan_web.pages.runs import rows
from epiplan_web.pages.visit import PAGE_SIZE, Visit, go_to
from epiplan_web.transfers import reference

_RECENT_RUNS = 5


async def first_page(visit: Visit) -> Response:
    recent = await visit.calls.call("ListRuns", page_size=_RECENT_RUNS)
    return visit.page("first", runs=rows(recent.runs), **_upload_form({}))


async def upload(visit: Visit) -> Response:
    kind = visit.text("kind")
    # Only a dataset with a name is listed, and an unchosen name must not become a new version of another's data.
    name = visit.text("name") or f"Upload of {datetime.now(UTC):%Y-%m-%d %H:%M:%S} UTC"
    try:
        try:
            columns = pairs(visit.text("columns"))
        except InvalidInputError as error:
            raise InvalidInputError(str(error), field="columns") from None
        dataset = await transfers.upload(visit.calls, transfers.files_in(visit.form), name, kind, columns=columns)
    except (InvalidInputError, LimitExceededError) as error:
        return visit.page("upload", status_of(error), **_upload_form(visit.form, error))
    return go_to("/dataset", name=reference(dataset))


async def show(visit: Visit) -> Response:
    dataset = await visit.calls.call("GetDataset", dataset=visit.query.get("name", ""))
    kind, states, trouble = enum_name(DatasetKind, dataset.kind), None, ""
    try:
        # The check is a job, which a reader's key cannot start.
        states = await readiness(visit.calls, dataset) if visit.may_plan else None
    except UnauthenticatedError:
        raise
    except EpiplanError as error:
        trouble = str(error)
    return visit.page(
        "dataset",
        dataset=dataset,
        reference=reference(dataset),
        studies=[study for study in STUDIES.values() if study.kind == kind],
        states=states,
        trouble=trouble,
        warnings=_said_once(dataset, states.warnings if states else ()),
        sources=SOURCES.get(kind, ()),
        **_upload_form({"name": dataset.name, "kind": kind}),
    )


async def listing(visit: Visit) -> Response:
    """The API has no filter but the name, so its pages are read until one of ours is full."""
    word, kind = visit.query.get("q", "").strip().casefold(), transfers.KINDS.get(visit.query.get("kind", ""))
    found: list[Dataset] = []
    token, versions_of = visit.query.get("page", ""), visit.query.get("versions", "")
    async for page in visit.calls.pages("ListDatasets", token, page_size=PAGE_SIZE, name=versions_of):
        found += [one for one in page.datasets if word in one.name.casefold() and kind in (None, one.kind)]
        token = page.next_page_token
        if len(found) >= PAGE_SIZE:
            break
    shown = found if versions_of else _latest_first(found)
    return visit.page("datasets", datasets=[(one, reference(one)) for one in shown], next_token=token)


async def named(visit: Visit, kind: str) -> list[Dataset]:
    """The newest version under each name."""
    pages = visit.calls.pages("ListDatasets", page_size=LARGEST_PAGE)
    return _latest_first([one async for page in pages for one in page.datasets if one.kind == transfers.KINDS[kind]])


def _latest_first(datasets: list[Dataset]) -> list[Dataset]:
    return sorted(datasets, key=lambda one: -one.create_time.ToNanoseconds())


def _said_once(dataset: Dataset, of_states: Sequence[str]) -> list[str]:
    """A state's warnings repeat those about the files, after its code."""
    return [*dataset.warnings, *(text for text in of_states if not text.endswith(tuple(dataset.warnings)))]


def _upload_form(given: Any, error: EpiplanError | None = None) -> dict[str, Any]:
    values = {name: str(given.get(name, "")) for name in ("name", "kind", "columns")}
    if values["kind"] not in KIND_TITLES:
        values["kind"] = next(iter(KIND_TITLES))
    field = error.field.rpartition(".")[2].partition("[")[0] if error else ""
    errors = {field if field in values else "files": in_page_terms(str(error))} if error else {}
    return {"upload": values, "errors": errors, "examples": [kind for kind in KIND_TITLES if kind in EXAMPLES]}
