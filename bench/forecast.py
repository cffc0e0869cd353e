"""The figures of docs/forecast-method.md, and how long fits and backtests take."""

import tempfile
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import fmean, median

from google.protobuf import json_format

from bench.commands import seconds_for
from bench.figure import Figure, timed
from epiplan.studies.opioid.model import expected_deaths
from epiplan.v1 import opioid_forecast_pb2 as pb
from epiplan.v1.opioid_data_pb2 import OpioidHistory
from epiplan_fitting.opioid.deaths import fit_death_trend
from epiplan_fitting.opioid.history import read_history
from tests.support import opioid_forecast as support
from tests.support.files import SHARED
from tests.support.opioid_study import reference

_STUDY = SHARED / "data" / "opioid"
_VSRR = SHARED / "data" / "agency" / "vsrr" / "vsrr_2025-01_cut.csv"
_CENSUS = SHARED / "data" / "agency" / "census" / "co-est2023-alldata.csv"


def measure() -> Iterator[Figure]:
    scores, seconds = _backtest("2005:2017", _STUDY)
    adaptive = scores["adaptive"]
    yield Figure("Backtest of 42 states from a cold start", seconds, "s", at_most=60)
    yield Figure("2005-2017, adaptive: error", adaptive.mape, "%", at_most=17.4)
    yield Figure("2005-2017, adaptive: in the 90% interval", 100 * adaptive.coverage_90, "%", at_most=95, at_least=85)
    ratio = adaptive.interval_score / scores["persistence"].interval_score
    yield Figure("2005-2017, interval score against persistence's", ratio, "times", at_most=1)
    yield from _score_figures("2005-2017", scores)
    yield from _score_figures("2018-2021", _backtest("2018:2021", _STUDY, _VSRR, _CENSUS)[0])

    histories = list(support.study_histories(SHARED).values())
    yield Figure("2005-2017, adaptive without peers: error", _error_alone(histories), "%")
    yield from _from_2017(histories)
    yield from _paper(histories)


def _backtest(origins: str, *data: Path) -> tuple[dict[str, pb.OpioidBacktest.Score], float]:
    """Through the command line, on a new stack that has nothing stored."""
    with tempfile.TemporaryDirectory() as folder:
        flags = [f"--origins={origins}", "--horizon=2", f"--out={folder}/out", *(f"--data={path}" for path in data)]
        seconds = seconds_for("backtest", "opioid", "--state=all", *flags, home=Path(folder, "home"))
        result = json_format.Parse(Path(folder, "out", "result.json").read_bytes(), pb.OpioidBacktestResult())
    return support.overall(result.backtest), seconds


def _score_figures(origins: str, scores: dict[str, pb.OpioidBacktest.Score]) -> Iterator[Figure]:
    for method, score in scores.items():
        yield Figure(f"{origins}, {method}: error in {score.forecasts} forecasts", score.mape, "%")
        yield Figure(f"{origins}, {method}: weighted interval score", score.interval_score, "deaths")
        if score.HasField("coverage_90"):
            yield Figure(f"{origins}, {method}: 50% coverage", 100 * score.coverage_50, "%")
            yield Figure(f"{origins}, {method}: 90% coverage", 100 * score.coverage_90, "%")


def _error_alone(histories: Sequence[OpioidHistory]) -> float:
    errors = []
    for history in histories:
        for origin in range(2005, 2018):
            trend, _ = fit_death_trend(read_history(history, origin), [])
            for year in (origin + 1, origin + 2):
                errors.append(abs(float(expected_deaths(trend, year)) / support.row_of(history, year).deaths - 1))
    return 100 * fmean(errors)


def _from_2017(histories: Sequence[OpioidHistory]) -> Iterator[Figure]:
    """The compartments other than deaths, against their surveys of 2019."""
    runs = [timed(partial(_forecast, history, histories)) for history in histories]
    yield Figure("Adaptive fit and forecast, median state", median(seconds for _, seconds in runs), "s", at_most=0.3)
    for name in ("addicted", "in_treatment"):
        for label, quarter in (("forecast", -1), ("no change", 0)):
            errors = [
                abs(getattr(result.baseline[quarter], name) / observed - 1)
                for (result, _), history in zip(runs, histories, strict=True)
                if (observed := getattr(support.row_of(history, 2019), name))
            ]
            yield Figure(f"{name} in 2019 from 2017, {label}: error", 100 * fmean(errors), "%")


def _forecast(history: OpioidHistory, peers: Sequence[OpioidHistory]) -> pb.OpioidForecast:
    result: pb.OpioidForecast = support.forecast(support.fit(history, peers=peers, start_year=2017), places=[100] * 8)
    return result


def _paper(histories: Sequence[OpioidHistory]) -> Iterator[Figure]:
    published = reference(SHARED, "published").to_dict("index")
    fits = [(support.fit(history, method=support.PAPER), published[history.state]) for history in histories]
    rates = [abs(getattr(fit.rates, name) / row[name] - 1) for fit, row in fits for name in ("epsilon", "zeta", "mu")]
    errors = [abs(error.mape - row[f"mape_{error.quantity}"]) for fit, row in fits for error in fit.errors]
    yield Figure("Paper's fit, furthest epsilon, zeta or mu from table 11", 100 * max(rates), "%", at_most=0.5)
    yield Figure("Paper's fit, furthest MAPE from table 4", max(errors), "points")
