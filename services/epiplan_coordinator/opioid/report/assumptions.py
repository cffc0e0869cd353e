"""What a plan takes for granted, and the rules that it obeys."""

from collections.abc import Sequence

from epiplan.messages import optional
from epiplan.report.blocks import Block, Bullets, Row, Section
from epiplan.report.wording import count, dollars, percent, whole
from epiplan.v1.opioid_plan_pb2 import OpioidPlanResult

_MODEL = (
    "The epidemic is modelled for the state as a whole, after Luo and Stellato. A place has the same effect in any county.",
    "New facilities open on the first day, and every funded place is filled by someone who was not in treatment.",
    "A county's money is shared evenly among all its facilities. Only the new facilities' share changes the outcome, "
    "so counties with few facilities are favoured.",
    "People in treatment do not die of overdoses. Most relapse, at rates taken from the literature, not from this state.",
    "The cost of opening facilities is not included; the budget limits their number.",
)


def assumptions_section(result: OpioidPlanResult, warnings: Sequence[str]) -> Section:
    model = list(_MODEL)
    if not all(county.HasField("need") for county in result.inputs.counties):
        model.append("Where the data gives no need for a county, the state's is split by population.")
    blocks: list[Block] = [Row([Bullets(model, "The model assumes"), Bullets(_rules(result), "The plan obeys")])]
    if warnings:
        blocks.append(Bullets(warnings, "Warnings"))
    return Section("Assumptions and warnings", blocks)


def _rules(result: OpioidPlanResult) -> list[str]:
    rules, budget, counties = result.plan.rules, result.inputs.budget, result.inputs.counties
    cap = count(budget.new_facilities, "new facility", "new facilities")
    reach = "in its own county"
    if rules.reach_adjacent or rules.reach_miles:
        around = "in and next to its county" if rules.reach_adjacent else f"within {rules.reach_miles:g} miles"
        reach = f"{around}, nobody counted twice"
    committed, excluded = sum(c.committed for c in counties), sum(c.excluded for c in counties)
    applies = {
        f"At most {dollars(budget.quarterly_dollars)} a quarter. A patient costs {dollars(rules.patient_cost)} a quarter.": True,
        f"At most {cap}."
        if rules.hard_facility_cap
        else f"A budget for {cap}, which may be exceeded at a penalty.": True,
        f"Every facility, old or new, gets at least {dollars(rules.facility_floor)} a quarter.": rules.facility_floor,
        f"No county's budget falls by more than {dollars(rules.max_cut)} from one quarter to the next.": True,
        "Every county has a facility.": rules.facility_in_every_county,
        "A county with enough neighbours that have facilities gets none of its own.": rules.spatial,
        "Each county's budget is under the paper's ceiling.": rules.county_ceiling,
        f"A year's admissions are at most {percent(rules.uptake)} of the need {reach}.": rules.uptake,
        f"A new facility admits at most {whole(rules.capacity)} people a year.": rules.capacity,
        f"The most vulnerable counties get at least {percent(rules.min_vulnerable_share, 1)} of new places.": rules.min_vulnerable_share,
        f"At least {percent(rules.min_coverage, 1)} of residents have a facility in or next to their county.": rules.min_coverage,
        f"Facilities already committed: {committed}.": committed,
        f"Counties ruled out: {excluded}.": excluded,
        "Costs differ by county, as the data gives them.": any(
            c.HasField("facility_cost") or c.HasField("patient_cost") for c in counties
        ),
        f"At most {rules.max_moves} of the last plan's facilities move.": result.HasField("update")
        and optional(rules, "max_moves") is not None,
        "Outcomes are weighed at their worst case.": rules.robust,
    }
    return [rule for rule, holds in applies.items() if holds]
