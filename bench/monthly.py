"""The monthly forecast's accuracy, as docs/forecast-method.md gives it."""

import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from bench.figure import Figure
from epiplan.v1.monthly_pb2 import BacktestMonthlyDeathsRequest
from epiplan.v1.opioid_data_pb2 import PrepareOpioidForecastRequest
from epiplan_forecasting.opioid.tasks import backtest_monthly_deaths
from epiplan_ingestion.opioid.tasks import prepare_opioid_forecast
from tests.support.files import SHARED, files_in
from tests.support.ingestion import Upload

_FOLDER = SHARED / "data" / "monthly"


def measure() -> Iterator[Figure]:
    revised, start = list(_FOLDER.glob("vsrr_revised*")), time.process_time()
    yield from _scores("Six true vintages", [*_FOLDER.glob("vsrr_to_*"), *revised], [], most_error=10)
    yield from _scores("Cuts of 2022-2023", revised, [2022, 2023])
    yield Figure("Reading and both backtests, in processor time", time.process_time() - start, "s", at_most=20)


def _scores(
    name: str, files: Sequence[Path], years: Sequence[int], most_error: float | None = None
) -> Iterator[Figure]:
    upload = Upload(files_in(*files))
    inputs = prepare_opioid_forecast(PrepareOpioidForecastRequest(dataset=upload.dataset, editions=True), upload.task)
    request = BacktestMonthlyDeathsRequest(editions=inputs.editions, origin_years=years, horizon_years=2)
    for score in backtest_monthly_deaths(request, upload.task).scores:
        if score.WhichOneof("group") or score.method == "last_year":
            continue
        label = f"{name}, {score.target}, {score.method}"
        limit = most_error if (score.method, score.target) == ("monthly", "months 1-12") else None
        yield Figure(f"{label}: error in {score.forecasts} forecasts", score.mape, "%", at_most=limit)
        if score.HasField("coverage_90"):
            yield Figure(f"{label}: in the 90% interval", 100 * score.coverage_90, "%")
