"""`epiplan evaluate`, for a draft of overdose spending or an allocation of opioid facilities."""

import contextlib
import re
import zipfile
from collections.abc import Mapping
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from epiplan.cli.app import DEFAULT_OUT, Data, DatasetName, Json, Out, Server, SpecFile, app
from epiplan.cli.opioid_flags import CatchmentMiles, PatientCost
from epiplan.cli.overdose_flags import plan_fields
from epiplan.cli.shared_flags import with_flags
from epiplan.cli.spec_files import read_toml
from epiplan.cli.study import run_study
from epiplan.errors import InvalidInputError

_PEEK_BYTES = 200_000


class Evaluated(StrEnum):
    OVERDOSE = "overdose"
    OPIOID = "opioid"


@app.command()
@with_flags(plan_fields)
def evaluate(
    allocation: Annotated[
        Path | None,
        typer.Argument(
            help="A table of fips, intervention and dollars, or of fips and new_facilities; or in the data."
        ),
    ] = None,
    *,
    data: Data = None,
    dataset: DatasetName = None,
    study: Annotated[
        Evaluated | None, typer.Option(help="Default: overdose if the table has a column intervention.")
    ] = None,
    places_per_facility: Annotated[
        float | None, typer.Option(help="Where a table of facilities gives none. Default: today's patients for each.")
    ] = None,
    patient_cost: PatientCost = None,
    catchment_miles: CatchmentMiles = None,
    fields: dict[str, Any],
    spec: SpecFile = None,
    out: Out = DEFAULT_OUT,
    server: Server = None,
    json: Json = False,
) -> None:
    """Score your own draft of overdose spending beside the plan, or your allocation of facilities for fairness."""
    if allocation and not data:
        raise InvalidInputError("Give the counties with --data as well.", field="--data")
    place = {name: fields[name] for name in ("states", "start_year")}
    facilities = {
        "places_per_facility": places_per_facility,
        "patient_cost": patient_cost,
        "catchment_miles": catchment_miles,
    }
    has_overdose_flags = _is_given({name: value for name, value in fields.items() if name not in place})
    if study is None:
        is_draft = _is_draft(allocation) if allocation else has_overdose_flags
        study = (
            Evaluated.OVERDOSE if is_draft or (spec and "overdose_evaluation" in read_toml(spec)) else Evaluated.OPIOID
        )
    if _is_given(facilities) if study is Evaluated.OVERDOSE else has_overdose_flags:
        raise InvalidInputError(f"Some of these flags do not apply to an {study} table. See --study.", field="--study")
    given = {"plan": fields} if study is Evaluated.OVERDOSE else place | facilities
    files = [*(data or ()), *([allocation] if allocation else ())]
    run = {"dataset": dataset, f"{study}_evaluation": given}
    run_study(run, data=files, kind=study.value, out=out, server=server, json=json, spec_file=spec)


def _is_given(value: Any) -> bool:
    return any(map(_is_given, value.values())) if isinstance(value, Mapping) else value is not None


def _is_draft(path: Path) -> bool:
    """Only chooses the study; the server reads the table, and says what is wrong with it."""
    start = b""
    with contextlib.suppress(OSError, zipfile.BadZipFile):
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as book:
                names = [name for name in book.namelist() if re.search("sharedStrings|sheet1|content", name)]
                start = b"".join(book.open(name).read(_PEEK_BYTES) for name in names[:4])
        else:
            with path.open("rb") as file:
                start = file.read(_PEEK_BYTES)
    text = start.replace(b"\0", b"").lower()
    return b"intervention" in text and not re.search(rb"new.?facilities", text)
