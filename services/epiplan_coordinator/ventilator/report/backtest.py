"""How past deliveries of ventilators did against sharing per head."""

import pandas as pd

from epiplan.report.blocks import Block, Table
from epiplan.text.wording import count, percent
from epiplan.v1.ventilator_replay_pb2 import VentilatorBacktestResult
from epiplan_coordinator.ventilator.report.findings import deaths

_HEADERS = {
    "origin": "Origin",
    "sent": "Sent by the plan",
    "turned_away_without": "Turned away with no delivery",
    "turned_away": "With the plan",
    "turned_away_per_head": "With the supply shared per head",
}
_METHOD = (
    "Each plan has one delivery, at its origin. It is tried on the need that the later record implies: the recorded "
    "patients on a ventilator, shared among the regions by their recorded cases. Capacity is today's throughout."
)


def replayed(result: VentilatorBacktestResult) -> tuple[str, list[Block], dict[str, pd.DataFrame]]:
    """The headline, the section's blocks and the tables."""
    if not result.origins:
        return "No plans were scored: they need the table beds, and counts for all the weeks after an origin.", [], {}
    names = [field.name for field in VentilatorBacktestResult.Origin.DESCRIPTOR.fields]
    table = pd.DataFrame({name: getattr(one, name) for name in names} for one in result.origins)
    table, score = table.rename(columns={"date": "origin"}), result.backtest.scores[-1]
    without, planned, per_head = (table[name].mean() for name in list(_HEADERS)[2:])
    if table["turned_away_without"].max() < 1:
        headline = "No region would have run out of ventilators, so no way of sharing them would have saved lives."
    else:
        headline = (
            f"With {count(result.supply, 'ventilator')}, the plan would have left {deaths(planned)} critical patients "
            f"turned away on average, against {deaths(per_head)} if shared per head and {deaths(without)} with none."
        )
    if score.HasField("misplaced_per_head"):
        headline += (
            f" Over {count(score.weeks, 'week')}, the forecast put {percent(score.misplaced, 1)} of the outcomes in "
            f"the wrong region, and sharing per head {percent(score.misplaced_per_head, 1)}."
        )
    shown = Table(
        table[list(_HEADERS)].rename(columns=_HEADERS), formats=dict.fromkeys(list(_HEADERS.values())[2:], deaths)
    )
    return headline, [_METHOD, shown], {"origins": table}
