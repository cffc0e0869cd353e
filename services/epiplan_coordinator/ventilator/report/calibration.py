"""The section on how well the model fits the record."""

import datetime
from collections.abc import Sequence

import numpy as np
import pandas as pd

from epiplan.report.blocks import Block, Bullets, Row, Section, Table
from epiplan.report.charts import Series, line_chart
from epiplan.report.maps import CountyMap
from epiplan.text.wording import listing, whole
from epiplan.v1.ventilator_fit_pb2 import SveihrComparison, VentilatorFit
from epiplan.v1.ventilator_pb2 import VentilatorPlanResult as Result

_TITLES = {
    "deaths": "Deaths a week",
    "cases": "Cases a week",
    "ventilated": "Patients on a ventilator",
    "vaccinated": "People vaccinated",
}
_HEADINGS = {"period": "Weeks", "quantity": "Quantity", "rmse": "RMSE", "mae": "MAE", "mape": "MAPE, %"}


def calibration_section(result: Result, errors: pd.DataFrame) -> Section:
    fit = result.fit
    sentences = [_deaths_sentence("In the fitted weeks", fit.window)]
    if fit.HasField("holdout"):
        sentences.append(_deaths_sentence("In eight weeks that a fit had not seen", fit.holdout))
    else:
        sentences.append("The data is too short to test the model on weeks that it has not seen.")
    overall = errors[errors["region"] == "all"][list(_HEADINGS)].rename(columns=_HEADINGS)
    quantities = [name for name in _TITLES if _overall(fit.window, name)]
    shading = "Each county, shaded by the hesitancy of its region when the plan starts."
    blocks: list[Block] = [
        " ".join(sentences),
        Row([_chart(fit, quantity) for quantity in quantities]),
        Table(overall, "Weekly errors for all regions together; fit_errors.csv has each region's."),
        _regions(fit, "The regions' hesitancy", shading, [region.hesitancy for region in fit.regions], "{:.1%}"),
    ]
    if fit.trends:
        steps = [
            f"Into stage {stage}, hesitancy changes by {trend.mean:+z.1%} with a standard deviation of "
            f"{trend.spread:.1%} (from {trend.basis})."
            for stage, trend in enumerate(fit.trends, 2)
        ]
        blocks.append(Bullets(steps))
    return Section("How well the model fits", blocks)


def _deaths_sentence(when: str, comparison: SveihrComparison) -> str:
    recorded, modelled = comparison.recorded_deaths, comparison.modelled_deaths
    error = f" ({modelled / recorded - 1:+z.1%})" if recorded > 0 else ""
    return (
        f"{when} ({comparison.from_date} to {comparison.to_date}), {whole(recorded)} deaths were recorded "
        f"and the model gives {whole(modelled)}{error}."
    )


def _overall(comparison: SveihrComparison, quantity: str) -> SveihrComparison.Series | None:
    return next((series for series in comparison.series if series.quantity == quantity and not series.region), None)


def _chart(fit: VentilatorFit, quantity: str) -> Block:
    start, lines = datetime.date.fromisoformat(fit.window.to_date), []
    records: dict[float, float] = {}
    for name, comparison in (("Fitted", fit.window), ("Forecast, not seen", fit.holdout)):
        if series := _overall(comparison, quantity):
            weeks = np.array(series.weeks) + (datetime.date.fromisoformat(comparison.from_date) - start).days / 7
            lines.append(Series(name, weeks, list(series.modelled)))
            records |= dict(zip(weeks, series.recorded, strict=True))
    lines.append(Series("Recorded", list(records), list(records.values()), dots=True))
    description = f"{_TITLES[quantity]} in all regions, as recorded and as modelled."
    return line_chart(_TITLES[quantity], description, lines, x_label="Weeks from the plan's start", y_label="People")


def regions_section(result: Result) -> Section:
    """For a case-led plan."""
    description = "Each county, shaded by the chance that its region runs out of ventilators with no deliveries."
    chances = [region.chance_short for region in result.baseline.regions]
    return Section("The regions", [_regions(result.fit, "The chance to run out", description, chances, "{:.0%}")])


def _regions(fit: VentilatorFit, title: str, description: str, values: Sequence[float], form: str) -> Row:
    """A map with a value for each region, beside the regions' counties."""
    regions = fit.regions
    names = {fips: f"{name} ({region.name})" for region in regions for fips, name in sorted(region.counties.items())}
    levels = {fips: value for region, value in zip(regions, values, strict=True) for fips in region.counties}
    members = [f"{one.name}: {listing(sorted(one.counties.values()))}." for one in regions if len(one.counties) > 1]
    return Row([CountyMap(names, {}).shaded(title, description, levels, form.format), Bullets(members)])
