"""`epiplan runs`."""

from pathlib import Path
from typing import Annotated

import typer

from epiplan.cli.app import Json, Server, group
from epiplan.cli.output import as_dict, print_json, print_table, say
from epiplan.cli.session import connect
from epiplan.cli.study import follow, print_run

runs = group("runs", "List, inspect, follow and cancel runs.")

RunId = Annotated[str, typer.Argument(metavar="RUN")]
OptionalOut = Annotated[Path | None, typer.Option(metavar="FOLDER", help="Also write the run's files here.")]


@runs.command("list")
def list_(
    limit: Annotated[int, typer.Option(min=1, help="How many to list.")] = 20,
    server: Server = None,
    json: Json = False,
) -> None:
    """List runs, newest first."""
    from epiplan.client import list_runs, run_row

    with connect(server) as client:
        found = list_runs(client, limit)
    if json:
        print_json([as_dict(run) for run in found])
    else:
        rows = [(*row, f"{created:%Y-%m-%d %H:%M:%S}") for *row, created in map(run_row, found)]
        print_table(["id", "study", "state", "created (UTC)"], rows)


@runs.command()
def show(run_id: RunId, out: OptionalOut = None, server: Server = None, json: Json = False) -> None:
    """Show a run's state and findings."""
    from epiplan.client import state_name

    with connect(server) as client:
        run = client.get(run_id)
        if out:
            client.download(run, out)
    if not json:
        say(f"Run {run.id} ({run.spec.WhichOneof('study')}): {state_name(run.status.state)}")
        if run.status.error.message:
            say(run.status.error.message)
    print_run(run, out, json)


@runs.command()
def watch(run_id: RunId, out: OptionalOut = None, server: Server = None, json: Json = False) -> None:
    """Follow a run to its end. Ctrl-C stops watching, not the run."""
    from epiplan.client import raise_for_run

    with connect(server) as client:
        run = follow(client, run_id)
        if out:
            client.download(run, out)
    print_run(run, out, json)
    raise_for_run(run)


@runs.command()
def cancel(run_id: RunId, server: Server = None, json: Json = False) -> None:
    """Stop a run."""
    from epiplan.client import state_name

    with connect(server) as client:
        run = client.cancel(run_id)
    if json:
        print_json(as_dict(run))
    else:
        say(f"Run {run.id}: {state_name(run.status.state)}")
