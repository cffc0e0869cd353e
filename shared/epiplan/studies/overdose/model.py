"""What money does in a county.

With x units a year, an intervention leaves the fraction F = 1 - A (1 - exp(-x / S)) of the county's deaths. With p
patients of new sites, deaths are D * the product of the F * exp(-k p). Parameters may be columns of draws, and
every result then has a first axis for the draw.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from epiplan.geography.ages import SHARE_AGED_12_OR_OLDER
from epiplan.studies.overdose.options import BUILT_IN
from epiplan.tabular.arrays import Floats
from epiplan.v1.overdose_data_pb2 import OverdoseCounty
from epiplan.v1.overdose_options_pb2 import OverdoseIntervention
from epiplan.wire.messages import optional

#: By parameter: a number, or an array of shape (draws, 1).
Values = Mapping[str, Any]
# An intervention of the user's has no stated limit; at this many times its scale, nothing is left to gain.
_SATURATED = 20


@dataclass(frozen=True)
class Given:
    """The counties' own figures. NaN is one that the model must estimate."""

    population: Floats
    expected_deaths: Floats
    people_with_oud: Floats
    on_medication: Floats
    naloxone_kits: Floats
    jail_coverage: Floats
    #: [county, intervention]
    unit_costs: Floats
    access: Floats
    state_kits: float | None

    @classmethod
    def of(cls, counties: Sequence[OverdoseCounty], names: Sequence[str], access: Floats, kits: float | None) -> Self:
        fields = ("expected_deaths", "people_with_oud", "on_medication", "naloxone_kits", "jail_coverage")
        deaths, people, treated, own_kits, jail = (
            np.array([optional(county, field, np.nan) for county in counties]) for field in fields
        )
        costs = np.array([[county.unit_costs.get(name, np.nan) for name in names] for county in counties])
        population = np.array([county.population for county in counties])
        return cls(population, deaths, people, treated, own_kits, jail, costs, access, kits)


@dataclass(frozen=True)
class Today:
    deaths: Floats
    people_with_oud: Floats
    on_medication: Floats
    naloxone_kits: Floats
    jail_coverage: Floats
    #: The share of would-be patients whom distance does not keep away.
    within_reach: Floats
    #: Those who would use a clinic if everyone lived beside one.
    pool: Floats
    #: k: the share of the deaths that one more patient averts.
    per_patient: Floats


@dataclass(frozen=True)
class Curves:
    """All are [..., county, intervention]."""

    #: A
    effect: Floats
    #: S
    scale: Floats
    #: The most units a year.
    most: Floats
    unit_cost: Floats

    def gain(self, units: Floats) -> Floats:
        """-ln F, which is concave."""
        return np.asarray(-np.log1p(self.effect * np.expm1(-np.minimum(units, self.most) / self.scale)))

    def slope(self, units: Floats) -> Floats:
        left = self.effect * np.exp(-units / self.scale)
        return np.asarray(left / (1 - self.effect + left) / self.scale)

    def units_at(self, slope: Floats) -> Floats:
        """Where the gain has this slope, or the nearer end."""
        q = np.clip(slope * self.scale, 1e-100, np.maximum(self.effect, 1e-100))
        return np.clip(
            self.scale * np.log(np.maximum(self.effect * (1 - q) / (q * (1 - self.effect)), 1)), 0, self.most
        )


def today(given: Given, values: Values) -> Today:
    deaths, population = given.expected_deaths, given.population
    with_oud = values["oud_rate"] * SHARE_AGED_12_OR_OLDER * population.sum() * _shares(np.sqrt(deaths * population))
    people = _or(given.people_with_oud, with_oud)
    # A county cannot have fewer people with the disorder than it has patients.
    people = np.fmax(people, given.on_medication)
    within_reach = 1 - values["needing_clinic"] * (1 - given.access)
    reachable = people * within_reach
    treated = _or(given.on_medication, values["share_on_medication"] * _total(people) * _shares(reachable))
    treated = np.minimum(treated, people)
    kits = _or(given.naloxone_kits, _other_kits(given, values))
    pool = values["needing_clinic"] * _ratio(_total(treated), _total(reachable)) * people
    effect = values["medication_effect"]
    per_patient = _ratio(effect * values["deaths_with_oud"], people - effect * treated)
    coverage = _or(given.jail_coverage, values["jail_coverage"])
    return Today(deaths, people, treated, kits, coverage, within_reach, pool, per_patient)


def curves(given: Given, now: Today, values: Values, own: Sequence[OverdoseIntervention]) -> Curves:
    people = now.people_with_oud
    headroom = np.maximum(values["medication_ceiling"] * people * now.within_reach - now.on_medication, 0)
    kit_scale = values["naloxone_scale"] * now.deaths
    unsaved = values["naloxone_ceiling"] * np.exp(-_ratio(now.naloxone_kits, kit_scale))
    protection, uncovered = (
        1 - values["risk_after_jail_medication"],
        np.maximum(values["jail_ceiling"] - now.jail_coverage, 0),
    )
    leavers = values["leaving_jail"] * people * uncovered
    rows = [
        (now.per_patient * headroom, headroom / values["places_adding_patients"], people - now.on_medication),
        (unsaved / (1 - values["naloxone_ceiling"] + unsaved), kit_scale, given.population),
        (
            values["deaths_after_release"] * protection * uncovered / (1 - protection * now.jail_coverage),
            leavers,
            leavers,
        ),
    ]
    for one in own:
        size = one.per_resident * given.population + one.per_person_with_oud * people + one.per_death * now.deaths
        rows.append((one.effect, size, _SATURATED * size))
    usual = [*(values[f"{name}_cost"] for name in BUILT_IN), *(one.unit_cost for one in own)]
    columns = [np.stack(np.broadcast_arrays(*column), axis=-1) for column in (*zip(*rows, strict=True), usual)]
    effect, scale, most, cost = np.broadcast_arrays(*columns)
    possible = scale > 0
    return Curves(effect * possible, np.where(possible, scale, 1.0), most * possible, _or(given.unit_costs, cost))


def use_at(miles: Floats, values: Values) -> Floats:
    """a(d): the use of a clinic at a distance, where 1 is that of its neighbours."""
    halvings = np.maximum(miles - values["easy_miles"], 0) / values["halving_miles"]
    return np.where(miles <= values["farthest_miles"], 0.5**halvings, 0)


def _other_kits(given: Given, values: Values) -> Floats:
    """Split by deaths. The counties that have their own figure take it out of a stated total."""
    if given.state_kits is None:
        return np.asarray(values["kits_per_100k"] * given.population.sum() / 1e5 * _shares(given.expected_deaths))
    left = max(given.state_kits - np.nansum(given.naloxone_kits), 0)
    return np.asarray(left * _shares(given.expected_deaths * np.isnan(given.naloxone_kits)))


def _or(given: Floats, estimate: Any) -> Floats:
    return np.where(np.isnan(given), estimate, given)


def _total(values: Floats) -> Floats:
    return np.asarray(values.sum(axis=-1, keepdims=True))


def _shares(sizes: Floats) -> Floats:
    return _ratio(sizes, _total(sizes))


def _ratio(top: Any, bottom: Floats) -> Floats:
    return np.where(bottom > 0, top / np.where(bottom > 0, bottom, 1), 0)
