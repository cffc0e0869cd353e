"""The defaults of a vaccination study's options, and the names of its plans."""

from collections.abc import Mapping
from copy import deepcopy
from typing import TypeVar

from google.protobuf.message import Message

from epiplan.v1.vaccine_fit_pb2 import Disease
from epiplan.v1.vaccine_forecast_pb2 import PerturbVaccineRequest, VaccineEffect
from epiplan.v1.vaccine_optimization_pb2 import VaccinePlanKind, VaccineRules, VaccineWeights
from epiplan.v1.vaccine_pb2 import VaccinePlanSpec
from epiplan.wire.checks import highest, require_in_range
from epiplan.wire.messages import enum_name, optional

M = TypeVar("M", bound=Message)

DEFAULT_DAYS, MOST_DAYS = 90, int(highest(VaccinePlanSpec, "days"))
#: The most history that a fresh fit uses; DELPHI describes one wave and one later rise.
FITTED_DAYS = 123
BASELINES = ("top-cities", "population", "cases")
PER_HEAD = "per-head"
#: The plans that follow a rule, and search for nothing.
BY_RULE = (*BASELINES, PER_HEAD)
_MIN_SHARE = 0.5
_SITE_RULES = ("max_site_deviation", "max_site_imbalance")


_DEFAULTS: Mapping[type[Message], Mapping[str, float]] = {
    Disease: {"incubation_days": 5, "infectious_days": 2, "detected_fraction": 0.2, "mortality_floor": 0.001},
    VaccineEffect: {"efficacy": 0.9},
    VaccineRules: {
        "sites": 100,
        "doses_per_day": 1e6,
        "max_daily_change": 0.1,
        "max_site_deviation": 5,
        "max_site_imbalance": 0.5,
        "max_excess_share": 0.1,
    },
    VaccineWeights: {"infected": 0.01, "distance": 1e-6},
    PerturbVaccineRequest: {"spread": 0.2, "draws": 50},
}


def completed(options: M, path: str = "") -> M:
    """A checked copy with every default filled in. `path` names the message in an error."""
    require_in_range(options, path and f"{path}.")
    filled = deepcopy(options)
    for name, default in _DEFAULTS[type(options)].items():
        setattr(filled, name, optional(options, name, default))
    return filled


def case_led_rules(rules: VaccineRules) -> VaccineRules:
    """The paper's rules on sites would tie doses to whole numbers of sites, so they hold only where they are given."""
    filled = completed(rules, "rules")
    filled.min_share = optional(rules, "min_share", _MIN_SHARE)
    for name in _SITE_RULES:
        if optional(rules, name) is None:
            filled.ClearField(name)
    return filled


def plan_name(kind: VaccinePlanKind) -> str:
    """Such as "top-cities"."""
    return enum_name(VaccinePlanKind, kind).replace("_", "-")
