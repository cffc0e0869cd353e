"""The `epiplan` command."""

import gc
import os
import signal
import sys
from typing import TYPE_CHECKING

from epiplan.cli.output import note, print_json
from epiplan.errors import EpiplanError, InvalidInputError

if TYPE_CHECKING:
    import typer

_INTERRUPTED = 130


def load_commands() -> "typer.Typer":
    from epiplan.cli.app import app
    from epiplan.cli.commands import (  # noqa: F401 (each adds its commands to the app)
        backup,
        cluster,
        compare,
        data,
        demo,
        evaluate,
        fetch,
        forecast,
        keys,
        models,
        opioid,
        overdose,
        runs,
        schedule,
        serve,
        vaccine,
        ventilator,
        version,
    )
    from epiplan.cli.study_command import mark_study_commands

    mark_study_commands(app)
    return app


def main() -> None:
    os.environ.setdefault("GRPC_VERBOSITY", "NONE")
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, signal.default_int_handler)
    try:
        load_commands()(prog_name="epiplan")
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except EpiplanError as error:
        _fail(error)
    except OSError as error:
        _fail(InvalidInputError(f"{error.filename}: {error.strerror}" if error.filename else str(error)))
    finally:
        # Otherwise leaving would collect every loaded library, for a tenth of a second.
        gc.freeze()


def _fail(error: EpiplanError) -> None:
    """A script gets the error where it would find a failed run's."""
    if "--json" in sys.argv:
        reported = {"reason": f"ERROR_REASON_{error.reason}", "message": str(error), "field": error.field}
        print_json({"status": {"state": "STATE_FAILED", "error": reported}})
    note(f"error: {error}")
    sys.exit(2 if error.field.startswith("--") else 1)
