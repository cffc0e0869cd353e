"""Plans against a case worked apart, bisection and brute force, and the rules that they must obey."""

import itertools
import re

import numpy as np
import pytest
from scipy.optimize import minimize

from epiplan.errors import InfeasibleError, NotSolvedError
from epiplan.geography.distance import miles_between
from epiplan.runtime.work.task import Task
from epiplan.v1.overdose_optimization_pb2 import AssessOverdoseRequest, OverdoseProblem, ScoreOverdoseDraftRequest
from epiplan.v1.solver_pb2 import SOLVER_GUROBI, SOLVER_HIGHS, STOP_REASON_GAP_REACHED
from epiplan_optimization.overdose import search
from epiplan_optimization.overdose.bisection import best_units
from epiplan_optimization.overdose.checker import check
from epiplan_optimization.overdose.inputs import read_problem
from epiplan_optimization.overdose.relaxation import Relaxed
from epiplan_optimization.overdose.tasks import assess_overdose, score_overdose_draft
from tests.support.overdose import NO_FLOORS, TWO_COUNTIES, random_counties, solve, spent, with_sites


def two_counties(budget=30e6, **rules):
    return OverdoseProblem(counties=TWO_COUNTIES, budget=budget, rules=NO_FLOORS | rules)


@pytest.mark.parametrize("solver", [SOLVER_HIGHS, SOLVER_GUROBI])
def test_the_two_county_case(solver):
    plan = solve(two_counties(), solver=solver)

    dollars = [
        spent(plan, fips=fips, intervention=name)
        for fips in ("39001", "39003")
        for name in ("treatment", "naloxone", "jail")
    ]
    assert dollars == pytest.approx([10_820_260, 8_160_207, 6_525_000, 0, 1_884_533, 2_610_000], abs=50)
    assert plan.deaths_averted == pytest.approx(95.927, abs=5e-4)
    assert sum(line.deaths_averted for line in plan.spending) == pytest.approx(plan.deaths_averted)
    assert (plan.solve.solver, plan.solve.stop_reason) == (solver, STOP_REASON_GAP_REACHED)


@pytest.mark.parametrize("seed", range(8))
def test_the_program_finds_what_bisection_does_without_starting_there(seed, monkeypatch):
    random = np.random.default_rng(seed)
    own = [{"name": "strips", "unit_cost": 5, "effect": 0.05, "per_person_with_oud": 20}] * (seed % 2)
    message = OverdoseProblem(
        counties=random_counties(random, 6), budget=10 ** random.uniform(5, 8), rules=NO_FLOORS, interventions=own
    )
    problem = read_problem(message)
    units = best_units(problem.curves, problem.today.deaths, np.array([problem.budget / 5]))
    best = -problem.deaths @ np.expm1(-problem.curves.gain(units).sum(axis=1))
    monkeypatch.setattr("epiplan_optimization.overdose.search.best_units", lambda *_, **__: 0 * units)

    plan = solve(message, gap=1e-4)

    assert plan.deaths_averted == pytest.approx(best, rel=1e-4)
    assert plan.expected_deaths - plan.solve.bound >= best * (1 - 1e-7)


def brute_force(message, table):
    """Every choice of sites, each with its spending and its tracts' shares found by a general smooth optimiser."""
    problem, best = read_problem(message, table), 0
    county = table["fips"].map(problem.fips.index).to_numpy()
    pool = problem.today.pool[county] * table["population"] / table.groupby("fips")["population"].transform("sum")

    def use(miles):
        return np.where(miles > 50, 0, np.minimum(0.5 ** ((miles - 5) / 15), 1))

    miles = miles_between(
        [(one.latitude, one.longitude) for one in message.candidates], table[["latitude", "longitude"]]
    )
    gains = pool.to_numpy() * np.maximum(use(miles) - use(table["miles"].to_numpy()), 0)
    kinds = [(0, 0, 0), (1.3e6, 3.5, 300), (450_000 + 4 * 175_000, 4, 100)]
    lines, budget = problem.price.size, problem.budget
    for choice in itertools.product(kinds, repeat=len(gains)):
        fixed, years, room = np.array(choice).T
        if fixed.sum() >= budget:
            continue

        def patients(x):
            return x[lines:].reshape(gains.shape) * gains

        def averted(x, years=years):
            units = x[:lines].reshape(problem.price.shape) * budget / problem.price
            by_county = np.bincount(county, years / 5 @ patients(x))
            return -problem.deaths @ np.expm1(
                -problem.curves.gain(units).sum(axis=1) - problem.today.per_patient * by_county
            )

        def slack(x, fixed=fixed, years=years, room=room):
            money = 1 - x[:lines].sum() - (fixed.sum() + 1900 * years @ patients(x).sum(axis=1)) / budget
            return [money, *(room - patients(x).sum(axis=1)) / 100, *(1 - x[lines:].reshape(gains.shape).sum(axis=0))]

        bounds = [(0, most) for most in (problem.curves.most * problem.price / budget).ravel()] + [(0, 1)] * gains.size
        found = minimize(
            lambda x: -averted(x),
            np.zeros(len(bounds)),
            bounds=bounds,
            constraints={"type": "ineq", "fun": slack},
            tol=1e-8,
            options={"maxiter": 300},
        )
        best = max(best, averted(found.x) if min(slack(found.x)) > -1e-6 else 0)
    return best


@pytest.mark.parametrize("seed", range(4))
def test_sites_match_brute_force(seed):
    task = Task()
    message, table = with_sites(
        np.random.default_rng(seed), task, 2, 3, 2, budget=15e6 * (1 + seed % 2), rules=NO_FLOORS
    )

    plan = solve(message, task, gap=1e-5)

    best = brute_force(message, table)
    assert plan.sites
    assert plan.deaths_averted == pytest.approx(best, rel=5e-5)
    assert plan.expected_deaths - plan.solve.bound >= best * (1 - 1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_branching_and_the_integer_program_bound_each_others_plans(seed, monkeypatch):
    task = Task()
    message, _ = with_sites(np.random.default_rng(seed), task, 4, 3, 6, budget=20e6, rules={"min_county_share": 0.9})
    with monkeypatch.context() as patch:
        patch.setattr(search._Search, "prove", lambda *_: None)
        branched = solve(message, task, gap=1e-4)

    def no_branching(self, effort):
        sites = self._problem.sites
        return Relaxed(self._start, np.inf, np.full((len(sites.candidates), 3), np.inf))

    monkeypatch.setattr(search._Search, "branch", no_branching)
    solved = solve(message, task, gap=1e-4)

    for one, other in ((branched, solved), (solved, branched)):
        assert one.solve.gap <= 1e-3
        assert one.expected_deaths - one.solve.bound >= other.deaths_averted * (1 - 1e-6)


@pytest.mark.parametrize("seed", range(6))
def test_every_rule_holds_at_once_and_costs_deaths(seed):
    task = Task()
    free, _ = with_sites(np.random.default_rng(seed), task, 5, 4, 5, budget=25e6, rules=NO_FLOORS)
    ruled = OverdoseProblem()
    ruled.CopyFrom(free)
    first, second = free.candidates[0].name, free.candidates[1].name
    rules = {"min_county_share": 0.6, "min_vulnerable_share": 0.3, "min_award": 400_000, "earmarks": {"39009": 4e6}}
    rules |= {
        "min_share": {"naloxone": 0.3},
        "max_share": {"jail": 0.1},
        "committed_sites": {first: 2},
        "excluded_sites": [second],
    }
    ruled.rules.CopyFrom(type(ruled.rules)(**rules))

    plan = solve(ruled, task)

    deaths = {county.fips: county.expected_deaths for county in free.counties}
    assert all(spent(plan, fips=fips) >= 0.6 * 25e6 * own / sum(deaths.values()) - 1 for fips, own in deaths.items())
    assert spent(plan, intervention="naloxone") >= 7.5e6 - 1 > 2.5e6 + 1 >= spent(plan, intervention="jail")
    assert spent(plan, fips="39009") >= 4e6 - 1
    assert (
        min(line.dollars for line in plan.spending if line.intervention not in ("clinic", "mobile_unit")) >= 400_000 - 1
    )
    assert {first, second} & {site.candidate.name for site in plan.sites} == {first}
    assert plan.solve.gap <= 1e-3
    assert plan.deaths_averted < solve(free, task).deaths_averted


def test_rules_that_cannot_hold_are_named_with_the_least_budget():
    rules = {"earmarks": {"39003": 6e6}, "min_county_share": 0.6, "max_share": {"jail": 0.9}}
    with pytest.raises(InfeasibleError) as raised:
        solve(two_counties(10e6, **rules))

    # The first county is owed half of any budget.
    assert re.findall(r"--[a-z-]+", str(raised.value)) == ["--min-county-share", "--earmark"]
    assert "$12,000,000" in str(raised.value)
    assert solve(two_counties(12e6, **rules)).dollars == pytest.approx(12e6)
    with pytest.raises(InfeasibleError, match="No larger budget"):
        solve(two_counties(min_share={"jail": 0.9}))


def test_no_county_gets_more_places_than_it_has_people():
    plan = solve(two_counties(1e10, min_county_share=0.5))

    first, second = (line.units_a_year for line in plan.spending if line.intervention == "treatment")
    assert (first <= 7500, second <= 2700) == (True, True)
    assert "left unspent" in plan.warnings[-1]


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda problem, plan: setattr(plan, "deaths_averted", 97), "do not follow"),
        (lambda problem, plan: setattr(problem, "budget", 29e6), "more than the budget"),
        (lambda problem, plan: setattr(problem.rules, "min_county_share", 1), "less than it is owed"),
        (lambda problem, plan: setattr(problem.rules, "min_vulnerable_share", 0.9), "vulnerable"),
        (lambda problem, plan: setattr(problem.rules, "min_award", 2e6), "too small"),
        (lambda problem, plan: setattr(plan.spending[2], "dollars", 7e6), "over its limit"),
    ],
)
def test_the_checker_catches(change, fault):
    problem = two_counties()
    plan = solve(problem)
    change(problem, plan)
    with pytest.raises(NotSolvedError, match=fault):
        check(problem, plan, None, [])


def test_a_plan_given_back_as_a_draft_scores_the_same():
    task = Task()
    problem, _ = with_sites(np.random.default_rng(1), task, budget=30e6)
    plan = solve(problem, task)
    draft = [
        {"fips": line.fips, "intervention": line.intervention, "dollars": round(line.dollars)} for line in plan.spending
    ]

    scored = score_overdose_draft(ScoreOverdoseDraftRequest(problem=problem, draft=draft), task)

    assert plan.sites
    assert scored.deaths_averted == pytest.approx(plan.deaths_averted, rel=1e-3)


def test_the_assessment_agrees_with_planning_again():
    problem = two_counties(min_county_share=1)
    plan = solve(problem)

    found = assess_overdose(AssessOverdoseRequest(problem=problem, plan=plan), Task())

    again = [solve(two_counties(budget, min_county_share=1)).deaths_averted for budget in (15e6, 60e6)]
    assert [one.deaths_averted for one in found.budgets] == pytest.approx(again, rel=2e-3)
    assert found.without_rules[0].deaths_averted == pytest.approx(95.927, rel=1e-3)
    assert found.rules_of_thumb[1].deaths_averted == pytest.approx(plan.deaths_averted, rel=1e-5)
    assert found.deaths_averted.low < plan.deaths_averted < found.deaths_averted.high
    assert not found.unknowns


def test_a_figure_that_is_given_is_not_drawn():
    problem = two_counties()
    for field in problem.parameters.DESCRIPTOR.fields:
        getattr(problem.parameters, field.name).value = read_problem(problem).values[field.name]
    plan = solve(problem)

    found = assess_overdose(AssessOverdoseRequest(problem=problem, plan=plan), Task()).deaths_averted

    assert [found.low, found.high] == pytest.approx([plan.deaths_averted] * 2)
