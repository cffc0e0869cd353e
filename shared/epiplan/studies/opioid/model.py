"""The opioid epidemic model of Luo and Stellato (section 2.1), with rates per year."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from epiplan.errors import InvalidInputError
from epiplan.models.declaration import Model
from epiplan.models.parts import Flow, Parameter
from epiplan.tabular.arrays import Floats
from epiplan.v1.opioid_forecast_pb2 import OpioidCompartments, OpioidDeathTrend, OpioidForecastSpec, OpioidRates
from epiplan.wire.checks import highest

QUARTER = 0.25
#: The default dollars to treat one patient for a quarter.
PATIENT_COST = 448.0
#: The most that a fitted rate may be. A quarter's Euler step is unstable from about 8 a year.
FASTEST_RATE = 7.0
#: The longest forecast.
MOST_YEARS = int(highest(OpioidForecastSpec, "horizon_years"))
#: The share of a year's growth in deaths that lasts into the next.
_DAMPING = 0.8

OPIOID = Model(
    name="opioid",
    compartments=("S", "P", "I", "A", "R", "D"),
    parameters=(
        Parameter("alpha", 0.15),
        Parameter("gamma", 0.00744),
        Parameter("delta", 0.1),
        Parameter("sigma", 0.9),
        Parameter("phi", 0.3, upper=FASTEST_RATE, fitted=True),
        Parameter("epsilon", 0.9, upper=FASTEST_RATE, fitted=True),
        Parameter("beta", 0.19, upper=FASTEST_RATE, fitted=True),
        Parameter("zeta", 0.5, upper=FASTEST_RATE, fitted=True),
        Parameter("mu", 0.01159, upper=FASTEST_RATE, fitted=True),
        # People a year who enter a plan's new facilities.
        Parameter("places", 0.0),
    ),
    flows=(
        Flow("S", "P", "alpha * S"),
        Flow("P", "S", "epsilon * P"),
        Flow("P", "I", "beta * P"),
        Flow("P", "A", "gamma * P"),
        Flow("I", "A", "phi * I"),
        Flow("A", "R", "zeta * A + places"),
        Flow("A", "D", "mu * A"),
        Flow("R", "A", "sigma * R"),
        Flow("R", "S", "delta * R"),
    ),
)
S, P, I, A, R, D = range(6)  # noqa: E741

RATE_NAMES = tuple(field.name for field in OpioidRates.DESCRIPTOR.fields)
PEOPLE_NAMES = tuple(field.name for field in OpioidCompartments.DESCRIPTOR.fields)


def quarterly_path(start: Any, rates: Sequence[Mapping[str, Any]], places: Any = None) -> Floats:
    """The state at the start and after each quarter's Euler step, as [quarter, compartment, ...batch]."""
    path = [np.asarray(start, dtype=np.float64)]
    for quarter, quarter_rates in enumerate(rates):
        entries = 0.0 if places is None else places[quarter]
        path.append(OPIOID.euler_step(path[-1], {**quarter_rates, "places": entries}, QUARTER))
    return np.stack(path)


def expected_deaths(trend: OpioidDeathTrend, years: ArrayLike) -> Floats:
    """The median forecast of deaths in the trend's year or later ones."""
    ahead = (np.asarray(years) - trend.year).clip(0)
    return np.asarray(trend.deaths * np.exp(trend.growth * (1 - _DAMPING**ahead) / (1 - _DAMPING)))


def people_at_risk(population: ArrayLike, risk: ArrayLike) -> Floats:
    """Counties' need is in proportion to this. A higher death rate is half more people with OUD, half deadlier use."""
    return np.asarray(np.asarray(population) * np.sqrt(risk))


def people_array(message: OpioidCompartments) -> Floats:
    return np.array([getattr(message, name) for name in PEOPLE_NAMES])


def people_message(state: Any) -> OpioidCompartments:
    return OpioidCompartments(**dict(zip(PEOPLE_NAMES, map(float, state), strict=True)))


def rates_dict(message: OpioidRates) -> dict[str, float]:
    return {name: getattr(message, name) for name in RATE_NAMES}


def rates_message(rates: Mapping[str, Any]) -> OpioidRates:
    return OpioidRates(**{name: float(rates[name]) for name in RATE_NAMES})


def require_rate(name: str, value: float, field: str) -> None:
    """`value` is one for the named rate, or a factor on it."""
    if name not in RATE_NAMES:
        raise InvalidInputError(f"{name!r} is not a rate. The rates are {', '.join(RATE_NAMES)}.", field=field)
    if not 0 <= value < np.inf:
        raise InvalidInputError(f"{name} takes a finite number of 0 or more, not {value:g}.", field=field)


def require_horizon(years: int) -> None:
    if not 1 <= years <= MOST_YEARS:
        raise InvalidInputError(f"The horizon is 1 to {MOST_YEARS} years, not {years}.", field="horizon_years")
