"""Says who gets what, and how well the dollars were aimed."""

import numpy as np

from epiplan.runtime.work.task import Task
from epiplan.studies.county_deaths import checked_deaths
from epiplan.tabular.arrays import Floats
from epiplan.v1.overdose_equity_pb2 import EvaluateOverdoseRequest, OverdoseEquity
from epiplan.wire.checks import require_within
from epiplan_equity.measures.inequality import gini, per_head_by_quantile
from epiplan_equity.overdose.replay import replay

_FIELDS = {"population": 1, "expected_deaths": 0, "dollars": 0, "deaths_averted": 0}


def evaluate_overdose(request: EvaluateOverdoseRequest, task: Task) -> OverdoseEquity:
    counties = request.counties
    require_within("the number of counties", len(counties), 1, 1000)
    for index, county in enumerate(counties):
        for field, least in _FIELDS.items():
            require_within(f"counties[{index}].{field}", getattr(county, field), least)
    people, deaths, dollars, averted = (np.array([getattr(one, field) for one in counties]) for field in _FIELDS)
    equity = OverdoseEquity(
        by_risk=_quarters(deaths / people, people, dollars, deaths, averted),
        gini_per_resident=gini(dollars, people),
        gini_per_death=gini(dollars, deaths),
    )
    if any(county.HasField("svi") for county in counties):
        # A county without the index is never among the most vulnerable, as in the plan's floor.
        svi = np.array([county.svi if county.HasField("svi") else -1 for county in counties])
        equity.by_vulnerability.extend(_quarters(svi, people, dollars, deaths, averted))
    if request.HasField("later_deaths"):
        later = checked_deaths(task.read_table(request.later_deaths), "PrepareOverdose", "later_deaths")
        equity.replay.CopyFrom(replay(later, [county.fips for county in counties], people, deaths, dollars))
    return equity


def _quarters(rank: Floats, people: Floats, *amounts: Floats) -> list[OverdoseEquity.Quarter]:
    per_head = [per_head_by_quantile(amount, people, rank) for amount in amounts]
    dollars, deaths, averted = (values / max(values.sum(), 1e-300) for values in per_head)
    return [
        OverdoseEquity.Quarter(
            dollars_per_resident=per_head[0][quarter],
            share_of_dollars=dollars[quarter],
            share_of_deaths=deaths[quarter],
            share_of_deaths_averted=averted[quarter],
        )
        for quarter in range(4)
    ]
