import numpy as np
import pandas as pd
import pytest

from epiplan.errors import InvalidInputError
from epiplan.studies.opioid.model import people_array, rates_dict
from epiplan.v1 import opioid_forecast_pb2 as pb
from tests.support.opioid_forecast import (
    PAPER,
    POPULATION,
    STOCKS,
    TRUE_RATES,
    fit,
    generated,
    row_of,
    study_histories,
    suppressed,
    without,
)


@pytest.fixture(scope="module")
def study_fits(shared):
    return {state: fit(history, method=PAPER, start_year=2017) for state, history in study_histories(shared).items()}


@pytest.fixture(scope="module")
def published(shared):
    return pd.read_csv(shared / "reference" / "opioid_published.csv", index_col="state")


def test_rates_are_those_of_table_11(study_fits, published):
    assert len(study_fits) == 42
    for state, fitted in study_fits.items():
        for name in ("epsilon", "zeta", "mu"):
            assert getattr(fitted.rates, name) == pytest.approx(published.loc[state, name], rel=0.005), (state, name)


def test_errors_are_those_of_table_4(study_fits, published):
    for state, fitted in study_fits.items():
        expected = [published.loc[state, f"mape_{name}"] for name in "SPIARD"]
        assert [error.mape for error in fitted.errors] == pytest.approx(expected, abs=0.05), state
    # The paper prints pMAPE to two digits.
    pmapes = {"AL": [0.84, 1.32, 0.014, 0.42, 0.013, 0.0048], "CT": [0.14, 0.36, 0.124, 0.29, 0.054, 0.0196]}
    for state, expected in pmapes.items():
        assert [error.pmape for error in study_fits[state].errors] == pytest.approx(expected, rel=0.04)


def test_known_rates_are_recovered():
    fitted = rates_dict(fit(generated(), method=PAPER).rates)
    assert {name: fitted[name] for name in TRUE_RATES} == pytest.approx(TRUE_RATES, rel=1e-4)


def test_the_start_is_that_years_observations():
    history = generated(noise=0.1)
    fitted, row = fit(history, method=PAPER, start_year=2017), row_of(history, 2017)
    deaths = np.cumsum([row.deaths for row in history.years])
    assert people_array(fitted.start)[1:] == pytest.approx([*(getattr(row, name) for name in STOCKS), deaths[-4]])
    assert people_array(fitted.start).sum() == pytest.approx(POPULATION)
    assert fitted.observed_deaths == pytest.approx(deaths[-1])


def test_a_count_that_the_start_year_lacks_comes_from_the_years_around_it():
    history = without(generated(noise=0.1), ["in_treatment"], [2017])
    fitted = fit(history, method=PAPER, start_year=2017)
    around = [row_of(history, year).in_treatment for year in (2016, 2018)]
    assert fitted.start.in_treatment == pytest.approx(np.mean(around))
    assert "in_treatment was not observed in 2017" in fitted.warnings[0]
    assert "2016 and 2018" in fitted.warnings[0]


@pytest.mark.parametrize("years", [[2008, 2009], [2005], [2019, 2020]], ids=["inside", "first", "last"])
def test_missing_deaths_do_not_count_as_zero(years):
    fitted = fit(without(generated(), ["deaths"], years), method=PAPER)
    assert fitted.rates.mu == pytest.approx(TRUE_RATES["mu"], rel=0.005)
    counted = [row.deaths for row in generated().years if row.year > 2005 or 2005 not in years]
    assert fitted.start.dead == pytest.approx(sum(counted), rel=0.005)
    assert any(str(years[0] - (years[0] == 2019)) in warning for warning in fitted.warnings)


def test_suppressed_deaths_are_fitted_as_a_range():
    history = generated(mu=0.00016)
    hidden = [row.year for row in history.years[1:] if row.deaths < 9]
    assert len(hidden) > 1
    fitted = fit(suppressed(history, hidden), method=PAPER)
    # Deaths taken as the range's middle would leave an error, because they are all near its top.
    assert fitted.errors[-1].mape < 0.01
    assert any("suppressed" in warning for warning in fitted.warnings)


def test_it_repeats_what_is_said_about_the_whole_history():
    history = generated()
    history.warnings.append("The later years are spliced.")
    assert "The later years are spliced." in fit(history, method=PAPER, start_year=2015).warnings
    assert "The later years are spliced." not in fit(history, start_year=2015).warnings


def test_held_rates_stay_as_given():
    fitted = fit(generated(), method=PAPER, fixed_rates={"zeta": 0.3, "alpha": 0.2})
    assert (fitted.rates.zeta, fitted.rates.alpha) == (0.3, 0.2)
    assert [one.rate for one in fitted.estimates if one.basis == pb.OPIOID_RATE_BASIS_HELD] == ["alpha", "zeta"]


def test_a_history_without_a_complete_year_is_refused():
    history = without(without(generated(), ["illicit"], range(2005, 2015)), ["prescribed"], range(2015, 2021))
    with pytest.raises(InvalidInputError, match="adaptive fit needs less"):
        fit(history, method=PAPER)
