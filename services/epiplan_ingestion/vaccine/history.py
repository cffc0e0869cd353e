"""Turns reported totals into a value for every region and day that never falls."""

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.text.wording import count, some

FEWEST_DAYS = 28
_DAY = pd.Timedelta(days=1)
#: A total that falls by more than this fraction of itself, and this many people, is no revision.
_LARGEST_REVISION, _SMALL_COUNT = 0.3, 20
#: States often revise their totals by less than this fraction, which is not worth a warning.
_NOTABLE_REVISION = 0.05


def default_start(cases: pd.DataFrame) -> pd.Timestamp:
    last: pd.Timestamp = cases["date"].max()
    return last + _DAY


def daily_history(cases: pd.DataFrame, earliest: pd.Timestamp, start: pd.Timestamp) -> tuple[pd.DataFrame, list[str]]:
    """From the earliest date, or the first that all regions have, to the day before the start; and warnings."""
    spans = cases.groupby("region")["date"].agg(["min", "max"])
    if late := list(spans.index[spans["max"] < start - _DAY]):
        raise InvalidInputError(
            f"A start on {start:%Y-%m-%d} needs cases up to the day before, which {some(late)} lack. "
            f"The latest start that the data allow is {spans['max'].min() + _DAY:%Y-%m-%d}.",
            field="start_date",
        )
    if short := list(spans.index[spans["min"] > start - FEWEST_DAYS * _DAY]):
        message = f"A start on {start:%Y-%m-%d} needs {FEWEST_DAYS} earlier days of cases, which {some(short)} lack."
        raise InvalidInputError(message, field="start_date")
    days = pd.date_range(max(earliest, spans["min"].max()), start - _DAY, name="date")
    columns, warnings, unreported = {}, [], np.False_
    for name in ("cases", "deaths"):
        reported = cases.pivot(index="date", columns="region", values=name).asfreq("D")
        # A count that the data lacks stands at 0 here. The case-led forecast reads the reports themselves.
        reported = reported if reported.notna().any(axis=None) else reported.fillna(0)
        unreported = unreported | reported.reindex(days).isna().to_numpy()
        filled = reported.interpolate(limit_area="inside").reindex(days).ffill().bfill().fillna(0)
        # The later report is the better one, so a fall lowers the days before it.
        revised = filled[::-1].cummin()[::-1]
        warnings += _revisions(name, filled, revised)
        columns[name] = revised.stack()
    if gaps := unreported.sum():
        warnings.append(f"Cases and deaths are interpolated for {count(gaps, 'region-day')} without a report.")
    return pd.DataFrame(columns).reset_index(), warnings


def _revisions(name: str, reported: pd.DataFrame, revised: pd.DataFrame) -> list[str]:
    cuts = reported - revised
    implausible = (cuts > _LARGEST_REVISION * reported) & (cuts > _SMALL_COUNT)
    for region in implausible.columns[implausible.any()][:1]:
        day = cuts.index[int(cuts[region].argmax())]
        raise InvalidInputError(
            f"The {name} of {region} are {reported[region][day]:,.0f} on {day:%Y-%m-%d} and later only "
            f"{revised[region][day]:,.0f}. They must be running totals, "
            f"not daily counts, which go by the name new_{name}.",
            field="data",
        )
    if not ((cuts > _NOTABLE_REVISION * reported) & (cuts > _SMALL_COUNT)).any(axis=None):
        return []
    falls = reported.diff() < 0
    return [
        f"The total of {name} falls on {count(falls.to_numpy().sum(), 'region-day')}, in "
        f"{some(falls.columns[falls.any()], 3)}. Earlier days are lowered to match, by up to {cuts.max().max():,.0f}."
    ]
