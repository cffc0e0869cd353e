"""Plans from a past day, and scores the doses on what was then recorded."""

from dataclasses import replace
from datetime import date

from epiplan.outbreaks.record import Record
from epiplan.studies.vaccine.burden import Burden, Outlook
from epiplan.v1.vaccine_forecast_pb2 import VaccineGain
from epiplan.v1.vaccine_replay_pb2 import VaccineReplay
from epiplan_optimization.solver.search import Limits
from epiplan_optimization.vaccine.case_led.campaign import Campaign
from epiplan_optimization.vaccine.case_led.planning import best_allocation, per_head

_FEWEST_DAYS = 14


def replay(campaign: Campaign, record: Record, target: str, origin: date) -> VaccineReplay.Origin | None:
    """None if the record ends too soon, or has nothing to prevent. The doses do not depend on the sites."""
    people, known = campaign.burden.people, record.until(origin, "origins")
    recorded = Burden.recorded(people, record, target, (origin - record.first).days + 1, campaign.days)
    outlook = Outlook.of(people, known, known.target(target), campaign.days)
    if (days := len(recorded.outcomes)) < min(_FEWEST_DAYS, campaign.days) or not recorded.outcomes.any():
        return None
    campaign = replace(campaign, burden=outlook.burden())
    doses, simplest = map(campaign.in_order, (best_allocation(campaign, Limits()).deliveries, per_head(campaign)))
    gain, low, high = outlook.gain(doses, simplest)
    return VaccineReplay.Origin(
        date=str(origin),
        days_scored=days,
        averted=recorded.averted(doses[:days]).sum(),
        averted_per_head=recorded.averted(simplest[:days]).sum(),
        claimed=VaccineGain(gain=gain, low=low, high=high),
        claimed_averted=campaign.burden.averted(doses)[:days].sum(),
    )
