"""Candidate sites, and the patients that each could gain from each tract."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from epiplan.geography.distance import EARTH_RADIUS_KM, KM_PER_MILE, on_sphere
from epiplan.studies.overdose.model import use_at
from epiplan.studies.overdose.options import SITE_KINDS
from epiplan.tabular.arrays import Flags, Floats, Indices
from epiplan.v1.overdose_data_pb2 import OverdoseCandidate

_EARTH_MILES = EARTH_RADIUS_KM / KM_PER_MILE
_BATCH = 64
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

    def gains(self, points: Floats) -> Iterator[tuple[Indices, Indices, Floats]]:
        """In batches: a point, a tract that a site there would gain from, and the patients gained."""
        unserved = np.flatnonzero(self.used_today < 1)
        for point, near, miles in _pairs_within(points, self.tracts.points[unserved], self.values["farthest_miles"]):
            tract = unserved[near]
            gain = self.pool[tract] * (use_at(miles, self.values) - self.used_today[tract])
            gains = gain > 1e-9
            yield point[gains], tract[gains], gain[gains]

    def best_tracts(self, fips: Sequence[str]) -> list[OverdoseCandidate]:
        """In each county, the tract at which a site would gain the most patients."""
        tracts, by_county = self.tracts, []
        for county in np.unique(tracts.county):
            own = np.flatnonzero(tracts.county == county)
            # Small gains over a city can add up, but nobody would open a site beside a clinic.
            unserved = own[self.used_today[own] < 1]
            by_county.append(self._spread(unserved if len(unserved) else own))
        tried, patients = np.concatenate(by_county), np.zeros(len(tracts.county))
        for point, _, gain in self.gains(tracts.points[tried]):
            np.add.at(patients, tried[point], gain)
        return [
            OverdoseCandidate(
                name=tracts.towns[best],
                fips=fips[tracts.county[best]],
                latitude=tracts.points[best, 0],
                longitude=tracts.points[best, 1],
            )
            for best in (own[patients[own].argmax()] for own in by_county)
        ]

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

        points = np.array([(candidate.latitude, candidate.longitude) for candidate in candidates])
        site, tract, gain = map(np.concatenate, zip(*around.gains(points), strict=True))
        links, link = np.unique(site * len(fips) + around.tracts.county[tract], return_inverse=True)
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


def _pairs_within(origins: Floats, destinations: Floats, miles: float) -> Iterator[tuple[Indices, Indices, Floats]]:
    """At least one batch of origins, destinations and the miles between them, in the order of the origins."""
    here, there = on_sphere(origins), on_sphere(destinations).T.copy()
    least_cosine = np.cos(min(miles / _EARTH_MILES, np.pi))
    for start in range(0, max(len(here), 1), _BATCH):
        cosines = (here[start : start + _BATCH] @ there).ravel()
        near = np.flatnonzero(cosines >= least_cosine)
        origin, destination = np.divmod(near, there.shape[1])
        yield start + origin, destination, _EARTH_MILES * np.arccos(np.minimum(cosines[near], 1))


def _sums(groups: Indices, amounts: Floats, count: int) -> Floats:
    return np.column_stack([np.bincount(groups, column, count) for column in amounts.T]).astype(float)
