import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from epiplan.errors import InvalidInputError
from epiplan.studies.opioid.model import people_array
from epiplan.v1 import opioid_forecast_pb2 as pb
from epiplan.wire.checks import flaws
from tests.support.opioid_forecast import (
    PAPER,
    POPULATION,
    STOCKS,
    TRUE_RATES,
    fit,
    forecast,
    generated,
    row_of,
    suppressed,
    with_deaths,
    without,
)


def estimates(fitted):
    return {one.rate: one.estimate for one in fitted.estimates}


def unidentified(fitted):
    return [one.rate for one in fitted.estimates if one.basis == pb.OPIOID_RATE_BASIS_UNIDENTIFIED]


def test_known_rates_are_recovered():
    fitted = fit(generated())
    assert {name: estimates(fitted)[name].value for name in TRUE_RATES} == pytest.approx(TRUE_RATES, rel=0.03)
    assert not fitted.warnings


def test_a_death_rate_that_climbs_is_followed_where_the_papers_fit_is_left_behind():
    history, latest = generated(mu_growth=0.1), TRUE_RATES["mu"] * np.exp(0.1 * 14.5)
    assert fit(history).rates.mu == pytest.approx(latest, rel=0.02)
    assert fit(history, method=PAPER).rates.mu < 0.6 * latest


def test_recent_years_decide_a_rate_that_changed():
    history = generated(zeta=0.1)
    for row, later in zip(history.years[8:], generated(zeta=0.3).years[8:], strict=True):
        row.CopyFrom(later)
    assert fit(history).rates.zeta == pytest.approx(0.3, rel=0.1)
    assert fit(history, start_year=2012).rates.zeta == pytest.approx(0.1, rel=0.03)


def test_intervals_hold_the_true_rates_through_noise():
    fits = [estimates(fit(generated(noise=0.1, seed=seed))) for seed in range(30)]
    for name in ("epsilon", "zeta", "mu"):
        assert np.mean([one[name].low < TRUE_RATES[name] < one[name].high for one in fits]) >= 0.8, name
        assert np.median([one[name].high / one[name].low for one in fits]) < 1.6, name


def test_rates_that_the_data_cannot_identify_are_named():
    fitted = fit(without(generated(), ["illicit", "addicted"], range(2005, 2020)))
    assert unidentified(fitted) == ["phi", "beta"]
    assert not any("cannot identify" in warning for warning in fitted.warnings)
    seen_once = fit(without(generated(), STOCKS, range(1990, 2020)))
    assert "zeta" in unidentified(seen_once)
    assert "--set zeta=RATE" in seen_once.warnings[-1]


def test_it_starts_from_the_latest_observations():
    history = generated(noise=0.2)
    start = people_array(fit(history).start)
    assert start[1:5] == pytest.approx([getattr(history.years[-1], name) for name in STOCKS])
    assert start.sum() == pytest.approx(POPULATION)


def test_a_high_survey_does_not_make_treatment_collapse():
    history = generated(noise=0.05)
    history.years[-1].in_treatment *= 1.4
    fitted = fit(history)
    end = forecast(fitted).baseline[-1]
    assert end.in_treatment / end.addicted == pytest.approx(fitted.start.in_treatment / fitted.start.addicted, rel=0.01)
    assert estimates(fitted)["zeta"].low < TRUE_RATES["zeta"]


def test_series_that_stop_early_are_carried_forward_with_a_warning_and_wider_intervals():
    fresh, stale = fit(generated()), fit(without(generated(), STOCKS, range(2017, 2021)))
    assert people_array(stale.start) == pytest.approx(people_array(fresh.start), rel=0.01)
    assert "addicted (2016)" in stale.warnings[0]
    assert stale.death_trend == fresh.death_trend
    assert stale.uncertainty.addicted_variance > 2 * fresh.uncertainty.addicted_variance


def test_a_series_that_was_never_observed_is_assumed_with_a_warning():
    fitted = fit(without(generated(noise=0.1), ["in_treatment"], range(2005, 2021)))
    assert fitted.start.in_treatment == pytest.approx(0.1 * fitted.start.addicted, rel=0.3)
    assert "no count of in_treatment" in fitted.warnings[0]
    assert "zeta" in unidentified(fitted)


@settings(max_examples=10)
@given(origin=st.integers(2006, 2019), seed=st.integers(1, 1000))
def test_data_after_the_start_year_changes_nothing(origin, seed):
    states = [generated(code, noise=0.2, seed=number) for number, code in enumerate(["OH", "PA", "KY", "IN"])]

    def outcome():
        fitted = fit(states[0], peers=states, start_year=origin)
        return fitted, forecast(fitted, places=[100] * 8)

    before, random = outcome(), np.random.default_rng(seed)
    for row in (row for history in states for row in history.years if row.year > origin):
        for name in ("population", *STOCKS, "deaths"):
            setattr(row, name, getattr(row, name) * random.uniform(0.1, 5))
        row.provisional = True
    suppressed(states[1], [2020])
    assert outcome() == before
    for history in states[1:]:
        row_of(history, origin).deaths *= 2
    assert outcome()[0].death_trend.growth > before[0].death_trend.growth


def test_the_trend_is_a_quarter_of_the_states_own_and_of_the_median_states():
    own = with_deaths(1000 * np.exp(0.2 * np.arange(5)))
    peers = [with_deaths([500, 500 * np.exp(growth)], code) for code, growth in (("PA", -0.3), ("KY", 0.08))]
    assert fit(own).death_trend.growth == pytest.approx(0.05)
    assert fit(own, peers=peers).death_trend.growth == pytest.approx(0.05 + 0.02)
    assert fit(own, peers=[*peers, own]) == fit(own, peers=peers)


def test_a_small_count_is_trusted_less_than_a_large_one():
    small, large = (fit(with_deaths(size * np.array([1, 1, 1, 1, 1.5]))).death_trend for size in (12, 2000))
    assert small.deaths / 18 < 0.92
    assert large.deaths / 3000 > 0.99


def test_a_collapse_in_reporting_is_left_out_with_a_warning():
    fitted = fit(with_deaths([300, 300, 300, 300, 40]))
    assert (fitted.death_trend.year, fitted.death_trend.deaths) == (2019, pytest.approx(300))
    assert any("incomplete reporting" in warning for warning in fitted.warnings)


def test_missing_deaths_do_not_count_as_zero():
    fitted = fit(without(with_deaths([300] * 8), ["deaths"], [2015, 2020]))
    assert (fitted.start.dead, fitted.observed_deaths) == pytest.approx((2400, 2100))
    assert "Deaths in 2015 are missing" in fitted.warnings[0]
    assert "deaths end in 2019" in fitted.warnings[1]
    assert forecast(fitted).years[0].deaths.high > forecast(fit(with_deaths([300] * 8))).years[0].deaths.high


def test_suppressed_and_provisional_deaths_are_used_with_a_warning():
    history = suppressed(with_deaths([12, 10, 5, 11, 5]), [2018, 2020])
    row_of(history, 2019).provisional = True
    fitted = fit(history)
    assert 1 < fitted.death_trend.deaths < 9
    assert "2018 and 2020 are suppressed" in fitted.warnings[0]
    assert "2019 are provisional" in fitted.warnings[1]


def test_holding_every_rate_leaves_nothing_to_fit():
    fitted = fit(generated(noise=0.1), fixed_rates=TRUE_RATES)
    assert {name: getattr(fitted.rates, name) for name in TRUE_RATES} == TRUE_RATES
    assert {rates.mu for rates in forecast(fitted).dynamics.rates} == {TRUE_RATES["mu"]}


@settings(max_examples=40)
@given(length=st.integers(1, 12), seed=st.integers(0, 10_000))
def test_any_pattern_of_gaps_gives_a_sound_forecast_or_a_clear_refusal(length, seed):
    history, random = generated(years=range(2021 - length, 2021), noise=0.3, seed=seed), np.random.default_rng(seed)
    for name in (*STOCKS, "deaths"):
        without(history, [name], [row.year for row in history.years if random.random() < 0.5])
    if not all(any(row.HasField(name) for row in history.years) for name in ("addicted", "deaths")):
        with pytest.raises(InvalidInputError, match="OH has no "):
            fit(history)
        return
    fitted = fit(history)
    result = forecast(fitted, places=[100] * 8)
    assert [*flaws(fitted), *flaws(result)] == []
    assert all(0 < year.deaths.low < year.deaths.value < year.deaths.high for year in result.years)


@pytest.mark.parametrize(
    ("changes", "fields", "message", "field"),
    [
        ({"year": 2030}, {"start_year": 2030}, "2030 does not follow", "history.years[3]"),
        ({"addicted": -1}, {}, "2008 has a negative count", "history.years[3]"),
        ({"population": 0}, {}, "2008 needs a population", "history.years[3]"),
        ({"prescribed": 1e9}, {}, "2008 counts more people", "history.years[3]"),
        ({"addicted": 50}, {"start_year": 2008}, "50 people with untreated OUD", "history"),
        ({}, {"start_year": 2021}, "runs from 2005 to 2020", "start_year"),
        ({}, {"fixed_rates": {"places": 1}}, "'places' is not a rate", "fixed_rates[places]"),
        ({}, {"fixed_rates": {"mu": -1}}, "0 or more", "fixed_rates[mu]"),
    ],
)
def test_bad_input_is_named(changes, fields, message, field):
    history = generated()
    for name, value in changes.items():
        setattr(history.years[3], name, value)
    with pytest.raises(InvalidInputError, match=message) as raised:
        fit(history, **fields)
    assert raised.value.field == field


def test_the_default_fit_and_forecast_start_without_jax(pytestconfig):
    script = "import sys; from tests.support.opioid_forecast import *; forecast(fit(generated())); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True, cwd=pytestconfig.rootpath
    )
    assert "epiplan_fitting.opioid.adaptive" in done.stdout.split()
    assert "jax" not in done.stdout.split()
