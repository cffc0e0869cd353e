"""How overdose reports say figures and names."""

import math

from epiplan.tabular.censored import LEAST_SHOWN
from epiplan.text.wording import whole
from epiplan.v1.overdose_optimization_pb2 import OverdoseAssessment

RULES_OF_THUMB = {
    "per_head": "Dollars per head, with each county's best mix",
    "by_deaths": "Dollars by deaths, with each county's best mix",
    "treatment_per_head": "Treatment alone, per head",
}
_NAMES = {
    "treatment": ("Treatment places", "places"),
    "naloxone": ("Naloxone", "kits"),
    "jail": ("Medication in jails", "people"),
    "clinic": ("New clinics", "patients"),
    "mobile_unit": ("Mobile units", "patients"),
}


def title_of(intervention: str) -> str:
    return _NAMES.get(intervention, (intervention,))[0]


def unit_of(intervention: str) -> str:
    return _NAMES.get(intervention, ("", "units"))[1]


def two_figures(value: float) -> str:
    if abs(value) < 0.05:
        return "0"
    rounded = round(value, 1 - math.floor(math.log10(abs(value))))
    return whole(rounded) if abs(rounded) >= 10 else f"{rounded:.1f}"


def interval(found: OverdoseAssessment.Range) -> str:
    return f"{two_figures(found.low)} to {two_figures(found.high)}"


def expected(deaths: float) -> str:
    """A small expected number is close to a small recorded one, which may not be published."""
    return f"under {LEAST_SHOWN}" if deaths < LEAST_SHOWN else whole(deaths)


def exact_dollars(value: float) -> str:
    return f"${whole(value)}"


def tenths(value: float) -> str:
    return f"{value:z,.1f}"
