"""The `epiplan` command."""

import os
import pkgutil
import signal
import sys
from importlib import import_module
from typing import Annotated

import typer

from epiplan.cli import commands
from epiplan.cli.app import app
from epiplan.cli.output import note, say
from epiplan.errors import EpiplanError


def _print_version(wanted: bool) -> None:
    if wanted:
        say(f"epiplan {import_module('importlib.metadata').version('epiplan')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None: ...


def load_commands() -> typer.Typer:
    for module in pkgutil.iter_modules(commands.__path__):
        import_module(f"{commands.__name__}.{module.name}")
    return app


def main() -> None:
    os.environ.setdefault("GRPC_VERBOSITY", "NONE")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        load_commands()(prog_name="epiplan")
    except EpiplanError as error:
        note(f"error: {error}")
        sys.exit(1)
    except OSError as error:
        note(f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}")
        sys.exit(1)
