"""The exact method alone under the practical rules, on the study's 42 states, with the default gap.

Times are of the processor, from the problem to a checked plan. opioid_methods has the paper's rules.
"""

import statistics
import time
from collections.abc import Callable, Iterator
from typing import Any

from bench.figure import Figure, proven_gap
from bench.opioid_methods import chosen_states, solve
from epiplan.v1 import opioid_optimization_pb2 as pb
from tests.support import opioid_study as study
from tests.support.files import SHARED


def measure() -> Iterator[Figure]:
    solve(study.study_problem(SHARED, "HI"), pb.OPIOID_METHOD_EXACT)  # Pays for the imports.
    yield from _measure("practical", most_seconds=5)
    yield from _measure("no vulnerable share", most_seconds=5, most_change=-11.1, min_vulnerable_share=0)
    yield from _measure("rates that differ by quarter", most_seconds=5, change=_drift)
    problems = [study.study_problem(SHARED, state, reach_adjacent=True) for state in chosen_states()]
    plans = [solve(problem, pb.OPIOID_METHOD_EXACT, seconds=10) for problem in problems]
    gaps = [proven_gap(plan.solve) for plan in plans]
    yield Figure("adjacent reach: proven within 0.1% in 10 s", sum(gap <= 0.001 for gap in gaps), "states")
    yield Figure("adjacent reach: largest gap after 10 s", 100 * max(gaps), "%")


def _drift(problem: pb.OpioidProblem) -> None:
    for quarter, rates in enumerate(problem.dynamics.rates):
        rates.mu *= 3 * 1.05**quarter
        rates.zeta *= 2 * 0.95**quarter


def _measure(
    name: str,
    most_seconds: float | None = None,
    most_change: float | None = None,
    change: Callable[[pb.OpioidProblem], None] = lambda _: None,
    **rules: Any,
) -> Iterator[Figure]:
    seconds, gaps, changes = {}, [], []
    for state in chosen_states():
        problem = study.study_problem(SHARED, state, **rules)
        change(problem)
        started = time.process_time()
        plan = solve(problem, pb.OPIOID_METHOD_EXACT)
        seconds[state] = time.process_time() - started
        gaps.append(proven_gap(plan.solve))
        changes.append(study.untreated_change(problem, plan))
    slowest = max(seconds, key=lambda state: seconds[state])
    yield Figure(f"{name}: median state", statistics.median(seconds.values()), "s")
    yield Figure(f"{name}: slowest state ({slowest})", seconds[slowest], "s", at_most=most_seconds)
    yield Figure(f"{name}: largest gap", 100 * max(gaps), "%", at_most=0.1)
    yield Figure(f"{name}: mean change in untreated OUD", statistics.mean(changes), "%", at_most=most_change)
