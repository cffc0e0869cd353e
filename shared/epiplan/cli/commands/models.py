"""`epiplan fit`, `epiplan explore` and `epiplan plan model`."""

import contextlib
import datetime
import re
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

from epiplan.cli.app import DEFAULT_OUT, Assignments, Data, DatasetName, Json, Out, Server, SpecFile, app, plan
from epiplan.cli.model_files import named_model
from epiplan.cli.output import as_dict
from epiplan.cli.spec_files import build_spec
from epiplan.cli.study import run_study
from epiplan.cli.values import assignments, enum_value, number
from epiplan.errors import InvalidInputError

if TYPE_CHECKING:
    from epiplan.models.calendar import Calendar


class LikelihoodName(StrEnum):
    LEAST_SQUARES = "least-squares"
    POISSON = "poisson"
    NEGATIVE_BINOMIAL = "negative-binomial"


ModelName = Annotated[
    str, typer.Argument(metavar="MODEL", help="A model's TOML file, or a built-in model: mat or mat-budget.")
]
Likelihood = Annotated[
    LikelihoodName | None, typer.Option(help="How observations scatter around the model. Default: least-squares.")
]
Scenarios = Annotated[
    list[str] | None,
    typer.Option(
        "--scenario",
        metavar="NAME:CHANGES",
        help="A what-if, such as 'masks: beta*0.7@60, gamma=0.3', in which beta falls by 30% from time 60 and gamma "
        "is 0.3 throughout; may be repeated.",
    ),
]
Until = Annotated[float | None, typer.Option(metavar="TIME", help="Where the trajectory ends. Default: end_time.")]
Step = Annotated[float | None, typer.Option(metavar="TIME", help="The time between the trajectory's rows.")]

_RANGE = "NAME=START:END"
_CHANGE = re.compile(r"(?P<name>\w+(?:\[[^\]]*\])?)\s*(?P<sign>[*=])(?P<amount>[^@]+)(?:@(?P<start>.+))?")


@app.command()
def fit(
    model: ModelName,
    data: Data = None,
    dataset: DatasetName = None,
    held: Assignments = None,
    until: Until = None,
    step: Step = None,
    likelihood: Likelihood = None,
    scenario: Scenarios = None,
    backtest: Annotated[
        bool, typer.Option("--backtest", help='Score forecasts of the past against "no change".')
    ] = False,
    origins: Annotated[
        int | None, typer.Option(help="How many past times the backtest starts from. Default: 5.")
    ] = None,
    horizon: Annotated[
        int | None, typer.Option(help="How many observed times ahead the backtest forecasts. Default: 3.")
    ] = None,
    spec: SpecFile = None,
    out: Out = DEFAULT_OUT,
    server: Server = None,
    json: Json = False,
) -> None:
    """Fit your own model to observations, and forecast with it."""
    analysis = _analysis(model, held, until, step, likelihood, scenario)
    if backtest or origins is not None or horizon is not None:
        analysis["backtest"] = {"origins": origins, "horizon": horizon}
    fields = {"dataset": dataset, "model_analysis": analysis}
    if not (data or build_spec(fields, spec).dataset):
        raise InvalidInputError("A fit needs observations: give --data or --dataset.", field="--data")
    run_study(fields, data=data, kind="observations", out=out, server=server, json=json, spec_file=spec)


@app.command()
def explore(
    model: ModelName,
    data: Data = None,
    dataset: DatasetName = None,
    held: Assignments = None,
    until: Until = None,
    step: Step = None,
    likelihood: Likelihood = None,
    scenario: Scenarios = None,
    sweep: Annotated[list[str] | None, typer.Option(metavar=_RANGE, help="Sweep a parameter; may be repeated.")] = None,
    sobol: Annotated[str | None, typer.Option(metavar="OUTPUT", help="Compute this output's Sobol indices.")] = None,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar=_RANGE, help="A range for the Sobol indices; may be repeated. Default: the bounds."),
    ] = None,
    log: Annotated[bool | None, typer.Option(help="Take the Sobol indices of the output's logarithm.")] = None,
    samples: Annotated[int | None, typer.Option(help="Sobol base samples, a power of 2.")] = None,
    seed: Annotated[int | None, typer.Option(min=0, help="Of the Sobol samples. Default: 1.")] = None,
    at: Annotated[
        float | None, typer.Option(metavar="TIME", help="Read sweeps and Sobol outputs then, not at equilibrium.")
    ] = None,
    spec: SpecFile = None,
    out: Out = DEFAULT_OUT,
    server: Server = None,
    json: Json = False,
) -> None:
    """Simulate a model and find its equilibrium and sensitivities. With data, fit it first."""
    options = {"output": sobol, "ranges": _ranges(vary, "--vary") or None, "log": log, "samples": samples, "seed": seed}
    analysis = _analysis(model, held, until, step, likelihood, scenario) | {
        "equilibrium": True,
        "sweeps": [{"ranges": [one]} for one in _ranges(sweep, "--sweep")] or None,
        "sobol": options if any(value is not None for value in options.values()) else None,
        "at_time": at,
    }
    fields = {"dataset": dataset, "model_analysis": analysis}
    run_study(fields, data=data, kind="observations", out=out, server=server, json=json, spec_file=spec)


@plan.command("model")
def plan_model(
    model: Annotated[str, typer.Argument(metavar="FILE", help="A model with programmes, or the example mat-budget.")],
    budget: Annotated[
        float | None,
        typer.Option(metavar="DOLLARS", help="For each unit of the model's time. Default: today's spending."),
    ] = None,
    periods: Annotated[
        int | None, typer.Option(help="Equal periods, each with its own division. Default: the model's, or 1.")
    ] = None,
    starts: Annotated[int | None, typer.Option(help="How many divisions the search starts from. Default: 12.")] = None,
    seed: Annotated[int | None, typer.Option(help="Of the random starts. Default: 1.")] = None,
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="Then return the best plan so far. Default: 300.")
    ] = None,
    data: Data = None,
    dataset: DatasetName = None,
    likelihood: Likelihood = None,
    held: Assignments = None,
    spec: SpecFile = None,
    out: Out = DEFAULT_OUT,
    server: Server = None,
    json: Json = False,
) -> None:
    """Divide a budget among your own model's programmes. With data, fit the model first."""
    options = {"budget_dollars": budget, "periods": periods, "starts": starts, "seed": seed}
    study = {
        "model": as_dict(named_model(model)),
        "parameters": assignments(held),
        "likelihood": enum_value("LIKELIHOOD", likelihood),
        "options": options | {"time_limit_seconds": time_limit},
    }
    fields = {"dataset": dataset, "model_plan": study}
    run_study(fields, data=data, kind="observations", out=out, server=server, json=json, spec_file=spec)


def _analysis(
    name: str,
    held: list[str] | None,
    until: float | None,
    step: float | None,
    likelihood: LikelihoodName | None,
    scenarios: list[str] | None,
) -> dict[str, Any]:
    from epiplan.models.calendar import calendar_of

    model = named_model(name)
    return {
        "model": as_dict(model),
        "parameters": assignments(held),
        "end_time": until,
        "step": step,
        "likelihood": enum_value("LIKELIHOOD", likelihood),
        "scenarios": [_scenario(text, calendar_of(model)) for text in scenarios or ()] or None,
    }


def _scenario(text: str, calendar: "Calendar | None") -> dict[str, Any]:
    """One without a name is called by its changes."""
    name, _, listed = text.rpartition(":")
    changes = []
    for word in re.split(r",(?![^\[]*\])", listed):
        if not (found := _CHANGE.fullmatch(word.strip())):
            raise InvalidInputError(
                f"--scenario takes changes as NAME*FACTOR or NAME=VALUE, then @TIME if it starts later; not {word!r}.",
                field="--scenario",
            )
        amount = {"factor" if found["sign"] == "*" else "value": _time(found["amount"], calendar)}
        start = {"start": _time(found["start"], calendar)} if found["start"] else {}
        changes.append({"parameter": found["name"], **amount, **start})
    return {"name": name.strip() or listed.strip()[:100], "changes": changes}


def _time(text: str, calendar: "Calendar | None") -> float:
    """A number, or a date if the model has a start_date."""
    if calendar and re.fullmatch(r"\s*\d{4}-\d\d-\d\d\s*", text):
        with contextlib.suppress(ValueError):
            return calendar.time(datetime.date.fromisoformat(text.strip()))
    return number(text, "--scenario")


def _ranges(texts: list[str] | None, flag: str) -> list[dict[str, Any]]:
    ranges = []
    for text in texts or ():
        name, _, ends = text.partition("=")
        if ends.count(":") != 1:
            raise InvalidInputError(f"{flag} takes {_RANGE}, not {text!r}.", field=flag)
        start, end = (number(word, flag) for word in ends.split(":"))
        ranges.append({"parameter": name.strip(), "start": start, "end": end})
    return ranges
