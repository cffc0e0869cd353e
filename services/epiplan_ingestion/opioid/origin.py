"""Where a state's forecast starts, and which of its data it can use."""

from dataclasses import dataclass

from epiplan.text.wording import spans
from epiplan.v1.monthly_pb2 import MonthlySeries
from epiplan.wire.months import december, has_months, month_name, month_number
from epiplan_ingestion.opioid.history import ADD_WONDER, History, missing, missing_population
from epiplan_ingestion.opioid.inputs import HistoryRecords, state_history


@dataclass(frozen=True)
class Origin:
    history: History
    warnings: list[str]
    #: The forecast begins at its end.
    year: int = 0
    monthly: bool = False
    missing_for_model: str = ""
    without_deaths: bool = False


def find_origin(records: HistoryRecords, state: str, series: MonthlySeries | None, asked_year: int | None) -> Origin:
    """`series` has no month after `asked_year`. It is used unless the yearly deaths go further."""
    withheld = series is not None and not any(series.reported)
    series = series if series and has_months(series) else None
    last_month = month_number(series.last_month) if series else 0
    whole_year = (last_month + 1) // 12 - 1
    history, warnings = state_history(records, state, [] if series else ["deaths"], until=whole_year)
    if history.problems:
        without_deaths = history.problems == [missing(state, "deaths")]
        if without_deaths and withheld:
            history.problems = [
                f"Missing: {state}'s opioid deaths, which CDC's monthly file withholds. {ADD_WONDER}, or a history "
                "table with the column deaths."
            ]
        return Origin(history, warnings, without_deaths=without_deaths)
    counted = [row.year for row in history.years if "deaths" in row.values and row.year <= (asked_year or row.year)]
    monthly = series is not None and last_month >= december(max(counted, default=0))
    last_year = history.years[-1].year if history.years else whole_year
    year = asked_year or (whole_year if monthly else last_year)
    lacking = _missing_for_model(state, history, year)
    if monthly and year > last_year:
        history.problems.append(
            f"{state}'s deaths end in {month_name(last_month)}, so a forecast cannot start at the end of {year}. "
            "Without --start-year it sees every month."
        )
    elif monthly and lacking:
        # The yearly counts play no part then, so their gaps and splices do not matter.
        warnings = records.general_warnings
    elif series and not monthly:
        later = spans(one for one in counted if december(one) > last_month)
        warnings.append(
            f"{series.source} ends in {month_name(last_month)}, before the yearly deaths of {later}, so its monthly "
            "counts were not used. `epiplan data fetch overdose` gets the newest."
        )
    return Origin(history, warnings, year, monthly, lacking)


def _missing_for_model(state: str, history: History, year: int) -> str:
    seen, lacking = [row for row in history.years if row.year <= year], []
    for quantity in ("addicted", "deaths"):
        if not any(quantity in row.values and row.values[quantity].high for row in seen):
            lacking.append(missing(state, quantity))
    if absent := [row.year for row in seen if row.population is None]:
        lacking.append(missing_population(state, absent))
    return " ".join(lacking)
