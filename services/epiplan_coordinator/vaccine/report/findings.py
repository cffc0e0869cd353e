"""What a vaccination study found, in sentences."""

from datetime import date, timedelta

from epiplan.report.proof import gap, margin, proof
from epiplan.studies.vaccine.burden import LAG_DAYS
from epiplan.studies.vaccine.options import plan_name
from epiplan.text.wording import count, listing, percent, whole
from epiplan.v1.vaccine_data_pb2 import VACCINE_PROFILE_TABLE2
from epiplan.v1.vaccine_pb2 import VaccinePlanResult
from epiplan_coordinator.vaccine.kinds import PER_HEAD, TOP_CITIES
from epiplan_coordinator.vaccine.report import tables
from epiplan_coordinator.vaccine.report.unit import unit_of

_MODEL_OUTPUTS = (
    "These figures are model outputs, not history. Each plan is measured against a forecast in which nobody is "
    "vaccinated after the start."
)
_TABLE2 = (
    "This run replicates what the paper's authors ran for their table 2, and is not for acting on. It departs from "
    "their printed model: people aged 0-9 and 80+ get no doses; unprotected people whom a protected person infects "
    "vanish from the model, which overstates lives saved; distances are weighted by a file that lacks most people "
    "aged 20 to 49; and the campaign lasts 88 days, not 90, unless the days are set."
)


def headlines(result: VaccinePlanResult) -> list[str]:
    *others, lead = result.assessments
    plan, name, unit = lead.plan, plan_name(lead.plan.kind), unit_of(result)
    lines = [
        f"In the model, the {name} plan {unit.saves} {unit.count(lead.outcome.lives_saved)} in "
        f"{count(result.forecast.days, 'day')} from {result.inputs.start_date}, with {count(len(plan.sites), 'site')} "
        f"and up to {count(plan.rules.doses_per_day, 'dose')} a day."
    ]
    against_top_cities = []
    if plan.kind != TOP_CITIES and lead.equity.HasField("gain"):
        saved = ", ".join(f"{plan_name(one.plan.kind)} {whole(one.outcome.lives_saved)}" for one in others)
        subject = f"It {unit.saves}" if result.forecast.target else "That is"
        against_top_cities = [f"{subject} {more_or_fewer(lead.equity.gain)} than top-cities. {unit.title}: {saved}."]
    if result.forecast.target:
        lines[0] += f" As the forecast may err, that could be {saved_range(result)} (90% range)."
        lines += against_per_head(result) + against_top_cities
    else:
        lines += against_top_cities + against_per_head(result)
        if plan.HasField("solve"):
            lines.append(proof_in_lives(result))
    if lead.equity.HasField("price_of_fairness"):
        lines.append(price_of_fairness(result))
    if result.HasField("previous"):
        lines.append(what_changed(result))
    return lines


def against_per_head(result: VaccinePlanResult) -> list[str]:
    """One paragraph, or none for the plan per head itself."""
    lead, gain, unit = result.assessments[-1], result.gain, unit_of(result)
    if lead.plan.kind == PER_HEAD or not (simplest := result.per_head.outcome.lives_saved):
        return []
    change = more_or_fewer(lead.outcome.lives_saved / simplest - 1)
    text = f"Against {whole(simplest)} with doses per head, the plan {unit.saves} {change}"
    span = f"90% range {signed(gain.low)} to {signed(gain.high)}"
    if not result.HasField("gain"):
        return [f"{text}."]
    if result.forecast.target:
        text += f" ({span})."
    else:
        text += f". On the case-led forecast, which has a better record, that is {signed(gain.gain)} ({span})."
    if gain.low > 0:
        return [text]
    if gain.high < 0:
        return [f"{text} Doses per head are likely to do better."]
    return [f"{text} That is within the noise of the forecast: doses per head may do as well."]


def what_is_counted(result: VaccinePlanResult) -> str:
    if not result.forecast.target:
        return _MODEL_OUTPUTS
    outcomes, lead = unit_of(result).outcomes, result.assessments[-1].outcome
    first = date.fromisoformat(result.inputs.start_date) + timedelta(LAG_DAYS[outcomes])
    return (
        f"{_MODEL_OUTPUTS} It has {whole(lead.deaths + lead.lives_saved)} {outcomes} from {first} to "
        f"{first + timedelta(result.forecast.days - 1)}, the days that count. It cannot foresee the turn of a wave, so "
        "near a peak the totals can be many times too high."
    )


def saved_range(result: VaccinePlanResult) -> str:
    saved, factor = result.assessments[-1].outcome.lives_saved, result.gain.total_factor
    return f"{whole(saved / factor)} to {whole(saved * factor)}"


def signed(gain: float) -> str:
    return f"{gain:+z.1%}"


def cautions(result: VaccinePlanResult, anyone_vaccinated: bool) -> list[str]:
    """Those that belong on the first screen."""
    lead = result.assessments[-1]
    found = [_TABLE2] if result.profile == VACCINE_PROFILE_TABLE2 else []
    if result.HasField("previous") and result.previous.start_date < result.inputs.start_date and not anyone_vaccinated:
        found.append(
            f"The previous plan began on {result.previous.start_date}, but the data counts nobody as vaccinated, so "
            "this plan offers doses to everyone again. Fill the column vaccinated of the population table."
        )
    if (used := lead.outcome.doses / (lead.plan.rules.doses_per_day * result.forecast.days)) < 0.95:
        found.append(
            f"The plan uses only {percent(used)} of the doses: the rest find nobody to protect, or a rule bars them."
        )
    return found


def warnings(result: VaccinePlanResult) -> list[str]:
    stages = (result.robustness, result.fit, result.mortality, result.inputs)
    of_plans = [warning for one in result.assessments for warning in one.plan.warnings]
    if result.forecast.target:
        of_plans += result.outbreak.warnings
        if result.inputs.has_mortality:
            of_plans.append("The mortality table is used only by DELPHI (--fit fresh).")
    return of_plans + [warning for stage in stages for warning in stage.warnings]


def more_or_fewer(gain: float) -> str:
    return f"{percent(abs(gain), 1)} {'more' if gain >= 0 else 'fewer'}"


def proof_in_lives(result: VaccinePlanResult) -> str:
    solve, unit = result.assessments[-1].plan.solve, unit_of(result)
    within = margin(solve.objective - solve.bound)
    if not result.forecast.target:
        return proof(solve, f"the equivalent of {within} lives (at most {gap(solve)})")
    return (
        f"In this forecast, it is proven that no plan under the same rules {unit.saves} over {within} {unit.many} "
        f"more than this one, which is {gap(solve)} of its total. That says nothing of the forecast's own error."
    )


def price_of_fairness(result: VaccinePlanResult) -> str:
    equity = result.assessments[-1].equity
    if not equity.HasField("price_of_fairness"):
        return "To put a price on the fairness rules, run both the full and the proposed plan (--plans all)."
    # Below zero only by the searches' gaps, or by the weight on people who are still infected at the end.
    lives = unit_of(result).count(max(equity.price_of_fairness, 0))
    if result.forecast.target:
        return f"The fairness rules cost {lives} in the forecast, beside the full plan, which ignores them."
    return f"The fairness rules cost {lives}, with the weight on travel: the full plan saves them by ignoring both."


def what_changed(result: VaccinePlanResult) -> str:
    before, now = result.previous.assessment, result.assessments[-1]
    kept = sum(site in before.plan.sites for site in now.plan.sites)
    change = tables.changes(result).set_index("region")["change"].round()
    largest = change[change != 0].sort_values(key=abs, ascending=False)[:3]
    moves = listing([f"{region} ({doses:+,.0f})" for region, doses in largest.items()])
    return (
        f"Since the previous run, {kept} of its {count(len(before.plan.sites), 'site')} are kept, and "
        f"{unit_of(result).title.lower()} went from {whole(before.outcome.lives_saved)} "
        f"to {whole(now.outcome.lives_saved)}. "
        + (f"Daily doses change most in {moves}." if moves else "No region's daily doses change.")
    )
