"""Lists what programs may rely on outside `proto/`: commands, flags, Python names, metrics and output columns.

Run as a script, it accepts today's list as the one that later changes must keep.
"""

import csv
import inspect
import tempfile
from collections.abc import Iterable, Iterator
from enum import EnumType
from itertools import count
from pathlib import Path
from typing import Any, get_args

import prometheus_client
import typer

import epiplan
from epiplan.cli.fetching.settings import PREFIX, FetchSettings
from epiplan.cli.main import load_commands
from epiplan.runtime import metrics
from epiplan.runtime.hosting.home import Home, local_stack
from epiplan.runtime.settings import Settings
from epiplan.studies.opioid import example as opioid
from epiplan.studies.overdose import example as overdose
from epiplan.studies.vaccine import example as vaccine
from epiplan.studies.ventilator import example as ventilator
from epiplan.v1.run_pb2 import Run
from epiplan_web.settings import WebSettings

BASELINE = Path(__file__).resolve().parent.parent / "tests/product/surface.txt"

_DECAY = {
    "compartments": [{"name": "X", "initial": "100"}],
    "parameters": [{"name": "k", "value": 0.5, "upper": 2, "fitted": True}],
    "flows": [{"source": "X", "rate": "k * X"}],
}
_QUICK = {"states": ["DE", "RI"], "quarters": 2}
_SCENARIO = {"name": "less", "changes": [{"rate": "mu", "factor": 0.8}]}
_SMALL_CAMPAIGN = {"days": 5, "rules": {"sites": 6, "doses_per_day": 20_000, "max_excess_share": 1}, "robustness": True}
_SHORT = {"weeks": 2}
#: With the kind of data that each needs, and the options that bring out all its tables.
_STUDIES: list[tuple[str, dict[str, Any]]] = [
    ("overdose", {"overdose_plan": {"states": ["all"], "budget_per_resident": 20}}),
    ("overdose", {"overdose_evaluation": {}}),
    ("overdose", {"overdose_backtest": {"plan": {"states": ["DE"]}}}),
    ("opioid", {"opioid_plan": _QUICK}),
    ("opioid", {"opioid_plan": _QUICK | {"states": ["DE"], "sensitivity": True}}),
    ("opioid", {"opioid_frontier": {"plan": _QUICK | {"states": ["DE"]}, "levels": [1]}}),
    ("opioid", {"opioid_evaluation": {}}),
    ("opioid", {"opioid_forecast": {"states": ["DE"], "scenarios": [_SCENARIO]}}),
    ("opioid", {"opioid_backtest": {"states": ["DE"], "origins": [2020]}}),
    ("observations", {"model_analysis": {"model": _DECAY}}),
    ("", {"model_analysis": {"model": {"builtin": "mat"}, "sobol": {"samples": 64}}}),
    ("", {"model_plan": {"model": {"builtin": "mat-budget"}, "options": {"starts": 2}}}),
    ("vaccine", {"vaccine_plan": _SMALL_CAMPAIGN}),
    ("vaccine", {"vaccine_forecast": _SHORT}),
    ("vaccine", {"vaccine_backtest": _SHORT | {"origins": ["2030-02-01"], "days": 20, "rules": {"sites": 6}}}),
    ("ventilator", {"ventilator_forecast": _SHORT}),
    ("ventilator", {"ventilator_backtest": _SHORT | {"origins": ["2030-11-03"]}}),
    (
        "ventilator",
        {"ventilator_plan": {"supply": [20], "sweep_zeta": [1], "vss": True, "supply_study": {"delays": [0]}}},
    ),
]


def commands(command: Any = None, name: str = "epiplan") -> Iterator[str]:
    command = command or typer.main.get_command(load_commands())
    yield f"command {name}"
    positions = count(1)
    for parameter in command.params:
        flags = [flag for flag in (*parameter.opts, *parameter.secondary_opts) if flag.startswith("--")]
        kind = parameter.type_descriptor.annotation
        enums: list[Any] = [one for one in (kind, *get_args(kind)) if isinstance(one, EnumType)]
        choices = [choice.value for enum in enums for choice in enum]
        for flag in flags or [f"argument {next(positions)}"]:
            yield from (f"command {name} {flag} {choice}".rstrip() for choice in ("", *choices))
    for word, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, f"{name} {word}")


def names() -> Iterator[str]:
    yield from (f"python epiplan.{name}" for name in epiplan.__all__)
    for name, method in inspect.getmembers(epiplan.Client, inspect.isfunction):
        if name == "__init__" or not name.startswith("_"):
            yield f"python Client.{name}"
            yield from (f"python Client.{name} {one}" for one in list(inspect.signature(method).parameters)[1:])
    yield from (f"setting EPIPLAN_{name.upper()}" for name in {*Settings.model_fields, *WebSettings.model_fields})
    yield from (f"setting {PREFIX}{name.upper()}" for name in FetchSettings.model_fields)
    for metric in vars(metrics).values():
        if isinstance(metric, prometheus_client.metrics.MetricWrapperBase):
            yield " ".join(["metric", metric._type or "", metric._name, *metric._labelnames])


def example_runs(client: epiplan.Client, folder: Path) -> Iterator[Run]:
    datasets = _upload_examples(client, folder)
    for kind, study in _STUDIES:
        run = client.run({"dataset": datasets.get(kind, ""), **study})
        yield run
        if "vaccine_plan" in study:
            update = {"vaccine_plan": _SMALL_CAMPAIGN | {"robustness": False}, "previous_run_id": run.id}
            yield client.run({"dataset": datasets[kind], **update})


def _upload_examples(client: epiplan.Client, folder: Path) -> dict[str, str]:
    kinds = {kind: folder / kind for kind in ("overdose", "opioid", "vaccine", "ventilator", "observations")}
    for path in kinds.values():
        path.mkdir()
    overdose.write_example(kinds["overdose"], ["DE", "RI"])
    (kinds["overdose"] / "draft.csv").write_text("fips,intervention,dollars\n10001,naloxone,1000000\n")
    opioid.write_example(kinds["opioid"], ["DE", "RI"])
    vaccine.write_example(kinds["vaccine"])
    ventilator.write_example(kinds["ventilator"])
    (kinds["opioid"] / "allocation.csv").write_text("fips,new_facilities\n10001,1\n")
    (kinds["observations"] / "seen.csv").write_text("time,X\n1,61\n2,36\n3,23\n4,13\n")
    return {kind: client.upload(path, kind=kind).id for kind, path in kinds.items()}


def columns(client: epiplan.Client, runs: Iterable[Run]) -> Iterator[str]:
    return (line for run in runs for line in _columns_of(client, run))


def _columns_of(client: epiplan.Client, run: Run) -> Iterator[str]:
    for part in run.parts:
        for file in part.files:
            name = f"file {run.spec.WhichOneof('study')} {file.name.replace(f'{part.name}/', 'STATE/')}"
            yield name
            if file.name.endswith(".csv"):
                yield from (f"{name} {title}" for title in next(csv.reader(client.read(file).decode().splitlines())))


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as scratch,
        local_stack(Home.at(Path(scratch, "home"))) as address,
        epiplan.Client(address) as client,
    ):
        lines = {*commands(), *names(), *columns(client, example_runs(client, Path(scratch)))}
    BASELINE.write_text("".join(f"{line}\n" for line in sorted(lines)))


if __name__ == "__main__":
    main()
