"""Values that were read from the raw downloads by other means."""

import math
from functools import cache

import numpy as np
import pytest

from epiplan_ingestion import plain
from tests.support.files import files_in
from tests.support.ingestion import Upload, cell, read, said

BLANK = math.nan
OPIOIDS, SYNTHETIC, DRUGS = "wonder/mcd_opioids_state*", "wonder/mcd_synthetic*", "wonder/ucd*"
POOLED, CALIFORNIA, MONTHS, XLS = "wonder/*pooled*", "wonder/*california*", "wonder/*month_2018*", "wonder/*.xls"
VSRR, EARLY_VSRR, SVI_2018, SVI_2022 = "vsrr/*2025*", "vsrr/*2018*", "svi/*2018*", "svi/*2022*"
RATES, STATE_RATES, ESTIMATES = "dispensing/county*", "dispensing/state*", "census/co-est*"
OLD_BORDERS, BORDERS, GAZETTEER, CENTRES = "census/*adjacency.txt", "census/*2024.txt", "census/*Gaz*", "census/Cen*"
TEXAS, PROGRAMS = "samhsa/find*", "samhsa/otp*"


def at(place, year=None, month=None, **more):
    where = {"fips" if place.isdigit() else "state": place, "year": year, "month": month}
    return {name: value for name, value in where.items() if value} | more


SPOTS = [
    (OPIOIDS, at("OH", 2017), {"deaths": 4379, "population": 11658609, "cause": "opioids"}),
    (OPIOIDS, at("OH", 2019), {"deaths": 3553}),
    (OPIOIDS, at("ND", 1999), {"deaths": BLANK, "deaths_low": 0, "deaths_high": 9}),
    (SYNTHETIC, at("OH", 2017), {"deaths": 3523, "cause": "synthetic opioids only"}),
    (SYNTHETIC, at("OH", 2020), {"deaths": 4110}),
    (SYNTHETIC, at("AL", 1999), {"deaths": 10}),
    (DRUGS, at("OH", 2017), {"deaths": 5111, "cause": "all drugs"}),
    (DRUGS, at("OH", 2020), {"deaths": 5204}),
    (POOLED, at("39035"), {"deaths": 908, "person_years": 9006444, "years": "2006-2012"}),
    (POOLED, at("51760"), {"deaths": 138}),
    (POOLED, at("51159"), {"deaths": BLANK, "deaths_high": 9}),
    (CALIFORNIA, at("06037", 2023), {"deaths": 2335}),
    (CALIFORNIA, at("06037", 2024), {"deaths": 1829}),
    (CALIFORNIA, at("06001", 2018), {"deaths": 191}),
    (MONTHS, at("OH", 2023, 1), {"deaths": 428, "provisional": True, "partial": False}),
    (MONTHS, at("OH", 2024, 6), {"deaths": 263, "partial": True}),
    (MONTHS, at("WV", 2024, 7), {"deaths": 14}),
    (XLS, at("OH", 2023, 1), {"deaths": 428, "provisional": False}),
    (XLS, at("OH", 2023, 12), {"deaths": 323}),
    (XLS, at("AL", 2023, 1), {"deaths": 136}),
    *(
        (VSRR, at("OH", year, cause="opioids"), {"deaths": deaths})
        for year, deaths in {2017: 4327, 2020: 4397, 2021: 4479, 2022: 4237, 2023: 3810}.items()
    ),
    (VSRR, at("NY", 2022, cause="opioids"), {"deaths": 2841 + 2691}),
    (VSRR, at("FL", 2020, cause="opioids"), {"deaths": BLANK}),
    (EARLY_VSRR, at("WV", 2016, cause="opioids"), {"deaths": 734}),
    (EARLY_VSRR, at("OH", 2016, cause="all drugs"), {"deaths": 4326}),
    (SVI_2018, at("39035"), {"svi": 0.6809, "year": 2018}),
    (SVI_2018, at("54047"), {"svi": 0.9029}),
    (SVI_2018, at("35039"), {"svi": BLANK}),
    (SVI_2022, at("39035"), {"svi": 0.7305, "year": 2022}),
    (SVI_2022, at("09110"), {"svi": 0.5877}),
    (SVI_2022, at("35013"), {"svi": 0.9873}),
    (RATES, at("39035", 2019), {"prescribing_rate": 56}),
    (RATES, at("39035", 2023), {"prescribing_rate": 45}),
    (RATES, at("51720", 2019), {"prescribing_rate": 569.1}),
    (RATES, at("01037", 2021), {"prescribing_rate": BLANK}),
    (STATE_RATES, at("OH", 2019), {"dispensing_rate": 51}),
    (STATE_RATES, at("OH", 2023), {"dispensing_rate": 40.7}),
    (STATE_RATES, at("AL", 2019), {"dispensing_rate": 86}),
    (ESTIMATES, at("39000", 2023), {"population": 11785935}),
    (ESTIMATES, at("39035", 2023), {"population": 1233088}),
    (ESTIMATES, at("35013", 2023), {"population": 225210, "county": "Doña Ana County"}),
    (OLD_BORDERS, at("27165", neighbour="27013"), {"neighbour": "27013"}),
    (GAZETTEER, at("39035"), {"latitude": 41.555037, "longitude": -81.604957}),
    (GAZETTEER, at("09110"), {"latitude": 41.81697, "longitude": -72.575886}),
    (CENTRES, at("39035"), {"population": 1264817, "latitude": 41.448408, "longitude": -81.677451}),
    (CENTRES, at("09003"), {"population": 899498}),
    ("nsduh/*09*", at("OH", 2019), {"people": 34_000, "low": 20_000, "high": 60_000}),
    ("nsduh/*12*", at("OH", 2019), {"people": 388_000}),
    ("nsduh/*21*", at("OH", 2019), {"people": 103_000, "low": 71_000, "high": 149_000}),
]


def path_of(shared, pattern):
    [path] = (shared / "data" / "agency").glob(pattern)
    return path


@cache
def reading_of(shared, pattern):
    return read(path_of(shared, pattern).read_bytes())


def table_of(shared, pattern):
    assert not reading_of(shared, pattern).faults
    [table] = reading_of(shared, pattern).shown.values()
    return table


@pytest.mark.parametrize(("pattern", "where", "values"), SPOTS)
def test_spot_values(shared, pattern, where, values):
    found = {column: cell(table_of(shared, pattern), column, **where) for column in values}
    assert found == {
        name: v if isinstance(v, str) else pytest.approx(v, abs=1e-9, nan_ok=True) for name, v in values.items()
    }


@pytest.mark.parametrize(
    ("pattern", "rows"),
    [
        (OPIOIDS, 1071),
        (SYNTHETIC, 909),
        (DRUGS, 1122),
        (CALIFORNIA, 320),
        (XLS, 595),
        (SVI_2018, 2023),
        (SVI_2022, 2025),
        (RATES, 5 * 3144),
        (STATE_RATES, 255),
        (GAZETTEER, 3222),
        (CENTRES, 3221),
    ],
)
def test_no_row_is_lost(shared, pattern, rows):
    assert len(table_of(shared, pattern)) == rows


def test_the_rows_add_up_to_the_totals_that_were_left_out(shared):
    deaths = table_of(shared, DRUGS).groupby("state")["deaths"].sum()
    assert (deaths["OH"], deaths.sum()) == (49189, 932364)
    pooled = table_of(shared, POOLED)
    low, high = (pooled["deaths"].fillna(pooled[bound]).sum() for bound in ("deaths_low", "deaths_high"))
    assert low < 143104 < high
    assert not {"46113", "51515", "51560"} & set(pooled["fips"])


def test_what_is_withheld_stays_blank(shared):
    assert table_of(shared, OPIOIDS)["deaths"].isna().sum() == 13
    rates = table_of(shared, RATES)["prescribing_rate"]
    assert (rates.isna().sum(), (rates == 0).sum()) == (293, 31)


def test_neighbours(shared):
    old, new = (table_of(shared, name).groupby("fips")["neighbour"].agg(sorted) for name in (OLD_BORDERS, BORDERS))
    assert old["39035"] == new["39035"] == ["39055", "39085", "39093", "39103", "39133", "39153"]
    assert new["09110"] == ["09130", "09140", "09150", "09160", "09170", "09180", "25013"]


def test_facilities(shared):
    texas = table_of(shared, TEXAS)
    assert said(reading_of(shared, TEXAS).warnings, f"left out {871 - 162 - 98} rows")
    assert said(reading_of(shared, TEXAS).tables["values"]["caveat"], f"the {162 + 98} rows listed")
    # Harris has 23 clinics, two of them at one address, and one program that is in no other row.
    assert cell(texas, "facilities", fips="48201") == 23 - 1 + 1
    assert 162 - 2 <= texas["facilities"].sum() <= 162 + 98 - 72
    [sheet] = plain.open_sheets("programs", path_of(shared, PROGRAMS).read_bytes())
    assert len(sheet.rows) - 1 == 1767
    by_state = table_of(shared, PROGRAMS).groupby("state")["facilities"].sum()
    assert (by_state["OH"], by_state["WV"], by_state["WY"]) == (75, 9, 0)


def test_the_studys_folder_gives_its_own_shares_back(shared):
    folder = shared / "data" / "opioid"
    upload = Upload(files_in(folder))
    listed = upload.states()
    assert len(listed.states) == len(listed.histories) == 42
    for history in listed.histories:
        people = np.array([(y.prescribed, y.illicit, y.addicted, y.in_treatment, y.deaths) for y in history.years])
        people[:, -1] = people[:, -1].cumsum()
        shares = np.loadtxt(folder / "tuples" / f"yearly_tuples_prop_{history.state}.csv", delimiter=",")
        np.testing.assert_allclose(people / [[y.population] for y in history.years], shares[:, 1:], rtol=1e-9)
    counties = {county.fips: county for state in listed.states for county in upload.prepare(state).counties}
    assert (len(counties), counties["22059"].population, counties["35013"].population) == (2733, 14933, 215579)


def test_a_texas_plan_from_downloads(shared, cli, tmp_path):
    paths = [shared / "data" / "opioid", *(path_of(shared, name) for name in (SVI_2022, ESTIMATES, RATES, TEXAS, VSRR))]
    cli("data", "add", "texas", *paths)
    cli("plan", "opioid", "--dataset", "texas", "--state", "TX")
    report = (tmp_path / "out" / "TX" / "report.html").read_text()
    assert "older than the start year, 2023: svi (2022)" in report
    assert "addicted (last observed in 2019)" in report
    assert "2020-2023 from vsrr_2025-01_cut.csv" in report
    assert len((tmp_path / "out" / "TX" / "allocation.csv").read_text().splitlines()) == 1 + 254
