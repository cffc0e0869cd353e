"""Makes any plan on the case-led forecast, and has it checked."""

from dataclasses import replace

import numpy as np

from epiplan.studies.vaccine.options import BY_RULE, PER_HEAD
from epiplan.tabular.arrays import Counts, Floats
from epiplan_optimization.solver.search import Limits
from epiplan_optimization.vaccine.case_led import shared_sites
from epiplan_optimization.vaccine.case_led.allocation import Allocation, allocate, fixed_counts
from epiplan_optimization.vaccine.case_led.campaign import Campaign
from epiplan_optimization.vaccine.case_led.checker import verify
from epiplan_optimization.vaccine.counts import apportion, site_limits
from epiplan_optimization.vaccine.even import baseline_counts, cheapest_counts, largest_sites
from epiplan_optimization.vaccine.problem import Plan


def make_plan(campaign: Campaign, name: str, limits: Limits) -> Plan:
    if name != "proposed":
        campaign = replace(campaign, rules=replace(campaign.rules, fair=False))
    if name in BY_RULE:
        campaign = replace(campaign, candidates=campaign.candidates.assign(required=False), best_sites=False)
    if name in ("full", "proposed"):
        best = best_allocation(campaign, limits)
        sites = _serving(campaign, best.deliveries.sum(axis=0))
        plan = replace(_plan(campaign, sites, best.deliveries), bound=best.bound)
    elif name == PER_HEAD:
        plan = _plan(campaign, _serving(campaign, campaign.shares), per_head(campaign))
    else:
        plan = (_even_with_shared_sites if campaign.shares_sites else _even)(campaign, name)
    verify(campaign, plan)
    return replace(plan, bound=None if plan.bound is None else min(plan.bound, plan.objective))


def per_head(campaign: Campaign) -> Floats:
    return campaign.every_day(campaign.shares * campaign.rules.doses_per_day)


def best_allocation(campaign: Campaign, limits: Limits) -> Allocation:
    """Doses per head can beat the weekly program where a class is finished in days."""
    found, oldest = allocate(campaign, limits), campaign.priority[0]
    doses, simplest = campaign.in_order(found.deliveries), campaign.in_order(per_head(campaign))
    is_allowed = fixed_counts(campaign) is None and simplest[..., oldest].sum() >= doses[..., oldest].sum() - 1
    if is_allowed and campaign.burden.averted(simplest).sum() > campaign.burden.averted(doses).sum():
        return replace(found, deliveries=per_head(campaign))
    return found


def _plan(campaign: Campaign, sites: list[int], deliveries: Floats) -> Plan:
    doses = campaign.in_order(deliveries)
    remaining = float((campaign.burden.outcomes - campaign.burden.averted(doses)).sum())
    catchments = shared_sites.catchments(campaign, sites) if campaign.shares_sites else None
    return Plan(sites, deliveries, doses, remaining, catchments=catchments)


def _serving(campaign: Campaign, doses: Floats) -> list[int]:
    """Sites for these doses by region: as many in each as keeps their loads alike, where travel is shortest."""
    weights, total = doses if doses.any() else campaign.shares, campaign.rules.sites
    if campaign.shares_sites:
        return shared_sites.nearest(campaign, weights)
    if (counts := fixed_counts(campaign)) is None:
        counts = apportion(total * weights / weights.sum(), *site_limits(campaign), total)
    return _within_regions(campaign, counts)


def _within_regions(campaign: Campaign, counts: Counts) -> list[int]:
    if campaign.best_sites:
        return campaign.nearest_sites(counts)
    rows: list[int] = []
    for area, count in zip(campaign.areas, counts.tolist(), strict=True):
        required = area.candidates["required"].to_numpy(bool)
        rows.extend(area.candidates.index[shared_sites.by_exchanges(area.cost, count, required)])
    return rows


def _even(campaign: Campaign, name: str) -> Plan:
    counts = _best_counts(campaign) if name == "locations" else baseline_counts(campaign, name)
    sites = largest_sites(campaign, counts) if name == "top-cities" else _within_regions(campaign, counts)
    plan = _plan(campaign, sites, campaign.every_day(counts * campaign.rules.equal_share))
    return replace(plan, bound=plan.objective) if name == "locations" else plan


def _best_counts(campaign: Campaign) -> Counts:
    fewest, most = site_limits(campaign)
    options = (fewest + extra for extra in range((most - fewest).max() + 1))
    doses = (campaign.in_order(campaign.every_day(counts * campaign.rules.equal_share)) for counts in options)
    harms = -np.array([campaign.burden.averted(one).sum(axis=0) for one in doses])
    return cheapest_counts(campaign, [harms[: extra + 1, j] for j, extra in enumerate(most - fewest)])[0]


def _even_with_shared_sites(campaign: Campaign, name: str) -> Plan:
    """Each site's equal doses go per head to the people whom it serves."""
    weights = {
        "population": campaign.shares,
        "cases": campaign.recent_cases,
        "locations": campaign.burden.outcomes.sum(axis=0),
    }
    sites = shared_sites.largest(campaign) if name == "top-cities" else _serving(campaign, weights[name])
    served = campaign.shares[:, None] * shared_sites.catchments(campaign, sites)
    parts = np.divide(served, served.sum(axis=0), out=np.zeros_like(served), where=served > 0)
    return _plan(campaign, sites, campaign.every_day(parts.sum(axis=1) * campaign.rules.equal_share))
