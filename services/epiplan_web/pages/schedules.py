"""Schedules: the list, and making, editing and pausing one."""

import secrets
from collections.abc import Awaitable, Callable

from starlette.responses import Response

from epiplan.errors import NotFoundError
from epiplan.v1.schedule_pb2 import ScheduleSpec
from epiplan.wire.paging import LARGEST_PAGE
from epiplan_web.forms.inputs import Input
from epiplan_web.forms.spec import SpecForm
from epiplan_web.forms.studies import study_named
from epiplan_web.forms.summary import summary
from epiplan_web.forms.texts import Reading, to_texts
from epiplan_web.pages.planning import dataset_input, first_form
from epiplan_web.pages.visit import PAGE_SIZE, Visit, go_to

_TIMES = {
    "0 6 1 * *": "On the 1st of each month, at 6:00",
    "0 6 15 * *": "On the 15th of each month, at 6:00",
    "0 6 * * MON": "Every Monday at 6:00",
    "0 6 * * *": "Every day at 6:00",
    "0 6 1 1,4,7,10 *": "At the start of each quarter, at 6:00",
}
_TIMING = ("cron", "time_zone", "catch_up_seconds")
_ZONES = ("New_York", "Chicago", "Denver", "Phoenix", "Los_Angeles", "Anchorage", "Puerto_Rico")
_ACTIONS = {"pause": "PauseSchedule", "resume": "ResumeSchedule", "run": "TriggerSchedule", "delete": "DeleteSchedule"}


async def listing(visit: Visit) -> Response:
    """An agency has few enough schedules to filter here."""
    word, status, after = (visit.query.get(name, "").strip() for name in ("q", "status", "page"))
    found = []
    async for page in visit.calls.pages("ListSchedules", after, page_size=LARGEST_PAGE):
        found += [
            one
            for one in page.schedules
            if word.lower() in one.id.lower() and status in ("", "paused" if one.paused else "active")
        ]
        if len(found) > PAGE_SIZE:
            break
    shown = [(one, _TIMES.get(one.spec.cron, one.spec.cron), summary(one.spec.run)) for one in found[:PAGE_SIZE]]
    next_token = found[PAGE_SIZE - 1].id if len(found) > PAGE_SIZE else ""
    return visit.page("schedules", schedules=shown, next_token=next_token, request=secrets.token_hex())


async def new(visit: Visit) -> Response:
    filled = await first_form(visit, study_named(visit.path["study"]), by_name=True)
    filled.refusal = None
    filled.texts["when"] = next(iter(_TIMES))
    return await _show(visit, filled)


async def create(visit: Visit) -> Response:
    filled = await SpecForm.posted(study_named(visit.path["study"]), visit.form)
    return await _save(visit, filled, lambda spec: visit.calls.call("CreateSchedule", id=visit.text("id"), spec=spec))


async def edit(visit: Visit) -> Response:
    schedule = await visit.calls.call("GetSchedule", id=visit.path["id"])
    spec = schedule.spec
    filled = SpecForm.of(study_named(spec.run.WhichOneof("study")), spec.run)
    filled.texts |= {name: text for name, text in to_texts(spec).items() if name in _TIMING}
    filled.texts["conflict_token"] = schedule.conflict_token
    if spec.cron in _TIMES:
        filled.texts["when"] = filled.texts.pop("cron")
    return await _show(visit, filled)


async def update(visit: Visit) -> Response:
    filled = await SpecForm.posted(study_named(visit.text("study")), visit.form)
    named = {"id": visit.path["id"], "conflict_token": visit.text("conflict_token")}
    return await _save(visit, filled, lambda spec: visit.calls.call("UpdateSchedule", spec=spec, **named))


async def act(visit: Visit) -> Response:
    action, name = visit.path["action"], visit.path["id"]
    if action not in _ACTIONS:
        raise NotFoundError("There is no page at this address.")
    if action == "run":
        run = await visit.calls.call(_ACTIONS[action], id=name, request_id=f"{visit.text('request')}{name}"[:200])
        return go_to(f"/runs/{run.id}")
    await visit.calls.call(_ACTIONS[action], id=name)
    return go_to("/schedules")


async def _save(visit: Visit, filled: SpecForm, store: Callable[[ScheduleSpec], Awaitable[object]]) -> Response:
    spec = ScheduleSpec(run=filled.read())
    timing = Reading({name: filled.texts[name] for name in _TIMING if name in filled.texts})
    timing.fill(spec)
    filled.errors |= timing.errors
    if spec.cron and "when" in filled.texts:
        filled.errors["cron"] = "Choose “Another time” above to use this, or leave it empty."
    spec.cron = spec.cron or filled.texts.get("when", "")
    if await filled.submit(lambda: store(spec)):
        return go_to("/schedules")
    return await _show(visit, filled)


async def _show(visit: Visit, filled: SpecForm) -> Response:
    name = visit.path.get("id", "")
    zones = dict.fromkeys([*(f"America/{city}" for city in _ZONES), "Pacific/Honolulu", filled.texts.get("time_zone")])
    timing = [
        *([] if name else [Input("id", "Name", hint="Letters, digits, hyphens and underscores, with no spaces.")]),
        Input("when", "When", "select", choices=[(*one, "") for one in _TIMES.items()], blank="Another time"),
        Input("cron", "Another time", hint="Minute, hour, day, month and weekday: “30 7 * * FRI” is Fridays at 7:30."),
        Input(
            "time_zone", "Time zone", "select", choices=[(z, z.replace("_", " "), "") for z in zones if z], blank="UTC"
        ),
        await dataset_input(visit, filled, by_name=True),
    ]
    late = Input("catch_up_seconds", "Latest start", hint="Seconds after which a late run is dropped. Default: never.")
    return visit.page(
        "schedule",
        filled.status,
        study=filled.study,
        name=name,
        layout=filled.layout(timing, [late]),
        hidden={"study": filled.study.name, "conflict_token": filled.texts.get("conflict_token", "")},
    )
