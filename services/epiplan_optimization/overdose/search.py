"""Finds the best plan and proves it.

1. The relaxation starts from the best spending without sites, and gives a bound.
2. Branching on its sites gives plans, whose spending ever shorter chords settle, and as a rule proves the best of them.
3. What is still unproven goes to the integer program, over the sites that the relaxation has not ruled out. It is
   refined until its plan and its bound meet.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from epiplan.errors import InfeasibleError, NotSolvedError
from epiplan.v1.solver_pb2 import SOLVER_GUROBI
from epiplan_optimization.overdose.accounts import Accounts
from epiplan_optimization.overdose.bisection import best_units
from epiplan_optimization.overdose.branching import Tree
from epiplan_optimization.overdose.formulation import Formulation, Grid
from epiplan_optimization.overdose.overlaps import Overlaps
from epiplan_optimization.overdose.problem import Allocation, Problem, Solution
from epiplan_optimization.overdose.relaxation import Relaxation, Relaxed
from epiplan_optimization.overdose.settling import Incumbent, settle, with_decisions_of
from epiplan_optimization.solver.routes import solve_large, solve_through_pyomo
from epiplan_optimization.solver.search import Limits, Outcome, Stop

# Offsets, as in Grid.around.
_FIRST_CHORDS = (-0.4, -0.1, 0, 0.1, 0.4, 1.5)
_TANGENTS = (-0.3, -0.08, -0.02, 0, 0.02, 0.08, 0.3, 1, 3)
_POLISHING = (0.004, 0.0003, 0.00003)
_FEW_OPTIONS, _FEW_COUNTIES = 12, 25
# For a plan that is already proven.
_LOOSE_GAP = 0.02
_MOST_ROUNDS = 12
# With a good plan to start from, what is left is the proof.
_PROOF_ONLY = {
    **{f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost", "feasibility_jump")},
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 1,
}

Route = Callable[..., Outcome]


class _Effort(NamedTuple):
    most_nodes: int
    # Shares of the gap to which the relaxation is solved.
    root_tolerance: float
    node_tolerance: float


_FOR_THE_PLAN, _FOR_A_WHAT_IF = _Effort(150, 0.05, 0.1), _Effort(30, 0.15, 0.25)


def best_plan(problem: Problem, limits: Limits) -> Solution:
    """Raises InfeasibleError, without saying why, if the rules cannot all hold."""
    search = _Search(problem, limits)
    root = search.branch(_FOR_THE_PLAN)
    if not search.is_proven():
        search.prove(solve_through_pyomo, root)
    elif limits.solver == SOLVER_GUROBI:
        search.thin_out(solve_through_pyomo)
    # Beyond the first step only the last dollars move, which matters to someone who checks a small case by hand.
    return search.solution(_POLISHING if len(problem.fips) <= _FEW_COUNTIES else _POLISHING[:1])


def nearby_plan(problem: Problem, limits: Limits, guess: Allocation | None = None) -> Solution:
    """For a what-if. The integer program is solved only if it is small, or there is no plan without it."""
    search = _Search(problem, limits)
    incumbent = search.incumbent
    if guess:
        incumbent.consider(guess)
    root = search.branch(_FOR_A_WHAT_IF)
    if incumbent.best is None or (root.bound_with[:, :-1] > incumbent.averted).sum() <= _FEW_OPTIONS:
        search.prove(solve_large, root)
    return search.solution(())


def without_sites(problem: Problem) -> Allocation:
    units = best_units(problem.curves, problem.today.deaths, np.array([problem.budget / problem.years]), steps=20)
    return problem.allocation(np.minimum(units, problem.most), np.zeros(problem.sites.allowed.shape))


class _Search:
    def __init__(self, problem: Problem, limits: Limits) -> None:
        self._problem, self._limits, self._start = problem, limits, without_sites(problem)
        self._roughly_averted = max(problem.averted(self._start), 1e-4 * problem.deaths.sum())
        self._accounts = Accounts(problem, self._roughly_averted / len(problem.fips))
        no_sites = np.zeros(len(problem.sites.candidates), bool)
        self._overlaps = Overlaps(problem.sites, no_sites, max(100 * limits.gap, 1e-3))
        self.incumbent, self._bound = Incumbent(self._accounts, limits.gap), math.inf

    def is_proven(self) -> bool:
        return self._bound <= self.incumbent.enough

    def branch(self, effort: _Effort) -> Relaxed:
        """Returns the root."""
        problem, gap = self._problem, self._limits.gap * self._roughly_averted
        relaxation = Relaxation(self._accounts, self._overlaps, Grid.around(problem, self._start, _FIRST_CHORDS))
        choices = np.column_stack([problem.sites.allowed, np.ones(len(problem.sites.allowed), bool)])
        choices[list(problem.rules.committed), -1] = False
        # No plan averts fewer than none, so a bound this low proves that there is no plan.
        impossible = -self._roughly_averted
        root = relaxation.solve(choices, max(self.incumbent.enough, impossible), effort.root_tolerance * gap)
        if root.bound <= impossible:
            raise InfeasibleError("The rules cannot all hold.")
        tree = Tree(relaxation, self.incumbent, self._limits, effort.node_tolerance * gap)
        self._bound = tree.search(choices, root, effort.most_nodes)
        return root

    def prove(self, route: Route, root: Relaxed) -> None:
        problem, incumbent, overlaps = self._problem, self.incumbent, self._overlaps
        grid = Grid.around(problem, root.allocation, _TANGENTS)
        with_site, options = root.bound_with[:, :-1], root.allocation.in_use
        overlaps.drop_slack_cuts(root.allocation)
        for number in range(_MOST_ROUNDS):
            if self.is_proven():
                return
            options = options | (with_site > incumbent.enough)
            if incumbent.best is not None:
                options = options | incumbent.best.in_use
                grid = grid.joined(Grid.around(problem, incumbent.best, (0,)))
            model = Formulation(self._accounts, grid, options, overlaps, bound=True)
            outcome = self._solve_integer(route, model)
            inside = -outcome.bound * self._accounts.death_unit
            self._bound = min(self._bound, max(inside, with_site[~options].max(initial=-math.inf)))
            if outcome.values is not None:
                found = model.allocation(outcome.values)
                settled = incumbent.consider(found) or incumbent.best or found
                overlaps.cut_off(found)
                overlaps.exact |= found.in_use.any(axis=1)
                near = 0.03 / 3**number
                grid = grid.joined(Grid.around(problem, found, (0,)))
                grid = grid.joined(Grid.around(problem, settled, (-near, 0, near)))
            if outcome.stop is not Stop.GAP_REACHED:
                if incumbent.best is None and outcome.stop is Stop.INFEASIBLE:
                    raise InfeasibleError("The rules cannot all hold.")
                return

    def thin_out(self, route: Route) -> None:
        """For a plan that is already proven, the integer program has only its sites, and may close some."""
        best = self._best()
        grid, overlaps = (
            Grid.around(self._problem, best, (-0.1, 0, 0.1)),
            Overlaps.among(self._problem.sites, best.in_use),
        )
        model = Formulation(self._accounts, grid, best.in_use, overlaps, bound=False)
        values = self._solve_integer(route, model).values
        if values is not None and ((found := model.allocation(values)).in_use != best.in_use).any():
            self.incumbent.consider(found)

    def solution(self, steps: tuple[float, ...]) -> Solution:
        best, averted = self._best(), self._problem.averted
        best = settle(self._accounts, best, steps) or best
        if steps and not best.in_use.any():
            # Where no rule binds, the bisection's spending is exact.
            best = max(best, settle(self._accounts, self._start, steps[-1:], repeats=1) or best, key=averted)
        return Solution(best, averted(best), self._bound)

    def _best(self) -> Allocation:
        if self.incumbent.best is None:
            message = "No plan that obeys the rules was found in time. Raise --time-limit, or relax a rule."
            raise NotSolvedError(message, field="options.time_limit_seconds")
        return self.incumbent.best

    def _solve_integer(self, route: Route, model: Formulation) -> Outcome:
        best = self.incumbent.best
        start = None if best is None else with_decisions_of(best, model)
        # The rest of the gap is left for the tangents' error.
        gap = _LOOSE_GAP if self.is_proven() else 0.8 * self._limits.gap
        return route(model.program, replace(self._limits, gap=gap), start, **({} if start is None else _PROOF_ONLY))
