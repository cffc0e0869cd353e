"""Sites that serve everyone for whom they are the nearest, in whichever region they live."""

import numpy as np

from epiplan.errors import InfeasibleError, LimitExceededError
from epiplan.tabular.arrays import Flags, Floats, Indices
from epiplan_optimization.vaccine.case_led.campaign import Campaign
from epiplan_optimization.vaccine.problem import Setting
from epiplan_optimization.vaccine.siting import Area, distances

#: Pairs of centre and candidate up to which the best sites are found in about a second, and the most of all.
_EXACT_PAIRS, _MOST_PAIRS = 20_000, 12_000_000


def largest(setting: Setting) -> list[int]:
    _require_candidates(setting)
    ranked = setting.candidates.sort_values("population", ascending=False, kind="stable")
    return list(ranked.index[: setting.rules.sites])


def nearest(campaign: Campaign, weights: Floats) -> list[int]:
    """The candidates' rows that keep travel short, if each region's people weigh so much in all."""
    _require_candidates(campaign)
    centres, candidates, count = campaign.centres, campaign.candidates, campaign.rules.sites
    weighted = centres.assign(population=_parts(campaign).T @ weights / weights.sum())
    if (pairs := len(centres) * len(candidates)) <= _EXACT_PAIRS and campaign.best_sites:
        return Area("The study", candidates, weighted).best(count).rows
    if pairs > _MOST_PAIRS:
        raise LimitExceededError(f"Centres times candidates make {pairs:,}, and the limit is {_MOST_PAIRS:,}.")
    cost = weighted["population"].to_numpy()[:, None] * distances(centres, candidates)
    return list(candidates.index[by_exchanges(cost, count, candidates["required"].to_numpy(bool))])


def catchments(setting: Setting, sites: list[int]) -> Floats:
    """The share of each region's people who go to each site, as [region, site]."""
    closest = distances(setting.centres, setting.candidates.loc[sites]).argmin(axis=1)
    return np.asarray(_parts(setting) @ np.eye(len(sites))[closest])


def by_exchanges(cost: Floats, count: int, required: Flags) -> Indices:
    """A local optimum of the p-median problem: add the best site each time, then exchange sites while that helps."""

    def best_beside(others: list[int]) -> tuple[int, Floats]:
        reach = cost[:, others].min(axis=1, initial=np.inf)
        totals = np.minimum(cost, reach[:, None]).sum(axis=0)
        totals[others] = np.inf
        return int(totals.argmin()), totals

    chosen = np.flatnonzero(required).tolist()
    while len(chosen) < count:
        chosen.append(best_beside(chosen)[0])
    improved = True
    while improved:
        improved = False
        for place in range(int(required.sum()), count):
            other, totals = best_beside(chosen[:place] + chosen[place + 1 :])
            if totals[other] < totals[chosen[place]] * (1 - 1e-9):
                chosen[place], improved = other, True
    return np.array(chosen)


def _parts(setting: Setting) -> Floats:
    """Each centre's share of its region's people, as [region, centre]."""
    inside = setting.centres["region"].to_numpy() == np.array(setting.regions, dtype=object)[:, None]
    people = inside * setting.centres["population"].to_numpy(float)
    return np.asarray(people / people.sum(axis=1, keepdims=True))


def _require_candidates(setting: Setting) -> None:
    total, candidates, required = setting.rules.sites, len(setting.candidates), setting.candidates["required"].sum()
    if total > candidates:
        message = f"{total:,} sites cannot open: there are {candidates:,} candidates. Set fewer with --sites."
        raise InfeasibleError(message, field="rules.sites")
    if total < required:
        message = f"The {required:,} sites that must be open are more than the {total:,} allowed."
        raise InfeasibleError(message, field="rules.open_sites")
