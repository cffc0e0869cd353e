import numpy as np
import pandas as pd
import pytest

from epiplan.errors import InvalidInputError
from epiplan.models.parts import Parameter
from epiplan_fitting.estimation.least_squares import minimize
from epiplan_fitting.estimation.observations import Observations, fit_errors
from epiplan_fitting.model import tasks
from epiplan_ingestion.model.reader import read_files
from tests.support.models import SEIR, estimates, fit, message_of, simulate, small_model
from tests.support.textbook import TRUTH, weekly_cases

MODEL = message_of(SEIR)


@pytest.fixture(scope="module")
def weekly():
    return weekly_cases()


def test_known_rates_are_recovered_despite_gaps_and_suppressed_counts(weekly):
    small = weekly["cases"] < 100
    table = weekly.assign(cases=weekly["cases"].mask(small | (weekly["time"] == 70)))
    table.loc[small, ["cases_at_least", "cases_at_most"]] = 1, 100
    fitted = fit(MODEL, table)
    assert estimates(fitted) == pytest.approx(TRUTH, rel=1e-6)
    assert (fitted.errors[0].observations, list(fitted.warnings)) == (17, [])
    assert fitted.degrees_of_freedom == 17 - small.sum() - 3


def test_a_held_parameter_stays_in_the_fit_and_the_forecast(weekly):
    fitted = fit(MODEL, weekly, seeds=20)
    assert estimates(fitted) == pytest.approx({"beta": 0.45, "reported": 0.3}, rel=1e-6)
    forecast = simulate(MODEL, fit=fitted, end_time=126, step=7)["value", "cases"]
    np.testing.assert_allclose(forecast[1:], weekly["cases"], rtol=1e-5)


def test_intervals_cover_the_truth_and_later_observations(weekly, monkeypatch):
    monkeypatch.setattr(tasks, "_RESTARTS", 0)
    monkeypatch.setattr(tasks, "_DRAWS", 30)
    random, parameters, observations = np.random.default_rng(0), [], []
    for _ in range(30):
        counts = random.poisson(weekly["cases"])
        fitted = fit(MODEL, weekly.assign(cases=counts)[:14])
        parameters += [estimate.low <= TRUTH[estimate.name] <= estimate.high for estimate in fitted.estimates]
        later = simulate(MODEL, fit=fitted, end_time=126, step=7).iloc[15:]
        observations += list((later["low", "cases"] <= counts[14:]) & (counts[14:] <= later["high", "cases"]))
    assert 0.85 <= np.mean(parameters) <= 0.99
    assert 0.83 <= np.mean(observations) <= 0.98


def test_a_model_that_misses_a_trend_is_flagged(weekly):
    assert any("on one side" in warning for warning in fit(MODEL, weekly, beta=0.6).warnings)


def test_parameters_seen_only_as_a_product_get_a_warning_and_no_intervals():
    free = {"value": 1, "fitted": True}
    model = small_model({"X": "size"}, [("X", "", "a * b * X")], a=free, b=free, size=free)
    fitted = fit(model, pd.DataFrame({"time": range(6), "X": 5 * np.exp(-0.3 * np.arange(6))}))
    assert [estimate.identified for estimate in fitted.estimates] == [False, False, True]
    assert "cannot identify a, b:" in fitted.warnings[0]
    assert "low" not in simulate(model, fit=fitted)


def test_the_core_agrees_with_linear_regression_and_reports_a_bound():
    x = np.column_stack([np.ones(30), np.arange(30.0)])
    y = x @ [50, -2] + np.random.default_rng(1).normal(size=30)
    best, inverse = np.linalg.lstsq(x, y)[0], np.linalg.pinv(x)
    left_out = (y - x @ best) / (1 - np.diag(x @ inverse))
    found = minimize(lambda v: (x @ v - y, x), [Parameter("a", 1), Parameter("b", 0, lower=-np.inf)])
    np.testing.assert_allclose(list(found.values.values()), best)
    np.testing.assert_allclose(found.covariance, inverse * left_out**2 @ inverse.T, rtol=1e-6)

    bounded = minimize(lambda v: (x @ v - y, x), [Parameter("a", 1), Parameter("b", 1)])
    assert bounded.values == pytest.approx({"a": y.mean(), "b": 0})
    assert "b rests on its bound" in bounded.warnings[0]


def test_restarts_escape_a_local_minimum_and_notice_an_equal_one():
    def two_dips(tilt):
        return lambda v: (np.array([(v[0] - 1) * (v[0] - 4), tilt * (v[0] - 4)]), np.array([[2 * v[0] - 5], [tilt]]))

    start = [Parameter("a", 1.2)]
    assert minimize(two_dips(0.1), start).values["a"] < 2
    assert minimize(two_dips(0.1), start, restarts=8).values["a"] == pytest.approx(4)
    twice = minimize(lambda v: tuple(np.repeat(part, 3, axis=0) for part in two_dips(0)(v)), start, restarts=8)
    assert not twice.estimates["a"].determined


def test_errors_are_measured_from_the_nearer_end_of_a_range():
    low, high = np.array([[10, 1, 1, np.nan], [10, 5, 9, np.nan]])[:, :, None]
    (error,) = fit_errors(Observations(np.arange(4.0), ("X",), low, high), np.array([[12.0], [6], [4], [7]]), 100)
    assert (error.mape, error.pmape, error.observations) == pytest.approx((40 / 3, 1, 3))


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("time,cases\n7,1\n14,-2\n", "data.csv, row 3, column cases"),
        ("time,cases\n7,1\n14,9-1\n", "data.csv, row 3, column cases"),
        ("time,cases\n7,1\n7,2\n", "row 3: cases at time 7 is given twice"),
        ("time,cases\n7,1\n,2\n", "data.csv, row 3, column time"),
        ("date,cases\n2024-01-01,1\n", "by date, from 2024-01-01. Give the model a start_date"),
        ("day,cases\n1,1\n", "needs a column called time"),
        ("time,cases\n7,\n", "no observations"),
        ("time,cases,cases\n7,1,2\n", "two columns"),
        ("time,cases,cases_at_most\n7,1,\n14,,5\n", "row 3: give either cases or a range"),
        ("time,cases_at_least,cases_at_most\n7,9,5\n", "row 2: give either cases or a range"),
        ("time,case\n7,1\n", "data.csv, column case: the model has no such"),
        ("time,cases\n6,1\n", "row 2, column cases: time 6, counted over the 7 before it, reaches back"),
    ],
)
def test_bad_observations_are_named(text, error):
    with pytest.raises(InvalidInputError, match=error):
        fit(MODEL, text)


def test_a_blank_column_adds_no_observation():
    table = read_files({"data.csv": b"time,cases,deaths\n7,1,\n14,2,\n"}).tables["observations"]
    assert table[["time", "quantity", "low"]].to_numpy().tolist() == [[7, "cases", 1], [14, "cases", 2]]


def test_a_header_in_another_letter_case_is_the_models_quantity():
    with pytest.raises(InvalidInputError, match="column cases: time 6, counted over the 7 before it"):
        fit(MODEL, "time,CASES\n6,1\n")


def test_several_files_in_other_forms_make_one_table():
    files = {"a.csv": "Time;I [old]\n1;2,5\n2;\n".encode("utf-16"), "b.csv": b"time,R\n1,3\n", "model.toml": b"a = 1"}
    reading = read_files(files)
    assert reading.tables["observations"].iloc[:, :3].to_numpy().tolist() == [[1, "I[old]", 2.5], [1, "R", 3]]
    assert reading.warnings == ("model.toml has no column called time or date and was left out.",)
