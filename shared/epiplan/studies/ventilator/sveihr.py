"""The SVEIHR model of Bui et al. (2024), stepped a week at a time with limited beds and ventilators."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import ModuleType
from typing import Any

import numpy as np

from epiplan.models.declaration import Model
from epiplan.models.parts import Flow, Parameter

#: Table 8 of the paper, except alpha, mu_c and p_d, which are ours, and sigma, the mean of its table 9.
DEFAULT_RATES = {
    "alpha": 0.625,
    "sigma": 0.918,
    "epsilon": 0.95,
    "gamma_m": 0.704,
    "gamma_v": 1.0,
    "gamma_s": 0.637,
    "gamma_ks": 0.233,
    "gamma_c": 0.333,
    "mu_ks": 1.0,
    "mu_c": 0.333,
    "survival_ks": 0.4,
    "survival_c": 0.51,
    "p_m": 0.8,
    "p_s": 0.15,
    "p_c": 0.05,
    "p_rv": 0.85,
    "p_mv": 0.1,
    "p_sv": 0.05,
    "p_d": 0.0,
}
#: Those of hospital care, which are all that matter when the demand is given.
CARE_RATES = ("gamma_s", "gamma_ks", "gamma_c", "mu_ks", "mu_c", "survival_ks", "survival_c")

# Ac and As are the critical and severe cases who are admitted in the week, Kc and Ks those who are turned away.
SVEIHR = Model(
    name="sveihr",
    compartments=("S", "V", "E", "EV", "Im", "Is", "Hs", "Hc", "R", "D", "Lost"),
    parameters=tuple(Parameter(name, value) for name, value in DEFAULT_RATES.items()),
    flows=(
        Flow("S", "E", "beta * (Im + Is) / population * S"),
        Flow("S", "V", "rho * (1 - hesitancy) * S"),
        Flow("", "S", "net_migration"),
        Flow("V", "EV", "(1 - epsilon) * beta * (Im + Is) / population * V"),
        Flow("E", "Im", "alpha * p_m * E"),
        Flow("E", "Is", "alpha * p_s * E"),
        Flow("E", "Hc", "Ac"),
        Flow("E", "D", "Kc"),
        Flow("EV", "Im", "alpha * p_mv * EV"),
        Flow("EV", "Is", "alpha * p_sv * EV"),
        Flow("EV", "R", "gamma_v * p_rv * EV"),
        Flow("Im", "R", "(1 - p_d) * gamma_m * Im"),
        Flow("Im", "D", "p_d * gamma_m * Im"),
        Flow("Is", "Hs", "As"),
        Flow("Is", "D", "(1 - survival_ks) * mu_ks * Ks"),
        Flow("Is", "R", "survival_ks * gamma_ks * Ks"),
        Flow("Is", "Lost", "(1 - (1 - survival_ks) * mu_ks - survival_ks * gamma_ks) * Ks"),
        Flow("Hs", "R", "gamma_s * Hs"),
        Flow("Hc", "D", "(1 - survival_c) * mu_c * Hc"),
        Flow("Hc", "R", "survival_c * gamma_c * Hc"),
    ),
)
S, V, E, EV, IM, IS, HS, HC, R, D, LOST = range(11)


@dataclass(frozen=True)
class Week:
    """States are [compartment, ..., region], and the rest [..., region]."""

    start: Any
    end: Any
    critical_demand: Any
    severe_demand: Any
    critical_turned_away: Any
    severe_turned_away: Any
    #: Those that no bed or ventilator would prevent.
    other_deaths: Any


def step(state: Any, values: Mapping[str, Any], migration: Any, xp: ModuleType = np, demand: Any = None) -> Week:
    """`values` are the rates with population, beds, ventilators and hesitancy. `migration` is [from, to].

    `demand` gives the critical cases, the severe ones and the other deaths, for a state in which nobody is infected.
    """
    critical, severe = values["alpha"] * values["p_c"] * state[E], values["sigma"] * state[IS]
    other_deaths = values["p_d"] * values["gamma_m"] * state[IM]
    if demand is not None:
        critical, severe, other_deaths = demand
    free_beds = values["beds"] - state[HC] - state[HS]
    ventilated = xp.minimum(critical, xp.minimum(values["ventilators"] - state[HC], free_beds))
    to_ward = xp.minimum(severe, free_beds - ventilated)
    flows = {
        "Ac": ventilated,
        "As": to_ward,
        "Kc": critical - ventilated,
        "Ks": severe - to_ward,
        "net_migration": state[S] @ migration - state[S] * migration.sum(axis=1),
    }
    end = SVEIHR.euler_step(state, {**values, **flows}, 1.0, xp)
    if demand is not None:
        # The flows took the patients from E and Is, where they never were.
        end[[E, IS, D]] += demand
    return Week(state, end, critical, severe, flows["Kc"], flows["Ks"], other_deaths)
