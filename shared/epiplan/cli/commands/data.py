"""`epiplan data`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from epiplan.cli.app import Json, Server, Study, group
from epiplan.cli.columns import Columns, parse_columns
from epiplan.cli.listing import print_list
from epiplan.cli.output import answer, as_dict, note, print_json, say, warn
from epiplan.cli.session import connect
from epiplan.cli.studies import STUDIES
from epiplan.errors import InvalidInputError
from epiplan.tabular.tables import EXAMPLE_NOTICE
from epiplan.text.notes import first_few
from epiplan.text.repeats import condensed

data = group("data", "Inspect, store, export and fetch input data.")


class Kind(StrEnum):
    OVERDOSE = "overdose"
    OPIOID = "opioid"
    VACCINE = "vaccine"
    VENTILATOR = "ventilator"
    OBSERVATIONS = "observations"


Paths = Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files or folders.")]
KindOption = Annotated[Kind, typer.Option(help="The study that the files are for; give overdose for `plan overdose`.")]
Folder = Annotated[Path, typer.Option("--out", metavar="FOLDER", file_okay=False, help="Where to write the files.")]

_MOST_WARNINGS = 12
_OTHER_KIND = (
    "These files were stored for the opioid facilities study. For an overdose plan, add them with --kind overdose."
)


@data.command()
def show(
    paths: Paths, kind: KindOption = Kind.OPIOID, column: Columns = None, server: Server = None, json: Json = False
) -> None:
    """Print a file as epiplan understands it, as CSV. Nothing is stored."""
    from epiplan.cli import datasets
    from epiplan.wire.uploads import gather

    files, columns = gather(paths), parse_columns(column)
    with connect(server) as client:
        summary, tables = datasets.preview(client, files, kind, columns)
    if json:
        print_json(as_dict(summary) | {"tables": {name: datasets.records(text) for name, text in tables.items()}})
        return
    for source in summary.sources:
        note(f"{source.name}: {source.layout}")
    warn([*summary.warnings, *([EXAMPLE_NOTICE] * summary.example)])
    if len(tables) > 1:
        note(f"A blank line separates these tables: {', '.join(tables)}")
    if tables:
        say("\n".join(tables.values()).removesuffix("\n"))


@data.command()
def add(
    name: Annotated[str, typer.Argument(help="Plans can then use --dataset NAME.")],
    paths: Paths,
    kind: KindOption = Kind.OPIOID,
    column: Columns = None,
    allow_faults: Annotated[
        bool, typer.Option("--allow-faults", help="Store it even if faulty rows will stop some states.")
    ] = False,
    server: Server = None,
    json: Json = False,
) -> None:
    """Store files as the newest version of a named dataset. It holds these files alone, not earlier versions'."""
    from epiplan.cli import datasets
    from epiplan.wire.uploads import gather

    if not name.strip():
        raise InvalidInputError("A dataset's name must not be empty.", field="name")
    files, columns = gather(paths), parse_columns(column)
    with connect(server) as client:
        dataset = datasets.add(client, files, kind, name, strict=not allow_faults, columns=columns)
        tables, _, errors = datasets.export(client, dataset.id, [], None) if kind is Kind.OPIOID else ({}, [], {})
    if json:
        print_json(as_dict(dataset) | {"errors": errors})
        return
    say(f"Stored {dataset.name}@{dataset.version}")
    for line in datasets.summarise_sources(dataset):
        say(f"  {line}")
    states = {row["state"] for row in datasets.records(tables.get("counties.csv", b"").decode())}
    if ready := sorted(states - set(errors)):
        say(f"Ready to plan: {', '.join(ready)}")
    warnings = first_few(dataset.warnings, _MOST_WARNINGS, where=", which `epiplan data export` gives")
    warn([*warnings, *dataset.faults, *([EXAMPLE_NOTICE] * dataset.example)])
    if errors:
        first, *others = errors
        more = f"{', '.join(others)} cannot be planned yet either; `epiplan data export` says why."
        warn([errors[first], *([more] if others else []), *([] if ready else [_OTHER_KIND])])


@data.command("list")
def list_(
    name: Annotated[str, typer.Argument(help="List every version under this name.")] = "",
    server: Server = None,
    json: Json = False,
) -> None:
    """List the stored datasets."""
    from epiplan.cli import datasets

    with connect(server) as client:
        found = datasets.listed(client, name)
    print_list(found, ["name", "version", "kind", "added (UTC)", "id"], map(datasets.row, found), json)


@data.command()
def delete(
    dataset: Annotated[str, typer.Argument(metavar="NAME[@VERSION]", help="Or an id. NAME alone means every version.")],
    server: Server = None,
    json: Json = False,
) -> None:
    """Remove a stored dataset for good. Runs that used it keep their results."""
    with connect(server) as client:
        deleted = client.delete_dataset(dataset)
    answer(deleted, f"Dataset {dataset} is deleted.", json)


@data.command()
def export(
    dataset: Annotated[str, typer.Argument(metavar="NAME[@VERSION]")],
    out: Folder = Path("export"),
    state: Annotated[str, typer.Option(metavar="CODES", help="One postal code, a comma list or all.")] = "all",
    start_year: Annotated[int | None, typer.Option(help="Choose values as a plan from this year would.")] = None,
    server: Server = None,
    json: Json = False,
) -> None:
    """Write a dataset's joined tables as CSV with each value's source, and list what a plan still lacks."""
    from epiplan.cli import datasets

    states = [] if state.lower() == "all" else state.split(",")
    with connect(server) as client:
        files, warnings, errors = datasets.export(client, dataset, states, start_year)
    written = datasets.write_new(out, files)
    if json:
        print_json({"files": list(map(str, written)), "warnings": warnings, "errors": errors})
        return
    warn([*condensed(warnings), *errors.values()])
    say("\n".join(map(str, written)))


@data.command()
def template(
    kind: Annotated[Study, typer.Option(help="The study that the files are for.")] = Study.OPIOID,
    out: Folder = Path("template"),
    json: Json = False,
) -> None:
    """Write a study's empty tables, with a note on each column. Those in optional/ may stay empty."""
    from epiplan.cli import datasets

    _, tables = STUDIES[kind]
    written: list[str] = []
    for folder, some in ((out, tables.REQUIRED), (out / "optional", tables.OPTIONAL)):
        if files := {f"{table.name}.csv": table.template() for table in some}:
            written += map(str, datasets.write_new(folder, files))
    answer({"files": written}, "\n".join(written), json)
