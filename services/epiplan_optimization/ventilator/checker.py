"""Re-simulates a plan and tests each rule. It shares no code with the formulation or with the declared model.

It follows each scenario from start to end, as the paper writes the model, where the rest works node by node.
"""

import math
from fractions import Fraction
from itertools import product
from types import SimpleNamespace
from typing import Any

import numpy as np

from epiplan.errors import NotSolvedError
from epiplan.studies.ventilator.sveihr import DEFAULT_RATES
from epiplan.v1 import ventilator_optimization_pb2 as pb
from epiplan.v1.ventilator_model_pb2 import VentilatorModel
from epiplan.wire.messages import optional

_TOLERANCE = 1e-6


def check(request: pb.OptimizeVentilatorRequest, plan: pb.VentilatorPlan, claimed_deaths: float) -> float:
    """The plan's expected deaths, if it obeys every rule and they are as claimed."""
    model = request.model
    steps = [*[model.opening] * model.HasField("opening"), *model.steps]
    paths = list(product(*(range(len(step.changes)) for step in steps)))
    chances = np.array([math.prod(s.probabilities[b] for s, b in zip(steps, p, strict=True)) for p in paths])
    by_node = {delivery.node: list(delivery.ventilators) for delivery in plan.deliveries}
    nodes = [["root" + "".join(f"/{b + 1}" for b in path[:j]) for path in paths] for j in range(len(steps) + 1)]
    _require(set(by_node) == {node for stage in nodes for node in stage}, "it does not cover every node")
    sent = np.array([[by_node[node] for node in stage] for stage in nodes])
    if model.HasField("opening"):
        _require(not sent[1].any(), "it delivers twice in the first stage")
        sent = np.delete(sent, 1, axis=0)
        for stage, delivery in enumerate(sent):
            by_past = {path[:stage]: row for path, row in zip(paths, delivery, strict=True)}
            is_blind = (delivery == [by_past[path[:stage]] for path in paths]).all()
            _require(is_blind, f"its delivery in stage {stage + 1} depends on a need that is not yet known")
    _check_deliveries(request, plan, sent, chances)
    deaths, ventilated = _simulate(model, paths, sent)
    if plan.policy == pb.VENTILATOR_POLICY_NEED:
        use = chances @ ventilated[plan.rules.need_from_week - 1 :].sum(axis=0)
        people = np.array([region.population for region in model.regions])
        excess = np.abs(use - use.sum() * people / people.sum()) - (plan.rules.k + _TOLERANCE) * use.sum()
        _require(excess.max() <= 0, f"{model.regions[int(excess.argmax())].name} is not within k of its share")
    expected = float(chances @ deaths.sum(axis=1))
    agrees = math.isclose(expected, claimed_deaths, rel_tol=1e-9, abs_tol=_TOLERANCE)
    _require(agrees, f"it gives {expected:,.4f} deaths, not {claimed_deaths:,.4f}")
    return expected


def _require(holds: Any, problem: str) -> None:
    if not holds:
        raise NotSolvedError(f"The plan failed its independent check, and is withheld: {problem}.")


def _check_deliveries(request: pb.OptimizeVentilatorRequest, plan: pb.VentilatorPlan, sent: Any, chances: Any) -> None:
    """`sent` is [stage, scenario, region]."""
    regions = request.model.regions
    everyone = sum(Fraction(region.population) for region in regions)
    _require(sent.min() >= 0, "it takes ventilators away")
    for stage, commitment in enumerate(request.commitments):
        _require((sent[stage] == commitment.ventilators).all(), f"it departs from the commitment of stage {stage + 1}")
    for stage, supply in enumerate(request.supply):
        _require(sent[stage].sum(axis=1).max() <= supply, f"it sends more than the supply of stage {stage + 1}")
        received = chances @ sent[stage] if plan.rules.in_expectation else sent[stage].min(axis=0)
        for region, amount in zip(regions, received, strict=True):
            floor = Fraction(supply // len(regions) if plan.policy == pb.VENTILATOR_POLICY_EQUAL else 0)
            if plan.policy == pb.VENTILATOR_POLICY_POPULATION:
                floor = Fraction(str(plan.rules.zeta)) * supply * Fraction(region.population) / everyone
            least = float(floor) - _TOLERANCE if plan.rules.in_expectation else math.floor(floor)
            _require(amount >= least, f"{region.name} gets less than its floor in stage {stage + 1}")


def _simulate(model: VentilatorModel, paths: list[tuple[int, ...]], sent: Any) -> tuple[Any, Any]:
    """Deaths as [scenario, region], and ventilated patients as [week, scenario, region]."""
    regions = model.regions
    rates = {
        name: np.array([optional(region.rates, name, DEFAULT_RATES.get(name, 0.0)) for region in regions])
        for name in ("beta", "rho", *DEFAULT_RATES)
    }
    r = SimpleNamespace(**rates)
    n, beds, stock, h = np.array([(x.population, x.beds, x.ventilators, x.hesitancy) for x in regions]).T
    fields = regions[0].start.DESCRIPTOR.fields
    start = np.array([[getattr(region.start, field.name) for region in regions] for field in fields])
    s, v, e, ev, mild, severe, ward, icu = np.repeat(start[:, None], len(paths), axis=1)
    moves = np.array([[source.migration.get(target.name, 0.0) for target in regions] for source in regions])
    deaths, ventilated, scale = np.zeros_like(s), [], np.ones((len(paths), 1))
    death_scale, foreseen = scale, icu * regions[0].HasField("demand")
    # The branches on entering each stage; a path has a place for the first only if there is an opening.
    entering, skipped = [model.opening, *model.steps], int(not model.HasField("opening"))
    for stage, delivery in enumerate(sent):
        stock = stock + delivery
        if (step := entering[stage]).changes:
            taken = [path[stage - skipped] for path in paths]
            h = np.clip(h * [[1 + step.changes[branch]] for branch in taken], 0, 1)
            scale = scale * [[step.demand_factors[branch] if step.demand_factors else 1] for branch in taken]
            dying = step.death_factors or step.demand_factors
            death_scale = death_scale * [[dying[branch] if dying else 1] for branch in taken]
        for week in range(stage * model.stage_weeks, (stage + 1) * model.stage_weeks):
            force, doses = r.beta * (mild + severe) / n, r.rho * (1 - h) * s
            need_icu, need_ward = r.alpha * r.p_c * e, r.sigma * severe
            worsening = need_ward
            if regions[0].HasField("demand"):
                need_icu = scale * [region.demand.critical[week] for region in regions]
                need_ward = scale * [region.demand.severe[week] for region in regions]
                deaths += death_scale * [region.demand.other_deaths[week] for region in regions]
                foreseen = foreseen * (1 - (1 - r.survival_c) * r.mu_c - r.survival_c * r.gamma_c) + need_icu
            to_icu = np.min([need_icu, stock - icu, beds - icu - ward], axis=0)
            to_ward = np.minimum(need_ward, beds - icu - ward - to_icu)
            deaths += (1 - r.survival_c) * r.mu_c * icu + r.p_d * r.gamma_m * mild
            deaths += need_icu - to_icu + (1 - r.survival_ks) * r.mu_ks * (need_ward - to_ward)
            s, v, e, ev, mild, severe, ward, icu = (
                s - force * s - doses + s @ moves - s * moves.sum(axis=1),
                v + doses - (1 - r.epsilon) * force * v,
                e + force * s - r.alpha * (r.p_m + r.p_s + r.p_c) * e,
                ev + (1 - r.epsilon) * force * v - (r.alpha * (r.p_mv + r.p_sv) + r.gamma_v * r.p_rv) * ev,
                mild + r.alpha * (r.p_m * e + r.p_mv * ev) - r.gamma_m * mild,
                severe + r.alpha * (r.p_s * e + r.p_sv * ev) - worsening,
                (1 - r.gamma_s) * ward + to_ward,
                (1 - (1 - r.survival_c) * r.mu_c - r.survival_c * r.gamma_c) * icu + to_icu,
            )
            ventilated.append(icu)
    return deaths + model.count_final_patients * (1 - r.survival_c) * (icu - foreseen), np.array(ventilated)
