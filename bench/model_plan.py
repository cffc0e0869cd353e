"""A budget over Atomica's HIV demonstration, written as a declared model, beside Atomica from the same ten starts.

Both sides count processor seconds in a new process, after their imports. `make bench` installs Atomica apart.
"""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from typing import Any

import numpy as np

from bench.figure import Figure
from tests.support.files import ROOT

_PEER = os.environ.get("ATOMICA_PYTHON", str(ROOT / ".venv" / "atomica" / "bin" / "python"))
_BUDGET = 164_210_000
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "JAX_PLATFORMS": "cpu", "MPLBACKEND": "agg"}


def measure() -> Iterator[Figure]:
    starts = (np.random.default_rng(0).dirichlet(np.ones(7), 10) * _BUDGET).tolist()
    ours = _run([sys.executable, "-m", "bench.model_plan"], {"starts": starts})
    today, best = round(ours["today"]), round(ours["best"])
    yield Figure(f"HIV deaths under today's spending ({today:,}) less 3,236,595", today - 3_236_595, "deaths", 0, 0)
    yield Figure(f"HIV deaths under the plan ({best:,}) less 2,753,700", best - 2_753_700, "deaths", at_most=0)
    yield Figure("Declaring, compiling, ten searches and the replays", ours["seconds"], "s")
    theirs = _run([_PEER, "-P", str(ROOT / "bench" / "atomica_peer.py")], {"starts": starts, "plan": ours["plan"]})
    yield Figure("HIV deaths under Atomica's best plan less ours", round(theirs["best"]) - best, "deaths")
    misses = (theirs["today"] - ours["today"], theirs["ours"] - ours["best"])
    yield Figure("Atomica's count less ours, for the same spending", max(map(abs, misses)), "deaths", at_most=0.01)
    yield Figure("Atomica's ten searches", theirs["seconds"], "s")
    yield Figure("Our time over Atomica's", ours["seconds"] / theirs["seconds"], "", at_most=1 / 3)


def _run(command: list[str], given: dict[str, Any]) -> Any:
    environment = os.environ | _ONE_THREAD
    done = subprocess.run(
        command, input=json.dumps(given), stdout=subprocess.PIPE, text=True, cwd=ROOT, env=environment, check=True
    )
    return json.loads(done.stdout.splitlines()[-1])


def _ours(starts: list[list[float]]) -> dict[str, Any]:
    import protovalidate  # noqa: F401 (otherwise it would be imported on the clock)

    from epiplan.studies.model.plans import plan_inputs
    from epiplan.studies.model.text import read_model
    from epiplan.v1.model_plan_pb2 import ModelPlanOptions
    from epiplan_optimization.model.planning import plan

    began = time.process_time()
    message = read_model((ROOT / "tests" / "model" / "hiv.toml").read_bytes(), "hiv.toml")
    inputs = plan_inputs(message, {}, ModelPlanOptions(budget_dollars=_BUDGET))
    planned = plan(*inputs, starts=[np.array([start]) for start in starts])
    outcomes = {"today": planned.replays["today"].outcome, "best": planned.replays["plan"].outcome}
    return outcomes | {"seconds": time.process_time() - began, "plan": planned.spending["plan"][0].tolist()}


if __name__ == "__main__":
    print(json.dumps(_ours(**json.load(sys.stdin))))
