from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from epiplan.errors import InfeasibleError, LimitExceededError, NotSolvedError
from epiplan.v1.solver_pb2 import SOLVER_GUROBI
from epiplan_optimization.solver.search import Limits
from epiplan_optimization.vaccine.checker import verify
from epiplan_optimization.vaccine.counts import apportion
from epiplan_optimization.vaccine.even import even_plan, starting_plan
from epiplan_optimization.vaccine.planning import make_plan
from tests.support.vaccine import EFFECTS, random_epidemic, random_problem

COUNTS = [np.array(counts) for counts in product((1, 2, 3), repeat=3) if sum(counts) == 5]


def requiring(problem, rows):
    return replace(problem, candidates=problem.candidates.assign(required=problem.candidates.index.isin(rows)))


@pytest.mark.parametrize("name", ["full", "proposed"])
@pytest.mark.parametrize(("seed", "effect"), [(0, EFFECTS[0]), (1, EFFECTS[0]), (2, EFFECTS[0]), (3, EFFECTS[1])])
def test_coordinate_descent_agrees_with_the_reduced_program(name, seed, effect):
    problem = random_problem(seed, effect)
    fast, printed = (make_plan(problem, name, Limits(), by_descent=choice) for choice in (False, True))
    assert fast.objective == pytest.approx(printed.objective, rel=1e-6)
    assert sorted(fast.sites) == sorted(printed.sites)
    assert [fast.bound, printed.bound] == pytest.approx([fast.objective] * 2, rel=1e-6)


@pytest.mark.parametrize("effect", EFFECTS[2:])
def test_a_vaccine_that_changes_the_spread_is_planned_as_well_as_by_descent_and_without_a_bound(effect):
    problem = random_problem(4, effect)
    fast, printed = (make_plan(problem, "proposed", Limits(), by_descent=choice) for choice in (False, True))
    assert fast.objective <= printed.objective * 1.001
    assert printed.objective < starting_plan(problem).objective
    assert fast.bound is None
    assert printed.bound is None


def test_proposed_is_the_best_of_all_sets_of_sites():
    problem, objectives = random_problem(5), []
    for rows in combinations(range(9), 5):
        try:
            plan = make_plan(requiring(problem, rows), "proposed", Limits())
        except InfeasibleError:
            continue
        assert sorted(plan.sites) == list(rows)
        objectives.append(plan.objective)
    assert len(objectives) > 50
    assert make_plan(problem, "proposed", Limits()).objective == pytest.approx(min(objectives))


@pytest.mark.parametrize("effect", EFFECTS)
def test_locations_is_the_best_of_all_counts(effect):
    problem = random_problem(6, effect, fair=False)
    best = min(even_plan(replace(problem, distance_weight=0), counts).objective for counts in COUNTS)
    plan = make_plan(problem, "locations", Limits())
    assert [plan.objective, plan.bound] == pytest.approx([best, best])


@pytest.mark.parametrize("seed", range(5))
def test_more_freedom_never_does_worse(seed):
    problem = random_problem(seed)
    harm = {name: make_plan(problem, name, Limits()).objective for name in ("top-cities", "population", "cases")}
    locations, full = (make_plan(problem, name, Limits()).objective for name in ("locations", "full"))
    assert full <= locations <= min(harm.values()) + 1e-9


def test_top_cities_takes_each_regions_largest_and_then_the_largest_left():
    problem = random_problem(0)
    problem = replace(problem, candidates=problem.candidates.assign(population=[90, 80, 70, 1, 2, 3, 75, 5, 4]))
    assert sorted(make_plan(requiring(problem, [8]), "top-cities", Limits()).sites) == [0, 1, 2, 5, 6]


def test_some_sites_can_be_fixed_and_the_rest_chosen():
    problem = random_problem(1)
    free = make_plan(problem, "proposed", Limits())
    unwanted = min(set(range(9)) - set(free.sites))
    fast, printed = (
        make_plan(requiring(problem, [unwanted]), "proposed", Limits(), by_descent=d) for d in (False, True)
    )
    assert unwanted in fast.sites
    assert free.objective < fast.objective == pytest.approx(printed.objective)


def test_candidates_at_one_point_can_all_open():
    problem = random_problem(1, sites=8)
    problem = replace(problem, candidates=problem.candidates.assign(latitude=41.0, longitude=[0, 0, -1] * 3))
    assert len(set(make_plan(problem, "proposed", Limits()).sites)) == 8


def test_more_doses_than_people_are_left_unused():
    problem = random_problem(2, doses_per_day=1e6)
    assert make_plan(problem, "proposed", Limits()).doses.sum() <= problem.epidemic.start["S"].sum()


@pytest.mark.parametrize("by_descent", [False, True])
def test_a_time_limit_returns_a_sound_plan_and_says_so(by_descent):
    plan = make_plan(random_problem(3), "proposed", Limits(seconds=1e-9), by_descent=by_descent)
    assert plan.out_of_time
    assert len(plan.sites) == 5


def test_gurobi_agrees_with_highs():
    on_highs, on_gurobi = (make_plan(random_problem(0), "proposed", one) for one in (Limits(), Limits(SOLVER_GUROBI)))
    assert on_gurobi.objective == pytest.approx(on_highs.objective)


def test_coordinate_descent_refuses_a_large_problem():
    problem = replace(random_problem(0), epidemic=random_epidemic(0, classes=10, days=300))
    with pytest.raises(LimitExceededError, match="default method"):
        make_plan(problem, "proposed", Limits(), by_descent=True)


@given(st.lists(st.floats(0, 5), min_size=3, max_size=3))
def test_apportioning_is_as_near_the_quotas_as_can_be(quotas):
    counts = apportion(np.array(quotas), np.ones(3, int), np.full(3, 3), 5)
    assert counts.sum() == 5
    assert abs(counts - quotas).sum() == pytest.approx(min(abs(other - quotas).sum() for other in COUNTS))


@pytest.mark.parametrize(
    ("rules", "message", "field"),
    [
        ({"sites": 2}, "2 sites cannot serve 3 regions", "rules.sites"),
        ({"sites": 10}, "there are 9 candidates", "rules.sites"),
        ({"max_site_deviation": 0.01}, r"No number of sites does that in North \(its", "rules.max_site_deviation"),
        ({"max_site_deviation": 0.45}, "takes at least 6 sites, not 5", "rules.max_site_deviation"),
        ({"max_site_imbalance": 0, "max_excess_share": 0}, "at most 3 sites, not 5", "rules.max_excess_share"),
        ({"max_site_imbalance": 0, "max_excess_share": 0, "sites": 3}, "too few for North", "rules.max_excess_share"),
    ],
)
def test_rules_that_cannot_hold_are_named(rules, message, field):
    problem = random_problem(0, **rules)
    people = np.array([[16, 16], [17, 17], [17, 17]]) * 1e4
    with pytest.raises(InfeasibleError, match=message) as raised:
        make_plan(replace(problem, epidemic=replace(problem.epidemic, population=people)), "proposed", Limits())
    assert raised.value.field == field


def test_a_region_without_a_candidate_and_too_many_fixed_sites_are_named():
    problem = random_problem(0)
    with pytest.raises(InfeasibleError, match="no candidate in South"):
        make_plan(replace(problem, candidates=problem.candidates.drop(index=[3, 4, 5])), "cases", Limits())
    with pytest.raises(InfeasibleError, match="make 6: more than the 5 allowed"):
        make_plan(requiring(problem, range(5)), "full", Limits())


def shifted(array, where, amount):
    changed = array.copy()
    changed[where] += amount
    return changed


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (lambda plan: {"sites": plan.sites[1:]}, "4 different sites"),
        (lambda plan: {"sites": [0, 1, 2, 3, 4]}, "West has no site"),
        (lambda plan: {"doses": shifted(plan.doses, (3, 0, 0), -1e4)}, "negative doses"),
        (lambda plan: {"deliveries": plan.deliveries * 1.01}, "more doses than the supply"),
        (lambda plan: {"doses": shifted(plan.doses, (3, 0, 0), 1)}, r"given than delivered \(by 1 on day 4"),
        (lambda plan: {"doses": shifted(plan.doses, (3, 0, 1), 1e5)}, "not eligible"),
        (lambda plan: {"deliveries": shifted(plan.deliveries, (3, 0), -500)}, "change from day to day"),
        (lambda plan: {"deliveries": plan.deliveries * 2}, "too many doses at a site"),
        (lambda plan: {"deliveries": plan.deliveries / 2}, "too few doses at a site"),
        (lambda plan: {"deliveries": plan.deliveries * 3}, "too large a share"),
        (lambda plan: {"doses": plan.doses * np.nan}, "negative doses"),
        (lambda plan: {"objective": plan.objective - 1}, "its objective is"),
        (lambda plan: {"bound": plan.objective + 1}, "below its bound"),
    ],
)
def test_the_checker_catches_a_spoilt_plan(spoil, fault):
    problem = random_problem(0)
    plan = make_plan(problem, "proposed", Limits())
    with pytest.raises(NotSolvedError, match=fault):
        verify(problem, replace(plan, **spoil(plan)), even=False)


def test_the_checker_holds_a_plan_to_the_problem_it_is_given():
    problem = random_problem(0)
    plan = make_plan(problem, "proposed", Limits())
    for stricter, even, fault in [
        (replace(problem, priority=(0,)), False, "excluded class"),
        (requiring(problem, range(9)), False, "must be open is closed"),
        (random_problem(0, max_site_deviation=0.01), False, "too many or too few sites"),
        (problem, True, "unequal doses"),
        (replace(problem, priority=(0, 1)), True, "order of priority"),
    ]:
        with pytest.raises(NotSolvedError, match=fault):
            verify(stricter, plan, even=even)
