"""DELPHI-V (Bertsimas and others, section 3.2): DELPHI by risk class, with vaccination. Rates are per day.

S, E and I are the unprotected susceptible, exposed and infectious people, and Sv, Ev and Iv the protected ones,
who cannot die. X are detected people who will die, and D those who have. G are the susceptible people who have
had no dose. Those who recover or die undetected feed nothing back, and leave the model.
"""

from collections import deque
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from epiplan.errors import NotSolvedError
from epiplan.models.declaration import Model
from epiplan.models.parts import Flow, Parameter
from epiplan.tabular.arrays import Floats

STARTING = ("S", "E", "I", "X")
RATES = ("r_I", "r_d", "r_D", "p_d")

DELPHI_V = Model(
    name="delphi_v",
    compartments=("S", "E", "I", "X", "D", "Sv", "Ev", "Iv", "G"),
    # The force of infection sums over the classes, so it comes in as a parameter. `leaked` is the part of it
    # whose victims the authors' code loses.
    parameters=tuple(Parameter(name, 0.0) for name in (*RATES, "mortality", "force", "leaked")),
    flows=(
        Flow("S", "E", "(force - leaked) * S"),
        Flow("S", "", "leaked * S"),
        Flow("E", "I", "r_I * E"),
        Flow("I", "X", "r_d * p_d * mortality * I"),
        Flow("I", "", "r_d * (1 - p_d * mortality) * I"),
        Flow("X", "D", "r_D * X"),
        Flow("Sv", "Ev", "force * Sv"),
        Flow("Ev", "Iv", "r_I * Ev"),
        Flow("Iv", "", "r_d * Iv"),
        Flow("G", "", "force * G"),
    ),
)
S, E, I, X, D, SV, EV, IV, G = range(9)  # noqa: E741


@dataclass(frozen=True)
class Effect:
    """See VaccineEffect in the API."""

    efficacy: float = 0.9
    blocks_transmission: bool = False
    infection_by_class: bool = False
    leak: bool = False

    @property
    def changes_spread(self) -> bool:
        """Otherwise the force of infection is the same under every plan, and deaths are linear in doses."""
        return self.blocks_transmission or self.leak

    @property
    def dose(self) -> Floats:
        """What one dose adds to each compartment."""
        change = np.zeros(len(DELPHI_V.compartments))
        change[[S, SV, G]] = -self.efficacy, 0 if self.blocks_transmission else self.efficacy, -1
        return change


@dataclass(frozen=True)
class Epidemic:
    """Arrays are [region, class] unless stated."""

    population: Floats
    #: People who had a dose before the start.
    vaccinated: Floats
    relative_infection: Floats
    #: People in each of STARTING, protected or not.
    start: Mapping[str, Floats]
    rates: Mapping[str, Floats]
    #: The force of infection from each infectious person, as [day, region].
    transmission: Floats
    #: As [day, region, class].
    mortality: Floats

    @property
    def days(self) -> int:
        return len(self.transmission)

    def first_state(self, effect: Effect) -> Floats:
        """As [compartment, region, class]. Earlier doses are taken to have gone to infected and well alike."""
        covered = self.vaccinated / np.where(self.population > 0, self.population, 1)
        protected = effect.efficacy * covered
        living = np.array([self.start[name] for name in ("S", "E", "I")])
        state = np.zeros((len(DELPHI_V.compartments), *self.population.shape))
        state[[S, E, I]] = living * (1 - protected)
        state[[SV, EV, IV]] = living * protected
        state[SV] *= not effect.blocks_transmission
        state[X], state[G] = self.start["X"], self.start["S"] * (1 - covered)
        return state

    def contact(self, effect: Effect) -> Floats:
        """The force of infection from each infectious person, as [day, region, class]."""
        return self.transmission[..., None] * (self.relative_infection if effect.infection_by_class else 1.0)


def forces(state: Any, contact: Any, effect: Effect) -> dict[str, Any]:
    unprotected, protected = (state[infectious].sum(axis=-1, keepdims=True) for infectious in (I, IV))
    return {"force": contact * (unprotected + protected), "leaked": contact * protected * effect.leak}


@dataclass(frozen=True)
class Day:
    doses: Floats
    force: Floats
    leaked: Floats
    #: The state once the doses are given, and at the end of the day.
    dosed: Floats
    end: Floats


#: The doses wanted on a day, given the people who may still have one.
Policy = Callable[[int, Floats], Floats]


def run(epidemic: Epidemic, effect: Effect, policy: Policy, batch: int | None = None) -> Iterator[Day]:
    """One Euler step a day, after that day's doses. `batch` adds an axis of that many runs before the regions."""
    state = epidemic.first_state(effect)
    if batch is not None:
        state = np.repeat(state[:, None], batch, axis=1)
    for day, (contact, mortality) in enumerate(zip(epidemic.contact(effect), epidemic.mortality, strict=True)):
        doses = np.clip(policy(day, state[G]), 0, state[G])
        dosed = state + np.multiply.outer(effect.dose, doses)
        rates = forces(dosed, contact, effect)
        if rates["force"].max() >= 1:
            raise NotSolvedError(f"On day {day + 1} the infection spreads too fast for steps of a day.")
        state = DELPHI_V.euler_step(dosed, {**epidemic.rates, **rates, "mortality": mortality}, 1.0)
        yield Day(doses, rates["force"], rates["leaked"], dosed, state)


def following(doses: Floats) -> Policy:
    """Doses as [day, region, class]."""
    return lambda day, eligible: doses[day]


def last_state(days: Iterator[Day]) -> Floats:
    return deque(days, maxlen=1)[0].end


def deaths(state: Floats) -> Floats:
    """By region, with the people who are bound to die."""
    return np.asarray((state[X] + state[D]).sum(axis=-1))
