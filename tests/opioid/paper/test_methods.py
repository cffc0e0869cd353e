import math

import pytest

from epiplan.errors import InfeasibleError, InvalidInputError, NotSolvedError
from epiplan.v1 import opioid_optimization_pb2 as pb
from epiplan.v1.solver_pb2 import SOLVER_GUROBI, STOP_REASON_GAP_REACHED, STOP_REASON_METHOD_ENDED
from epiplan_optimization.opioid import mccormick as relaxation
from epiplan_optimization.opioid.inputs import read_problem
from epiplan_optimization.solver.search import Limits
from tests.support.opioid_problems import PAPER, SWITCHES, optimize, problem_of, varied_problem
from tests.support.opioid_study import continuous_changes, reference, study_problem, whole_gap


def mccormick(problem, **options):
    return optimize(problem, pb.OPIOID_METHOD_MCCORMICK, **options)


def bilinear(problem, solver=SOLVER_GUROBI):
    return optimize(problem, pb.OPIOID_METHOD_BILINEAR, solver=solver, gap=1e-6)


def solved_exactly(switches):
    """Pairs of a problem and its optimum, which is inf if it has no plan."""
    pairs = []
    for problem in (varied_problem(seed, switches) for seed in range(4)):
        try:
            pairs.append((problem, optimize(problem, gap=1e-7).solve.objective))
        except InfeasibleError:
            pairs.append((problem, math.inf))
    assert any(optimum < math.inf for _, optimum in pairs)
    return pairs


@pytest.mark.parametrize("switches", SWITCHES, ids=str)
def test_mccormicks_bounds_enclose_the_optimum(switches):
    for problem, optimum in solved_exactly(switches):
        if optimum == math.inf:
            with pytest.raises((InfeasibleError, NotSolvedError)):
                mccormick(problem)
        else:
            found = mccormick(problem).solve
            assert found.bound - 1e-4 <= optimum <= found.objective + 1e-4


@pytest.mark.parametrize("switches", SWITCHES, ids=str)
def test_bilinear_finds_the_optimum(switches):
    for problem, optimum in solved_exactly(switches):
        if optimum == math.inf:
            with pytest.raises(InfeasibleError):
                bilinear(problem)
        else:
            assert bilinear(problem).solve.objective == pytest.approx(optimum, rel=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_the_compact_mccormick_has_the_printed_ones_bound(seed):
    problem = read_problem(varied_problem(seed, {"rule_set": PAPER}))
    printed, compact = (relaxation.solve(problem, Limits(), compact=compact).bound for compact in (False, True))
    assert compact == pytest.approx(printed, rel=1e-7)


def test_mccormick_is_exact_where_no_facility_exists():
    problem = problem_of([{}, {"svi": 0.9}, {"population": 20_000}])
    found = mccormick(problem).solve
    assert found.stop_reason == STOP_REASON_GAP_REACHED
    assert found.objective == pytest.approx(optimize(problem).solve.objective, rel=1e-6)


@pytest.mark.parametrize("state", ["DE", "IA", "MO", "HI"])
def test_mccormick_reproduces_table_12(shared, state):
    problem, published = study_problem(shared, state, rule_set=PAPER), reference(shared, "published").loc[state]
    plan = mccormick(problem, time_limit_seconds=500)
    changes = published[["change_A", "change_R", "change_D"]].tolist()
    assert continuous_changes(problem, plan.places) == pytest.approx(changes, abs=0.006, rel=5e-4)
    assert whole_gap(plan) == pytest.approx(published.gap_pct, abs=0.001)
    assert plan.facilities_over_budget == published.over_budget
    assert plan.solve.stop_reason == (STOP_REASON_METHOD_ENDED if published.gap_pct else STOP_REASON_GAP_REACHED)


@pytest.mark.parametrize("state", ["DE", "HI", "RI", "CT"])
def test_bilinear_equals_exact(shared, state):
    problem = study_problem(shared, state, rule_set=PAPER)
    assert bilinear(problem).solve.objective == pytest.approx(optimize(problem, gap=1e-6).solve.objective, rel=1e-7)


def test_mccormick_has_one_bound_on_both_solvers():
    problem = varied_problem(0, {"rule_set": PAPER})
    assert mccormick(problem, solver=SOLVER_GUROBI, gap=0).solve.bound == pytest.approx(
        mccormick(problem, gap=0).solve.bound, rel=1e-7
    )


def test_bilinear_on_highs_says_what_to_use():
    with pytest.raises(InvalidInputError, match="--solver gurobi, or use --method exact") as refusal:
        bilinear(problem_of([{}]), solver=0)
    assert refusal.value.field == "options.solver"


def test_bilinear_says_when_the_licence_is_too_small(monkeypatch):
    monkeypatch.delenv("GRB_LICENSE_FILE", raising=False)
    with pytest.raises(NotSolvedError, match=r"licence is too small.*--method exact"):
        bilinear(problem_of([{"facilities": 1}] * 12, quarters=12))


def test_mccormick_without_a_plan_in_time_says_so(shared):
    with pytest.raises(NotSolvedError, match="no plan within the time limit") as refusal:
        mccormick(study_problem(shared, "MD", rule_set=PAPER), time_limit_seconds=0.001)
    assert refusal.value.field == "options.time_limit_seconds"
