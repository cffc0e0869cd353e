"""Chooses what a state's yearly opioid deaths are forecast from: the count that reaches furthest."""

from collections.abc import Iterator
from typing import NamedTuple

from epiplan.errors import InvalidInputError
from epiplan.v1.overdose_data_pb2 import OverdoseInputs, OverdoseStateDeaths, PrepareOverdoseRequest
from epiplan.wire.months import december, month_name, month_number
from epiplan_ingestion.overdose.counties import is_whole
from epiplan_ingestion.overdose.stored import Stored
from epiplan_ingestion.sources.county_deaths import fell_too_far
from epiplan_ingestion.sources.county_series import Period
from epiplan_ingestion.sources.facts import OPIOIDS, Origin
from epiplan_ingestion.sources.months import monthly_deaths

_INPUT = "The state's opioid deaths"


class _Choice(NamedTuple):
    #: Its last month.
    end: int
    deaths: OverdoseStateDeaths
    description: str
    #: A later year whose revisions it holds.
    revised: int = 0


def add_state_deaths(inputs: OverdoseInputs, data: Stored, last: Period, request: PrepareOverdoseRequest) -> None:
    if request.HasField("state_deaths"):
        inputs.state_deaths.given = request.state_deaths
        inputs.origins.add(input=_INPUT, description="given with the plan")
        return
    fraction, choices = request.opioid_fraction, []
    if is_whole(inputs):
        choices += [*_monthly(inputs.state, data, request), *_yearly(inputs, data, "deaths", 1)]
    if last.cause == OPIOIDS:
        choices.append(_county_sum(last, 1))
    if fraction:
        choices += _yearly(inputs, data, "all_drug_deaths", fraction) if is_whole(inputs) else ()
        if last.cause != OPIOIDS:
            choices.append(_county_sum(last, fraction))
    if not choices:
        raise InvalidInputError(
            f"No file counts the opioid deaths of {inputs.state if is_whole(inputs) else 'these counties'}, and deaths "
            f"from {last.cause} give only the counties' shares. Add CDC's VSRR file or a WONDER export of opioid "
            "deaths by state and year, or give --state-deaths or --opioid-fraction.",
            field="data",
        )
    # Of those that end together, the first is preferred.
    best = max(choices, key=lambda choice: choice.end)
    inputs.state_deaths.CopyFrom(best.deaths)
    inputs.origins.add(input=_INPUT, description=best.description, year=max(best.end // 12, best.revised))
    inputs.start_year = max(inputs.start_year, best.end // 12)


def _monthly(state: str, data: Stored, request: PrepareOverdoseRequest) -> Iterator[_Choice]:
    monthly = monthly_deaths(data.months, december(request.start_year) if request.HasField("start_year") else None)
    for series in monthly.states:
        if series.state == state and (any(series.reported) or any(series.predicted)):
            end = month_number(series.last_month)
            text = f"a forecast of the 12 months after {month_name(end)}, from the monthly counts in {series.source}"
            yield _Choice(end, OverdoseStateDeaths(monthly=monthly), text, series.edition.year)


def _yearly(inputs: OverdoseInputs, data: Stored, quantity: str, factor: float) -> Iterator[_Choice]:
    rows = data.quantity(quantity)
    rows = rows[(rows["fips"] == "") & (rows["value"] == rows["high"]) & (rows["value"] > 0)]
    rows = rows.assign(rank=rows["origin"].map(list(Origin).index)).sort_values(
        ["rank", "edition"], ascending=[True, False]
    )
    counts = {int(row["year"]): row for row in reversed(rows.to_dict("records"))}
    for year in sorted(counts, reverse=True):
        row, before = counts[year], counts.get(year - 1, {}).get("value", 0)
        if row["origin"] == Origin.OWN and fell_too_far(before, row["value"]):
            inputs.warnings.append(
                f"{row['source']}: {year} has under half the deaths of {year - 1}, so it is taken for part of a "
                "year and not used. If it is whole, give it with --state-deaths."
            )
            continue
        text = f"the {'provisional ' * row['provisional']}count for {year} in {row['source']}{_scaled(factor)}"
        yield _Choice(december(year), OverdoseStateDeaths(last_year=factor * row["value"]), text)
        return


def _county_sum(last: Period, factor: float) -> _Choice:
    text = f"the sum of the counties for {last.name} in {last.source}{_scaled(factor)}"
    # A mean over several years stands for their middle.
    return _Choice(last.end - 6 * (last.years - 1), OverdoseStateDeaths(county_sum_factor=factor), text)


def _scaled(factor: float) -> str:
    return "" if factor == 1 else f", which is of all drugs, times the given opioid fraction of {factor:g}"
