"""Plans vaccination sites and doses."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.outbreaks.dates import parse_day
from epiplan.outbreaks.exchange import read_record, target_name
from epiplan.runtime.work.task import Task
from epiplan.studies.vaccine.burden import Burden
from epiplan.studies.vaccine.exchange import (
    daily_axes,
    read_burden,
    read_effect,
    read_epidemic,
    read_history,
    read_people,
    select_sites,
    without_spread,
)
from epiplan.studies.vaccine.grids import to_grid, to_table
from epiplan.studies.vaccine.options import BY_RULE, MOST_DAYS, case_led_rules, completed, plan_name
from epiplan.tabular.arrays import Counts, Floats
from epiplan.v1 import solver_pb2
from epiplan.v1 import vaccine_optimization_pb2 as pb
from epiplan.v1.vaccine_data_pb2 import RiskClass, VaccineInputs
from epiplan.v1.vaccine_replay_pb2 import ReplayVaccineRequest, VaccineReplay
from epiplan.wire.checks import require_within
from epiplan_optimization.solver.search import Limits
from epiplan_optimization.vaccine.case_led import planning as case_led
from epiplan_optimization.vaccine.case_led.campaign import Campaign
from epiplan_optimization.vaccine.case_led.replay import replay
from epiplan_optimization.vaccine.planning import make_plan
from epiplan_optimization.vaccine.problem import Plan, Problem, Rules, Setting

_GAP, _SECONDS = 0.001, 300
_RECENT_DAYS = 14
_ROUNDING = 1e-7


def optimize_vaccine(request: pb.OptimizeVaccineRequest, task: Task) -> pb.VaccinePlan:
    kind = request.kind or pb.VACCINE_PLAN_KIND_PROPOSED
    name, limits = plan_name(kind), Limits.from_options(request.options, gap=_GAP, seconds=_SECONDS)
    by_descent = request.method == pb.VACCINE_METHOD_COORDINATE_DESCENT
    problem: Setting
    if request.forecast.target:
        if by_descent:
            raise InvalidInputError("Coordinate descent needs DELPHI's forecast: use --fit fresh.", field="method")
        burden = read_burden(request.forecast, without_spread(read_effect(request.effect)), task)
        rules = case_led_rules(request.rules)
        problem = campaign = _read_campaign(request.inputs, rules, burden, task)
        plan = case_led.make_plan(campaign, name, limits)
        at_stake = float(burden.outcomes.sum()) - plan.objective
    else:
        rules = completed(request.rules)
        problem = delphi = read_problem(request, task)
        plan = make_plan(delphi, name, limits, by_descent=by_descent)
        at_stake = plan.objective
    axes = daily_axes(request.forecast, request.forecast.days)
    sites = problem.candidates.loc[plan.sites].sort_values(["region", "site"])
    deliveries = to_table({"day": axes["day"], "region": axes["region"]}, doses=plan.deliveries)
    return pb.VaccinePlan(
        kind=kind,
        sites=[pb.VaccineSite(region=region, name=site) for region, site in sites[["region", "site"]].to_numpy()],
        doses=task.write_table("doses", to_table(axes, doses=plan.doses)),
        deliveries=task.write_table("deliveries", deliveries),
        catchments=None if plan.catchments is None else task.write_table("catchments", _catchments(problem, plan)),
        solve=None if name in BY_RULE else _summary(plan, at_stake, limits),
        effect=completed(request.effect),
        rules=rules,
        weights=completed(request.weights),
        supplied_counts=name in problem.supplied_counts,
        warnings=_warnings(name, problem, plan),
    )


def replay_vaccine(request: ReplayVaccineRequest, task: Task) -> VaccineReplay:
    inputs, rules = request.inputs, case_led_rules(request.rules)
    require_within("days", request.days, 1, MOST_DAYS)
    record = read_record(inputs.record, task)
    target = record.target(target_name(request.target))
    people = read_people(inputs, target, without_spread(read_effect(request.effect)), task)
    burden = Burden(replace(people, vaccinated=0 * people.vaccinated), np.zeros((request.days, len(inputs.regions))))
    campaign, replayed = _read_campaign(inputs, rules, burden, task), VaccineReplay(rules=rules)
    for number, text in enumerate(request.origins):
        task.progress(f"origin {number + 1} of {len(request.origins)}")
        if scored := replay(campaign, record, target, parse_day(text, "origins")):
            replayed.origins.append(scored)
    return replayed


def read_problem(request: pb.OptimizeVaccineRequest, task: Task) -> Problem:
    rules, weights = completed(request.rules, "rules"), completed(request.weights, "weights")
    if request.inputs.regions != request.forecast.regions:
        raise InvalidInputError("The forecast is not for the regions of these inputs.", field="forecast")
    if rules.HasField("min_share"):
        raise InvalidInputError("A floor by population needs the case-led forecast.", field="rules.min_share")
    classes = request.forecast.risk_classes
    return Problem(
        **_read_setting(request.inputs, rules, task),
        priority=_priority(classes, np.array([one.fatality for one in classes])),
        epidemic=read_epidemic(request.forecast, task),
        effect=read_effect(request.effect),
        infected_weight=weights.infected,
        distance_weight=weights.distance,
    )


def _read_campaign(inputs: VaccineInputs, rules: pb.VaccineRules, burden: Burden, task: Task) -> Campaign:
    if burden.people.population.shape != (len(inputs.regions), len(inputs.risk_classes)):
        raise InvalidInputError("The forecast is not for the regions and classes of these inputs.", field="forecast")
    priority = _priority(inputs.risk_classes, burden.people.severity)
    return Campaign(**_read_setting(inputs, rules, task), priority=priority, burden=burden)


def _read_setting(inputs: VaccineInputs, rules: pb.VaccineRules, task: Task) -> dict[str, Any]:
    candidates, (cases, _) = task.read_table(inputs.sites), read_history(inputs, task)
    return {
        "regions": tuple(inputs.regions),
        "candidates": candidates.assign(required=select_sites(candidates, rules.open_sites, "rules.open_sites")),
        "centres": task.read_table(inputs.centres),
        "rules": Rules(**{field.name: value for field, value in rules.ListFields() if not field.is_repeated}),
        "recent_cases": np.ptp(cases[-_RECENT_DAYS - 1 :], axis=0),
        "supplied_counts": _supplied_counts(task.read_table(inputs.baselines), list(inputs.regions), rules.sites),
    }


def _priority(classes: Sequence[RiskClass], severity: Floats) -> tuple[int, ...]:
    if not (eligible := [k for k, one in enumerate(classes) if one.eligible]):
        raise InvalidInputError("No risk class may be vaccinated.", field="forecast.risk_classes")
    return tuple(sorted(eligible, key=lambda k: -severity[k]))


def _catchments(problem: Setting, plan: Plan) -> pd.DataFrame:
    table = to_table({"region": problem.regions, "row": plan.sites}, share=np.asarray(plan.catchments))
    sites = problem.candidates[["region", "site"]].rename(columns={"region": "site_region"})
    return table[table["share"] > 0].join(sites, on="row")[["region", "site_region", "site", "share"]]


def _supplied_counts(table: pd.DataFrame, regions: list[str], total: int) -> dict[str, Counts]:
    """Counts for another number of sites say nothing about this one."""
    return {
        str(name): to_grid(rows, {"region": regions}, "sites").astype(np.intp)
        for name, rows in table.groupby("plan")
        if rows["sites"].sum() == total
    }


def _summary(plan: Plan, at_stake: float, limits: Limits) -> solver_pb2.SolveSummary:
    """The gap is a fraction of `at_stake`."""
    gap = None if plan.bound is None else (plan.objective - plan.bound) / (at_stake or 1)
    if gap is not None and gap <= limits.gap + _ROUNDING:
        stop = solver_pb2.STOP_REASON_GAP_REACHED
    else:
        stop = solver_pb2.STOP_REASON_TIME_LIMIT if plan.out_of_time else solver_pb2.STOP_REASON_METHOD_ENDED
    return limits.summary(stop, plan.objective, plan.bound, gap)


def _warnings(name: str, problem: Setting, plan: Plan) -> list[str]:
    warnings = []
    if plan.out_of_time:
        warnings.append(f"Time ran out for the {name} plan. It obeys every rule, but a better one may exist.")
    if name == "cases" and name not in problem.supplied_counts and not problem.recent_cases.any():
        warnings.append(
            f"No cases were reported in the last {_RECENT_DAYS} days, so the cases plan follows population."
        )
    return warnings
