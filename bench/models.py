"""The MAT study's Sobol analysis, alone and as part of the whole command."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator

from bench.figure import Figure, timed
from epiplan.task import Task
from epiplan.v1.model_pb2 import AnalyzeSensitivityRequest, Model
from epiplan_forecasting.tasks.model import analyze_sensitivity


def measure() -> Iterator[Figure]:
    request = AnalyzeSensitivityRequest(model=Model(builtin="mat"))
    result, seconds = timed(lambda: analyze_sensitivity(request, Task()))
    yield Figure(f"MAT Sobol analysis of {result.evaluations:,} points", seconds, "s", at_most=15)

    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "epiplan", "explore", "mat"]
        environment = os.environ | {"EPIPLAN_HOME": f"{folder}/home", "EPIPLAN_SERVER": ""}
        _, seconds = timed(
            lambda: subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
        )
    yield Figure("epiplan explore mat, from a cold start", seconds, "s", at_most=15)
