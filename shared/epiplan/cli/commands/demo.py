"""`epiplan demo`."""

import shutil
import tempfile
from pathlib import Path
from typing import Annotated

import typer

from epiplan.cli.app import DEFAULT_OUT, Json, Out, Server, Study, app
from epiplan.cli.output import note
from epiplan.cli.studies import STUDIES
from epiplan.cli.study import run_study


@app.command()
def demo(
    study: Annotated[Study | None, typer.Argument(help="Start with overdose. Default: opioid.")] = None,
    out: Out = DEFAULT_OUT,
    server: Server = None,
    json: Json = False,
) -> None:
    """Plan a generated example, and leave its input files in OUT/example/STUDY to learn from."""
    if study is None:
        note("This example places treatment facilities. To spend a whole budget, try `epiplan demo overdose`.")
        study = Study.OPIOID
    example, _ = STUDIES[study]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, study)
        folder.mkdir()
        example.write_example(folder)
        shutil.copytree(folder, out / "example" / study, dirs_exist_ok=True)
        run_study({f"{study}_plan": example.SPEC}, data=[folder], kind=study, out=out, server=server, json=json)
