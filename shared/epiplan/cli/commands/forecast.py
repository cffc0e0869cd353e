"""`epiplan forecast opioid` and `epiplan backtest opioid`."""

import re
from typing import Annotated, Any

import typer

from epiplan.cli.app import DEFAULT_OUT, Assignments, Data, DatasetName, Json, Out, Server, SpecFile, backtest, forecast
from epiplan.cli.opioid_flags import FitMethod, StartYear, States
from epiplan.cli.study import run_study
from epiplan.cli.values import assignments, enum_value, number, words
from epiplan.errors import InvalidInputError

_CHANGE = re.compile(r"(?P<rate>\w+)\s*(?P<sign>[*=])(?P<amount>[^@]+)(?:@\s*(?P<year>\d{4}))?")
_YEARS = re.compile(r"(\d{4})(?:\s*:\s*(\d{4}))?")


@forecast.command("opioid")
def forecast_opioid(
    data: Data = None,
    dataset: DatasetName = None,
    state: States = None,
    start_year: StartYear = None,
    horizon: Annotated[
        int | None,
        typer.Option(
            metavar="YEARS", help="How far to look ahead; with monthly counts, from the year in progress. Default: 3."
        ),
    ] = None,
    scenario: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME:CHANGES",
            help="A what-if, such as 'outreach: mu*0.8@2026, zeta=0.3', in which mu falls by a fifth from 2026 "
            "and zeta is 0.3 throughout; may be repeated.",
        ),
    ] = None,
    fit: Annotated[FitMethod | None, typer.Option(help="Default: adaptive.")] = None,
    held: Assignments = None,
    spec: SpecFile = None,
    out: Out = DEFAULT_OUT,
    server: Server = None,
    json: Json = False,
) -> None:
    """Forecast overdose deaths, from monthly counts if there are any, and the people with opioid use disorder."""
    study = {
        "states": words(state),
        "start_year": start_year,
        "horizon_years": horizon,
        "fit_method": enum_value("OPIOID_FIT_METHOD", fit),
        "fixed_rates": assignments(held),
        "scenarios": [parse_scenario(text) for text in scenario] if scenario else None,
    }
    fields = {"dataset": dataset, "opioid_forecast": study}
    run_study(fields, data=data, kind="opioid", out=out, server=server, json=json, spec_file=spec)


@backtest.command("opioid")
def backtest_opioid(
    data: Data = None,
    dataset: DatasetName = None,
    state: States = None,
    origins: Annotated[
        str | None,
        typer.Option(
            metavar="FIRST:LAST",
            help="The last years seen, as a range or a comma list. Default: from the seventh; for monthly counts, "
            "each older edition of CDC's file, or else each quarter.",
        ),
    ] = None,
    horizon: Annotated[int | None, typer.Option(metavar="YEARS", help="How far to look ahead. Default: 2.")] = None,
    spec: SpecFile = None,
    out: Out = DEFAULT_OUT,
    server: Server = None,
    json: Json = False,
) -> None:
    """Forecast deaths from past years or past editions of CDC's file, and score that beside the latest count."""
    years = None if origins is None else parse_origins(origins)
    study = {"states": words(state), "origins": years, "horizon_years": horizon}
    fields = {"dataset": dataset, "opioid_backtest": study}
    run_study(fields, data=data, kind="opioid", out=out, server=server, json=json, spec_file=spec)


def parse_scenario(text: str) -> dict[str, Any]:
    """A scenario without a name is called by its changes."""
    name, _, listed = text.rpartition(":")
    changes = []
    for word in listed.split(","):
        if not (found := _CHANGE.fullmatch(word.strip())):
            raise InvalidInputError(
                f"--scenario takes changes as RATE*FACTOR or RATE=VALUE, then @YEAR if it starts later; not {word!r}.",
                field="--scenario",
            )
        amount = {"factor" if found["sign"] == "*" else "value": number(found["amount"], "--scenario")}
        changes.append(
            {"rate": found["rate"], **amount, **({"from_year": int(found["year"])} if found["year"] else {})}
        )
    return {"name": name.strip() or listed.strip(), "changes": changes}


def parse_origins(text: str) -> list[int]:
    years: list[int] = []
    for word in text.split(","):
        found = _YEARS.fullmatch(word.strip())
        span = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
        if not span:
            raise InvalidInputError(f"--origins takes years such as 2005:2017, not {word!r}.", field="--origins")
        years += span
    return years
