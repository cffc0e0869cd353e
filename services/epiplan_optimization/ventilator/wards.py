"""The part of the model that deliveries can change: who gets a bed and a ventilator.

The spread of the disease ignores ventilators, so demand is a constant, and regions meet only in the supply.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from epiplan.studies.ventilator.epidemic import Epidemic
from epiplan.studies.ventilator.sveihr import HC, HS
from epiplan.studies.ventilator.tree import Plan, Tree
from epiplan.tabular.arrays import Floats


@dataclass(frozen=True)
class Census:
    """Patients and ventilators at one moment, as [..., node, region]."""

    ventilated: Floats
    on_ward: Floats
    ventilators: Floats


@dataclass(frozen=True)
class WardWeek:
    index: int
    start: Census
    end: Census
    critical_admitted: Floats
    severe_admitted: Floats


@dataclass(frozen=True)
class Wards:
    tree: Tree
    start: Census
    #: Cases who come to need a ventilator, and a bed alone, in each week, as [node, region].
    critical: list[Floats]
    severe: list[Floats]
    # The rest is by region.
    beds: Floats
    population_share: Floats
    #: The fractions of patients who leave a ventilator and a ward each week.
    weaning: Floats
    discharge: Floats
    #: Deaths for each patient on a ventilator at a week's start, and at the very end.
    ventilated_risk: Floats
    final_risk: Floats
    #: Deaths for each severe case who is turned away.
    refusal_risk: Floats
    #: Expected deaths in all regions if nobody were admitted or in hospital.
    deaths_untreated: float

    @classmethod
    def of(cls, epidemic: Epidemic) -> Self:
        values, tree = epidemic.values, epidemic.tree
        weeks = epidemic.simulate(epidemic.no_deliveries)
        dying = (1 - values["survival_c"]) * values["mu_c"]
        refusal_risk = (1 - values["survival_ks"]) * values["mu_ks"]
        untreated = [week.critical_demand + refusal_risk * week.severe_demand + week.other_deaths for week in weeks]
        untreated[-1] = untreated[-1] - epidemic.final_death_risk * epidemic.foreseen_patients()
        return cls(
            tree=tree,
            start=Census(epidemic.start[None, HC], epidemic.start[None, HS], values["ventilators"][None]),
            critical=[week.critical_demand for week in weeks],
            severe=[week.severe_demand for week in weeks],
            beds=values["beds"],
            population_share=values["population"] / values["population"].sum(),
            weaning=dying + values["survival_c"] * values["gamma_c"],
            discharge=values["gamma_s"],
            ventilated_risk=dying,
            final_risk=epidemic.final_death_risk,
            refusal_risk=refusal_risk,
            deaths_untreated=float(sum((tree.probability(i) @ deaths).sum() for i, deaths in enumerate(untreated))),
        )

    def run(self, plan: Plan, first_stage: int = 0, before: Census | None = None) -> Iterator[WardWeek]:
        """The weeks from a stage on, given the census that the stage before ended with. That may be a batch."""
        now = before or self.start
        for number in range(first_stage, len(self.tree.stages)):
            inherit = self.tree.stages[number].inherit
            ventilators = inherit(now.ventilators) + plan[..., self.tree.spans[number], :]
            now = Census(inherit(now.ventilated), inherit(now.on_ward), ventilators)
            for index in self.tree.stages[number].weeks:
                free_beds = self.beds - now.ventilated - now.on_ward
                critical = np.minimum(self.critical[index], np.minimum(ventilators - now.ventilated, free_beds))
                severe = np.minimum(self.severe[index], free_beds - critical)
                ventilated, on_ward = (1 - self.weaning) * now.ventilated, (1 - self.discharge) * now.on_ward
                end = Census(ventilated + critical, on_ward + severe, ventilators)
                yield WardWeek(index, now, end, critical, severe)
                now = end

    def added_deaths(self, week: WardWeek) -> Floats:
        """What a week's care adds to `deaths_untreated`, weighted by each node's probability."""
        deaths = self.ventilated_risk * week.start.ventilated - week.critical_admitted
        deaths = deaths - self.refusal_risk * week.severe_admitted
        if week.index == self.tree.weeks - 1:
            deaths = deaths + self.final_risk * week.end.ventilated
        return np.asarray(self.tree.probability(week.index)[:, None] * deaths)

    def deaths(self, plan: Plan) -> float:
        return self.deaths_untreated + float(sum(self.added_deaths(week).sum() for week in self.run(plan)))
