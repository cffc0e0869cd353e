"""How past vaccination plans did against doses per head."""

import pandas as pd

from epiplan.outbreaks.exchange import target_name
from epiplan.report.blocks import Block, Table
from epiplan.studies.vaccine.burden import LAG_DAYS
from epiplan.text.wording import count, whole
from epiplan.v1.vaccine_replay_pb2 import VaccineBacktestResult
from epiplan_coordinator.vaccine.report.findings import signed

_HEADERS = {
    "origin": "Origin",
    "days_scored": "Days scored",
    "claimed_averted": "Claimed by the plan",
    "averted": "Averted by the plan",
    "averted_per_head": "By doses per head",
    "gain": "Gain",
    "claimed_low": "Range given then, from",
    "claimed_high": "to",
}
_GAINS = ("gain", "claimed_low", "claimed_high")


def replayed(result: VaccineBacktestResult) -> tuple[str, list[Block], dict[str, pd.DataFrame]]:
    """The headline, the section's blocks and the tables."""
    if not result.HasField("replay"):
        return "No plans were scored: they need the tables population, outcomes, sites and centres too.", [], {}
    if not result.replay.origins:
        return "No plans were scored: the counts must go on for about six weeks after an origin.", [], {}
    target = target_name(result.backtest.target)
    table = pd.DataFrame(
        {
            "origin": one.date,
            "days_scored": one.days_scored,
            "averted": one.averted,
            "averted_per_head": one.averted_per_head,
            "gain": one.averted / one.averted_per_head - 1,
            "claimed_gain": one.claimed.gain,
            "claimed_low": one.claimed.low,
            "claimed_high": one.claimed.high,
            "claimed_averted": one.claimed_averted,
        }
        for one in result.replay.origins
    )
    gains, claims = table["gain"], table["claimed_averted"] / table["averted"]
    headline = (
        f"On recorded {target}, the default plan gains {signed(gains.mean())} over doses per head on average. It is "
        f"ahead at {(gains > 0).sum()} of {count(len(gains), 'origin')}, and its worst is {signed(gains.min())}. "
        f"The {target} that it claims to avert are {claims.median():.1f} times those credited in the median, and from "
        f"{claims.min():.1f} to {claims.max():.1f} times."
    )
    method = (
        f"Each plan has {count(result.replay.rules.doses_per_day, 'dose')} a day, and starts with nobody vaccinated. "
        f"It is credited with the {target} recorded {LAG_DAYS[target]} days later among the people it has dosed, "
        "taking each class's part of them from its population and its risk. Real vaccination lowered the record too."
    )
    shown = table[list(_HEADERS)].rename(columns=_HEADERS)
    formats = {header: signed if name in _GAINS else whole for name, header in _HEADERS.items()}
    return headline, [method, Table(shown, formats=formats)], {"origins": table}
