"""From a dataset's tables to regions whose need for care follows the case-led forecast."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.outbreaks.case_led import hospital_load
from epiplan.outbreaks.dates import parse_day
from epiplan.outbreaks.exchange import county_record, read_record
from epiplan.outbreaks.forecast import forecast, predictor, ventilated
from epiplan.outbreaks.intervals import Band, with_total
from epiplan.outbreaks.record import FEWEST_WEEKS, WEEK, Record
from epiplan.runtime.work.task import Task
from epiplan.studies.ventilator.epidemic import check_rates, given_rates
from epiplan.studies.ventilator.stages import check_horizon
from epiplan.studies.ventilator.sveihr import DEFAULT_RATES
from epiplan.tabular.arrays import Floats
from epiplan.v1 import ventilator_fit_pb2 as pb
from epiplan.v1.ventilator_model_pb2 import SveihrState, VentilatorDemand, VentilatorRegion
from epiplan.wire.messages import optional
from epiplan_fitting.ventilator.comparison import series_of
from epiplan_fitting.ventilator.demand import Course, demand_for
from epiplan_fitting.ventilator.fit import DEFAULT_WEEKS, HOLDOUT_WEEKS
from epiplan_fitting.ventilator.history import History

#: Patients on a ventilator for each death in a week: Indiana's median at the nine origins that chose the constants.
_VENTILATED_PER_DEATH = 0.8
_STALE_WEEKS = 2


def fit_case_led(tables: Mapping[str, pd.DataFrame], request: pb.FitVentilatorRequest, task: Task) -> pb.VentilatorFit:
    check_horizon(request.stages, request.stage_weeks)
    check_rates(rates := DEFAULT_RATES | given_rates(request.rates), "", "rates")
    history, options, weeks = History(tables), request.options, request.stages * request.stage_weeks
    regions = history.regions(optional(options, "regions"), request.previous_regions)
    message = county_record(tables, regions, task)
    whole = read_record(message, task)
    start = parse_day(options.start_date, "fit.start_date") if options.start_date else whole.last
    record, message.last_date = whole.until(start, "fit.start_date"), str(start)
    hospitals = _Hospitals.of(record, tables.get("hospital"))
    if request.hindsight:
        course = hospitals.recorded(whole.until(start + timedelta(weeks=weeks), "fit.start_date"), weeks)
    else:
        course = hospitals.course(*_forecast(record, weeks))
    sizes = history.counties[["population", "beds", "ventilators"]].groupby(regions).sum().loc[list(record.regions)]
    demand = demand_for(course, sizes["beds"].to_numpy(float), sizes["ventilators"].to_numpy(float), rates)
    care_spreads, death_spreads = _spreads(record, request.stages, request.stage_weeks)
    return pb.VentilatorFit(
        method=pb.VENTILATOR_FIT_METHOD_CASE_LED,
        regions=[
            VentilatorRegion(
                name=name,
                population=sizes["population"][name],
                beds=sizes["beds"][name],
                ventilators=sizes["ventilators"][name],
                start=SveihrState(ventilated=demand.ventilated[j], on_ward=demand.on_ward[j]),
                demand=VentilatorDemand(
                    critical=demand.critical[:, j], severe=demand.severe[:, j], other_deaths=demand.other_deaths[:, j]
                ),
                counties=dict(history.counties["county"][regions == name]),
            )
            for j, name in enumerate(record.regions)
        ],
        demand_spreads=care_spreads,
        death_spreads=death_spreads,
        record=message,
        window=_week_by_week(record, optional(options, "weeks", DEFAULT_WEEKS)),
        holdout=_holdout(whole, start),
        warnings=_warnings(record, hospitals),
    )


def _forecast(record: Record, weeks: int) -> tuple[Floats, Floats]:
    """The load from week 0, and the deaths from week 1."""
    lead = record.weekly(record.lead)
    load = hospital_load(lead, weeks)
    return load, predictor(record, "deaths", weeks)(len(lead)) if "deaths" in record.totals else 0 * load[1:]


@dataclass(frozen=True)
class _Hospitals:
    #: Patients on a ventilator for each unit of load, and patients on a ward for each of those.
    ventilated: float
    on_ward: float
    #: Since the last count of ventilated patients, if there is any.
    weeks_old: int | None

    @classmethod
    def of(cls, record: Record, table: pd.DataFrame | None) -> "_Hospitals":
        lead, census = record.weekly(record.lead), record.weekly_ventilated()[:, 0]
        if not (counted := np.flatnonzero(~np.isnan(census))).size or table is None:
            if "deaths" not in record.totals or not (deaths := record.weekly("deaths")[-2:].sum()):
                message = "With no recent deaths, only the table hospital can say how many patients need a ventilator."
                raise InvalidInputError(f"{message} It has the columns date and ventilated.", field="data")
            return cls(_VENTILATED_PER_DEATH * deaths / 2 / hospital_load(lead, 0).sum(), 0, None)
        week, on_ward = int(counted[-1]), 0.0
        both = table[(table["date"] <= pd.Timestamp(record.last)) & (table["ventilated"] > 0)].dropna()
        if "hospitalized" in both and len(both):
            latest = both.sort_values("date").iloc[-1]
            on_ward = latest["hospitalized"] / latest["ventilated"] - 1
        return cls(census[week] / hospital_load(lead[: week + 1], 0).sum(), on_ward, len(lead) - 1 - week)

    def course(self, load: Floats, deaths: Floats) -> Course:
        ventilated = self.ventilated * load.sum(axis=1)
        return Course(load, ventilated, self.on_ward * ventilated, deaths)

    def recorded(self, later: Record, weeks: int) -> Course:
        """Of the last weeks of a record."""
        lead, census = later.weekly(later.lead), later.weekly_ventilated()[-weeks - 1 :, 0]
        load = np.vstack([hospital_load(lead[:seen], 0) for seen in range(len(lead) - weeks, len(lead) + 1)])
        course = self.course(load, later.weekly("deaths")[-weeks:] if "deaths" in later.totals else 0 * load[1:])
        ventilated = np.where(np.isnan(census), course.ventilated, census)
        return replace(course, ventilated=ventilated, on_ward=self.on_ward * ventilated)


def _warnings(record: Record, hospitals: _Hospitals) -> Iterator[str]:
    if "deaths" not in record.totals:
        yield (
            f"The data has no deaths for every region in the week up to {record.last}, so expected deaths are only "
            "those of patients who are ventilated or turned away. Add deaths to the table cases."
        )
    if hospitals.weeks_old is None:
        yield (
            f"There is no count of ventilated patients, so {_VENTILATED_PER_DEATH} are assumed for each death in a "
            "week, as in Indiana in 2020. Add the table hospital."
        )
    elif hospitals.weeks_old >= _STALE_WEEKS:
        yield f"The last count of ventilated patients is {hospitals.weeks_old} weeks old, and is carried on by cases."


def _spreads(record: Record, stages: int, stage_weeks: int) -> list[Floats]:
    """By stage, of the need for care and of deaths. Deaths also err as fatality changes, which fills no bed."""
    weeks = stages * stage_weeks

    def by_stage(band: Band) -> Floats:
        return np.asarray(np.sqrt((band.spread[:, -1].reshape(stages, stage_weeks) ** 2).mean(axis=1)))

    care = by_stage(ventilated(record, weeks) or forecast(record, record.lead, weeks)[0])
    if "deaths" not in record.totals:
        return [care, care]
    weekly, so_far = forecast(record, "deaths", weeks)
    deaths, shares = by_stage(weekly), weekly.median[:, -1].reshape(stages, -1).sum(axis=1) / so_far.median[-1, -1]
    # A tree's stages branch independently, but real errors persist, so its total would otherwise be too sure.
    in_tree = np.sqrt(shares @ np.minimum.outer(deaths, deaths) ** 2 @ shares)
    return [care, deaths * max(so_far.spread[-1, -1] / in_tree, 1)]


def _week_by_week(record: Record, weeks: int) -> pb.SveihrComparison:
    known = len(record.weekly(record.lead))
    seen = range(max(known - weeks, min(FEWEST_WEEKS, known - 1)), known)
    forecasts = {name: np.vstack(list(map(predictor(record, name, 1), seen))) for name in record.totals}
    return _comparison(record, forecasts)


def _holdout(whole: Record, start: date) -> pb.SveihrComparison | None:
    """From the start if the record goes on for long enough, or else its last weeks."""
    origin = min(start, whole.last - timedelta(weeks=HOLDOUT_WEEKS))
    try:
        known, later = whole.until(origin), whole.until(origin + timedelta(weeks=HOLDOUT_WEEKS))
    except InvalidInputError:
        return None
    seen, names = len(known.weekly(known.lead)), [name for name in known.totals if name in later.totals]
    return _comparison(later, {name: predictor(known, name, HOLDOUT_WEEKS)(seen) for name in names})


def _comparison(record: Record, forecasts: Mapping[str, Floats]) -> pb.SveihrComparison:
    """The forecasts are of the record's last weeks."""
    weeks, areas = len(forecasts[record.lead]), [*record.regions, ""]
    comparison = pb.SveihrComparison(from_date=str(record.last - timedelta(weeks=weeks)), to_date=str(record.last))
    for name, modelled in forecasts.items():
        recorded = np.diff(record.daily_totals(name)[-1 - WEEK * weeks :: WEEK], axis=0)
        if name == "deaths":
            comparison.recorded_deaths, comparison.modelled_deaths = recorded.sum(), modelled.sum()
        for region, came, said in zip(areas, with_total(recorded).T, with_total(modelled).T, strict=True):
            comparison.series.append(series_of(name, region, came, said))
    return comparison
