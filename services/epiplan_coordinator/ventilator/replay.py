"""The workflows of a ventilator study's forecast and backtest."""

from datetime import date, timedelta

from epiplan.outbreaks.forecast import DEFAULT_WEEKS
from epiplan.runtime.concurrency import together
from epiplan.studies.ventilator.stages import DEFAULT_PROBABILITIES, spanning
from epiplan.v1 import ventilator_replay_pb2 as pb
from epiplan.v1.dataset_pb2 import DATASET_KIND_VENTILATOR
from epiplan.v1.ventilator_fit_pb2 import (
    VENTILATOR_FIT_METHOD_CASE_LED,
    FitVentilatorRequest,
    VentilatorFit,
    VentilatorFitOptions,
)
from epiplan.v1.ventilator_forecast_pb2 import ForecastVentilatorRequest, VentilatorForecast
from epiplan.v1.ventilator_model_pb2 import VentilatorDelivery, VentilatorModel
from epiplan.v1.ventilator_optimization_pb2 import OptimizeVentilatorRequest, VentilatorPlan
from epiplan.wire.messages import optional
from epiplan_coordinator.outbreak import jobs
from epiplan_coordinator.runs.workflow import Workflow

_DEFAULT_SUPPLY = 100


async def ventilator_forecast(spec: pb.VentilatorForecastSpec, run: Workflow) -> None:
    record = await jobs.prepare(run.whole, run.dataset(DATASET_KIND_VENTILATOR))
    forecast = await jobs.forecast(run.whole, record, optional(spec, "weeks"), spec.target, spec.start_date)
    await run.whole.publish(pb.VentilatorForecastResult(forecast=forecast))


async def ventilator_backtest(spec: pb.VentilatorBacktestSpec, run: Workflow) -> None:
    dataset = run.dataset(DATASET_KIND_VENTILATOR)
    record = await jobs.prepare(run.whole, dataset)
    backtest = await jobs.backtest(run.whole, record, spec)
    result = pb.VentilatorBacktestResult(backtest=backtest, supply=optional(spec, "supply", _DEFAULT_SUPPLY))
    latest = str(date.fromisoformat(record.last_date) - timedelta(weeks=optional(spec, "weeks", DEFAULT_WEEKS)))
    if "beds" in dataset.tables:
        for origin in backtest.origins:
            if origin <= latest:
                result.origins.append(await _replay(spec, run, origin, result.supply))
    await run.whole.publish(result)


async def _replay(
    spec: pb.VentilatorBacktestSpec, run: Workflow, origin: str, supply: int
) -> pb.VentilatorBacktestResult.Origin:
    """Plans one delivery, and tries it on a model whose demand is what followed."""
    weeks, doing = optional(spec, "weeks", DEFAULT_WEEKS), f"planning from each origin ({origin})"

    async def model_from(hindsight: bool) -> VentilatorModel:
        options = VentilatorFitOptions(
            start_date=origin, regions=optional(spec, "regions"), method=VENTILATOR_FIT_METHOD_CASE_LED
        )
        tables = run.dataset(DATASET_KIND_VENTILATOR).tables
        request = FitVentilatorRequest(tables=tables, options=options, stages=1, stage_weeks=weeks, hindsight=hindsight)
        fit = await run.whole.call("fitting", request, VentilatorFit, doing)
        opening = None if hindsight else spanning(fit, DEFAULT_PROBABILITIES, 1)[0]
        return VentilatorModel(
            regions=fit.regions, stage_weeks=weeks, opening=opening, count_final_patients=not hindsight
        )

    async def outcome(model: VentilatorModel, sent: list[int]) -> VentilatorForecast:
        request = ForecastVentilatorRequest(model=model, deliveries=[VentilatorDelivery(node="root", ventilators=sent)])
        return await run.whole.call("forecasting", request, VentilatorForecast, doing)

    expected, came = await together([model_from(hindsight=False), model_from(hindsight=True)])
    plan = await run.whole.call(
        "optimization", OptimizeVentilatorRequest(model=expected, supply=[supply]), VentilatorPlan, doing
    )
    sent = list(plan.deliveries[0].ventilators)
    said = await outcome(expected, sent)
    per_head = _per_head([region.population for region in came.regions], supply)
    tried = await together(outcome(came, delivery) for delivery in ([0] * len(sent), sent, per_head))
    without, with_plan, with_per_head = (sum(one.critical_turned_away for one in found.regions) for found in tried)
    return pb.VentilatorBacktestResult.Origin(
        date=origin,
        expected_deaths=said.expected_deaths,
        fewest_deaths=said.fewest_deaths,
        most_deaths=said.most_deaths,
        sent=sum(sent),
        turned_away_without=without,
        turned_away=with_plan,
        turned_away_per_head=with_per_head,
    )


def _per_head(people: list[float], supply: int) -> list[int]:
    """By the largest remainders."""
    quotas = [supply * one / sum(people) for one in people]
    rounded_up = sorted(range(len(quotas)), key=lambda j: -(quotas[j] % 1))[: supply - sum(map(int, quotas))]
    return [int(quota) + (j in rounded_up) for j, quota in enumerate(quotas)]
