"""`epiplan runs`."""

from datetime import datetime
from json import dumps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from epiplan.cli.app import Json, Server, group
from epiplan.cli.following import conclude, download, follow, print_run
from epiplan.cli.listing import print_list, utc
from epiplan.cli.operator import Agency, HomeFolder, NatsUrl, on_store
from epiplan.cli.output import answer, as_dict, print_json, print_table, say
from epiplan.cli.session import connect
from epiplan.cli.study_command import Labels, parse_labels
from epiplan.cli.values import choices
from epiplan.errors import InvalidInputError

if TYPE_CHECKING:
    from epiplan.v1.run_pb2 import Run

runs = group("runs", "List, inspect, follow, cancel and delete runs.")

_STATES = ("queued", "running", "succeeded", "failed", "cancelled")

RunId = Annotated[str, typer.Argument(metavar="RUN")]
OptionalOut = Annotated[
    Path | None, typer.Option(metavar="FOLDER", file_okay=False, help="Also write the run's files here.")
]


@runs.command("list")
def list_(
    limit: Annotated[int, typer.Option(min=1, help="How many to list.")] = 20,
    state: Annotated[str | None, typer.Option(metavar="STATES", help=f"A comma list of {', '.join(_STATES)}.")] = None,
    study: Annotated[str, typer.Option(metavar="NAME", help="Only this study's, such as opioid_plan.")] = "",
    schedule: Annotated[str, typer.Option(metavar="NAME", help="Only this schedule's.")] = "",
    since: Annotated[datetime | None, typer.Option(help="Only those created from this time on, in UTC.")] = None,
    until: Annotated[datetime | None, typer.Option(help="Only those created before this time, in UTC.")] = None,
    label: Labels = None,
    agency: Agency = None,
    all_agencies: Annotated[
        bool, typer.Option("--all-agencies", help="For operators: list every agency's runs from the store itself.")
    ] = False,
    home: HomeFolder = None,
    nats: NatsUrl = None,
    server: Server = None,
    json: Json = False,
) -> None:
    """List runs, newest first."""
    from epiplan.client.calls import list_runs, run_row
    from epiplan.v1.coordinator_pb2 import ListRunsRequest

    request = ListRunsRequest(
        states=choices(state, _STATES, "STATE", "--state"),
        study=study.replace("-", "_"),
        schedule_id=schedule,
        created_after=since,
        created_before=until,
        labels=parse_labels(label),
    )
    header = ["id", "study", "state", "created (UTC)", "schedule"]

    def row(run: "Run") -> tuple[str, ...]:
        return (*run_row(run)[:3], utc(run.status.create_time), run.schedule_id)

    if not _as_operator(bool(agency or all_agencies), home, nats, server):
        with connect(server) as client:
            found = list_runs(client, limit, request)
        print_list(found, header, map(row, found), json)
        return
    from epiplan.runtime.store.run_index import list_for_operator

    owned = on_store(lambda bus: list_for_operator(bus, agency, request, limit), home, nats)
    if json:
        print_json([{"agency": owner} | as_dict(run) for owner, run in owned])
    else:
        print_table(["agency", *header, "reason"], [(owner, *row(run), _reason(run)) for owner, run in owned])


@runs.command()
def show(
    run_id: RunId,
    out: OptionalOut = None,
    agency: Agency = None,
    home: HomeFolder = None,
    nats: NatsUrl = None,
    server: Server = None,
    json: Json = False,
) -> None:
    """Show a run's state and findings."""
    from epiplan.wire.messages import state_name

    if _as_operator(bool(agency), home, nats, server):
        from epiplan.runtime.store.run_index import get_for_operator

        if out:
            raise InvalidInputError("--out needs the agency's key, in place of --agency.", field="--out")
        run = on_store(lambda bus: get_for_operator(bus, str(agency), run_id), home, nats)
    else:
        with connect(server) as client:
            run = client.get(run_id)
            if out:
                download(client, run, out)
    if not json:
        say(f"Run {run.id} ({run.spec.WhichOneof('study')}): {state_name(run.status.state)}")
        if run.spec.labels:
            say("Labels: " + ", ".join(f"{name}={value}" for name, value in sorted(run.spec.labels.items())))
        if run.status.error.message:
            say(run.status.error.message)
    print_run(run, out, json)


@runs.command()
def watch(run_id: RunId, out: OptionalOut = None, server: Server = None, json: Json = False) -> None:
    """Follow a run to its end. Ctrl-C stops watching, not the run."""
    with connect(server) as client:
        run = follow(client, run_id)
        if out:
            download(client, run, out)
    conclude(run, out, json)


@runs.command()
def events(
    schedule: Annotated[str, typer.Option(metavar="NAME", help="Only this schedule's runs.")] = "",
    since: Annotated[datetime | None, typer.Option(help="Start from this time, in UTC. Default: now.")] = None,
    server: Server = None,
    json: Json = False,
) -> None:
    """Print a line whenever a run changes state, until Ctrl-C."""
    from epiplan.v1.coordinator_pb2 import WatchRunEventsRequest
    from epiplan.v1.coordinator_pb2_grpc import CoordinatorServiceStub
    from epiplan.wire.messages import state_name

    request = WatchRunEventsRequest(start_time=since, schedule_id=schedule)
    with connect(server) as client:
        for event in CoordinatorServiceStub(client.channel).WatchRunEvents(request):
            fields = (utc(event.time), event.run.id, state_name(event.run.status.state), event.run.schedule_id)
            say(dumps(as_dict(event)) if json else "  ".join(fields).rstrip())


@runs.command()
def cancel(run_id: RunId, server: Server = None, json: Json = False) -> None:
    """Stop a run."""
    from epiplan.wire.messages import state_name

    with connect(server) as client:
        run = client.cancel(run_id)
    answer(run, f"Run {run.id}: {state_name(run.status.state)}", json)


@runs.command()
def delete(run_id: RunId, server: Server = None, json: Json = False) -> None:
    """Remove a run that has ended, with its results and files, for good."""
    with connect(server) as client:
        run = client.delete(run_id)
    answer(run, f"Run {run.id} is deleted.", json)


def _as_operator(asked: bool, home: Path | None, nats: str | None, server: str | None) -> bool:
    if asked and server:
        raise InvalidInputError(
            "A key reaches only its own agency. To read the store itself, leave out --server and EPIPLAN_SERVER.",
            field="--server",
        )
    if (home or nats) and not asked:
        raise InvalidInputError("--home and --nats are for operators: name the agency too.", field="--agency")
    return asked


def _reason(run: "Run") -> str:
    from epiplan.v1.common_pb2 import ErrorReason
    from epiplan.wire.messages import enum_name

    error = run.status.error
    return f"{enum_name(ErrorReason, error.reason)}: {' '.join(error.message.split())[:100]}" if error.reason else ""
