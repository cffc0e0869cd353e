"""The command groups, and the options that commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

#: These lead any list of commands that has them. The rest follow in the order in which they are defined.
_FIRST = ("overdose", "demo", "data", "plan", "evaluate", "forecast", "backtest", "frontier", "fit", "explore", "runs")


class _Commands(TyperGroup):
    """Lists an analyst's commands before an operator's, each with its whole first sentence."""

    def list_commands(self, ctx: Any) -> list[str]:
        return sorted(self.commands, key=lambda name: _FIRST.index(name) if name in _FIRST else len(_FIRST))

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        summaries = [(name, self.commands[name].help or "") for name in self.list_commands(ctx)]
        with formatter.section("Commands"):
            formatter.write_dl([(name, text.partition(". ")[0].rstrip(".") + ".") for name, text in summaries])


app = typer.Typer(
    cls=_Commands,
    help="Decide where scarce public-health resources go. To see a plan, start with `epiplan demo overdose`.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def group(name: str, summary: str) -> typer.Typer:
    commands = typer.Typer(cls=_Commands, help=summary, no_args_is_help=True, rich_markup_mode=None)
    app.add_typer(commands, name=name)
    return commands


plan = group("plan", "Compute the best allocation.")
forecast = group("forecast", "Forecast an epidemic, under what-if scenarios.")
backtest = group("backtest", "Measure how well past forecasts and plans would have done.")


def flag(summary: str, metavar: str | None = None, *names: str) -> Any:
    """An option whose summary states its default. Of several `names`, the one that all studies share comes first."""
    return typer.Option(*names, help=summary, metavar=metavar, show_default=False)


class Study(StrEnum):
    OVERDOSE = "overdose"
    OPIOID = "opioid"
    VACCINE = "vaccine"
    VENTILATOR = "ventilator"


class SolverName(StrEnum):
    HIGHS = "highs"
    GUROBI = "gurobi"


Server = Annotated[
    str | None,
    typer.Option(envvar="EPIPLAN_SERVER", metavar="HOST:PORT", help="A running stack. Default: a local one."),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON for scripts.")]
Out = Annotated[Path, typer.Option(metavar="FOLDER", file_okay=False, help="Where to write the tables and reports.")]
Data = Annotated[list[Path] | None, typer.Option(metavar="PATH", help="An input file or folder; may be repeated.")]
DatasetName = Annotated[
    str | None,
    typer.Option("--dataset", metavar="NAME[@VERSION]", help="A stored dataset, instead of --data."),
]
SpecFile = Annotated[
    Path | None, typer.Option("--spec", metavar="FILE", help="Options as a TOML RunSpec; flags override it.")
]
Previous = Annotated[str | None, typer.Option(metavar="RUN", help="Update this earlier run, and report what changed.")]
Solver = Annotated[SolverName | None, typer.Option(help="Default: highs.")]
Gap = Annotated[
    float | None,
    typer.Option(
        help="Stop once proven within this fraction of the best. Default: 0.001; opioid 0.0001, ventilator 0."
    ),
]
TimeLimit = Annotated[
    float | None, typer.Option(metavar="SECONDS", help="Then return the best plan so far. Default: 60; vaccine 300.")
]
Assignments = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Hold a rate at a value; may be repeated."),
]

DEFAULT_OUT = Path("out")
