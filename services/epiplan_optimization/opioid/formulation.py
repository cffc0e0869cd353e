"""The problem as a mixed-integer linear program, with no approximation.

County i takes one option o, a count j of new facilities, and a path of budgets d[k] for it:

    floor[o] <= d[k] <= ceiling[o]        d[k - 1] - d[k] <= max_cut

That funds j / (existing + j) * d[k] / patient_cost places, which is linear in d once j is chosen. The epidemic is
linear in the places, so its part of the objective is a constant plus a fixed worth for each place in each quarter,
which is scaled by the county's danger.
Counties meet only in the rows of `linking`, which speak of each county's money, places and choice.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from epiplan.studies.opioid.model import quarterly_path
from epiplan.tabular.arrays import Floats, Indices
from epiplan_optimization.opioid.objective import costs
from epiplan_optimization.opioid.options import Options, cents_below, in_reach
from epiplan_optimization.opioid.problem import Allocation, Problem
from epiplan_optimization.solver.program import Builder, Program

#: The solver sees money in thousands of dollars, which keeps its coefficients near 1.
UNIT = 1_000.0
# Kept in each compartment, so that rounding to cents cannot take it below zero.
_SPARE_PEOPLE = 1e-4


@dataclass(frozen=True, eq=False)
class Linking:
    """The objective and the rows that join counties. Its first variables stand for what the counties do."""

    program: Program
    constant: float
    options: Options
    max_cut: float
    #: Variables as [county, quarter], and one for each option.
    money: Indices
    places: Indices
    chosen: Indices
    #: The rows of the rules that can be out of reach, by the name of the rule.
    rule_rows: dict[str, Indices]

    @property
    def own(self) -> slice:
        """The variables that belong to no county."""
        return slice(int(self.chosen[-1]) + 1, None)


def linking(problem: Problem, options: Options, share_margin: float = 0.0) -> Linking:
    """The last quarter has no rows: its budgets need never exceed those of the quarter before."""
    cost, builder = costs(problem), Builder()
    baseline = quarterly_path(problem.start, problem.rates)
    response = quarterly_path(np.zeros((len(problem.start), problem.quarters)), problem.rates, np.eye(problem.quarters))
    worth = np.append(np.einsum("kc,kcq->q", cost.person, response), 0.0)
    shape = (len(problem.fips), problem.quarters + 1)
    money = builder.variables(shape, cost=cost.dollar[:, None] * UNIT)
    places = builder.variables(shape, cost=problem.danger[:, None] * worth)
    chosen = builder.variables(len(options), cost=cost.facility[options.county] * options.new)
    builder.add(builder.rows(problem.quarters, upper=cents_below(problem.quarterly_dollars) / UNIT), money[:, :-1])
    _facility_cap(builder, problem, options, chosen)
    _compartments(builder, problem, places[:, :-1], baseline, response)
    rows = {}
    if problem.rules.min_vulnerable_share:
        excess = problem.vulnerable - problem.rules.min_vulnerable_share
        rows["min_vulnerable_share"] = builder.rows(problem.quarters, lower=share_margin)
        builder.add(rows["min_vulnerable_share"], places[:, :-1], excess[:, None])
    if problem.rules.min_coverage:
        rows["min_coverage"] = _coverage(builder, problem, options, chosen)
    if problem.rules.max_moves is not None:
        dropped = np.maximum(problem.previous[options.county] - options.new, 0)
        rows["max_moves"] = builder.rows(1, upper=problem.rules.max_moves)
        builder.add(rows["max_moves"], chosen, dropped)
    if problem.rules.shares_need:
        _shared_need(builder, problem, options, places[:, :-1])
    constant = float((cost.person * baseline).sum() + cost.facility @ problem.existing)
    max_cut = float(cents_below(problem.rules.max_cut))
    return Linking(builder.build(), constant, options, max_cut, money, places, chosen, rows)


def _facility_cap(builder: Builder, problem: Problem, options: Options, chosen: Indices) -> None:
    row = builder.rows(1, upper=problem.allowance)
    builder.add(row, chosen, problem.facility_cost[options.county] * options.new)
    if not problem.rules.hard_facility_cap:
        builder.add(row, builder.variables(1, cost=problem.weights.over_budget), -1)


def _compartments(builder: Builder, problem: Problem, places: Indices, baseline: Floats, response: Floats) -> None:
    """Rows only for the compartments that the whole budget could empty."""
    most_places = problem.quarterly_dollars / problem.patient_cost.min()
    room = np.maximum(baseline - _SPARE_PEOPLE, 0)
    at_risk = room + most_places * np.minimum(response, 0).sum(axis=2) < 0
    rows = builder.rows(int(at_risk.sum()), lower=-room[at_risk])
    builder.add(rows[:, None, None], places, response[at_risk][:, None, :])


def _coverage(builder: Builder, problem: Problem, options: Options, chosen: Indices) -> Indices:
    near = problem.adjacent | np.eye(len(problem.fips), dtype=bool)
    bare = ~near[:, problem.existing > 0].any(axis=1)
    # In hundreds of people, so that one person is well above the solver's tolerance.
    wanted = (problem.rules.min_coverage * problem.population.sum() - problem.population[~bare].sum()) / 100
    covered = builder.variables(int(bare.sum()), upper=1)
    total = builder.rows(1, lower=wanted - 1e-9)
    builder.add(total, covered, problem.population[bare] / 100)
    rows = builder.rows(len(covered), upper=0)
    builder.add(rows, covered)
    homes, opening = np.nonzero(near[bare][:, options.county] & (options.new > 0))
    builder.add(rows[homes], chosen[opening], -1)
    return total


def _shared_need(builder: Builder, problem: Problem, options: Options, places: Indices) -> None:
    """In each quarter, people flow from their county to places in reach, and nobody flows twice."""
    sites = np.unique(options.county[options.new > 0])
    reach = in_reach(problem)[:, sites]
    homes = np.flatnonzero(reach.any(axis=1))
    origin, destination = np.nonzero(reach[homes])
    flows = builder.variables((len(origin), problem.quarters))
    supply = builder.rows((len(homes), problem.quarters), upper=problem.rules.uptake * problem.need[homes, None])
    builder.add(supply[origin], flows)
    filled = builder.rows((len(sites), problem.quarters), upper=0)
    builder.add(filled, places[sites])
    builder.add(filled[destination], flows, -1)


@dataclass(frozen=True, eq=False)
class Whole:
    """The linking rows together with a binary and a copy of the budget path for each option."""

    program: Program
    link: Linking
    binaries: Indices
    #: Money above the floor as [option, quarter], for the options that have any room above it.
    extra: Indices
    has_room: Indices

    def allocation(self, values: Floats) -> Allocation:
        options = self.link.options
        budgets = np.repeat(options.floor[:, None], self.link.money.shape[1], axis=1)
        budgets[self.has_room] += values[self.extra] * UNIT
        taken = values[self.binaries] > 0.5
        return in_cents(options[taken], budgets[taken], self.link.max_cut)


def whole(link: Linking, steady: bool = False) -> Whole:
    """With `steady`, a county has one budget for all quarters."""
    options, builder, periods = link.options, Builder(), 1 if steady else link.money.shape[1]
    binaries = builder.variables(len(options), upper=1, integer=True)
    builder.add(builder.rows(len(link.money), lower=1, upper=1)[options.county], binaries)
    has_room = np.flatnonzero(options.ceiling > options.floor)
    room = options.room[has_room] / UNIT
    extra = builder.variables((len(has_room), periods), upper=room[:, None])
    tops = builder.rows(extra.shape, upper=0)
    builder.add(tops, extra)
    builder.add(tops, binaries[has_room, None], -room[:, None])
    steep = room > link.max_cut / UNIT
    cuts = builder.rows((int(steep.sum()), periods - 1), upper=0)
    builder.add(cuts, extra[steep, :-1])
    builder.add(cuts, extra[steep, 1:], -1)
    builder.add(cuts, binaries[has_room[steep], None], -link.max_cut / UNIT)
    own = builder.variables(len(link.program.cost[link.own]), upper=link.program.upper[link.own])

    meaning = Builder()
    meaning.rows(len(link.program.cost))
    meaning.variables(len(binaries) + extra.size + len(own))
    meaning.add(link.chosen, binaries)
    meaning.add(np.arange(len(link.program.cost))[link.own], own)
    for variables, per_unit in ((link.money, np.ones(len(options))), (link.places, options.places_per_dollar * UNIT)):
        meaning.add(variables[options.county], binaries[:, None], (per_unit * options.floor / UNIT)[:, None])
        meaning.add(variables[options.county[has_room]], extra, per_unit[has_room, None])
    substitution, counties = meaning.build().matrix, builder.build()
    program = replace(
        counties,
        cost=link.program.cost @ substitution,
        matrix=sparse.vstack([counties.matrix, link.program.matrix @ substitution], format="csr"),
        row_lower=np.concatenate([counties.row_lower, link.program.row_lower]),
        row_upper=np.concatenate([counties.row_upper, link.program.row_upper]),
    )
    return Whole(program, link, binaries, extra, has_room)


def in_cents(taken: Options, budgets: Floats, max_cut: float) -> Allocation:
    """Rounds a solver's budgets down to cents, and makes the last quarter's the least that is allowed."""
    rounded = np.clip(cents_below(budgets), taken.floor[:, None], taken.ceiling[:, None])
    for quarter in reversed(range(budgets.shape[1] - 2)):
        rounded[:, quarter] = np.minimum(rounded[:, quarter], rounded[:, quarter + 1] + max_cut)
    rounded[:, -1] = np.maximum(taken.floor, rounded[:, -2] - max_cut)
    return Allocation(taken.new, rounded.round(2))
