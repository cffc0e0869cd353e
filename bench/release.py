"""Cold opioid plans from the command line, by release ec70eae and by this checkout in turn.

Each is installed in a folder of its own, and both use this environment's libraries.
"""

import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from bench.figure import Figure, timed
from epiplan.runtime.hosting.home import Home, local_stack
from epiplan.runtime.work.spawning import EVERY_STUDY
from tests.support.files import ROOT, SHARED

RELEASE = "ec70eae"
#: A short plan gets more rounds, since one burst on the host can take up all of it.
_CASES = (("Ohio", "OH", 7), ("all 42 states", "all", 3))


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        archive = subprocess.check_output(["git", "archive", "--prefix=source/", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        release, today = _install(folder / "source", folder / "release"), _install(ROOT, folder / "today")
        for name, states, rounds in _CASES:
            turns = [(_plan(release, states), _plan(today, states)) for _ in range(rounds)]
            before, now = map(statistics.median, zip(*turns, strict=True))
            yield Figure(f"{name}: the release", before, "s")
            yield Figure(f"{name}: now", now, "s")
            yield Figure(f"{name}: now, against the release", now / before, "times", at_most=0.6)
        with local_stack(Home(folder / "home"), preload=EVERY_STUDY) as server:
            yield Figure("The release's client on today's server", _plan(release, "DE", f"--server={server}"), "s")


def _install(source: Path, target: Path) -> Path:
    uv, options = Path(sys.executable).with_name("uv"), ["--quiet", "--no-deps", "--compile-bytecode"]
    subprocess.run([uv, "pip", "install", *options, "--python", sys.executable, "--target", target, source], check=True)
    return target


def _plan(installed: Path, states: str, *flags: str) -> float:
    with tempfile.TemporaryDirectory() as home:
        environment = {name: value for name, value in os.environ.items() if not name.startswith("EPIPLAN_")}
        environment |= {"EPIPLAN_HOME": home, "PYTHONPATH": str(installed)}
        command = [sys.executable, "-m", "epiplan", "plan", "opioid", f"--data={SHARED}/data/opioid", *flags]
        command += [f"--state={states}", "--start-year=2017", "--out=out"]
        return timed(lambda: subprocess.run(command, cwd=home, env=environment, check=True, capture_output=True))[1]
