"""Forecasts with scenarios, and backtests."""

from collections.abc import Sequence

from epiplan.errors import InvalidInputError
from epiplan.runtime.concurrency import together
from epiplan.text.notes import grouped
from epiplan.text.wording import listing
from epiplan.v1 import opioid_forecast_pb2 as pb
from epiplan.v1.dataset_pb2 import DATASET_KIND_OPIOID
from epiplan.v1.monthly_pb2 import BacktestMonthlyDeathsRequest, MonthlyBacktest
from epiplan.v1.opioid_data_pb2 import OpioidForecastInputs, OpioidHistory, PrepareOpioidForecastRequest
from epiplan.wire.messages import optional
from epiplan.wire.months import december, has_months, month_message
from epiplan_coordinator.runs.states import choose_states
from epiplan_coordinator.runs.workflow import Part, Workflow

_FORECAST_YEARS, _BACKTEST_YEARS = 3, 2
#: By default a backtest's first forecast has this many years behind its origin.
_YEARS_BEFORE_FIRST_ORIGIN = 6


async def opioid_forecast(spec: pb.OpioidForecastSpec, run: Workflow) -> None:
    data = await _prepare(run, optional(spec, "start_year"), editions=False)
    states = _choose(spec.states, data)
    rows = await run.each(states, lambda part: _forecast_state(part, spec, data))
    is_all = [state.strip().lower() for state in spec.states] == ["all"]
    left_out = [one.state for one in data.states if is_all and one.state not in states]
    if rows and len(states) + len(left_out) > 1:
        failed = {state: pb.OpioidForecastSummary.Row(state=state, error=error) for state, error in run.errors.items()}
        summary = pb.OpioidForecastSummary(states=[(rows | failed)[state] for state in states], without_deaths=left_out)
        await run.whole.publish(summary)


async def opioid_backtest(spec: pb.OpioidBacktestSpec, run: Workflow) -> None:
    horizon = optional(spec, "horizon_years", _BACKTEST_YEARS)
    data = await _prepare(run, None, editions=True)
    with_months = {one.state for one in data.states if one.monthly}
    with_months |= {series.state for edition in data.editions[:-1] for series in edition.states}

    async def fit_state(part: Part) -> pb.OpioidOriginFits:
        inputs = _inputs_of(part.name, data)
        history = inputs.history
        origins = sorted(set(spec.origins)) or _default_origins(history, horizon)
        if inputs.monthly_only or not (origins and history.years):
            if inputs.monthly_only or part.name in with_months:
                return pb.OpioidOriginFits(state=part.name)
            message = f"{part.name} has too few years of deaths to test a forecast {horizon} years ahead."
            raise InvalidInputError(message, field="horizon_years")
        request = pb.FitOpioidOriginsRequest(history=history, peers=_histories(data), origins=origins)
        return await part.call("fitting", request, pb.OpioidOriginFits, "fitting")

    if not (fits := await run.each(_choose(spec.states, data), fit_state)):
        return
    warnings = grouped({state: _inputs_of(state, data).history.warnings for state in fits})
    result = pb.OpioidBacktestResult(warnings=warnings, errors=run.errors)
    if any(has_months(series) for series in data.monthly.states if series.state in fits):
        months = BacktestMonthlyDeathsRequest(
            editions=data.editions, states=list(fits), origin_years=spec.origins, horizon_years=horizon
        )
        result.monthly.CopyFrom(await run.whole.call("forecasting", months, MonthlyBacktest, "scoring the months"))
    if any(fit.origins for fit in fits.values()) or not result.monthly.HasField("forecasts"):
        years = pb.BacktestOpioidRequest(histories=_histories(data), fits=fits.values(), horizon_years=horizon)
        result.backtest.CopyFrom(await run.whole.call("forecasting", years, pb.OpioidBacktest, "scoring the years"))
    await run.whole.publish(result)


async def _prepare(run: Workflow, start_year: int | None, editions: bool) -> OpioidForecastInputs:
    dataset = run.dataset(DATASET_KIND_OPIOID)
    request = PrepareOpioidForecastRequest(dataset=dataset, start_year=start_year, editions=editions)
    return await run.whole.call("ingestion", request, OpioidForecastInputs, "checking the data")


async def _forecast_state(
    part: Part, spec: pb.OpioidForecastSpec, data: OpioidForecastInputs
) -> pb.OpioidForecastSummary.Row:
    inputs = _inputs_of(part.name, data)
    # These two options ask for the model's own deaths.
    follows_model = spec.fit_method == pb.OPIOID_FIT_METHOD_PAPER or "mu" in spec.fixed_rates
    if follows_model and inputs.missing_for_model:
        message = f"--fit paper and --set mu need the epidemic model. {inputs.missing_for_model}"
        raise InvalidInputError(message, field="data")
    monthly, deaths_only = inputs.monthly and not follows_model, bool(inputs.missing_for_model)
    result = pb.OpioidForecastResult(history=inputs.history, missing_for_model=inputs.missing_for_model)
    if monthly and deaths_only:
        result.fit.start_year = inputs.start_year
    else:
        fitting = pb.FitOpioidRequest(
            history=inputs.history,
            peers=_histories(data),
            method=spec.fit_method,
            start_year=inputs.start_year,
            fixed_rates=spec.fixed_rates,
            deaths_only=deaths_only,
        )
        result.fit.CopyFrom(await part.call("fitting", fitting, pb.OpioidFit, "fitting the model"))
    if inputs.monthly and follows_model:
        result.warnings.append("With --fit paper or --set mu, deaths follow the model and not the monthly counts.")
    unused = [*(f"the scenario {one.name}" for one in spec.scenarios), *(f"--set {one}" for one in spec.fixed_rates)]
    if deaths_only and unused:
        result.warnings.append(f"Only deaths are forecast, without {listing(unused)}. {inputs.missing_for_model}")

    async def forecast(changes: Sequence[pb.RateChange]) -> pb.OpioidForecast:
        quarters = 4 * optional(spec, "horizon_years", _FORECAST_YEARS)
        request = pb.ForecastOpioidRequest(
            fit=result.fit, quarters=quarters, changes=changes, monthly=data.monthly if monthly else None
        )
        request.state = part.name if monthly else ""
        return await part.call("forecasting", request, pb.OpioidForecast, "forecasting")

    scenarios = [] if deaths_only else list(spec.scenarios)
    baseline, *others = await together(map(forecast, ([], *(scenario.changes for scenario in scenarios))))
    result.baseline.CopyFrom(baseline)
    for scenario, outcome in zip(scenarios, others, strict=True):
        result.scenarios.add(scenario=scenario, forecast=outcome)
    await part.publish(result)
    return _summary_row(result)


def _summary_row(result: pb.OpioidForecastResult) -> pb.OpioidForecastSummary.Row:
    row = pb.OpioidForecastSummary.Row(state=result.history.state, years=result.baseline.years)
    if result.baseline.HasField("monthly"):
        row.method, row.latest = "monthly", result.baseline.monthly.latest
        row.latest_month.CopyFrom(result.baseline.monthly.last_month)
        return row
    row.method = "adaptive" if result.fit.HasField("death_trend") else "constant rate"
    for year in result.history.years:
        if year.HasField("deaths") and year.year <= result.fit.start_year:
            row.latest = year.deaths
            row.latest_month.CopyFrom(month_message(december(year.year)))
    return row


def _choose(asked: Sequence[str], data: OpioidForecastInputs) -> list[str]:
    """A state whose data is faulty is among all, so that it fails by name and is not quietly left out."""
    with_deaths = [one.state for one in data.states if not one.without_deaths]
    return choose_states(asked, with_deaths or [one.state for one in data.states])


def _histories(data: OpioidForecastInputs) -> list[OpioidHistory]:
    return [one.history for one in data.states if one.history.years and not one.monthly_only]


def _inputs_of(state: str, data: OpioidForecastInputs) -> OpioidForecastInputs.State:
    found = next((one for one in data.states if one.state == state), None)
    if found is None or found.error:
        unknown = f"The data has no history of {state}. It has {listing(one.state for one in data.states) or 'none'}."
        raise InvalidInputError(found.error if found else unknown, field="states")
    return found


def _default_origins(history: OpioidHistory, horizon: int) -> Sequence[int]:
    years = [row.year for row in history.years if row.HasField("deaths") or row.HasField("suppressed_deaths")]
    origins = [year for year in years if year + horizon <= years[-1]]
    return origins[_YEARS_BEFORE_FIRST_ORIGIN:] or origins
