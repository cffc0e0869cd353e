"""`epiplan plan ventilator`, and its forecast and backtest."""

from enum import StrEnum
from typing import Annotated

import typer

from epiplan.cli.app import (
    DEFAULT_OUT,
    Assignments,
    Data,
    DatasetName,
    Gap,
    Json,
    Out,
    Previous,
    Server,
    Solver,
    SpecFile,
    TimeLimit,
    backtest,
    plan,
)
from epiplan.cli.outbreak_commands import Origins, Target, Weeks, add_forecast_command, parse_days
from epiplan.cli.study import run_study
from epiplan.cli.values import assignments, choices, enum_value, numbers, solve_options
from epiplan.errors import InvalidInputError

_POLICIES = ("efficiency", "need", "population", "equal")

Regions = Annotated[int | None, typer.Option(help="Clusters of counties. Default: 4, or the data's own.")]


class Example(StrEnum):
    ARKANSAS = "arkansas"


class Fit(StrEnum):
    CASE_LED = "case-led"
    SVEIHR = "sveihr"


def _list(summary: str) -> object:
    return typer.Option(metavar="LIST", help=summary)


@plan.command()
def ventilator(
    data: Data = None,
    dataset: DatasetName = None,
    example: Annotated[Example | None, typer.Option(help="The paper's stress scenario, instead of data.")] = None,
    supply: Annotated[str | None, _list("New ventilators at each stage. Default: 100,150,200,250,300.")] = None,
    plans: Annotated[
        str | None,
        typer.Option(
            "--plans",
            "--policy",
            metavar="NAMES",
            help=f"all, or some of {', '.join(_POLICIES)}. Default: all but need.",
        ),
    ] = None,
    k: Annotated[float | None, typer.Option(help="For need: the tolerance in shares. Default: 0.05.")] = None,
    need_from_week: Annotated[int | None, typer.Option(help="For need: the first week that counts.")] = None,
    zeta: Annotated[float | None, typer.Option(help="For population: the part shared by head. Default: 0.8.")] = None,
    in_expectation: Annotated[bool | None, typer.Option(help="Floors hold only on average, as in the paper.")] = None,
    stage_weeks: Annotated[int | None, typer.Option(help="Weeks between deliveries. Default: 4.")] = None,
    branches: Annotated[str | None, _list("Each branch's probability. Default: 0.158,0.684,0.158.")] = None,
    count_final_patients: Annotated[
        bool | None, typer.Option(help="Count the later deaths of those ventilated at the end. Default: with data.")
    ] = None,
    held: Assignments = None,
    start_date: Annotated[
        str | None, typer.Option(metavar="YYYY-MM-DD", help="Where the fit ends and the plan starts.")
    ] = None,
    fit: Annotated[Fit | None, typer.Option(help="Default: case-led, unless --set gives a rate of spread.")] = None,
    fit_weeks: Annotated[int | None, typer.Option(help="Weeks of data to fit. Default: 20.")] = None,
    regions: Regions = None,
    sweep_k: Annotated[str | None, _list("Also price need at each of these k.")] = None,
    sweep_zeta: Annotated[str | None, _list("Also price population at each of these zeta.")] = None,
    delays: Annotated[str | None, _list("Supply study: stages before the first delivery.")] = None,
    stockpiles: Annotated[str | None, _list("Supply study: sizes of the first delivery.")] = None,
    production: Annotated[str | None, _list("Supply study: growth from one delivery to the next.")] = None,
    vss: Annotated[bool | None, typer.Option(help="Also find the value of the stochastic solution.")] = None,
    solver: Solver = None,
    gap: Gap = None,
    gap_deaths: Annotated[float | None, typer.Option(help="Stop once proven within this many. Default: 1.")] = None,
    time_limit: TimeLimit = None,
    previous: Previous = None,
    spec: SpecFile = None,
    out: Out = DEFAULT_OUT,
    server: Server = None,
    json: Json = False,
) -> None:
    """Share out ventilators among regions, over time and under uncertainty."""
    study = {
        "example": enum_value("VENTILATOR_EXAMPLE", example),
        "supply": _counts(supply, "--supply"),
        "policies": choices(plans, _POLICIES, "VENTILATOR_POLICY", "--plans"),
        "rules": {"k": k, "need_from_week": need_from_week, "zeta": zeta, "in_expectation": in_expectation},
        "stage_weeks": stage_weeks,
        "branch_probabilities": numbers(branches, "--branches"),
        "count_final_patients": count_final_patients,
        "ignore_final_patients": None if count_final_patients is None else not count_final_patients,
        "rates": _rates(held),
        "fit": {
            "start_date": start_date,
            "weeks": fit_weeks,
            "regions": regions,
            "method": enum_value("VENTILATOR_FIT_METHOD", fit),
        },
        "sweep_k": numbers(sweep_k, "--sweep-k"),
        "sweep_zeta": numbers(sweep_zeta, "--sweep-zeta"),
        "supply_study": {
            "delays": _counts(delays, "--delays"),
            "stockpiles": _counts(stockpiles, "--stockpiles"),
            "production": _counts(production, "--production"),
        },
        "vss": vss,
        "options": solve_options(solver, gap, time_limit),
        "gap_deaths": gap_deaths,
    }
    run = {"dataset": dataset, "previous_run_id": previous, "ventilator_plan": study}
    run_study(run, data=data, kind="ventilator", out=out, server=server, json=json, spec_file=spec)


add_forecast_command(
    "ventilator",
    "Forecast cases, deaths or admissions, and patients on a ventilator, with intervals.",
    start_help="The last day of counts to use. Default: the latest.",
)


@backtest.command("ventilator")
def backtest_ventilator(
    data: Data = None,
    dataset: DatasetName = None,
    origins: Origins = None,
    weeks: Weeks = None,
    target: Target = None,
    supply: Annotated[int | None, typer.Option(help="Ventilators to deliver at each origin. Default: 100.")] = None,
    regions: Regions = None,
    spec: SpecFile = None,
    out: Out = DEFAULT_OUT,
    server: Server = None,
    json: Json = False,
) -> None:
    """Score past forecasts against last week's count, and past deliveries against sharing per head."""
    study = {
        "origins": parse_days(origins),
        "weeks": weeks,
        "target": enum_value("OUTBREAK_TARGET", target),
        "supply": supply,
        "regions": regions,
    }
    run = {"dataset": dataset, "ventilator_backtest": study}
    run_study(run, data=data, kind="ventilator", out=out, server=server, json=json, spec_file=spec)


def _counts(text: str | None, flag: str) -> list[int] | None:
    values = numbers(text, flag)
    if values is not None and not (values and all(value >= 0 and value.is_integer() for value in values)):
        raise InvalidInputError(f"{flag} takes whole numbers of 0 or more, not {text!r}.", field=flag)
    return None if values is None else [int(value) for value in values]


def _rates(texts: list[str] | None) -> dict[str, float]:
    from epiplan.v1.ventilator_model_pb2 import SveihrRates

    rates, known = assignments(texts), [field.name for field in SveihrRates.DESCRIPTOR.fields]
    if unknown := [name for name in rates if name not in known]:
        raise InvalidInputError(f"--set takes any of {', '.join(known)}, not {unknown[0]!r}.", field="--set")
    return rates
