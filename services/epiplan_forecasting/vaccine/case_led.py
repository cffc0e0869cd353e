"""The case-led forecast in the form that vaccination plans use, and what doses achieve in it."""

import numpy as np

from epiplan.errors import InvalidInputError
from epiplan.outbreaks.exchange import target_name, target_value
from epiplan.outbreaks.forecast import predictor
from epiplan.outbreaks.record import WEEK, whole_weeks
from epiplan.runtime.work.task import Task
from epiplan.studies.vaccine.burden import Burden
from epiplan.studies.vaccine.exchange import daily_axes, known_at_start, read_outlook
from epiplan.studies.vaccine.grids import to_table
from epiplan.tabular.arrays import Floats
from epiplan.v1.vaccine_forecast_pb2 import ForecastVaccineRequest, VaccineForecast


def forecast(request: ForecastVaccineRequest, task: Task) -> VaccineForecast:
    inputs, days = request.inputs, request.mortality.days
    axes = {"day": daily_axes(inputs, days)["day"], "region": inputs.regions}
    record = known_at_start(inputs, task)
    target = record.target(target_name(request.target))
    if not record.weekly(target)[-4:].any():
        advice = "Add hospital admissions to the table cases." if target == "deaths" else "Check the data."
        raise InvalidInputError(
            f"No {target} were recorded in the four weeks before {inputs.start_date}, so no plan can be shown to "
            f"prevent any. {advice}",
            field="data",
        )
    # The regions' own forecasts do not depend on the efficacy.
    outlook = read_outlook(inputs, request.target, days, 1.0, task)
    weeks, seen = whole_weeks(days), len(record.weekly(target))
    course = {
        column: np.repeat(predictor(record, name, weeks)(seen), WEEK, axis=0)[:days] / WEEK
        for column, name in (("cases", record.lead), ("deaths", target))
    }
    return VaccineForecast(
        days=days,
        regions=inputs.regions,
        risk_classes=inputs.risk_classes,
        start=inputs.population,
        course=task.write_table("course", to_table(axes, **course)),
        preventable=task.write_table("preventable", to_table(axes, outcomes=outlook.outcomes)),
        target=target_value(target),
    )


def simulate(burden: Burden, doses: Floats) -> tuple[Floats, Floats]:
    """Outcomes by the end of each day as [day, region], and the doses that found a person without one, by region."""
    given = np.minimum(doses.sum(axis=0), burden.people.waiting).sum(axis=1)
    return (burden.outcomes - burden.averted(doses)).cumsum(axis=0), given
