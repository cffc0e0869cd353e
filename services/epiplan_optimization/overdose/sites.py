"""Candidate sites, and the patients that each could gain from each tract."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from epiplan.geography.distance import miles_between
from epiplan.studies.overdose.model import use_at
from epiplan.studies.overdose.options import SITE_KINDS
from epiplan.tabular.arrays import Flags, Floats, Indices
from epiplan.v1.overdose_data_pb2 import OverdoseCandidate

_MILES_PER_DEGREE = 69.0
# A county with more tracts than this grid has cells tries the most populous tract of each cell.
_GRID = 7


@dataclass(frozen=True)
class Tracts:
    county: Indices
    #: Of the county's people.
    share: Floats
    #: Rows of (latitude, longitude).
    points: Floats
    #: To the nearest clinic.
    miles: Floats
    towns: Sequence[str]

    @classmethod
    def none(cls) -> Self:
        return cls(np.zeros(0, np.intp), np.zeros(0), np.zeros((0, 2)), np.zeros(0), [])

    def access(self, counties: int, values: Mapping[str, float]) -> Floats:
        """A county without tracts is taken to be within reach."""
        return np.asarray(1 - np.bincount(self.county, self.share * (1 - use_at(self.miles, values)), counties), float)


@dataclass(frozen=True)
class Catchments:
    tracts: Tracts
    #: By tract.
    pool: Floats
    used_today: Floats
    values: Mapping[str, float]

    def gains(self, points: Floats) -> tuple[Indices, Floats]:
        """The tracts that may be in reach of these points, and the patients gained as [point, tract]."""
        north, east = self.tracts.points.T
        reach = self.values["farthest_miles"] / _MILES_PER_DEGREE
        top = min(np.abs(points[:, 0]).max() + reach, 89)
        across = np.abs((east - points[0, 1] + 180) % 360 - 180) - np.ptp(points[:, 1])
        is_near = np.abs(north - points[0, 0]) - np.ptp(points[:, 0]) <= reach
        near = np.flatnonzero(is_near & (across * np.cos(np.radians(top)) <= reach) & (self.used_today < 1))
        use = use_at(miles_between(points, self.tracts.points[near]), self.values)
        return near, self.pool[near] * np.maximum(use - self.used_today[near], 0)

    def best_tracts(self, fips: Sequence[str]) -> list[OverdoseCandidate]:
        """In each county, the tract at which a site would gain the most patients."""
        candidates = []
        for county in np.unique(self.tracts.county):
            own = np.flatnonzero(self.tracts.county == county)
            # Small gains over a city can add up, but nobody would open a site beside a clinic.
            unserved = own[self.used_today[own] < 1]
            tried = self._spread(unserved if len(unserved) else own)
            best = tried[self.gains(self.tracts.points[tried])[1].sum(axis=1).argmax()]
            north, east = self.tracts.points[best]
            name = self.tracts.towns[best]
            candidates.append(OverdoseCandidate(name=name, fips=fips[county], latitude=north, longitude=east))
        return candidates

    def _spread(self, tracts: Indices) -> Indices:
        if len(tracts) <= _GRID**2:
            return tracts
        tracts = tracts[np.argsort(-self.tracts.share[tracts], kind="stable")]
        points = self.tracts.points[tracts]
        cells = (_GRID * (points - points.min(axis=0)) / (np.ptp(points, axis=0) + 1e-9)).astype(int)
        return tracts[np.unique(cells @ [_GRID, 1], return_index=True)[1]]


@dataclass(frozen=True)
class Sites:
    """A pair is a candidate and a tract that it gains from. A link sums the pairs of a candidate and a county."""

    candidates: Sequence[OverdoseCandidate]
    tracts: Tracts
    counties: int
    host: Indices
    #: [candidate, kind]
    allowed: Flags
    # By kind; dollars are over all the years.
    fixed_cost: Floats
    patient_cost: Floats
    capacity: Floats
    open_share: Floats
    pair_tract: Indices
    pair_link: Indices
    pair_gain: Floats
    link_site: Indices
    link_county: Indices
    link_gain: Floats

    @classmethod
    def at(cls, candidates: Sequence[OverdoseCandidate], around: Catchments, fips: Sequence[str], years: int) -> Self:
        def by_kind(name: str) -> Floats:
            return np.array([around.values[f"{kind}_{name}"] for kind in SITE_KINDS])

        found = [np.zeros((3, 0))]
        for number, candidate in enumerate(candidates):
            near, [gains] = around.gains(np.array([[candidate.latitude, candidate.longitude]]))
            found.append(np.stack([np.full(len(near), number), near, gains])[:, gains > 1e-9])
        site, tract, gain = np.hstack(found)
        tract = tract.astype(np.intp)
        links, link = np.unique(site.astype(np.intp) * len(fips) + around.tracts.county[tract], return_inverse=True)
        open_years = np.maximum(years - by_kind("years_to_open"), 0)
        return cls(
            candidates,
            around.tracts,
            len(fips),
            host=np.array([fips.index(candidate.fips) for candidate in candidates], np.intp),
            allowed=np.tile(open_years > 0, (len(candidates), 1)),
            fixed_cost=by_kind("opening_cost") + by_kind("yearly_cost") * open_years,
            patient_cost=around.values["site_patient_cost"] * open_years,
            capacity=by_kind("patients"),
            open_share=open_years / years,
            pair_tract=tract,
            pair_link=link,
            pair_gain=gain,
            link_site=links // len(fips),
            link_county=links % len(fips),
            link_gain=np.bincount(link, gain, len(links)).astype(float),
        )

    @property
    def place_cost(self) -> Floats:
        """By kind: the fixed cost of one patient's place."""
        return self.fixed_cost / self.capacity

    def by_county(self, amounts: Floats) -> Floats:
        """Sums [link, kind] to [county, kind]."""
        return _sums(self.link_county, amounts, self.counties)

    def by_site(self, amounts: Floats) -> Floats:
        return _sums(self.link_site, amounts, len(self.candidates))

    def filled(self, worth: Floats) -> Floats:
        """[link, kind]: each site's patients if it were alone, taken in order of worth while that is positive."""
        patients, first = np.zeros(worth.shape), np.searchsorted(self.link_site, self.link_site)
        for kind, capacity in enumerate(self.capacity):
            order = np.lexsort((-worth[:, kind], self.link_site))
            gains = self.link_gain[order]
            before = gains.cumsum() - gains
            patients[order, kind] = np.clip(capacity - (before - before[first]), 0, gains)
        return patients * (worth > 0)

    def dollars(self, opened: Floats, patients: Floats) -> Floats:
        """[county, kind]. A filled place counts for its patient's county, and an empty one for the site's."""
        empty = opened * self.capacity - self.by_site(patients)
        filled = self.by_county(patients * (self.place_cost + self.patient_cost))
        return filled + _sums(self.host, empty * self.place_cost, self.counties)


def _sums(groups: Indices, amounts: Floats, count: int) -> Floats:
    return np.column_stack([np.bincount(groups, column, count) for column in amounts.T]).astype(float)
