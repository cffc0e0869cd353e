"""How many sites each region may have, and why the rules allow no number if they do not."""

from collections.abc import Callable

import numpy as np

from epiplan.errors import InfeasibleError
from epiplan.tabular.arrays import Counts, Flags, Floats
from epiplan.text.wording import count, listing
from epiplan_optimization.vaccine.problem import Setting

_ROUNDING = 1e-9


def site_limits(problem: Setting) -> tuple[Counts, Counts]:
    """The fewest and the most sites of each region. Any counts within them that add up have a feasible plan."""
    total, regions = problem.rules.sites, len(problem.regions)
    most = np.array([len(area.candidates) for area in problem.areas])
    required = np.array([area.candidates["required"].sum() for area in problem.areas])
    fewest = np.maximum(required, 1)
    _refuse_regions(problem, most == 0, "data", "Every region needs a site, but there is no candidate in", lambda _: "")
    if total < regions:
        message = f"{count(total, 'site')} cannot serve {regions} regions: each region needs one of its own."
        message += " Only with the case-led forecast can sites serve neighbouring regions."
        raise InfeasibleError(message, field="rules.sites")
    if total > most.sum():
        message = f"{total:,} sites cannot open: there are {most.sum():,} candidates. Set fewer with --sites."
        raise InfeasibleError(message, field="rules.sites")
    if total < fewest.sum():
        raise InfeasibleError(
            f"The {required.sum():,} sites that must be open, and one for each of the {(required == 0).sum()} regions "
            f"that they leave out, make {fewest.sum():,}: more than the {total:,} allowed.",
            field="rules.open_sites",
        )
    most = _reachable(fewest, most, total)
    if problem.rules.fair:
        fewest, most = _fair_limits(problem, fewest, most)
    return fewest, _reachable(fewest, most, total)


def apportion(quotas: Floats, fewest: Counts, most: Counts, total: int) -> Counts:
    """The whole numbers within the limits that add up to the total and lie nearest the quotas."""
    counts = fewest.copy()
    for _ in range(total - counts.sum()):
        counts[np.where(counts < most, quotas - counts, -np.inf).argmax()] += 1
    return counts


def _reachable(fewest: Counts, most: Counts, total: int) -> Counts:
    return np.asarray(np.minimum(most, fewest + total - fewest.sum()))


def _fair_limits(problem: Setting, fewest: Counts, most: Counts) -> tuple[Counts, Counts]:
    rules, quotas = problem.rules, problem.shares * problem.rules.sites
    deviation = min(rules.max_site_deviation, rules.sites)
    by_sites, by_doses = "rules.max_site_deviation", "rules.max_excess_share"
    low = np.maximum(fewest, np.ceil(quotas - deviation - _ROUNDING).astype(np.intp))
    high = np.minimum(most, np.floor(quotas + deviation + _ROUNDING).astype(np.intp))
    site_rule = f"a region's sites must be within {deviation:g} of its population's share ({by_sites})"
    _refuse_regions(
        problem,
        low > high,
        by_sites,
        f"The fairness rules cannot all hold: {site_rule}. No number of sites does that in",
        lambda j: f" (its share is {quotas[j]:.2f}; it must have {fewest[j]} and can have {most[j]})",
    )
    if not low.sum() <= rules.sites <= high.sum():
        need = f"at least {low.sum():,}" if low.sum() > rules.sites else f"at most {high.sum():,}"
        message = f"The fairness rules cannot all hold: {site_rule}, which takes {need} sites, not {rules.sites:,}."
        raise InfeasibleError(message, field=by_sites)

    if np.isinf(rules.max_site_imbalance):
        return low, high
    least_doses = rules.equal_share / (1 + rules.max_site_imbalance)
    high = np.minimum(high, np.floor(problem.most_doses / least_doses + _ROUNDING).astype(np.intp))
    conflict = (
        f"The fairness rules cannot all hold: a site must get {least_doses:,.0f} doses a day "
        f"(rules.max_site_imbalance), and a region at most its population's share plus {rules.max_excess_share:g} "
        f"({by_doses})."
    )
    _refuse_regions(
        problem,
        low > high,
        by_doses,
        f"{conflict} That is too few for",
        lambda j: f" ({problem.most_doses[j]:,.0f} doses for {count(low[j], 'site')})",
    )
    if high.sum() < rules.sites:
        message = f"{conflict} That supplies at most {high.sum():,} sites, not {rules.sites:,}."
        raise InfeasibleError(message, field=by_doses)
    return low, high


def _refuse_regions(problem: Setting, faulty: Flags, field: str, opening: str, detail: Callable[[int], str]) -> None:
    if named := [problem.regions[j] + detail(j) for j in np.flatnonzero(faulty).tolist()]:
        raise InfeasibleError(f"{opening} {listing(named, 8)}.", field=field)
