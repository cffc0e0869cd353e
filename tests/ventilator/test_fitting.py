import numpy as np
import pandas as pd
import pytest

from epiplan.errors import InvalidInputError
from epiplan.studies.ventilator.epidemic import Epidemic
from epiplan.studies.ventilator.example import RATES
from epiplan.v1.ventilator_fit_pb2 import FitVentilatorRequest
from epiplan.v1.ventilator_model_pb2 import VentilatorModel
from epiplan_fitting.ventilator.fit import fit_model
from epiplan_fitting.ventilator.hesitancy import Hesitancy
from epiplan_fitting.ventilator.series import Series
from epiplan_forecasting.ventilator.outlook import forecast
from epiplan_ingestion.ventilator.reader import read_files
from tests.support.files import files_in


@pytest.fixture(scope="module")
def tables(example):
    """With room for every patient, as the example was generated."""
    tables = read_files(files_in(example)).tables
    return tables | {"beds": tables["beds"].assign(beds=1000, ventilators=500)}


@pytest.fixture(scope="module")
def arkansas(shared):
    return read_files(files_in(shared / "data" / "ventilator")).tables


def fit(tables, *, without=(), rates=None, previous=None, **options):
    request = FitVentilatorRequest(options=options, rates=rates, stages=3, stage_weeks=4, previous_regions=previous)
    return fit_model({name: table for name, table in tables.items() if name not in without}, request)


def series(days, *counties):
    return Series([(np.array(days, dtype=float), np.array(values)) for values in counties])


def test_the_fit_recovers_the_rates_that_generated_the_data(tables):
    found = fit(tables)
    assert not found.warnings
    for region in found.regions:
        assert 1.1 - 0.05 < region.rates.beta < 1.2 + 0.05
        assert region.rates.rho == pytest.approx(RATES["rho"], rel=0.03)
        assert [region.rates.p_s, region.rates.p_c] == pytest.approx([RATES["p_s"], RATES["p_c"]], rel=0.1)
    assert found.window.modelled_deaths == pytest.approx(found.window.recorded_deaths, rel=0.05)
    assert found.holdout.to_date == found.window.to_date == "2031-01-19"


def test_the_errors_are_those_of_the_series(tables):
    deaths = next(one for one in fit(tables).window.series if (one.quantity, one.region) == ("deaths", ""))
    recorded = tables["cases"].groupby("date")["total_deaths"].sum().diff().dropna().to_numpy()
    errors = np.abs(recorded - list(deaths.modelled))
    assert list(deaths.recorded) == recorded.tolist()
    expected = [
        np.sqrt(np.mean(errors**2)),
        errors.mean(),
        100 * (errors[recorded > 0] / recorded[recorded > 0]).mean(),
    ]
    assert [deaths.rmse, deaths.mae, deaths.mape] == pytest.approx(expected)


def test_the_held_out_weeks_are_the_forecast_of_a_fit_that_never_saw_them(tables):
    tables = {name: table for name, table in tables.items() if name != "migration"}
    found, end = fit(tables, start_date="2030-11-24"), pd.Timestamp("2030-11-24")
    cut = {
        name: table[table["date"] <= end]
        for name, table in tables.items()
        if name in ("cases", "hospital", "vaccinations")
    }
    blind = fit(tables | cut)
    assert [r.rates.beta for r in blind.regions] == pytest.approx([r.rates.beta for r in found.regions])
    epidemic = Epidemic.from_message(VentilatorModel(regions=blind.regions, stage_weeks=8))
    assert forecast(epidemic, epidemic.no_deliveries).expected_deaths == pytest.approx(found.holdout.modelled_deaths)
    assert not blind.HasField("holdout")


def test_missing_tables_are_warned_of(tables):
    found = fit(tables, without=("hospital", "vaccinations"), regions=2)
    assert "no hospital counts" in found.warnings[0]
    assert "no vaccinations on record" in found.warnings[1]
    assert found.window.modelled_deaths == pytest.approx(found.window.recorded_deaths, rel=0.1)
    assert [(region.rates.rho, region.rates.p_d) for region in found.regions] == [(0, 0)] * 2


def test_held_rates_are_not_fitted(tables):
    rates = fit(tables, regions=1, rates={"p_m": 0.9, "p_s": 0.099, "p_c": 0.001, "alpha": 0.9}).regions[0].rates
    assert (rates.p_s, rates.p_c, rates.alpha) == (0.099, 0.001, 0.9)
    assert rates.p_d > RATES["p_d"]


def test_a_place_with_no_epidemic_is_fitted_with_none(tables):
    quiet = tables | {"cases": tables["cases"].assign(total_cases=0.0, total_deaths=0.0)}
    assert fit(quiet, without=["hospital"], regions=2).window.modelled_deaths < 0.1


def test_regions_come_from_the_table_or_the_previous_run(tables):
    population = tables["population"]
    halves = dict(zip(population["fips"], ["East"] * 8 + ["West"] * 8, strict=True))
    own = fit(tables | {"population": population.assign(region=population["fips"].map(halves))})
    for found in (own, fit(tables, previous=halves, regions=2)):
        assert {fips: region.name for region in found.regions for fips in region.counties} == halves
    east = own.regions[0]
    leavers = tables["migration"].set_index("from_fips")["people_per_year"][population["fips"][0]]
    assert dict(east.migration) == pytest.approx({"West": leavers / east.population * 7 / 365.25})


def test_counties_are_clustered_by_their_whole_series():
    rising, falling, high = [0.2, 0.3, 0.42], [0.4, 0.3, 0.2], [0.7, 0.7, 0.7]
    counties = [np.add(shape, nudge) for nudge in (0, 0.01) for shape in (high, rising, falling)]
    assert Hesitancy(series([0, 7, 14], *counties)).clusters(3).tolist() == [2, 1, 0] * 2


def test_each_stage_takes_its_trend_from_the_nearest_record():
    counties = series([28, 56, 84], [0.5, 0.4, 0.4], [0.5, 0.5, 0.45])
    alone, surveyed = Hesitancy(counties), Hesitancy(counties, series([0, 28], [0.8, 0.4]))
    assert [alone.trend(day, 28).mean for day in (0, 28, 56, 500)] == pytest.approx([-0.1, -0.1, -0.05, -0.05])
    assert alone.trend(28, 28).spread == pytest.approx(np.std([-0.2, 0], ddof=1))
    assert alone.trend(28, 112).mean == pytest.approx((0.8**2 + 0.9**2) / 2 - 1)
    assert [surveyed.trend(day, 28).mean for day in (0, 28)] == pytest.approx([-0.5, -0.1])
    assert surveyed.on(np.array([14.0]))[0] == pytest.approx([0.75, 0.75])
    with pytest.raises(InvalidInputError, match="at least two dates"):
        Hesitancy(series([0], [0.5], [0.4])).trend(0, 28)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"start_date": "2031-02-01"}, "only from 2030-09-01 to 2031-01-19"),
        ({"start_date": "2030-10-01"}, "for the 8 weeks up to 2030-10-01"),
        ({"start_date": "tomorrow"}, "'tomorrow' is not a date"),
        ({"weeks": 4}, "8 to 52 weeks, not 4"),
        ({"regions": 0}, "at least 1 region"),
        ({"rates": {"sigma": 1.2}}, "The weekly rate sigma is 1.2"),
    ],
)
def test_a_fit_that_cannot_be_made_says_why(tables, options, message):
    with pytest.raises(InvalidInputError, match=message):
        fit(tables, **options)


@pytest.mark.parametrize(
    ("start_date", "recorded", "held_out"),
    [("2021-03-14", 3662, (287, 208)), ("2021-05-30", 1789, (185, 94)), ("2021-01-10", 2618, (1276, 3146))],
)
def test_arkansas_is_fitted_within_15_percent_without_inventing_a_shortage(arkansas, start_date, recorded, held_out):
    found = fit(arkansas, start_date=start_date)
    assert found.window.recorded_deaths == recorded
    assert found.window.modelled_deaths == pytest.approx(recorded, rel=0.15)
    assert not any("turned away" in warning for warning in found.warnings)
    # No target: these are the figures in docs/ventilator-method.md.
    assert (found.holdout.recorded_deaths, found.holdout.modelled_deaths) == pytest.approx(held_out, rel=0.02)
