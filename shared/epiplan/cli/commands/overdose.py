"""`epiplan plan overdose` and `epiplan backtest overdose`."""

from typing import Annotated, Any

import typer

from epiplan.cli.app import DEFAULT_OUT, Data, DatasetName, Json, Out, Previous, Server, SpecFile, backtest, plan
from epiplan.cli.commands.forecast import parse_origins
from epiplan.cli.overdose_flags import plan_fields
from epiplan.cli.shared_flags import with_flags
from epiplan.cli.study import run_study


@plan.command("overdose")
@with_flags(plan_fields)
def plan_overdose(
    *,
    data: Data = None,
    dataset: DatasetName = None,
    fields: dict[str, Any],
    previous: Previous = None,
    keep_sites: Annotated[bool | None, typer.Option(help="Keep that run's new sites. Default: off.")] = None,
    spec: SpecFile = None,
    out: Out = DEFAULT_OUT,
    server: Server = None,
    json: Json = False,
) -> None:
    """Spend a budget on treatment, naloxone, jails and new sites so that the fewest people die of overdoses."""
    run = {"dataset": dataset, "previous_run_id": previous, "overdose_plan": fields | {"keep_sites": keep_sites}}
    run_study(run, data=data, kind="overdose", out=out, server=server, json=json, spec_file=spec)


@backtest.command("overdose")
@with_flags(plan_fields)
def backtest_overdose(
    *,
    data: Data = None,
    dataset: DatasetName = None,
    origins: Annotated[
        str | None,
        typer.Option(
            metavar="YEARS", help="The last years that plans may see, such as 2019:2021. Default: the latest."
        ),
    ] = None,
    horizon: Annotated[
        int | None, typer.Option(metavar="YEARS", help="How many later years to score on. Default: 2.")
    ] = None,
    fields: dict[str, Any],
    spec: SpecFile = None,
    out: Out = DEFAULT_OUT,
    server: Server = None,
    json: Json = False,
) -> None:
    """Plan from past years, with $20 a resident unless told, and score the plans on the deaths that followed."""
    study = {"plan": fields, "origins": parse_origins(origins) if origins else None, "horizon_years": horizon}
    run = {"dataset": dataset, "overdose_backtest": study}
    run_study(run, data=data, kind="overdose", out=out, server=server, json=json, spec_file=spec)
