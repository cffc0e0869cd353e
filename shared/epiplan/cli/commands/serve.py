"""`epiplan up` and `epiplan serve`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from epiplan.cli.app import app
from epiplan.cli.output import say
from epiplan.errors import InvalidInputError

Listen = Annotated[str | None, typer.Option(metavar="HOST:PORT", help="The gRPC address. Default: 127.0.0.1:50051.")]
MetricsListen = Annotated[
    str | None,
    typer.Option(metavar="HOST:PORT", help="The address of /metrics. Default: a free loopback port."),
]


class Role(StrEnum):
    API = "api"
    WORKER = "worker"
    BOTH = "both"


@app.command()
def up(
    home: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Holds the state. Default: ~/.local/share/epiplan.")
    ] = None,
    listen: Listen = None,
    metrics_listen: MetricsListen = None,
) -> None:
    """Run NATS and all the services behind one port, until Ctrl-C."""
    from epiplan.local import Home
    from epiplan.runtime.host import stop_on_signals
    from epiplan.runtime.stack import run_stack

    async def run() -> None:
        options = _given(listen=listen, metrics_listen=metrics_listen)
        await run_stack(Home.at(home), stop_on_signals(), _announce, **options)

    _serve(run())


@app.command()
def serve(
    name: Annotated[
        str, typer.Argument(help="ingestion, fitting, forecasting, optimization, equity, coordinator or all.")
    ],
    nats: Annotated[str | None, typer.Option(metavar="URL", help="Default: EPIPLAN_NATS_URL.")] = None,
    role: Annotated[Role, typer.Option(help="Answer calls, do queued work, or both.")] = Role.BOTH,
    listen: Listen = None,
    metrics_listen: MetricsListen = None,
) -> None:
    """Run one service against a NATS server, until SIGTERM."""
    from epiplan.runtime.host import host, stop_on_signals
    from epiplan.runtime.jobs import SERVICE_NAMES
    from epiplan.runtime.settings import Settings

    async def run() -> None:
        settings = Settings(**_given(nats_url=nats, listen=listen, metrics_listen=metrics_listen))
        names = SERVICE_NAMES if name == "all" else [name]
        hosted = host(names, settings, stop_on_signals(), api=role != Role.WORKER, workers=role != Role.API)
        async with hosted as address:
            _announce(address)

    _serve(run())


def _announce(address: str) -> None:
    say(f"epiplan is listening on {address}")


def _given(**options: str | None) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _serve(main: Any) -> None:
    import asyncio

    from pydantic import ValidationError

    from epiplan.runtime.logs import configure_logging

    configure_logging()
    try:
        asyncio.run(main)
    except ValidationError as error:
        faults = [f"EPIPLAN_{'_'.join(map(str, fault['loc'])).upper()}: {fault['msg']}" for fault in error.errors()]
        raise InvalidInputError("; ".join(faults)) from None
