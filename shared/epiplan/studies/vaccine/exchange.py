"""Reads the arrays that the science works on from the messages that services exchange."""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.outbreaks.dates import parse_day
from epiplan.outbreaks.exchange import read_record, target_name
from epiplan.outbreaks.record import Record
from epiplan.runtime.work.task import Task
from epiplan.studies.vaccine.burden import Burden, Outlook, People
from epiplan.studies.vaccine.delphi import DELPHI, Delphi
from epiplan.studies.vaccine.delphi_v import RATES, STARTING, Effect, Epidemic
from epiplan.studies.vaccine.grids import Axes, to_grid
from epiplan.studies.vaccine.options import MOST_DAYS, completed
from epiplan.tabular.arrays import Floats
from epiplan.v1.outbreak_pb2 import OutbreakTarget
from epiplan.v1.vaccine_data_pb2 import VaccineInputs
from epiplan.v1.vaccine_fit_pb2 import VaccineFit
from epiplan.v1.vaccine_forecast_pb2 import VaccineEffect, VaccineForecast
from epiplan.v1.vaccine_optimization_pb2 import VaccineSite
from epiplan.wire.checks import require_within


def class_axes(study: VaccineInputs | VaccineForecast) -> Axes:
    if not study.regions or not study.risk_classes:
        raise InvalidInputError("The request has no regions or no risk classes.")
    return {"region": study.regions, "risk_class": [risk_class.name for risk_class in study.risk_classes]}


def daily_axes(study: VaccineInputs | VaccineForecast, days: int) -> Axes:
    require_within("days", days, 1, MOST_DAYS)
    return {"day": range(days), **class_axes(study)}


def read_population(inputs: VaccineInputs, task: Task) -> Floats:
    """As [region, class]."""
    return to_grid(task.read_table(inputs.population), class_axes(inputs), "population")


def read_history(inputs: VaccineInputs, task: Task) -> tuple[Floats, Floats]:
    """Cumulative cases and deaths as [day, region], up to the day before the start."""
    table = task.read_table(inputs.history)
    axes = {"date": sorted(table["date"].unique()), "region": inputs.regions}
    return to_grid(table, axes, "cases"), to_grid(table, axes, "deaths")


def read_fit(fit: VaccineFit, inputs: VaccineInputs) -> tuple[Delphi, int]:
    """The model, and the day of it on which vaccination starts."""
    if not fit.regions or [region.name for region in fit.regions] != list(inputs.regions):
        raise InvalidInputError("The fit is not for the regions of these inputs.", field="fit")
    try:
        parameters = {name: np.array([dict(r.parameters)[name] for r in fit.regions]) for name in DELPHI.defaults}
        people = np.array([[dict(r.people)[name] for r in fit.regions] for name in DELPHI.compartments])
        first = (date.fromisoformat(inputs.start_date) - date.fromisoformat(fit.origin_date)).days
    except (KeyError, ValueError) as error:
        raise InvalidInputError(f"The fit is incomplete: {error}.", field="fit") from None
    require_within("Days from fit.origin_date to inputs.start_date", first, 0, 10 * MOST_DAYS)
    return Delphi(parameters, people), first


def read_epidemic(forecast: VaccineForecast, task: Task) -> Epidemic:
    table, axes = task.read_table(forecast.start), daily_axes(forecast, forecast.days)
    columns = ("population", "vaccinated", "relative_infection", *STARTING, *RATES)
    start = {name: to_grid(table, class_axes(forecast), name) for name in columns}
    by_region = {"day": axes["day"], "region": axes["region"]}
    return Epidemic(
        population=start["population"],
        vaccinated=start["vaccinated"],
        relative_infection=start["relative_infection"],
        start={name: start[name] for name in STARTING},
        rates={name: start[name] for name in RATES},
        transmission=to_grid(task.read_table(forecast.course), by_region, "transmission"),
        mortality=to_grid(task.read_table(forecast.mortality), axes, "mortality"),
    )


def known_at_start(inputs: VaccineInputs, task: Task) -> Record:
    return read_record(inputs.record, task).until(parse_day(inputs.start_date, "start_date") - timedelta(1))


def _severity(study: VaccineInputs | VaccineForecast, target: str) -> Floats:
    """By class. Where the data has only one of the two, the other is taken to rise with it."""
    fatality, admissions = np.array([(one.fatality, one.admission_rate) for one in study.risk_classes]).reshape(-1, 2).T
    return np.asarray(admissions if admissions.any() and (target == "admissions" or not fatality.any()) else fatality)


def read_people(inputs: VaccineInputs, target: str, efficacy: float, task: Task) -> People:
    return _people(task.read_table(inputs.population), inputs, target, efficacy)


def _people(table: pd.DataFrame, study: VaccineInputs | VaccineForecast, target: str, efficacy: float) -> People:
    population, vaccinated = (to_grid(table, class_axes(study), name) for name in ("population", "vaccinated"))
    return People(population, vaccinated, _severity(study, target), efficacy)


def read_outlook(inputs: VaccineInputs, target: OutbreakTarget, days: int, efficacy: float, task: Task) -> Outlook:
    record = known_at_start(inputs, task)
    require_within("days", days, 1, MOST_DAYS)
    if record.regions != tuple(inputs.regions):
        raise InvalidInputError("The record is not for the regions of these inputs.", field="inputs.record")
    name = record.target(target_name(target))
    return Outlook.of(read_people(inputs, name, efficacy, task), record, name, days)


def read_burden(forecast: VaccineForecast, efficacy: float, task: Task) -> Burden:
    """Of a case-led forecast."""
    axes = daily_axes(forecast, forecast.days)
    people = _people(task.read_table(forecast.start), forecast, target_name(forecast.target), efficacy)
    table = task.read_table(forecast.preventable)
    return Outlook(people, to_grid(table, {"day": axes["day"], "region": axes["region"]}, "outcomes")).burden()


def read_effect(message: VaccineEffect) -> Effect:
    effect = completed(message, "effect")
    return Effect(effect.efficacy, effect.blocks_transmission, effect.infection_by_class, effect.leak)


def without_spread(effect: Effect) -> float:
    """The efficacy, which is all of an effect that a case-led forecast can use."""
    if effect.changes_spread or effect.infection_by_class:
        message = "The case-led forecast has no model of infection, so a dose has only an efficacy. Use --fit fresh."
        raise InvalidInputError(message, field="effect")
    return effect.efficacy


def select_sites(candidates: pd.DataFrame, sites: Sequence[VaccineSite], field: str) -> pd.Series:
    """Whether each candidate is among the sites."""
    keys = pd.MultiIndex.from_frame(candidates[["region", "site"]])
    chosen: set[tuple[str, str]] = set()
    for site in sites:
        if (site.region, site.name) not in keys:
            raise InvalidInputError(f"{site.name!r} in {site.region!r} is not a candidate site.", field=field)
        if (site.region, site.name) in chosen:
            raise InvalidInputError(f"The site {site.name!r} in {site.region!r} is given twice.", field=field)
        chosen.add((site.region, site.name))
    return pd.Series([key in chosen for key in keys], candidates.index, dtype=bool)
