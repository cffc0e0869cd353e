"""Dates, tables of rates, fitted switches, steps, scenarios and many strata."""

import datetime

import numpy as np
import pandas as pd
import pytest

from epiplan.errors import InvalidInputError
from epiplan.models.calendar import Calendar
from epiplan.models.ode import solve
from epiplan.runtime.work.task import Task
from epiplan.studies.model.builtin import load_model
from epiplan.studies.model.data import read_data
from epiplan.v1 import model_pb2 as pb
from epiplan_fitting.model import tasks
from epiplan_forecasting.model.tasks import simulate_model
from epiplan_ingestion.model.reader import read_files
from tests.support.models import estimates, fit, message_of, small_model, stratified

DECAY = """
time_unit = "day"
start_date = 2024-02-27
compartments = [{ name = "X", initial = 1000 }]
tables = [{ name = "pace", steps = true }]
parameters = [
  { name = "k", value = 0.02, fitted = true },
  { name = "day", value = 2024-02-28, fitted = true },
]
flows = [{ source = "X", rate = "k * pace * (1 + 2 * after(day)) * X" }]
"""
PACE = b"date,pace\n2024-02-27,1\n2024-03-02,0.5\n"


def test_dates_a_table_and_the_day_of_a_switch_are_fitted_together(monkeypatch):
    monkeypatch.setattr(tasks, "_DRAWS", 0)
    days = np.arange(1, 21)
    exposure = np.minimum(days, 4) + 0.5 * (days - 4).clip(0) + (days - 12.4).clip(0)
    table = pd.DataFrame(
        {"date": pd.Timestamp("2024-02-27") + pd.to_timedelta(days, "D"), "X": 1000 * np.exp(-0.05 * exposure)}
    )
    task, files = Task(), {"x.csv": table.to_csv(index=False).encode(), "pace.csv": PACE}
    file = task.write_table("observations", read_files(files).tables["observations"])
    fitted = tasks.fit_model(pb.FitModelRequest(model=message_of(DECAY), observations=file), task)
    assert estimates(fitted) == pytest.approx({"k": 0.05, "day": 12.4}, rel=1e-6)
    assert all(estimate.identified for estimate in fitted.estimates)


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("date,X\n2024-03-01,5\n", "The table 'pace' is read from the data, which has no column pace"),
        (
            "date,X,pace\n2024-02-01,5,1\n",
            "row 2, column X: the date 2024-02-01 reaches back before the model's start_d",
        ),
        ("time,X,pace\n2024-03-01,5,1\n2024-03-01,6,\n", "row 3: X at the date 2024-03-01 is given twice"),
        ("date,X,pace\n2024-02-30,5,1\n", "row 2, column date"),
        ("date,pace\n2024-03-01,1\n", "no observations"),
    ],
)
def test_bad_dates_and_tables_are_named(text, error):
    with pytest.raises(InvalidInputError, match=error):
        fit(message_of(DECAY), text)


@pytest.mark.parametrize(("unit", "time"), [("day", 731), ("week", 731 / 7), ("month", 24), ("year", 2)])
def test_dates_and_times_convert_both_ways(unit, time):
    calendar = Calendar(datetime.date(2023, 1, 1), 10, unit)
    assert calendar.time(datetime.date(2025, 1, 1)) == pytest.approx(10 + time)
    dates = [datetime.date(2023, 1, 1) + datetime.timedelta(days) for days in range(-40, 800)]
    assert [calendar.date(calendar.time(date)) for date in dates] == [date.isoformat() for date in dates]


def test_a_table_by_stratum_is_joined_by_lines_and_keeps_its_ends():
    message = small_model({"X": 0}, [("", "X", "inflow")])
    message.MergeFrom(pb.Model(strata=["a", "b"], tables=[{"name": "inflow", "by_stratum": True}]))
    data = read_files({"t.csv": b"time,inflow[a],inflow[b]\n1,2,0\n2,,10\n3,4,0\n"}).tables["observations"]
    end = solve(load_model(read_data(message, data)[0]), [0, 5])[-1]
    np.testing.assert_allclose(end, [2 + 6 + 8, 10], rtol=1e-8)


def test_a_step_never_takes_more_than_a_compartment_holds():
    message = small_model({"X": 100, "Y": 0, "count": 0}, [("X", "Y", "3 * X"), ("X", "", "X"), ("", "count", "moved")])
    message.flows[0].name, message.time_step = "moved", 0.5
    message.quantities.add(name="arrivals", formula="moved", period=1)
    np.testing.assert_allclose(
        solve(load_model(message), [0, 0.25, 1])[1:], [[50, 37.5, 37.5, np.nan], [0, 75, 75, 75]]
    )


def test_scenarios_change_a_rate_from_their_own_times():
    lost = {"name": "lost", "formula": "k * X", "period": 1}
    model = small_model({"X": 100}, [("X", "", "k * X")], [lost], k=0.1)
    model.scenarios.add(name="always", changes=[{"parameter": "k", "value": 0.3}])
    later = {"name": "later", "changes": [{"parameter": "k", "factor": f, "start": t} for f, t in ((2, 4.5), (0, 8))]}
    task, request = Task(), pb.SimulateModelRequest(model=model, scenarios=[later], end_time=10, step=1)
    request.fit.MergeFrom(pb.ModelFit(estimates=[{"name": "k", "value": 0.1}], draws=np.linspace(0.05, 0.15, 21)))
    found = simulate_model(request, task)

    def left(exposure):
        return 100 * np.exp(-np.array(exposure))

    courses = task.read_table(found.scenarios).set_index(["scenario", "quantity", "time"])["value"]
    assert courses["later", "lost", 5] == pytest.approx(left(0.4) - left(0.55))
    totals = task.read_table(found.comparison).query("measure == 'total'").set_index("scenario")
    np.testing.assert_allclose(totals["value"], 100 - left([1, 3, 1.15]))
    rates = np.linspace(0.05, 0.15, 21)
    expected = np.quantile(left(10 * rates) - left(11.5 * rates), [0.05, 0.95])
    np.testing.assert_allclose(totals.loc["later", ["change_low", "change_high"]].astype(float), expected)


def test_a_late_change_that_could_do_nothing_is_refused_with_programmes_too():
    model = small_model({"X": "size"}, [("X", "", "k * X")], k=0.1, size=100, price=2, cure=0.5)
    model.programmes.add(name="care", unit_cost="price", reaches="X", effects=[{"parameter": "k", "value": "cure"}])
    for name in ("price", "cure", "care"):
        model.scenarios.add(name=name, changes=[{"parameter": name, "factor": 2, "start": 1}])
    load_model(model)
    model.scenarios.add(name="larger", changes=[{"parameter": "size", "factor": 2, "start": 1}])
    with pytest.raises(InvalidInputError, match="size is in no rate or quantity"):
        load_model(model)


def test_two_hundred_strata_give_back_the_rate_behind_their_counts(monkeypatch):
    monkeypatch.setattr(tasks, "_RESTARTS", 0)
    fitted = fit(*stratified(200), "poisson")
    assert estimates(fitted)["beta"] == pytest.approx(0.4, rel=2e-3)
    assert (len(fitted.errors), list(fitted.warnings)) == (200, [])


def test_a_full_matrix_of_two_hundred_strata_matches_the_equations():
    random, names = np.random.default_rng(0), [f"g{index}" for index in range(200)]
    contacts, (s, i) = random.random((200, 200)), random.random((2, 200))
    flows = [
        ("S", "I", "S * sum(C * I)"),
        ("I[g3]", "S[g5]", "C[g1,g2] * I[g3]"),
        ("I[g4]", "S[g9]", "C[g7,g0] * I[g4]"),
    ]
    message = small_model({"S": 1, "I": 1}, flows, C={"values": contacts.tolist()})
    message.strata.extend(names)
    expected = np.concatenate([-s * (contacts @ i), s * (contacts @ i)])
    expected[[5, 203, 9, 204]] += np.repeat([contacts[1, 2] * i[3], contacts[7, 0] * i[4]], 2) * [1, -1, 1, -1]
    np.testing.assert_allclose(load_model(message).derivative(np.concatenate([s, i]), {}), expected)
