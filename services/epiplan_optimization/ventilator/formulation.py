"""The deliveries over the whole tree as one mixed-integer program, indexed by node and not by scenario.

With x the deliveries, X the ventilators, Hc and Hs the patients on a ventilator and on a ward, b the beds,
and dc and ds the critical and severe demand, in every week, node and region:

    Ac = min(dc, X - Hc, b - Hc - Hs)        Hc' = (1 - weaning) Hc + Ac
    As = min(ds, b - Hc - Hs - Ac)           Hs' = (1 - discharge) Hs + As

The minima are exact. With <= in their place a plan could turn patients away at will, to free beds or to
meet the need rule. The model is that of Bui et al. (2024), section 3.3.
"""

from dataclasses import dataclass, replace

import numpy as np

from epiplan.studies.ventilator.tree import Plan
from epiplan.tabular.arrays import Floats, Indices
from epiplan_optimization.solver.program import Builder, Program
from epiplan_optimization.ventilator.intervals import Interval, WeekRanges, week_ranges
from epiplan_optimization.ventilator.minimum import (
    Arguments,
    Choice,
    Linear,
    relax_minimum,
    require_chord,
    require_minimum,
)
from epiplan_optimization.ventilator.need import Need, require_need, ventilator_use
from epiplan_optimization.ventilator.policies import Rules
from epiplan_optimization.ventilator.wards import Wards


@dataclass(frozen=True)
class _Patients:
    """Variables, as [node, region]."""

    ventilated: Indices
    on_ward: Indices


@dataclass(frozen=True)
class Formulation:
    """The program's objective is expected deaths less `wards.deaths_untreated`."""

    wards: Wards
    rules: Rules
    program: Program
    deliveries: Indices
    #: At the start, and at the end of each week.
    patients: list[_Patients]
    choices: list[Choice]
    #: Each region's expected weeks on a ventilator, under the need rule.
    use: Indices | None

    def plan(self, point: Floats) -> Plan:
        """Rounds down what is not whole, which keeps within the supply."""
        return np.floor(point[self.deliveries] + 1e-4).astype(np.int64)

    def point(self, plan: Plan) -> Floats:
        """Every variable's value under a plan, to start a solver from."""
        point = np.zeros(len(self.program.cost))
        point[self.deliveries] = plan
        censuses = [self.wards.start, *(week.end for week in self.wards.run(plan))]
        for variables, census in zip(self.patients, censuses, strict=True):
            point[variables.ventilated], point[variables.on_ward] = census.ventilated, census.on_ward
        for choice in self.choices:
            choice.set_from(point)
        if self.rules.need:
            point[self.use] = ventilator_use(plan, self.wards, self.rules.need)
        return point


def formulate(wards: Wards, rules: Rules, *, relaxed: bool = False) -> Formulation:
    """`relaxed` gives the linear relaxation, in a smaller form than dropping the integrality would."""
    builder, tree, start = Builder(), wards.tree, wards.start
    deliveries = builder.variables(rules.lower.shape, lower=rules.lower, upper=rules.upper, integer=not relaxed)
    builder.add(builder.rows((len(deliveries), 1), upper=rules.supply[:, None]), deliveries)
    now = _Patients(*(builder.variables(n.shape, lower=n, upper=n) for n in (start.ventilated, start.on_ward)))
    patients, choices, deaths = [now], [], []
    ranges = week_ranges(wards, rules.lower, rules.upper)
    received: list[Indices] = []
    for stage, span in zip(tree.stages, tree.spans, strict=True):
        now = _Patients(stage.inherit(now.ventilated), stage.inherit(now.on_ward))
        received = [*map(stage.inherit, received), deliveries[span]]
        stock = sum(map(Linear.of, received), Linear.fixed(start.ventilators))
        for index in stage.weeks:
            end = _Patients(builder.variables(now.ventilated.shape), builder.variables(now.ventilated.shape))
            critical = Linear.of(end.ventilated) - Linear.of(now.ventilated) * (1 - wards.weaning)
            severe = Linear.of(end.on_ward) - Linear.of(now.on_ward) * (1 - wards.discharge)
            limits = _admission_limits(builder, wards, index, next(ranges), stock, now, critical)
            for admitted, arguments in zip((critical, severe), limits, strict=True):
                if relaxed:
                    relax_minimum(builder, admitted, arguments)
                else:
                    choices.append(require_minimum(builder, admitted, arguments))
            added = Linear.of(now.ventilated) * wards.ventilated_risk - critical - severe * wards.refusal_risk
            deaths.append(added * stage.probability[:, None])
            patients.append(now := end)
    deaths.append(Linear.of(now.ventilated) * (tree.stages[-1].probability[:, None] * wards.final_risk))
    if rules.expected_floors is not None:
        for stage, span, floors in zip(tree.stages, tree.spans, rules.expected_floors, strict=True):
            builder.add(builder.rows(len(floors), lower=floors), deliveries[span], stage.probability[:, None])
    use = _require_need(builder, wards, rules.need, patients[1:]) if rules.need else None
    return Formulation(wards, rules, _priced(builder.build(), deaths), deliveries, patients, choices, use)


def _admission_limits(
    builder: Builder, wards: Wards, index: int, ranges: WeekRanges, stock: Linear, now: _Patients, critical: Linear
) -> tuple[Arguments, Arguments]:
    """What the critical and the severe admissions are the least of. Adds the chords of the former."""
    ventilated, demand = Linear.of(now.ventilated), wards.critical[index]
    idle, free_beds = stock - ventilated, Linear.fixed(wards.beds) - ventilated - Linear.of(now.on_ward)
    # The chords follow from the minima, but not from their relaxation.
    surely_in_use = np.minimum(ranges.ventilated.low + demand, wards.beds - ranges.on_ward.high)
    require_chord(builder, ventilated + critical, stock, ranges.ventilators, surely_in_use)
    require_chord(builder, critical, idle, ranges.free_ventilators, np.minimum(demand, ranges.free_beds.low))
    critical_limits = [_known(demand), (idle, ranges.free_ventilators), (free_beds, ranges.free_beds)]
    severe_limits = [_known(wards.severe[index]), (free_beds - critical, ranges.beds_left)]
    return critical_limits, severe_limits


def _known(value: Floats) -> tuple[Linear, Interval]:
    return Linear.fixed(value), Interval.at(value)


def _require_need(builder: Builder, wards: Wards, need: Need, patients: list[_Patients]) -> Indices:
    rows = require_need(builder, wards, need)
    for index in range(need.first_week, wards.tree.weeks):
        builder.add(rows.definitions, patients[index].ventilated, wards.tree.probability(index)[:, None])
    return rows.use


def _priced(program: Program, deaths: list[Linear]) -> Program:
    cost = np.zeros_like(program.cost)
    for variables, weights in (term for part in deaths for term in part.terms):
        np.add.at(cost, variables, weights)
    return replace(program, cost=cost)
