"""Overdose plans for the 51 states, with sites and floors, and their replay against the record."""

import json
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from bench.commands import seconds_for
from bench.figure import Figure, timed
from bench.memory import peak_memory
from epiplan.runtime.hosting.home import Home, local_stack
from epiplan.runtime.work.spawning import EVERY_STUDY
from tests.support.files import SHARED, files_in
from tests.support.overdose import Data, solve

_DATA = SHARED / "data/overdose"


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        yield from _plans(folder)
        yield from _replay(folder)
    yield _more_tracts()


def _run(verb: str, folder: Path, home: str, *flags: str) -> float:
    given = [f"--data={_DATA}", "--budget-per-resident=20", f"--out={folder}/out", *flags]
    return seconds_for(verb, "overdose", *given, home=folder / home)


def _plans(folder: Path) -> Iterator[Figure]:
    yield Figure("Ohio from a cold start", _run("plan", folder, "cold", "--state=OH"), "s")
    with peak_memory() as peak:
        yield Figure("all 51 from a cold start", _run("plan", folder, "all", "--state=all"), "s", at_most=60)
    yield Figure("peak memory of the stack", peak.bytes / 1e9, "GB", at_most=3)
    summary = pd.read_csv(folder / "out/summary.csv")
    yield Figure("largest gap", 100 * summary["gap"].fillna(1).max(), "%", at_most=0.1)
    for name in ("deaths_averted", *summary.filter(regex="deaths_averted_(per|by|treat)")):
        yield Figure(name, summary[name].sum(), "deaths")
    searches = [
        json.loads((folder / f"out/{state}/result.json").read_text())["plan"]["solve"] for state in summary["state"]
    ]
    yield Figure("slowest search, beside other states'", max(one["seconds"] for one in searches), "s", at_most=10)
    with local_stack(Home(folder / "warm"), preload=EVERY_STUDY):
        seconds = [_run("plan", folder, "warm", f"--state={state}") for state in summary["state"]]
    yield Figure(f"median of {len(seconds)} states on a warm stack", statistics.median(seconds), "s", at_most=2)


def _replay(folder: Path) -> Iterator[Figure]:
    _run("backtest", folder, "all", "--state=all", "--start-year=2021")
    [scores] = pd.read_csv(folder / "out/origins.csv").to_dict("records")
    yield Figure("states replayed from 2021", scores["states"], "states", at_least=51)
    yield Figure("aim on 2022-2023", scores["aim"], "", at_least=1.12)
    yield Figure("behind per head", scores["behind_per_head"], "states", at_most=3)
    for name in ("aim_by_deaths", "misplaced", "misplaced_by_population"):
        yield Figure(name, scores[name], "")


def _more_tracts() -> Figure:
    """Each of Ohio's tracts becomes ten, scattered over about two miles."""
    data = Data(files_in(_DATA))
    problem = data.problem("OH")
    solve(problem, data.task)
    _, once = timed(lambda: solve(problem, data.task))
    tracts = pd.concat([data.task.read_table(problem.tracts)] * 10, ignore_index=True)
    tracts[["latitude", "longitude"]] += np.random.default_rng(0).normal(0, 0.01, (len(tracts), 2))
    problem.tracts.CopyFrom(data.task.write_table("tracts", tracts))
    return Figure(
        "ten times the tracts", timed(lambda: solve(problem, data.task))[1] / once, "times as long", at_most=15
    )
