"""Opioid plans from the command line, through all the services, with every default."""

import os
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from bench.commands import seconds_for
from bench.figure import Figure
from bench.memory import peak_memory
from epiplan.runtime.hosting.home import Home, local_stack
from epiplan.runtime.work.spawning import EVERY_STUDY
from tests.support.files import SHARED


def measure() -> Iterator[Figure]:
    yield Figure("epiplan --help", seconds_for("--help", home=Path(os.devnull)), "s", at_most=0.5)
    for rules in ("practical", "paper"):
        with tempfile.TemporaryDirectory() as scratch:
            yield from _measure_rules(rules, Path(scratch))


def _measure_rules(rules: str, folder: Path) -> Iterator[Figure]:
    def plan(states: str, home: str) -> float:
        flags = [f"--data={SHARED}/data/opioid", "--start-year=2017", f"--rules={rules}", f"--out={folder}/out"]
        return seconds_for("plan", "opioid", f"--state={states}", *flags, home=folder / home)

    yield Figure(f"{rules}: Ohio from a cold start", plan("OH", "cold"), "s", at_most=20)
    with peak_memory() as peak:
        yield Figure(f"{rules}: all 42 states from a cold start", plan("all", "all"), "s", at_most=120)
    yield Figure(f"{rules}: peak memory of the stack", peak.bytes / 1e9, "GB", at_most=3)
    summary = pd.read_csv(folder / "out/summary.csv")
    yield Figure(f"{rules}: largest gap", 100 * summary["gap"].fillna(1).max(), "%", at_most=0.1)
    yield Figure(f"{rules}: mean change in untreated OUD", summary["untreated_percent"].mean(), "%")
    with local_stack(Home(folder / "all")):
        yield Figure(f"{rules}: all 42 states again, unchanged", plan("all", "all"), "s")
    with local_stack(Home(folder / "warm"), preload=EVERY_STUDY):
        # The first state also pays for loading and compiling, which counts against the slowest.
        seconds = [plan(state, "warm") for state in summary["state"]]
        yield Figure(f"{rules}: median state on a warm stack", statistics.median(seconds), "s", at_most=2)
        yield Figure(f"{rules}: slowest state on a warm stack", max(seconds), "s", at_most=30)
        yield Figure(f"{rules}: Ohio again, unchanged", plan("OH", "warm"), "s", at_most=1)
