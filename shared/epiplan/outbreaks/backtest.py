"""Forecasts from past days, beside what was recorded and beside "the same as last week"."""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.outbreaks.forecast import forecast
from epiplan.outbreaks.intervals import with_total
from epiplan.outbreaks.record import FEWEST_WEEKS, WEEK, Record
from epiplan.tabular.arrays import Floats
from epiplan.v1.outbreak_pb2 import OutbreakScore

#: The name of all regions together, in tables.
TOTAL = "all regions"
_INTERVALS = {"low": 0.05, "lower_quartile": 0.25, "upper_quartile": 0.75, "high": 0.95}
_COLUMNS = ["origin", "weeks", "region", "recorded", "forecast", "flat", *_INTERVALS, "population"]
_RECENT_ORIGINS, _EVERY_DAYS = 13, 14
_TRACKED_WEEKS = (4, 8)


def recent_origins(record: Record, weeks: int, most: int = _RECENT_ORIGINS) -> list[date]:
    """The latest ones, a fortnight apart, that the record follows for so many weeks."""
    earliest, latest = record.first + timedelta(WEEK * FEWEST_WEEKS), record.last - timedelta(WEEK * weeks)
    return [day for back in reversed(range(most)) if (day := latest - timedelta(_EVERY_DAYS * back)) >= earliest]


def replay(record: Record, target: str, origins: Sequence[date], weeks: int, people: Floats) -> pd.DataFrame:
    """A row for each origin, region and number of weeks that the record follows. Counts are totals from the origin."""
    frames, areas = [], [*record.regions, TOTAL]
    for origin in origins:
        known = record.until(origin, "origins")
        _, so_far = forecast(known, known.target(target), weeks)
        ahead = np.arange(1, weeks + 1)[:, None]
        columns = {
            "weeks": ahead,
            "region": np.array(areas, dtype=object),
            "recorded": with_total(record.after(target, origin, weeks)),
            "forecast": so_far.median,
            "flat": ahead * with_total(known.weekly(target)[-1]),
            **{name: so_far.at(level) for name, level in _INTERVALS.items()},
            "population": with_total(people),
        }
        cells = {name: np.broadcast_to(values, (weeks, len(areas))).ravel() for name, values in columns.items()}
        frames.append(pd.DataFrame({"origin": str(origin), **cells}).dropna(subset="recorded"))
    return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame(columns=_COLUMNS)


def scores(table: pd.DataFrame) -> list[OutbreakScore]:
    return [_score(rows) for _, rows in table.groupby("weeks")]


def track_record(record: Record, target: str, people: Floats) -> list[OutbreakScore]:
    """How forecasts of four and of eight weeks did in the last half year, or shorter ones if it allows no more."""
    origins = [day for day in recent_origins(record, 2) if _is_usable(record, target, day)]
    table = replay(record, target, origins, max(_TRACKED_WEEKS), people)
    tracked = table[table["weeks"].isin(_TRACKED_WEEKS)]
    return scores(tracked if len(tracked) else table[table["weeks"] == table["weeks"].max()])


def _is_usable(record: Record, target: str, origin: date) -> bool:
    """A gap in old reports is no reason to refuse today's forecast."""
    try:
        return target in record.until(origin).totals
    except InvalidInputError:
        return False


def _score(rows: pd.DataFrame) -> OutbreakScore:
    regions, total = rows[rows["region"] != TOTAL], rows[(rows["region"] == TOTAL) & (rows["recorded"] > 0)]
    recorded = regions["recorded"]
    error, flat_error = ((regions[name] - recorded).abs().mean() for name in ("forecast", "flat"))
    missed, flat_missed = ((total[name] / total["recorded"] - 1).abs() for name in ("forecast", "flat"))
    return OutbreakScore(
        weeks=rows["weeks"].iloc[0],
        origins=rows["origin"].nunique(),
        mean_error=error,
        flat_mean_error=flat_error,
        relative_error=error / flat_error if flat_error else None,
        coverage_50=recorded.between(regions["lower_quartile"], regions["upper_quartile"]).mean(),
        coverage_90=recorded.between(regions["low"], regions["high"]).mean(),
        total_median_error=_number(missed.median()),
        total_worst_error=_number(missed.max()),
        flat_total_median_error=_number(flat_missed.median()),
        misplaced=_misplaced(regions, "forecast"),
        misplaced_per_head=_misplaced(regions, "population"),
    )


def _misplaced(regions: pd.DataFrame, column: str) -> float | None:
    """The share of the outcomes that would have to change region for the column's shares to be right."""
    values = regions[["recorded", column]].astype(float)
    shares = values / values.groupby(regions["origin"]).transform("sum")
    apart = (shares[column] - shares["recorded"]).abs().groupby(regions["origin"]).sum(min_count=1)
    return _number(apart.mean() / 2)


def _number(value: float) -> float | None:
    return None if pd.isna(value) else float(value)
