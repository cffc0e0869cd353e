"""The DELPHI epidemic model (Bertsimas and others, section 3.1), with rates per day.

X are detected people who will die, D detected deaths and C detected cases. The paper's other compartments feed
nothing back and are left out.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from types import ModuleType
from typing import Any

import numpy as np

from epiplan.models.declaration import Model
from epiplan.models.expressions import parse
from epiplan.models.parts import Flow, Parameter
from epiplan.tabular.arrays import Floats

_RESPONSE = f"1 + {2 / np.pi} * atan((t_int - t) * r_s / 20) + c * exp(-((t - t_jump) / sigma)^2 / 2)"
TRANSMISSION = f"alpha * ({_RESPONSE}) / N"
# The curve could pass below zero where mortality starts under its floor.
MORTALITY = f"max((m_0 - m_min) * (1 + {2 / np.pi} * atan(-t * r_m / 20)) + m_min, 0)"

DELPHI = Model(
    name="delphi",
    compartments=("S", "E", "I", "X", "D", "C"),
    parameters=(
        # The infection rate; the middle and the speed of the public's response; a passing rise, its day and its width.
        Parameter("alpha", 0.5, 0.02, 3.0, fitted=True),
        Parameter("t_int", 60.0, -100.0, 200.0, fitted=True),
        Parameter("r_s", 0.2, 0.0, 5.0, fitted=True),
        Parameter("c", 0.2, 0.0, 3.0, fitted=True),
        Parameter("t_jump", 60.0, 0.0, 123.0, fitted=True),
        Parameter("sigma", 20.0, 3.0, 100.0, fitted=True),
        # The rate of dying; mortality on day 0, and the speed of its fall.
        Parameter("r_D", 0.06, 0.02, 0.5, fitted=True),
        Parameter("m_0", 0.02, 0.0, 0.5, fitted=True),
        Parameter("r_m", 0.0, -0.3, 1.0, fitted=True),
        # The population and the disease's constants, which every fit sets.
        *(Parameter(name, np.nan) for name in ("N", "r_I", "r_d", "p_d", "m_min")),
    ),
    flows=(
        Flow("S", "E", f"{TRANSMISSION} * S * I"),
        Flow("E", "I", "r_I * E"),
        Flow("I", "", "r_d * I"),
        Flow("", "C", "r_d * p_d * I"),
        Flow("", "X", f"r_d * p_d * ({MORTALITY}) * I"),
        Flow("X", "D", "r_D * X"),
    ),
)
S, E, I, X, D, C = range(6)  # noqa: E741


def next_day(state: Any, parameters: Mapping[str, Any], day: Any, xp: ModuleType = np) -> Any:
    """One Runge-Kutta step. Unlike an adaptive solver's, it takes all regions at once and needs no compiling."""
    first = DELPHI.derivative(state, parameters, day, xp)
    second = DELPHI.derivative(state + first / 2, parameters, day + 0.5, xp)
    third = DELPHI.derivative(state + second / 2, parameters, day + 0.5, xp)
    fourth = DELPHI.derivative(state + third, parameters, day + 1, xp)
    return state + (first + 2 * second + 2 * third + fourth) / 6


@dataclass(frozen=True)
class Delphi:
    """The model in several regions, which lie along the last axis of every array."""

    parameters: Mapping[str, Any]
    #: People in each compartment on day 0.
    origin: Floats

    def course(self, last_day: int) -> Floats:
        """As [day, compartment, region], from day 0 to the last day inclusive."""
        states = [self.origin]
        for day in range(last_day):
            states.append(next_day(states[-1], self.parameters, day))
        return np.array(states)

    def daily(self, formula: str, days: range) -> Floats:
        """TRANSMISSION or MORTALITY, as [day, region]."""
        return np.asarray(parse(formula).evaluate({**self.parameters, "t": np.array(days)[:, None]}, np))
