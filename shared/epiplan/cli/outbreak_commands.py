"""The forecast command of the vaccine and ventilator studies, and the flags that their backtests share."""

from datetime import date
from enum import StrEnum
from typing import Annotated

import typer

from epiplan.cli.app import DEFAULT_OUT, Data, DatasetName, Json, Out, Server, SpecFile, forecast
from epiplan.cli.study import run_study
from epiplan.cli.values import enum_value, words
from epiplan.errors import InvalidInputError

_EVERY_DAYS = 14


class Outcome(StrEnum):
    DEATHS = "deaths"
    ADMISSIONS = "admissions"


Target = Annotated[Outcome | None, typer.Option(help="Default: deaths, or hospital admissions where deaths are few.")]
Weeks = Annotated[
    int | None, typer.Option("--horizon", "--weeks", metavar="WEEKS", help="How far to look ahead. Default: 8.")
]
Origins = Annotated[
    str | None,
    typer.Option(
        metavar="FIRST:LAST[:DAYS]",
        help="The last days seen: a comma list of dates, or of ranges with a step of 14 days or DAYS. "
        "Default: the latest 26, a fortnight apart.",
    ),
]


def add_forecast_command(kind: str, summary: str, start_help: str) -> None:
    @forecast.command(kind, help=summary)
    def command(
        data: Data = None,
        dataset: DatasetName = None,
        start_date: Annotated[str | None, typer.Option(metavar="YYYY-MM-DD", help=start_help)] = None,
        weeks: Weeks = None,
        target: Target = None,
        spec: SpecFile = None,
        out: Out = DEFAULT_OUT,
        server: Server = None,
        json: Json = False,
    ) -> None:
        study = {"start_date": start_date, "weeks": weeks, "target": enum_value("OUTBREAK_TARGET", target)}
        run = {"dataset": dataset, f"{kind}_forecast": study}
        run_study(run, data=data, kind=kind, out=out, server=server, json=json, spec_file=spec)


def parse_days(text: str | None) -> list[str] | None:
    if text is None:
        return None
    days = []
    for word in words(text) or [""]:
        parts = [part.strip() for part in word.split(":")]
        try:
            first, last = (date.fromisoformat(part).toordinal() for part in (parts[0], parts[:2][-1]))
            (step,) = map(int, parts[2:] or [str(_EVERY_DAYS)])
            span = range(first, last + 1, max(step, 0))
        except ValueError:
            span = range(0)
        if not span:
            message = f"--origins takes days such as 2020-07-12:2020-11-01, not {word!r}."
            raise InvalidInputError(message, field="--origins")
        days += [str(date.fromordinal(day)) for day in span]
    return days
