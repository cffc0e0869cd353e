"""What a result says, in sentences."""

from collections.abc import Sequence

from epiplan.report.proof import is_proven, margin
from epiplan.studies.ventilator.options import policy_name
from epiplan.studies.ventilator.sveihr import DEFAULT_RATES
from epiplan.text.wording import count, listing, percent, whole
from epiplan.v1.ventilator_optimization_pb2 import VENTILATOR_POLICY_EQUAL, VentilatorPlan
from epiplan.v1.ventilator_pb2 import VentilatorPlanResult as Result
from epiplan.wire.messages import optional

#: A smaller change in expected deaths counts as none.
NO_EFFECT = 0.05
STRESS_NOTICE = (
    "This is the paper's stress scenario, not a forecast. As printed it has 12 to 25 times the deaths that Arkansas "
    "recorded in the paper's two periods, when the state as a whole never ran out of ventilators or beds."
)
_MOST_NAMED = 8
#: A region with this chance to run out is one about which a reader will ask.
_NOTABLE_CHANCE = 0.1


def deaths(value: float) -> str:
    return whole(value) if abs(value) >= 100 else f"{value:z.1f}" if abs(value) >= NO_EFFECT else "0"


def signed(value: float) -> str:
    return ("+" if value >= NO_EFFECT else "") + deaths(value)


def plan_name(plan: VentilatorPlan) -> str:
    rules = plan.rules
    settings = [f"{name} {getattr(rules, name):g}" for name in ("k", "zeta") if rules.HasField(name)]
    settings += [f"from week {rules.need_from_week}"] * (rules.need_from_week > 1)
    settings += ["on average"] * rules.in_expectation
    return policy_name(plan.policy) + (f" ({', '.join(settings)})" if settings else "")


def shipment(result: Result, ventilators: Sequence[int]) -> str:
    pairs = zip(ventilators, result.model.regions, strict=True)
    sent = sorted(((amount, region.name) for amount, region in pairs if amount), key=lambda pair: -pair[0])
    if rest := sent[_MOST_NAMED:]:
        sent[_MOST_NAMED:] = [(sum(amount for amount, _ in rest), count(len(rest), "other region"))]
    return listing([f"{amount:,} to {name}" for amount, name in sent]) or "nothing"


def short_of_beds(result: Result) -> list[str]:
    """The regions where the first plan adds deaths, or where beds run out and neither it nor the trial averts any."""
    flagged = []
    for before, after in zip(result.baseline.regions, result.outcomes[0].forecast.regions, strict=True):
        change = after.deaths[-1] - before.deaths[-1]
        full = before.trial_change > NO_EFFECT or (before.weeks_short_of_beds >= 1 and before.turned_away_deaths >= 1)
        # A case-led plan's rarest branches fill every hospital, which says little of what will limit it.
        if is_case_led(result) and before.weeks_short_of_beds < 1 and before.chance_short < _NOTABLE_CHANCE:
            continue
        if change > NO_EFFECT or (full and min(change, before.trial_change) > -NO_EFFECT):
            flagged.append(before.name)
    return flagged


def averted_with_final_patients(result: Result) -> float:
    """What the first plan averts once those who are still ventilated at the end have their later deaths counted."""
    forecast = result.outcomes[0].forecast
    later = sum(
        (1 - optional(region.rates, "survival_c", DEFAULT_RATES["survival_c"]))
        * (new.ventilated[-1] - old.ventilated[-1])
        for region, new, old in zip(result.model.regions, forecast.regions, result.baseline.regions, strict=True)
    )
    return float(
        result.baseline.expected_deaths - forecast.expected_deaths - later * (not result.model.count_final_patients)
    )


def headlines(result: Result) -> list[str]:
    baseline = result.baseline.expected_deaths
    weeks = count(len(result.supply) * result.model.stage_weeks, "week")
    expected = f"With no deliveries, {deaths(baseline)} deaths are expected in {weeks}"
    if is_case_led(result):
        span = f"{deaths(result.baseline.fewest_deaths)} to {deaths(result.baseline.most_deaths)}"
        lines = [shortage(result), send_now(result), f"{expected} (90% range: {span})."]
    else:
        lines = [send_now(result), f"{expected}."]
    for outcome in result.outcomes:
        solve, averted = outcome.plan.solve, baseline - outcome.plan.solve.objective
        change = f"{deaths(abs(averted))} {'more' if averted < -NO_EFFECT else 'fewer'}"
        lines.append(
            f"Under {plan_name(outcome.plan)}: {deaths(solve.objective)} deaths, {change}; "
            f"proven within {margin(solve.objective - solve.bound)} of the best such plan."
        )
    lines += where_beds_limit(result)
    return lines + ([changes(result)] if result.HasField("previous") else [])


def is_case_led(result: Result) -> bool:
    return result.model.HasField("opening")


def shortage(result: Result) -> str:
    """Who would run out with no deliveries."""
    ranked = sorted(result.baseline.regions, key=lambda region: -region.chance_short)
    within = f"within {count(len(result.supply) * result.model.stage_weeks, 'week')}"
    if likely := [f"{one.name} ({percent(min(one.chance_short, 0.99))})" for one in ranked if one.chance_short >= 0.5]:
        return f"With no deliveries, ventilators are likely to run out {within} in {listing(likely, _MOST_NAMED)}."
    nearest = ranked[0]
    rest = f"A critical patient is most likely to be turned away in {nearest.name} ({percent(nearest.chance_short)})."
    return f"No region is likely to run out of ventilators {within}, even with no deliveries. " + (
        rest if nearest.chance_short >= 0.005 else "The chance is under 1% in each."
    )


def send_now(result: Result) -> str:
    lead = result.outcomes[0].plan
    sent = lead.deliveries[0].ventilators
    sentence = f"Under {plan_name(lead)}, send now: {shipment(result, sent)}."
    if left := result.supply[0] - sum(sent):
        sentence += f" That leaves {left:,} of the first {result.supply[0]:,} ventilators, for which it finds no use."
    return sentence


def changes(result: Result) -> str:
    lead = result.outcomes[0].plan
    previous, names = result.previous, [region.name for region in result.model.regions]
    now = dict(zip(names, lead.deliveries[0].ventilators, strict=True))
    pairs = {
        name: (previous.first_delivery.get(name, 0), now.get(name, 0)) for name in {*now, *previous.first_delivery}
    }
    moved = [f"{name} from {old:,} to {new:,}" for name, (old, new) in sorted(pairs.items()) if old != new]
    origin = policy_name(previous.policy) + (f", starting {previous.start_date}" if previous.start_date else "")
    return (
        f"Since the previous run ({origin}), expected deaths went from "
        f"{deaths(previous.expected_deaths)} to {deaths(lead.solve.objective)}, and the first delivery "
        + (f"changed: {listing(moved, _MOST_NAMED)}." if moved else "is the same.")
    )


def where_beds_limit(result: Result) -> list[str]:
    """Where more ventilators would do no good. They belong on the first screen, but there is nothing to mend."""
    lines = []
    if flagged := short_of_beds(result):
        lines.append(
            f"Beds, not ventilators, are the limit in {listing(flagged, _MOST_NAMED)}. Both may run short, but "
            "more ventilators there avert nothing, and can add deaths when critical patients take severe ones' beds."
        )
    excesses = {plan_name(o.plan): o.plan.solve.objective - result.baseline.expected_deaths for o in result.outcomes}
    if costly := [f"{name} costs {deaths(more)} more deaths" for name, more in excesses.items() if more > NO_EFFECT]:
        lines.append(
            f"The policy {listing(costly)} than delivering nothing: where beds are full, a ventilated "
            "patient displaces others."
        )
    return lines


def cautions(result: Result) -> list[str]:
    """The warnings that belong on the first screen."""
    lines = [STRESS_NOTICE] if result.example else []
    if sum(region.turned_away_deaths for region in result.baseline.regions) < NO_EFFECT and not is_case_led(result):
        lines.append(
            "No region runs short in this forecast, so deliveries change nothing. Transmission is held at one rate "
            "throughout: to prepare for a new wave, plan again with a higher one (--set beta=2, say)."
        )
    for plan in (outcome.plan for outcome in result.outcomes):
        if plan.policy == VENTILATOR_POLICY_EQUAL and any(0 < n < len(result.model.regions) for n in result.supply):
            lines.append("Where a supply is smaller than the number of regions, the policy equal guarantees nothing.")
        if not is_proven(plan.solve):
            lines.append(
                f"The search under {plan_name(plan)} stopped early. Its plan obeys every rule, but one with up to "
                f"{margin(plan.solve.objective - plan.solve.bound)} fewer deaths may exist."
            )
    return lines + list(result.fit.warnings)
