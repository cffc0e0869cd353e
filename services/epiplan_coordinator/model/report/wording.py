"""A declared model's numbers and times, as people read them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from epiplan.models.calendar import Calendar, calendar_of
from epiplan.report.blocks import Chart
from epiplan.report.charts import Series, line_chart
from epiplan.studies.model.builtin import written_out
from epiplan.text.wording import whole
from epiplan.v1.model_pb2 import Model

#: In a sentence or a row of charts.
MOST_NAMED = 6
_TIMES = {"time": "date", "origin": "origin_date", "start": "start_date", "end": "end_date"}


def figure(value: float) -> str:
    if 1e-7 <= abs(value) < 1e-4:
        return np.format_float_positional(value, precision=4, fractional=False)
    return whole(value) if abs(value) >= 1000 else f"{value + 0:.4g}"


def money(value: float) -> str:
    if abs(value) >= 1e6:
        return f"${value / 1e6:,.2f} million"
    if abs(value) >= 100 or not value:
        return f"${whole(value)}"
    return f"${value:.2f}" if abs(value) >= 0.01 else f"${figure(value)}"


@dataclass(frozen=True)
class Clock:
    unit: str
    calendar: Calendar | None

    @classmethod
    def of(cls, model: Model) -> "Clock":
        return cls(written_out(model).time_unit or "time", calendar_of(written_out(model)))

    @property
    def per_unit(self) -> str:
        return "for each unit of time" if self.unit == "time" else f"per {self.unit.removesuffix('s')}"

    def tick(self, time: float) -> str:
        return self.calendar.date(time) if self.calendar else f"{time:g}"

    def at(self, time: float) -> str:
        return self.calendar.date(time) if self.calendar else f"{self.unit} {time:g}"

    def chart(self, title: str, description: str, series: Sequence[Series]) -> Chart:
        """Whole dates do not fit under an axis, so it shows days within a year, and otherwise the model's time."""
        times = np.concatenate([np.asarray(one.x, dtype=float) for one in series])
        first, last = (self.calendar.date(time) for time in (times.min(), times.max())) if self.calendar else ("", "")
        if self.calendar and first and last and (date.fromisoformat(last) - date.fromisoformat(first)).days < 365:
            label = f"{first} to {last}"
            return line_chart(title, description, series, x_label=label, y_label="", x_format=self._day)
        origin = f" ({self.calendar.start_time:g} is {self.calendar.start_date})" if self.calendar else ""
        return line_chart(title, description, series, x_label=self.unit + origin, y_label="")

    def _day(self, time: float) -> str:
        day = date.fromisoformat(self.tick(time))
        return f"{day.day} {day:%b}"

    def dated(self, table: pd.DataFrame) -> pd.DataFrame:
        """With a date for each column of times, if the model has a start_date."""
        if not (calendar := self.calendar):
            return table
        columns = {dates: table[times] for times, dates in _TIMES.items() if times in table}
        return table.assign(**{n: c.map({t: calendar.date(t) for t in c.unique()}) for n, c in columns.items()})
