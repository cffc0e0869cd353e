"""Choosing a study, and its form."""

import contextlib
import secrets
from collections.abc import Sequence

from starlette.responses import Response

from epiplan.errors import NotFoundError, UnavailableError
from epiplan.v1.dataset_pb2 import Dataset
from epiplan.v1.run_pb2 import RunSpec
from epiplan.wire.messages import digest, error_from
from epiplan_web.forms.inputs import Input
from epiplan_web.forms.spec import SpecForm
from epiplan_web.forms.studies import Study, study_named
from epiplan_web.pages import datasets
from epiplan_web.pages.examples import EXAMPLES, example_spec
from epiplan_web.pages.visit import Visit, go_to
from epiplan_web.transfers import reference


async def choose(visit: Visit) -> Response:
    return visit.page("studies", scheduling="schedule" in visit.query)


async def form(visit: Visit) -> Response:
    study = study_named(visit.path["study"])
    return await _show(visit, await first_form(visit, study, by_name=False))


async def start(visit: Visit) -> Response:
    filled = await SpecForm.posted(study_named(visit.path["study"]), visit.form)
    spec = filled.read()
    # A second click starts no second run, but going back to change a value does.
    request_id = digest(visit.text("request") or secrets.token_hex(), spec)
    if run := await filled.submit(lambda: visit.calls.call("CreateRun", spec=spec, request_id=request_id)):
        return go_to(f"/runs/{run.id}", earlier=visit.text("earlier"))
    return await _show(visit, filled)


async def first_form(visit: Visit, study: Study, by_name: bool) -> SpecForm:
    """Filled in from the run that the address names, or else for its dataset, or else for the latest."""
    known, refusal = await datasets.named(visit, study.kind), None
    if earlier := visit.query.get("run", ""):
        run = await visit.calls.call("GetRun", id=earlier)
        if run.spec.WhichOneof("study") != study.name:
            raise NotFoundError(f"Run {earlier} is of another study.")
        spec = run.spec
        if by_name:
            # A schedule chooses for itself which run to update.
            spec.ClearField("previous_run_id")
        if same := [one for one in known if one.id == spec.dataset]:
            spec.dataset = same[0].name if by_name else reference(same[0])
        if run.status.HasField("error"):
            refusal = error_from(run.status.error)
    else:
        wanted = visit.query.get("dataset")
        chosen = await visit.calls.call("GetDataset", dataset=wanted) if wanted else next(iter(known), None)
        suits = chosen and chosen.example and study.name == f"{study.kind}_plan" and study.kind in EXAMPLES
        spec = await example_spec(study.kind) if suits else RunSpec()
        if chosen and (wanted or study.kind != "observations"):
            spec.dataset = (by_name and chosen.name) or reference(chosen)
    filled = SpecForm.of(study, spec)
    filled.refusal = refusal
    filled.texts["earlier"] = earlier
    if state := visit.query.get("state"):
        filled.texts[f"{study.name}.states"] = state
    return filled


async def dataset_input(visit: Visit, filled: SpecForm, by_name: bool) -> Input:
    """`by_name` leaves the version open, so that a schedule takes the newest."""
    known: Sequence[Dataset] = []
    # What was typed is shown again even if the gateway has just gone.
    with contextlib.suppress(UnavailableError):
        known = await datasets.named(visit, filled.study.kind)
    choices = dict(_choice(one, by_name) for one in known)
    if (current := filled.texts.get("dataset")) and current not in choices:
        choices[current] = current if "@" in current else f"The same data as before ({current[:8]})"
    hint = "Each run takes the newest version under this name." if by_name else ""
    if filled.study.kind == "observations":
        hint = f"Optional: observations to fit the model to, which you add on the first page. {hint}".strip()
    elif not choices:
        hint = "There is no data of this kind yet. Add it on the first page."
    return Input("dataset", "Data", "select", hint, choices=[(*one, "") for one in choices.items()], blank="None")


def _choice(dataset: Dataset, by_name: bool) -> tuple[str, str]:
    version = f", version {dataset.version}" if dataset.version > 1 and not by_name else ""
    example = " (generated example)" if dataset.example and "example" not in dataset.name else ""
    return dataset.name if by_name else reference(dataset), dataset.name + version + example


async def _show(visit: Visit, filled: SpecForm) -> Response:
    return visit.page(
        "plan",
        filled.status if visit.request.method == "POST" else 200,
        study=filled.study,
        layout=filled.layout([await dataset_input(visit, filled, by_name=False)]),
        hidden={
            "request": filled.texts.get("request") or secrets.token_hex(),
            "earlier": filled.texts.get("earlier", ""),
        },
    )
