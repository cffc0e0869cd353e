"""A checked VentilatorModel as arrays, and its simulation over the tree."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from epiplan.errors import InvalidInputError
from epiplan.studies.ventilator.stages import SUM_TOLERANCE, check_tree
from epiplan.studies.ventilator.sveihr import DEFAULT_RATES, HC, SVEIHR, D, S, V, Week, step
from epiplan.studies.ventilator.tree import Plan, Tree
from epiplan.tabular.arrays import Floats
from epiplan.v1.ventilator_model_pb2 import SveihrRates, SveihrState, VentilatorModel, VentilatorRegion
from epiplan.wire.checks import require_sound

RATE_NAMES = tuple(field.name for field in SveihrRates.DESCRIPTOR.fields)
#: The first compartments of the model, in its order.
STATE_NAMES = tuple(field.name for field in SveihrState.DESCRIPTOR.fields)
UNVACCINATED_OUTCOMES, VACCINATED_OUTCOMES = ("p_m", "p_s", "p_c"), ("p_rv", "p_mv", "p_sv")
_WEEKLY = ("rho", "alpha", "sigma", "gamma", "mu")
_SIZES = ("population", "beds", "ventilators")
_LARGEST_SIZE = 1e10


@dataclass(frozen=True)
class Epidemic:
    names: tuple[str, ...]
    #: Each rate, and population, beds, ventilators and hesitancy, as [region].
    values: Mapping[str, Floats]
    #: [compartment, region]
    start: Floats
    #: [from, to]
    migration: Floats
    tree: Tree
    count_final_patients: bool
    #: If it is given: critical cases, severe ones and other deaths, as [week, kind, region].
    demand: Floats | None = None

    @classmethod
    def from_message(cls, model: VentilatorModel) -> Self:
        require_sound(model)
        check_tree(model)
        names = tuple(region.name for region in model.regions)
        if not names or not all(names):
            raise InvalidInputError("A model needs regions, each with a name.", field="regions")
        if repeated := [name for name, times in Counter(names).items() if times > 1]:
            raise InvalidInputError(f"More than one region is called {repeated[0]}.", field="regions")
        rows = [_checked_values(region, names, f"regions[{index}]") for index, region in enumerate(model.regions)]
        start = np.zeros((len(SVEIHR.compartments), len(names)))
        start[: len(STATE_NAMES)] = [[getattr(r.start, name) for r in model.regions] for name in STATE_NAMES]
        return cls(
            names,
            {name: np.array([row[name] for row in rows]) for name in rows[0]},
            start,
            np.array([[region.migration.get(name, 0.0) for name in names] for region in model.regions]),
            Tree.grow(model),
            model.count_final_patients,
            _checked_demand(model),
        )

    @property
    def no_deliveries(self) -> Plan:
        return np.zeros((len(self.tree.names), len(self.names)), dtype=np.int64)

    @property
    def final_death_risk(self) -> Floats:
        """The deaths that are counted for each patient who is still ventilated at the end."""
        return (1 - self.values["survival_c"]) * self.count_final_patients

    def hesitancy(self) -> list[Floats]:
        """For each stage, as [node, region]."""
        levels = [self.values["hesitancy"][None]]
        for stage in self.tree.stages[1:]:
            levels.append(np.clip(stage.inherit(levels[-1]) * (1 + stage.change[:, None]), 0, 1))
        return levels

    def simulate(self, plan: Plan) -> list[Week]:
        """Each week over the nodes of its stage."""
        state, ventilators = self.start[:, None], self.values["ventilators"][None]
        weeks: list[Week] = []
        for number, (stage, hesitancy) in enumerate(zip(self.tree.stages, self.hesitancy(), strict=True)):
            state, ventilators = stage.inherit(state), stage.inherit(ventilators) + plan[self.tree.spans[number]]
            values = {**self.values, "ventilators": ventilators, "hesitancy": hesitancy}
            factors = np.array([stage.demand, stage.demand, stage.deaths])[..., None]
            for index in stage.weeks:
                demand = None if self.demand is None else self.demand[index, :, None] * factors
                weeks.append(step(state, values, self.migration, demand=demand))
                state = weeks[-1].end
                self._require_people(state, len(weeks))
        return weeks

    def final_deaths(self, weeks: list[Week]) -> Floats:
        """As [scenario, region]."""
        return np.asarray(weeks[-1].end[D] + self.final_death_risk * (weeks[-1].end[HC] - self.foreseen_patients()))

    def foreseen_patients(self) -> Floats:
        """For a given demand, those on a ventilator at the end if nobody were turned away, as [scenario, region].

        Their deaths come after the weeks that were forecast, so only a plan's difference from them is counted.
        """
        if self.demand is None:
            return np.zeros(len(self.names))
        values, patients = self.values, self.start[None, HC]
        staying = 1 - (1 - values["survival_c"]) * values["mu_c"] - values["survival_c"] * values["gamma_c"]
        for stage in self.tree.stages:
            patients = stage.inherit(patients)
            for critical, _, _ in self.demand[stage.weeks]:
                patients = staying * patients + stage.demand[:, None] * critical
        return np.asarray(patients)

    def _require_people(self, state: Floats, week: int) -> None:
        for region in np.flatnonzero((state[[S, V]] < -1e-6).any(axis=(0, 1))):
            raise InvalidInputError(
                f"In week {week}, the weekly rate of infection, vaccination and migration in {self.names[region]} "
                f"is above 1, so more people would leave than there are. Lower beta ({self.values['beta'][region]:g}) "
                f"or rho ({self.values['rho'][region]:g}).",
                field=f"regions[{region}].rates.beta",
            )


def given_rates(rates: SveihrRates) -> dict[str, float]:
    return {field.name: value for field, value in rates.ListFields()}


def check_rates(rates: Mapping[str, float], where: str, field: str) -> None:
    """`where` ends a sentence's subject, as in " in R1"."""
    for name, value in rates.items():
        if value < 0:
            raise InvalidInputError(f"{name}{where} is {value:g}, and cannot be negative.", field=f"{field}.{name}")
        if value > 1 and name != "beta":
            kind = "weekly rate" if name.startswith(_WEEKLY) else "probability"
            message = f"The {kind} {name}{where} is {value:g}, and cannot be above 1."
            raise InvalidInputError(message, field=f"{field}.{name}")
    for names in (UNVACCINATED_OUTCOMES, VACCINATED_OUTCOMES):
        if abs((total := sum(rates[name] for name in names)) - 1) > SUM_TOLERANCE:
            listed = ", ".join(f"{name} = {rates[name]:g}" for name in names)
            raise InvalidInputError(f"The probabilities{where} ({listed}) sum to {total:.10g}, not to 1.", field=field)


def _checked_demand(model: VentilatorModel) -> Floats | None:
    if not any(region.HasField("demand") for region in model.regions):
        if any(step.demand_factors or step.death_factors for step in (model.opening, *model.steps)):
            raise InvalidInputError("Demand factors need regions with a demand.", field="steps")
        return None
    weeks, rows = (len(model.steps) + 1) * model.stage_weeks, []
    for index, region in enumerate(model.regions):
        rows.append([list(kind) for kind in (region.demand.critical, region.demand.severe, region.demand.other_deaths)])
        start = region.start
        infected = start.exposed + start.exposed_vaccinated + start.mild + start.severe
        if {len(kind) for kind in rows[-1]} != {weeks} or infected:
            message = f"{region.name} needs each kind of demand for {weeks} weeks, and nobody infected at the start."
            raise InvalidInputError(message, field=f"regions[{index}].demand")
    return np.array(rows).T


def _checked_values(region: VentilatorRegion, names: tuple[str, ...], field: str) -> dict[str, float]:
    def require(holds: bool, problem: str, part: str) -> None:
        if not holds:
            raise InvalidInputError(f"{region.name} {problem}.", field=f"{field}.{part}")

    rates = DEFAULT_RATES | ({"beta": 0.0, "rho": 0.0} if region.HasField("demand") else {}) | given_rates(region.rates)
    for name in RATE_NAMES:
        require(name in rates, f"needs a value for {name}, which has no default", f"rates.{name}")
    check_rates(rates, f" in {region.name}", f"{field}.rates")
    sizes = {name: getattr(region, name) for name in _SIZES}
    for name, size in sizes.items():
        require(0 <= size <= _LARGEST_SIZE, f"has {size:g} for {name}, outside 0 to {_LARGEST_SIZE:g}", name)
    require(region.population > 0, "needs a population above 0", "population")
    require(0 <= region.hesitancy <= 1, f"has a hesitancy of {region.hesitancy:g}, outside 0 to 1", "hesitancy")
    start = region.start
    for name in STATE_NAMES:
        require(getattr(start, name) >= 0, f"starts with a negative number for {name}", f"start.{name}")
    people = sum(getattr(start, name) for name in STATE_NAMES)
    # Migration may have brought in a few more than were counted.
    require(people <= 1.1 * region.population, f"starts with {people:,.0f} people, more than its population", "start")
    require(
        start.ventilated <= region.ventilators + 1e-9, "starts with more people ventilated than ventilators", "start"
    )
    require(start.ventilated + start.on_ward <= region.beds + 1e-9, "starts with more patients than beds", "start")
    for target, rate in region.migration.items():
        require(target in names, f"has migration to {target}, which is not a region", "migration")
        require(0 <= rate <= 1, f"has a weekly rate of migration to {target} of {rate:g}, outside 0 to 1", "migration")
    return {**rates, **sizes, "hesitancy": region.hesitancy}
