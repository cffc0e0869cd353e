"""`epiplan --version`."""

from importlib import import_module
from typing import Annotated

import typer

from epiplan.cli.app import app
from epiplan.cli.output import say


def _print_version(wanted: bool) -> None:
    if wanted:
        say(f"epiplan {import_module('importlib.metadata').version('epiplan')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None: ...
