"""Forecasts an outbreak from its record, and tests such forecasts on it."""

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.outbreaks import backtest
from epiplan.outbreaks.backtest import TOTAL
from epiplan.outbreaks.dates import parse_day
from epiplan.outbreaks.exchange import read_origins, read_people, read_record, target_name, target_value
from epiplan.outbreaks.forecast import DEFAULT_WEEKS, forecast, ventilated
from epiplan.outbreaks.intervals import LEVELS, Band, with_total
from epiplan.outbreaks.record import FEW_DEATHS, Record
from epiplan.runtime.work.task import Task
from epiplan.tabular.arrays import Floats
from epiplan.text.wording import count, some
from epiplan.v1 import outbreak_pb2 as pb
from epiplan.wire.messages import optional

_SHOWN_WEEKS = 26
#: A week with none after one with this many is taken for a late report.
_TOO_MANY_TO_VANISH = 50


def forecast_outbreak(request: pb.ForecastOutbreakRequest, task: Task) -> pb.OutbreakForecast:
    whole, weeks = read_record(request.record, task), optional(request, "weeks", DEFAULT_WEEKS)
    record = whole.until(parse_day(request.origin_date, "origin_date") if request.origin_date else whole.last)
    target, areas = record.target(target_name(request.target)), [*record.regions, TOTAL]
    quantiles, history = [], []
    for name in dict.fromkeys((target, record.lead)):
        weekly, so_far = forecast(record, name, weeks)
        quantiles += [_quantiles(name, False, weekly, areas), _quantiles(name, True, so_far, areas)]
        history.append(_history(name, with_total(record.weekly(name)), areas))
    if patients := ventilated(record, weeks):
        quantiles.append(_quantiles("ventilated", False, patients, [TOTAL]))
        history.append(_history("ventilated", record.weekly_ventilated(), [TOTAL]))
    return pb.OutbreakForecast(
        origin_date=str(record.last),
        target=target_value(target),
        weeks=weeks,
        quantiles=task.write_table("quantiles", pd.concat(quantiles)),
        history=task.write_table("history", pd.concat(history)),
        track_record=backtest.track_record(record, target, read_people(request.record, record)),
        codes=request.record.codes,
        warnings=[*request.record.warnings, *_warnings(record, target)],
    )


def backtest_outbreak(request: pb.BacktestOutbreakRequest, task: Task) -> pb.OutbreakBacktest:
    record, weeks = read_record(request.record, task), optional(request, "weeks", DEFAULT_WEEKS)
    origins = read_origins(request.origins, record, weeks)
    target = record.until(origins[-1], "origins").target(target_name(request.target))
    table = backtest.replay(record, target, origins, weeks, read_people(request.record, record))
    if table.empty:
        raise InvalidInputError(f"The counts end on {record.last}, under a week after every origin.", field="origins")
    warnings = list(request.record.warnings)
    if unscored := sorted(set(map(str, origins)) - set(table["origin"])):
        warnings.append(f"The counts end too soon to score {some(unscored)}.")
    return pb.OutbreakBacktest(
        origins=table["origin"].unique(),
        target=target_value(target),
        scores=backtest.scores(table),
        forecasts=task.write_table("forecasts", table),
        warnings=warnings,
    )


def _quantiles(quantity: str, cumulative: bool, band: Band, areas: list[str]) -> pd.DataFrame:
    """A band's last areas are the ones that are named."""
    values = band.quantiles[..., -len(areas) :]
    keys = pd.MultiIndex.from_product([[quantity], [cumulative], range(1, values.shape[1] + 1), areas])
    table = pd.DataFrame(values.reshape(len(LEVELS), -1).T, keys, [f"q{level:g}" for level in LEVELS])
    return table.rename_axis(["quantity", "cumulative", "week", "region"]).reset_index()


def _history(quantity: str, recorded: Floats, areas: list[str]) -> pd.DataFrame:
    shown = recorded[-_SHOWN_WEEKS:]
    keys = pd.MultiIndex.from_product([[quantity], range(1 - len(shown), 1), areas])
    return pd.DataFrame({"recorded": shown.ravel()}, keys).rename_axis(["quantity", "week", "region"]).reset_index()


def _warnings(record: Record, target: str) -> list[str]:
    warnings, lead = [], record.weekly(record.lead)
    if target == "deaths" and (deaths := record.weekly(target)[-4:].sum()) < FEW_DEATHS:
        warnings.append(
            f"The last four weeks had only {count(deaths, 'death')}, so chance rules this forecast. Hospital "
            "admissions would say more."
        )
    if stopped := [record.regions[j] for j in np.flatnonzero((lead[-1] == 0) & (lead[-2] >= _TOO_MANY_TO_VANISH))]:
        warnings.append(
            f"No new {record.lead} were reported in the last week in {some(stopped)}, unlike the week before. If "
            "reports are late, the forecast there is too low: start a week earlier."
        )
    return warnings
