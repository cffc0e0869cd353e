"""How past forecasts did, in sentences and tables."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from epiplan.outbreaks.backtest import TOTAL
from epiplan.outbreaks.exchange import target_name
from epiplan.report.blocks import ASSUMPTIONS, Block, Bullets, Chart, KeyFigure, KeyFigures, Report, Row, Section, Table
from epiplan.report.charts import Format, Series, line_chart
from epiplan.report.publication import publish
from epiplan.runtime.work.task import Task
from epiplan.stored.v1.tasks_pb2 import Publication
from epiplan.text.wording import count, percent
from epiplan.v1.outbreak_pb2 import OutbreakForecast, OutbreakScore

_HEADERS = {
    "weeks": "Weeks ahead",
    "origins": "Origins",
    "relative_error": "Error, beside last week repeated",
    "coverage_90": "Within the 90% interval",
    "total_median_error": "Median error of the total",
    "total_worst_error": "Its worst",
    "misplaced": "Put in the wrong region",
    "misplaced_per_head": "By sharing per head",
}
_KEY = (
    "Each figure is for the sum of the weeks ahead. An error below 1 means that the forecast came closer, region by "
    "region, than repeating the last week's count."
)
_LIMITS = (
    "Each forecast and plan sees only the counts up to its origin. They are the counts as they now stand, so any that "
    "were revised later flatter it.",
    "Origins that are close together share weeks, so they are not independent tests.",
)
_LEADING_WEEKS = 4


def score_table(scores: Sequence[OutbreakScore]) -> pd.DataFrame:
    fields = OutbreakScore.DESCRIPTOR.fields
    return pd.DataFrame(
        {f.name: np.nan if f.has_presence and not one.HasField(f.name) else getattr(one, f.name) for f in fields}
        for one in scores
    )


def track_record(forecast: OutbreakForecast) -> list[Block]:
    return [track_sentence(forecast), *(_shown(forecast.track_record) if forecast.track_record else [])]


def track_sentence(forecast: OutbreakForecast) -> str:
    if not forecast.track_record:
        return "The data is too short to show how well such forecasts do on it."
    return _sentence(forecast.track_record[0], target_name(forecast.target))


def publish_backtest(
    result: Any, task: Task, headline: str, plans: Sequence[Block], tables: Mapping[str, pd.DataFrame]
) -> Publication:
    """`result` has a backtest and a provenance. The rest is what its study found of its plans."""
    backtest, forecasts = result.backtest, task.read_table(result.backtest.forecasts).drop(columns="population")
    target, lead = target_name(backtest.target), backtest.scores[min(_LEADING_WEEKS, len(backtest.scores)) - 1]
    ratio = f"{lead.relative_error:.2f}" if lead.HasField("relative_error") else "n/a"
    figures = [
        KeyFigure(ratio, 'of the error of "the same as last week"', f"over {count(lead.weeks, 'week')}, by region"),
        KeyFigure(percent(lead.coverage_90), "within the 90% interval", f"{percent(lead.coverage_50)} within the 50%"),
    ]
    charts = [_chart(forecasts, weeks, target) for weeks in sorted({lead.weeks, backtest.scores[-1].weeks})]
    report = Report(
        f"Backtest on recorded {target}",
        f"{count(len(backtest.origins), 'origin')} from {backtest.origins[0]} to {backtest.origins[-1]}",
        [_sentence(lead, target), headline],
        [KeyFigures(figures), headline, Row(charts)],
        [
            Section("Forecasts", _shown(backtest.scores)),
            Section("Plans against sharing per head", plans or [headline]),
            Section(ASSUMPTIONS, [Bullets(_LIMITS)]),
        ],
        backtest.warnings,
    )
    shown = forecasts[forecasts["weeks"].isin([lead.weeks, backtest.scores[-1].weeks])].round(1)
    return publish(task, result, report, {"scores": score_table(backtest.scores), **tables, "forecasts": shown})


def _sentence(score: OutbreakScore, target: str) -> str:
    against = f"{score.relative_error:.2f} times" if score.HasField("relative_error") else "no less than"
    return (
        f"From {count(score.origins, 'past origin')} in this data, forecasts of {target} over "
        f'{count(score.weeks, "week")} had {against} the error of "the same as last week", and their 90% intervals '
        f"held {percent(score.coverage_90)} of the outcomes."
    )


def _shown(scores: Sequence[OutbreakScore]) -> list[Block]:
    frame = score_table(scores)[list(_HEADERS)].dropna(axis=1, how="all").rename(columns=_HEADERS)
    formats: dict[str, Format] = dict.fromkeys(list(_HEADERS.values())[3:], percent)
    return [Table(frame, formats=formats | {_HEADERS["relative_error"]: "{:.2f}".format}), _KEY]


def _chart(forecasts: pd.DataFrame, weeks: int, target: str) -> Chart:
    rows = forecasts[(forecasts["region"] == TOTAL) & (forecasts["weeks"] == weeks)]
    origins = pd.to_datetime(rows["origin"])
    x = (origins - origins.min()).dt.days / 7
    series = [
        Series("Forecast", x, rows["forecast"], low=rows["low"], high=rows["high"]),
        Series("The same as last week", x, rows["flat"]),
        Series("Recorded", x, rows["recorded"], dots=True),
    ]
    title = f"{target.capitalize()} in the {count(weeks, 'week')} after each origin"
    label = f"Origin, in weeks from {rows['origin'].min()}"
    return line_chart(title, "In all regions together.", series, x_label=label, y_label="People")
