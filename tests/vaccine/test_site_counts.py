from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from epiplan_optimization.solver.search import Limits, Outcome, Stop
from epiplan_optimization.vaccine import decomposition
from epiplan_optimization.vaccine.even import starting_plan
from epiplan_optimization.vaccine.planning import make_plan
from tests.support.vaccine import random_problem


def with_six_candidates_each(seed, **rules):
    problem = random_problem(seed, **{"sites": 9, "max_site_deviation": 5} | rules)
    candidates = pd.concat([problem.candidates, random_problem(seed + 100).candidates], ignore_index=True)
    return replace(problem, candidates=candidates)


@pytest.mark.parametrize(
    ("seed", "rules"),
    [
        (0, {}),
        (1, {"max_site_imbalance": 0}),
        (2, {"max_site_imbalance": 3, "max_excess_share": 1}),
        (3, {"max_excess_share": 0.05}),
        (4, {"doses_per_day": 40_000}),
        (5, {"max_daily_change": 0}),
    ],
)
def test_the_decomposition_proves_the_optimum_of_the_whole_program(seed, rules):
    problem = with_six_candidates_each(seed, **rules)
    plan, whole = (make_plan(problem, "proposed", Limits(), by_descent=choice) for choice in (False, True))
    assert [plan.objective, plan.bound] == pytest.approx([whole.objective] * 2, rel=1e-6)


def test_one_round_from_poor_counts_still_gives_a_true_bound(monkeypatch):
    problem = with_six_candidates_each(2, max_excess_share=1)
    best = make_plan(problem, "proposed", Limits(), by_descent=True).objective
    monkeypatch.setattr(decomposition, "_ROUNDS_FOR_THE_OPTIMUM", 1)
    for counts in ([6, 2, 1], [1, 6, 2], [2, 1, 6]):
        monkeypatch.setattr(decomposition, "promising_counts", lambda _, counts=counts: np.array(counts))
        plan = make_plan(problem, "proposed", Limits(gap=0.99))
        assert plan.bound <= best + 1e-6 < plan.objective


def test_a_solver_that_stops_before_it_gives_any_dose_leaves_the_starting_plan(monkeypatch):
    problem = with_six_candidates_each(0)
    monkeypatch.setattr(
        decomposition._Search, "solve_doses", lambda _, program: Outcome(Stop.TIME_LIMIT, 0, -np.inf, program.lower)
    )
    plan = make_plan(problem, "proposed", Limits(seconds=0))
    assert plan.objective == pytest.approx(starting_plan(problem).objective)


@pytest.mark.parametrize("required", [[], [1], [0, 10]])
def test_each_count_gets_the_sites_with_the_shortest_travel(required):
    problem = with_six_candidates_each(0)
    problem = replace(problem, candidates=problem.candidates.assign(required=problem.candidates.index.isin(required)))
    area, counts = problem.areas[0], range(max(len(required), 1), 7)
    cost = pd.DataFrame(area.cost, columns=area.candidates.index)
    for count, siting in zip(counts, area.best_of_each(counts), strict=True):
        allowed = [list(rows) for rows in combinations(cost, count) if set(required) <= set(rows)]
        assert sorted(siting.rows) in allowed
        assert siting.person_km == pytest.approx(min(cost[rows].min(axis=1).sum() for rows in allowed))
