from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from epiplan.cli.outbreak_commands import parse_days
from epiplan.errors import InvalidInputError
from epiplan.outbreaks import backtest, case_led
from epiplan.outbreaks.forecast import forecast
from epiplan.outbreaks.intervals import bands
from epiplan.outbreaks.record import Record
from tests.support.outbreaks import TEST_ORIGINS

FIRST = date(2030, 1, 1)


def record_of(every=1, **daily):
    """From new counts as [day, region]."""
    days, regions = next(iter(daily.values())).shape
    keys = pd.MultiIndex.from_product([pd.date_range(FIRST, periods=days), list("ABC"[:regions])])
    table = pd.DataFrame({name: counts.cumsum(axis=0).ravel() for name, counts in daily.items()}, keys)
    table = table.rename_axis(["date", "region"]).reset_index()
    return Record.of(table[(table["date"] - table["date"].min()).dt.days % every == 0])


def random_counts(seed, days=150):
    random = np.random.default_rng(seed)
    level = 200 * np.exp(random.normal(0, 0.04, (days, 3)).cumsum(axis=0))
    return {"cases": random.poisson(level), "deaths": random.poisson(level / 50)}


def test_a_steady_outbreak_stays_steady():
    record = record_of(cases=np.tile([1000, 3000], (71, 1)), deaths=np.tile([10, 30], (71, 1)))
    weekly, so_far = forecast(record, "deaths", 8)
    assert weekly.median == pytest.approx(np.tile([70, 210, 280], (8, 1)), rel=0.002)
    assert so_far.median[-1] == pytest.approx([560, 1680, 2240], rel=0.002)


def test_growth_fades_to_one_and_a_half_weeks_of_it():
    cases = 1e6 * 1.2 ** np.arange(6.0)[:, None]
    growth = case_led.future_cases(cases, 60)[:, 0] / cases[-1]
    assert growth[[0, 1, -1]] == pytest.approx(1.2 ** np.array([0.6, 0.96, 1.5]), rel=1e-4)


@pytest.mark.parametrize("every", [1, 7])
@pytest.mark.parametrize("seen", [30, 101])
def test_later_reports_cannot_reach_a_forecast(seen, every):
    counts, other = random_counts(0), random_counts(1)
    changed = {name: np.vstack([values[: seen + 1], 9 * other[name][seen + 1 :]]) for name, values in counts.items()}
    origins = [FIRST + timedelta(seen)]
    first, second = (
        backtest.replay(record_of(every, **one), "deaths", origins, 4, np.ones(3)) for one in (counts, changed)
    )
    assert (first["recorded"] != second["recorded"]).all()
    pd.testing.assert_frame_equal(first.drop(columns="recorded"), second.drop(columns="recorded"))


def test_intervals_learn_the_size_of_the_errors():
    recorded = 1e5 * np.exp(np.random.default_rng(0).normal(0, 0.5, (40, 200)))
    weekly, _ = bands(lambda _: np.full((1, 200), 1e5), recorded)
    assert weekly.spread[0, 0] == pytest.approx(0.5, rel=0.06)
    assert (np.diff(weekly.quantiles, axis=0) >= 0).all()


def test_admissions_take_over_where_deaths_are_few():
    counts = random_counts(2)
    assert record_of(**counts, admissions=counts["deaths"] * 5).target() == "deaths"
    assert record_of(**counts | {"deaths": 0 * counts["deaths"]}, admissions=counts["deaths"]).target() == "admissions"
    with pytest.raises(InvalidInputError, match="no admissions"):
        record_of(**counts).target("admissions")


@pytest.mark.parametrize("seen", [20, 150])
def test_an_origin_outside_the_record_is_refused(seen):
    with pytest.raises(InvalidInputError, match="from 2030-01-01 to 2030-05-30"):
        record_of(**random_counts(0)).until(FIRST + timedelta(seen))


def test_origins_on_the_command_line():
    assert parse_days("2021-01-03:2021-01-20,2021-03-01:2021-03-08:7") == [
        f"2021-{day}" for day in ("01-03", "01-17", "03-01", "03-08")
    ]
    for text in ("", "2021", "2021-02-01:2021-01-01", "2021-01-01:2021-02-01:0"):
        with pytest.raises(InvalidInputError, match="--origins takes"):
            parse_days(text)


def test_us_states_at_the_test_origins(shared):
    table = pd.read_csv(shared / "data" / "vaccine" / "us-states.csv", parse_dates=["date"]).query("fips <= 56")
    record, origins = Record.of(table.rename(columns={"state": "region"})), list(map(date.fromisoformat, TEST_ORIGINS))
    score = backtest.scores(backtest.replay(record, "deaths", origins, 4, np.ones(51)))[-1]
    assert score.relative_error <= 0.72
    assert 0.85 <= score.coverage_90 <= 0.95
