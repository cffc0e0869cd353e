"""Tests every rule on a case-led plan, and counts its outcomes again, with none of the code that made it."""

from collections.abc import Iterator

import numpy as np

from epiplan.errors import NotSolvedError
from epiplan.tabular.arrays import Floats
from epiplan_optimization.vaccine.case_led.campaign import Campaign
from epiplan_optimization.vaccine.problem import Plan

#: As a fraction of the daily supply, and of the outcomes without doses.
_TOLERANCE = 1e-5


def verify(campaign: Campaign, plan: Plan) -> None:
    faults = [*_site_faults(campaign, plan), *_dose_faults(campaign, plan)]
    remaining, slack = _remaining(campaign, plan.doses), _TOLERANCE * max(campaign.burden.outcomes.sum(), 1)
    if not abs(remaining - plan.objective) <= slack:
        faults.append(f"its objective is {remaining:,.3f}, not {plan.objective:,.3f}")
    if plan.bound is not None and not plan.bound <= remaining + slack:
        faults.append(f"its objective of {remaining:,.3f} is below its bound of {plan.bound:,.3f}")
    if faults:
        raise NotSolvedError(f"The plan failed the independent check: {'; '.join(faults)}.")


def _remaining(campaign: Campaign, doses: Floats) -> float:
    people, total = campaign.burden.people, 0.0
    unprotected = people.population - people.efficacy * people.vaccinated
    at_first = (unprotected * people.severity).sum(axis=1)
    for outcomes, given in zip(campaign.burden.outcomes, doses, strict=True):
        unprotected = unprotected - people.efficacy * given
        now = (unprotected * people.severity).sum(axis=1)
        total += outcomes @ np.divide(now, at_first, out=np.ones_like(now), where=at_first > 0)
    return float(total)


def _site_faults(campaign: Campaign, plan: Plan) -> Iterator[str]:
    rules, counts = campaign.rules, _counts(campaign, plan)
    if not len(plan.sites) == len(set(plan.sites)) == rules.sites:
        yield f"it opens {len(set(plan.sites))} different sites, not {rules.sites}"
    if campaign.candidates.drop(index=plan.sites)["required"].any():
        yield "a site that must be open is closed"
    served = counts.clip(max=1) if plan.catchments is None else plan.catchments.sum(axis=1)
    if not np.allclose(served, 1):
        yield "some people have no site"
    if rules.fair and abs(counts - rules.sites * campaign.shares).max() > rules.max_site_deviation + _TOLERANCE:
        yield "a region has too many or too few sites for its population"


def _dose_faults(campaign: Campaign, plan: Plan) -> Iterator[str]:
    rules, doses, sent, people = campaign.rules, plan.doses, plan.deliveries, campaign.burden.people
    waiting, order = people.population - people.vaccinated, list(campaign.priority)
    left_behind = (waiting - doses.cumsum(axis=0))[..., order].cumsum(axis=2)[..., :-1]
    excess = {
        "negative doses": -doses,
        "more doses than the supply": sent.sum(axis=1) - rules.doses_per_day,
        "more doses given than delivered": doses.sum(axis=2) - sent,
        "two doses for one person": doses.sum(axis=0) - waiting,
        "doses for an excluded class": np.delete(doses, order, axis=2),
        "doses out of the order of priority": np.minimum(left_behind, doses[..., order[1:]]),
        "too large a change from day to day": abs(np.diff(sent, axis=0)) - rules.max_daily_change * sent[:-1],
    }
    if rules.fair:
        per_head = rules.doses_per_day * people.population.sum(axis=1) / people.population.sum()
        at_risk = waiting[:, order[:-1] or order].sum(axis=1)
        excess["too few doses for a region"] = np.minimum(rules.min_share * per_head, at_risk / len(sent)) - sent
        excess["too large a share for a region"] = sent - per_head - rules.max_excess_share * rules.doses_per_day
    if rules.fair and np.isfinite(factor := 1 + rules.max_site_imbalance):
        equal = _counts(campaign, plan) * rules.doses_per_day / rules.sites
        excess["too many or too few doses at a site"] = np.maximum(sent - equal * factor, equal / factor - sent)
    for fault, amounts in excess.items():
        if not (worst := amounts.max(initial=0)) <= _TOLERANCE * rules.doses_per_day:
            yield f"{fault} (by {worst:,.3g})"


def _counts(campaign: Campaign, plan: Plan) -> Floats:
    opened = campaign.candidates["region"][plan.sites].value_counts()
    return np.asarray(opened.reindex(campaign.regions, fill_value=0), dtype=float)
