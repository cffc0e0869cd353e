"""Names the rules that cannot all hold, and finds the least budget with which they could."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from epiplan.errors import InfeasibleError
from epiplan.text.wording import listing, whole
from epiplan_optimization.overdose.accounts import Accounts
from epiplan_optimization.overdose.formulation import Formulation, Grid
from epiplan_optimization.overdose.overlaps import Overlaps
from epiplan_optimization.overdose.problem import Problem, Rules
from epiplan_optimization.solver.routes import solve_large
from epiplan_optimization.solver.search import Limits, Stop


class Rule(NamedTuple):
    #: Of OverdoseRules.
    field: str
    flag: str
    meaning: str


#: By the field of Rules.
RULES = {
    "county_share": Rule("min_county_share", "--min-county-share", "the floor for each county"),
    "vulnerable_share": Rule("min_vulnerable_share", "--min-vulnerable-share", "the floor for vulnerable residents"),
    "min_award": Rule("min_award", "--min-award", "the smallest award"),
    "max_share": Rule("max_share", "--max-share", "the largest shares for interventions"),
    "min_share": Rule("min_share", "--min-share", "the least shares for interventions"),
    "earmarks": Rule("earmarks", "--earmark", "the dollars that belong to counties"),
    "committed": Rule("committed_sites", "--commit-site", "the committed sites"),
}
_SECONDS_EACH = 20.0


def in_force(problem: Problem) -> list[str]:
    return [rule for rule in RULES if getattr(problem.rules, rule)]


def without(problem: Problem, rule: str) -> Problem:
    return replace(problem, rules=replace(problem.rules, **{rule: getattr(Rules(), rule)}))


def conflict(problem: Problem, limits: Limits) -> InfeasibleError:
    """Drops each rule in turn, and keeps it dropped if the rest still cannot hold."""
    needed = problem
    for rule in in_force(problem):
        if _least_budget(relaxed := without(needed, rule), limits, growing=False) is None:
            needed = relaxed
    rules = in_force(needed) or in_force(problem)
    named = listing(f"{RULES[rule].meaning} ({RULES[rule].flag})" for rule in rules)
    least = _least_budget(problem, limits, growing=True)
    remedy = "No larger budget would do; relax a rule."
    if least is not None and least > problem.budget:
        remedy = f"The least budget that would do is ${whole(np.ceil(least - 1e-3))}."
    message = f"With ${whole(problem.budget)}, {named} cannot {'all ' * (len(rules) > 1)}hold. {remedy}"
    return InfeasibleError(message, field=f"rules.{RULES[rules[0]].field}")


def _least_budget(problem: Problem, limits: Limits, *, growing: bool) -> float | None:
    """None if there is none. A search that runs out of time says that the present one might do."""
    empty = Grid(np.zeros((0, *problem.price.shape)), np.zeros((0, len(problem.fips))))
    overlaps = Overlaps(problem.sites, np.zeros(len(problem.sites.candidates), bool))
    accounts = Accounts(problem, problem.deaths.mean())
    model = Formulation(accounts, empty, problem.sites.allowed, overlaps, bound=False)
    cost = np.zeros_like(model.program.cost)
    cost[model.budget] = 1
    program = replace(model.program, cost=cost)
    if growing:
        program = program.bounded(model.budget, program.lower[model.budget], np.inf)
    outcome = solve_large(program, Limits(limits.solver, gap=1e-7, seconds=_SECONDS_EACH))
    if outcome.stop is Stop.INFEASIBLE:
        return None
    return problem.budget if outcome.values is None else outcome.objective * accounts.money_unit
