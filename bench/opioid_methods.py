"""The exact method against the paper's McCormick relaxation, on HiGHS, under the paper's rules and table 11's rates.

The relaxation is written both as the paper prints it and compactly. All are given the same gap, and are timed in turn
from the problem to a checked plan. All 42 states take about ten minutes; OPIOID_STATES=DE,HI,RI chooses some.
"""

import math
import os
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from statistics import geometric_mean
from typing import NamedTuple

from bench.figure import Figure, timed
from epiplan.errors import NotSolvedError
from epiplan.runtime.container import usable_cores
from epiplan.runtime.work.task import Task
from epiplan.v1 import opioid_optimization_pb2 as pb
from epiplan.v1.solver_pb2 import STOP_REASON_TIME_LIMIT, SolveOptions, SolveSummary
from epiplan_optimization.opioid import mccormick
from epiplan_optimization.opioid.checker import check
from epiplan_optimization.opioid.inputs import read_problem
from epiplan_optimization.opioid.objective import objective
from epiplan_optimization.opioid.planning import DEFAULT_GAP
from epiplan_optimization.opioid.tasks import optimize_opioid
from epiplan_optimization.solver.search import Limits
from tests.support import opioid_study as study
from tests.support.files import SHARED

CAP_SECONDS = 60.0
_AT_ONCE = min(usable_cores(), 2)


def chosen_states() -> list[str]:
    every = study.reference(SHARED, "published").index
    return [state.strip().upper() for state in os.environ.get("OPIOID_STATES", ",".join(every)).split(",")]


def paper_problem(state: str, **rules: object) -> pb.OpioidProblem:
    problem: pb.OpioidProblem = study.study_problem(SHARED, state, rule_set=pb.OPIOID_RULE_SET_PAPER, **rules)
    return problem


def solve(problem: pb.OpioidProblem, method: pb.OpioidMethod, seconds: float = CAP_SECONDS) -> pb.OpioidPlan:
    options = SolveOptions(time_limit_seconds=seconds)
    return optimize_opioid(pb.OptimizeOpioidRequest(problem=problem, method=method, options=options), Task())


def _planned(problem: pb.OpioidProblem, method: pb.OpioidMethod) -> SolveSummary:
    return solve(problem, method).solve


def _compact(message: pb.OpioidProblem) -> SolveSummary:
    limits, problem = Limits(gap=DEFAULT_GAP, seconds=CAP_SECONDS), read_problem(message)
    solution = mccormick.solve(problem, limits, compact=True)
    check(problem, solution.allocation)
    return limits.summary(solution.stop, objective(problem, solution.allocation), solution.bound, None)


_METHODS: dict[str, Callable[[pb.OpioidProblem], SolveSummary]] = {
    "exact": partial(_planned, method=pb.OPIOID_METHOD_EXACT),
    "McCormick as printed": partial(_planned, method=pb.OPIOID_METHOD_MCCORMICK),
    "compact McCormick": _compact,
}
_EXACT, _PRINTED, _COMPACT = _METHODS


class _Run(NamedTuple):
    #: Inf if time ran out with no plan.
    objective: float
    seconds: float


def _run(method: str, problem: pb.OpioidProblem) -> _Run:
    try:
        summary, seconds = timed(lambda: _METHODS[method](problem))
    except NotSolvedError as error:
        if error.field != "options.time_limit_seconds":
            raise
        return _Run(math.inf, CAP_SECONDS)
    stopped = summary.stop_reason == STOP_REASON_TIME_LIMIT
    return _Run(summary.objective, CAP_SECONDS if stopped else min(seconds, CAP_SECONDS))


def _run_all(state: str) -> dict[str, _Run]:
    problem = paper_problem(state)
    return {method: _run(method, problem) for method in _METHODS}


def measure() -> Iterator[Figure]:
    states = chosen_states()
    # Each process first solves a small state, which pays for its imports.
    with ProcessPoolExecutor(_AT_ONCE, get_context("spawn"), initializer=_run_all, initargs=("HI",)) as pool:
        runs = dict(zip(states, pool.map(_run_all, states), strict=True))
    for state, by_method in runs.items():
        results = ", ".join(f"{name} {run.objective:,.3f} in {run.seconds:.2f} s" for name, run in by_method.items())
        yield Figure(f"{state} ({results})", by_method[_PRINTED].seconds / by_method[_EXACT].seconds, "times faster")
    for rival, target in ((_PRINTED, 40), (_COMPACT, None)):
        pairs = [(by_method[_EXACT], by_method[rival]) for by_method in runs.values()]
        # A billionth of the objective is about what rounding budgets to cents can move it.
        worse = sum(
            ours.objective > theirs.objective * (1 + 1e-9) or math.isinf(ours.objective) for ours, theirs in pairs
        )
        ratio = geometric_mean(theirs.seconds / ours.seconds for ours, theirs in pairs)
        yield Figure(f"states where exact has a worse objective than {rival}", worse, "states", at_most=0)
        yield Figure(
            f"states where {rival} reached the cap", sum(run.seconds == CAP_SECONDS for _, run in pairs), "states"
        )
        yield Figure(f"speed of exact against {rival}, geometric mean", ratio, "times", at_least=target)
    slowest = max(runs, key=lambda state: runs[state][_EXACT].seconds)
    yield Figure(f"slowest exact solve ({slowest})", runs[slowest][_EXACT].seconds, "s", at_most=5)
