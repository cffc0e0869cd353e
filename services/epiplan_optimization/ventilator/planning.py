"""From a request to a plan that has passed the independent check."""

import math
from dataclasses import replace

from epiplan.errors import EpiplanError, InfeasibleError, InvalidInputError, NotSolvedError
from epiplan.studies.ventilator.epidemic import Epidemic
from epiplan.studies.ventilator.options import check_supply, own_rules, policy_or_default
from epiplan.studies.ventilator.stages import mean_path
from epiplan.studies.ventilator.tree import Plan
from epiplan.v1 import solver_pb2
from epiplan.v1 import ventilator_optimization_pb2 as pb
from epiplan.v1.ventilator_model_pb2 import VentilatorDelivery, VentilatorModel
from epiplan.wire.messages import optional
from epiplan_optimization.solver.gurobi import require_gurobi
from epiplan_optimization.solver.search import Limits
from epiplan_optimization.ventilator.checker import check
from epiplan_optimization.ventilator.need import need_gaps
from epiplan_optimization.ventilator.policies import Rules, rules_for
from epiplan_optimization.ventilator.rebalancing import rebalance
from epiplan_optimization.ventilator.search import Search, search
from epiplan_optimization.ventilator.wards import Wards

DEFAULT_SECONDS, DEFAULT_GAP_DEATHS = 60, 1.0
_EXPLAINING_SECONDS = 10


def best_plan(request: pb.OptimizeVentilatorRequest) -> pb.VentilatorPlan:
    limits = _limits(request)
    epidemic = Epidemic.from_message(request.model)
    tree = epidemic.tree
    check_supply(request.supply, len(tree.supplied))
    policy = policy_or_default(request.policy)
    plan = pb.VentilatorPlan(policy=policy, rules=own_rules(policy, request.rules, tree.weeks))

    def problem(model: VentilatorModel) -> tuple[Wards, Rules]:
        case, commitments = Epidemic.from_message(model), [one.ventilators for one in request.commitments]
        case = replace(case, tree=case.tree.as_known())
        return Wards.of(case), rules_for(case, request.supply, policy, plan.rules, commitments)

    wards, rules = problem(request.model)
    hint: Plan | None = None
    if rules.ties_nodes_together and len(tree.names) > len(tree.supplied):
        # A cold search seldom finds any plan under such rules, and the mean path's nearly obeys them.
        closely = replace(limits.at_most(limits.seconds / 5), gap=0, absolute_gap=min(limits.absolute_gap, 1))
        certain = search(*problem(mean_path(request.model)), closely).plan
        hint = None if certain is None else wards.tree.in_every_branch(certain)
    found = search(wards, rules, limits, hint)
    if found.plan is None:
        raise _why_no_plan(found, epidemic, plan.rules)
    for node, sent in zip(tree.names, tree.from_known(found.plan).tolist(), strict=True):
        plan.deliveries.append(VentilatorDelivery(node=node, ventilators=sent))
    deaths = check(request, plan, found.deaths)
    bound = min(found.bound, deaths)
    stop = solver_pb2.STOP_REASON_METHOD_ENDED if limits.remaining > 0.1 else solver_pb2.STOP_REASON_TIME_LIMIT
    stop = solver_pb2.STOP_REASON_GAP_REACHED if found.is_proven else stop
    plan.solve.CopyFrom(limits.summary(stop, deaths, bound, (deaths - bound) / deaths if deaths > 0 else 0))
    return plan


def _limits(request: pb.OptimizeVentilatorRequest) -> Limits:
    gap = optional(request, "gap_deaths", DEFAULT_GAP_DEATHS)
    if gap < 0:
        raise InvalidInputError(f"The gap in deaths cannot be negative, as {gap:g} is.", field="gap_deaths")
    if request.options.solver == solver_pb2.SOLVER_GUROBI:
        require_gurobi()
    return replace(Limits.from_options(request.options, gap=0, seconds=DEFAULT_SECONDS), absolute_gap=gap)


def _why_no_plan(found: Search, epidemic: Epidemic, settings: pb.VentilatorRules) -> EpiplanError:
    wards, rules = found.wards, found.rules
    closest = rebalance(rules.lower, wards, rules, Limits(seconds=min(found.limits.seconds, _EXPLAINING_SECONDS)))
    if rules.need:
        gaps, field = need_gaps(closest, wards, rules.need), "rules.k"
        rule = f"keeps every region's share of ventilator use within k = {settings.k:g} of its share of the population"
        miss = f"leaves {epidemic.names[gaps.argmax()]} {math.ceil(gaps.max() * 1e4) / 1e4:g} away"
    else:
        shortfalls, field = rules.shortfalls(closest, wards), "rules.in_expectation"
        rule = "meets every region's floor on average"
        stage = shortfalls[wards.tree.supplied].max(axis=1).argmax() + 1
        miss = f"is {shortfalls.max():.3g} ventilators short in stage {stage}"
    if found.bound == math.inf:
        return InfeasibleError(f"No plan {rule}. The closest that was found {miss}.", field=field)
    message = f"In {found.limits.seconds:g} seconds no plan was found that {rule}. The closest {miss}."
    return NotSolvedError(f"{message} Loosen the rule or raise the time limit.", field=field)
