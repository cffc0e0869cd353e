"""`epiplan plan vaccine`, and its forecast and backtest."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from epiplan.cli.app import (
    DEFAULT_OUT,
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
from epiplan.cli.values import choices, enum_value, solve_options
from epiplan.errors import InvalidInputError

_PLANS = ("top-cities", "population", "cases", "per-head", "locations", "full", "proposed")

DosesPerDay = Annotated[float | None, typer.Option(help="Full courses a day. Default: 1000000.")]
Efficacy = Annotated[float | None, typer.Option(help="The fraction of doses that protect. Default: 0.9.")]
Days = Annotated[int | None, typer.Option(help="Days of vaccination. Default: 90.")]
MinShare = Annotated[
    float | None,
    typer.Option(
        "--min-region-share",
        "--min-share",
        help="Each region's floor, as a fraction of its share per head. Default: 0.5.",
    ),
]


class Profile(StrEnum):
    DEFAULT = "default"
    TABLE2 = "table2"


class Fit(StrEnum):
    SUPPLIED = "supplied"
    FRESH = "fresh"
    CASE_LED = "case-led"


class Mortality(StrEnum):
    SUPPLIED = "supplied"
    CLOSED_FORM = "closed-form"
    CALIBRATED = "calibrated"


class Method(StrEnum):
    REDUCED = "reduced"
    COORDINATE_DESCENT = "coordinate-descent"


@plan.command()
def vaccine(
    data: Data = None,
    dataset: DatasetName = None,
    plans: Annotated[
        str | None,
        typer.Option(metavar="NAMES", help=f"all, or some of {', '.join(_PLANS)}. Default: baselines and proposed."),
    ] = None,
    sites: Annotated[int | None, typer.Option(help="Sites to open. Default: 100.")] = None,
    doses_per_day: DosesPerDay = None,
    efficacy: Efficacy = None,
    start_date: Annotated[
        str | None, typer.Option(metavar="YYYY-MM-DD", help="Default: the mortality table's first, or after the cases.")
    ] = None,
    days: Days = None,
    min_share: MinShare = None,
    target: Target = None,
    exclude_class: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A risk class that gets no doses; may be repeated.")
    ] = None,
    open_sites: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Sites that must be open: a CSV with region and site.")
    ] = None,
    robustness: Annotated[
        bool | None,
        typer.Option(
            "--sensitivity/--no-sensitivity",
            "--robustness/--no-robustness",
            help="Also try the plan under other assumptions.",
        ),
    ] = None,
    profile: Annotated[Profile | None, typer.Option(help="table2 replicates what the paper's authors ran.")] = None,
    fit: Annotated[
        Fit | None, typer.Option(help="Default: supplied if the data has parameters, else case-led.")
    ] = None,
    mortality: Annotated[Mortality | None, typer.Option(help="Default: the data's, or else closed-form.")] = None,
    method: Annotated[Method | None, typer.Option(help="Default: reduced.")] = None,
    solver: Solver = None,
    gap: Gap = None,
    time_limit: TimeLimit = None,
    previous: Previous = None,
    spec: SpecFile = None,
    out: Out = DEFAULT_OUT,
    server: Server = None,
    json: Json = False,
) -> None:
    """Choose vaccination sites, and doses by region, risk class and day."""
    study = {
        "plans": choices(plans, _PLANS, "VACCINE_PLAN_KIND", "--plans"),
        "profile": enum_value("VACCINE_PROFILE", profile),
        "start_date": start_date,
        "days": days,
        "target": enum_value("OUTBREAK_TARGET", target),
        "excluded_classes": exclude_class or None,
        "effect": {"efficacy": efficacy},
        "rules": {
            "sites": sites,
            "doses_per_day": doses_per_day,
            "min_share": min_share,
            "open_sites": open_sites and _read_sites(open_sites),
        },
        "fit_method": enum_value("VACCINE_FIT_METHOD", fit),
        "mortality_method": enum_value("MORTALITY_METHOD", mortality),
        "method": enum_value("VACCINE_METHOD", method),
        "options": solve_options(solver, gap, time_limit),
        "robustness": robustness,
    }
    run = {"dataset": dataset, "previous_run_id": previous, "vaccine_plan": study}
    run_study(run, data=data, kind="vaccine", out=out, server=server, json=json, spec_file=spec)


add_forecast_command(
    "vaccine",
    "Forecast cases, and deaths or admissions, by region and with intervals.",
    start_help="The first day to forecast. Default: after the counts.",
)


@backtest.command("vaccine")
def backtest_vaccine(
    data: Data = None,
    dataset: DatasetName = None,
    origins: Origins = None,
    weeks: Weeks = None,
    target: Target = None,
    doses_per_day: DosesPerDay = None,
    days: Days = None,
    efficacy: Efficacy = None,
    min_share: MinShare = None,
    sites: Annotated[int | None, typer.Option(help="Sites, if a rule ties doses to them. Default: 100.")] = None,
    spec: SpecFile = None,
    out: Out = DEFAULT_OUT,
    server: Server = None,
    json: Json = False,
) -> None:
    """Score past forecasts against last week's count, and past plans against doses per head."""
    study = {
        "origins": parse_days(origins),
        "weeks": weeks,
        "target": enum_value("OUTBREAK_TARGET", target),
        "days": days,
        "efficacy": efficacy,
        "rules": {"sites": sites, "doses_per_day": doses_per_day, "min_share": min_share},
    }
    run = {"dataset": dataset, "vaccine_backtest": study}
    run_study(run, data=data, kind="vaccine", out=out, server=server, json=json, spec_file=spec)


def _read_sites(path: Path) -> list[dict[str, str]]:
    """A plan's sites.csv, or a file like it."""
    from epiplan.tabular.csv_text import from_csv

    try:
        rows = from_csv(path.read_bytes())[["region", "site"]].fillna("")
    except (ValueError, KeyError):
        message = f"{path} must be comma-separated UTF-8 text with the columns region and site."
        raise InvalidInputError(message, field="rules.open_sites") from None
    return [{"region": region.strip(), "name": site.strip()} for region, site in rows.to_numpy() if region or site]
