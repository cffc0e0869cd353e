"""Keeps sites from counting a tract's people twice, without a variable for every site and tract.

Let g_mt be what candidate m gains from tract t. For any weights w_m and levels u_t, a county's patients q_m obey

    sum_m w_m q_m <= sum_t u_t + sum_m y_m sum_t max(w_m g_mt - u_t, 0).

Given the weights, the best levels have a closed form. The weights are found by raising those of the sites that claim
more than they would get. Sites that have been seen to open together also share their tracts through variables.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

from epiplan.tabular.arrays import Flags, Floats, Indices
from epiplan_optimization.overdose.accounts import Accounts, sparse_of
from epiplan_optimization.overdose.problem import Allocation
from epiplan_optimization.overdose.sites import Sites
from epiplan_optimization.solver.program import Builder

_REWEIGHINGS = 0.7 * 0.85 ** np.arange(14)


@dataclass(frozen=True)
class Cut:
    links: Indices
    weights: Floats
    coefficients: Floats
    level: float


def rows_of(cuts: Sequence[Cut], accounts: Accounts) -> tuple[sparse.csr_array, Floats]:
    """The coefficients as [cut, activity], and the upper bounds."""
    at, owner = accounts.activities, accounts.problem.sites.link_site
    row = np.repeat(np.arange(len(cuts)), [len(cut.links) for cut in cuts])[:, None]
    links = np.concatenate([cut.links for cut in cuts])
    weights = np.concatenate([cut.weights for cut in cuts])[:, None]
    coefficients = np.concatenate([cut.coefficients for cut in cuts])[:, None]
    terms = (row, at.patients[links], weights), (row, at.opened[owner[links]], -coefficients)
    return sparse_of((len(cuts), at.count), *terms), np.array([cut.level for cut in cuts])


class _Contest:
    """Pairs in the order of their tracts. `opened` is by link."""

    def __init__(self, tract: Indices, link: Indices, gain: Floats, opened: Floats) -> None:
        self._tract, self._link, self._gain, self._opened = tract, link, gain, opened
        self._first, self._apart = np.searchsorted(tract, tract), tract * (1 + gain.max())

    def shared_out(self, weights: Floats, tracts: int) -> tuple[Floats, Floats]:
        """Each tract goes to its sites in order of weighted gain. Returns each link's patients, and the levels."""
        worth = weights[self._link] * self._gain
        order = np.argsort(self._apart - worth, kind="stable")
        self._link, self._gain = self._link[order], self._gain[order]
        opened = self._opened[self._link]
        before = opened.cumsum() - opened
        before -= before[self._first]
        levels = np.zeros(tracts)
        np.maximum.at(levels, self._tract, worth[order] * (before + opened > 1 + 1e-6))
        taken = np.minimum(np.maximum(1 - before, 0), opened) * self._gain
        return np.bincount(self._link, taken, len(weights)).astype(float), levels


@dataclass
class Overlaps:
    sites: Sites
    #: By candidate: its tracts are shared exactly.
    exact: Flags
    #: A county is cut only if it counts this many patients twice.
    tolerance: float = 0.1
    cuts: list[Cut] = field(default_factory=list)

    @classmethod
    def among(cls, sites: Sites, options: Flags) -> "Overlaps":
        """These sites, as [candidate, kind], share their tracts exactly."""
        return cls(sites, np.asarray(options.any(axis=1)))

    def cut_off(self, allocation: Allocation) -> list[Cut]:
        """Adds a cut for each county in which the allocation counts people twice, and returns those cuts."""
        sites, county = self.sites, self.sites.link_county
        opened, patients = allocation.opened.sum(axis=1)[sites.link_site], allocation.patients.sum(axis=1)
        is_open = opened > 1e-6
        rivals = is_open & (np.bincount(county, patients > 1e-6, sites.counties) > 1)[county]
        if not rivals.any():
            return []
        pairs = np.flatnonzero(rivals[sites.pair_link])
        pairs = pairs[np.argsort(sites.pair_tract[pairs], kind="stable")]
        contest = _Contest(sites.pair_tract[pairs], sites.pair_link[pairs], sites.pair_gain[pairs], opened)
        weights, deepest = np.where(is_open & (patients <= 1e-6), 0, 1.0), np.full(sites.counties, self.tolerance)
        best, best_levels = weights, np.zeros(len(sites.tracts.county))
        for step in _REWEIGHINGS:
            served, levels = contest.shared_out(weights, len(best_levels))
            excess = np.bincount(county, weights * (patients - served) * rivals, sites.counties)
            deeper, deepest = excess > deepest, np.maximum(excess, deepest)
            best = np.where(deeper[county], weights, best)
            best_levels = np.where(deeper[sites.tracts.county], levels, best_levels)
            weights = weights * np.exp(step * rivals * np.clip(2 * (patients - served) / (patients + 1), -1, 1))
            heaviest = np.full(sites.counties, 1e-9)
            np.maximum.at(heaviest, county[rivals], weights[rivals])
            weights = np.where(rivals, weights / heaviest[county], weights)
        beyond = np.maximum(best[sites.pair_link] * sites.pair_gain - best_levels[sites.pair_tract], 0)
        coefficients = np.bincount(sites.pair_link, beyond, len(county))
        totals = np.bincount(sites.tracts.county, best_levels)
        found = []
        for one in np.flatnonzero(deepest > self.tolerance):
            links = np.flatnonzero(county == one)
            found.append(Cut(links, best[links], coefficients[links].astype(float), totals[one]))
        self.cuts += found
        return found

    def drop_slack_cuts(self, allocation: Allocation) -> None:
        opened, patients = allocation.opened.sum(axis=1)[self.sites.link_site], allocation.patients.sum(axis=1)
        self.cuts = [
            cut
            for cut in self.cuts
            if cut.weights @ patients[cut.links] - cut.coefficients @ opened[cut.links] > cut.level - 1
        ]

    def share_tracts(self, build: Builder, site: Indices, link: Indices, patients: Indices) -> tuple[Indices, Indices]:
        """Takes the sites that may open, and each q with its link. Returns the contested pairs and their variables."""
        sites = self.sites
        exact = self.exact & np.isin(np.arange(len(self.exact)), site)
        pairs = np.flatnonzero(exact[sites.link_site[sites.pair_link]])
        rivals = np.bincount(sites.pair_tract[pairs], minlength=len(sites.tracts.county))
        pairs = pairs[rivals[sites.pair_tract[pairs]] > 1]
        shares = build.variables(len(pairs), upper=1)
        tracts, position = np.unique(sites.pair_tract[pairs], return_inverse=True)
        build.add(build.rows(len(tracts), upper=1)[position], shares)
        links, position = np.unique(sites.pair_link[pairs], return_inverse=True)
        uncontested = sites.link_gain[links] - np.bincount(position, sites.pair_gain[pairs], len(links))
        rows = build.rows(len(links), upper=np.maximum(uncontested, 0))
        build.add(rows[position], shares, -sites.pair_gain[pairs])
        counted = np.isin(link, links)
        build.add(rows[np.searchsorted(links, link[counted])], patients[counted])
        return pairs, shares
