"""Each layout, from small generated files."""

import math

import pytest

from epiplan.errors import InvalidInputError
from tests.support.ingestion import OWN, Upload, cell, read, rows_of, said, shown, vsrr, workbook
from tests.support.layouts import FIND_TREATMENT, LAYOUTS


@pytest.mark.parametrize(
    ("layout", "recognised", "where", "column", "value"),
    [
        ("wonder by state", "WONDER: deaths from opioids, by state", {"year": 2020}, "deaths", 400),
        ("wonder by county", "by county", {"fips": "10005"}, "deaths", 90),
        ("wonder by month", "WONDER", {"year": 2023, "month": 1, "provisional": True, "partial": True}, "deaths", 40),
        ("vsrr", "VSRR", {"year": 2020}, "deaths", 1400),
        ("vsrr from the API", "VSRR", {"year": 2020}, "deaths", 420),
        ("svi 2018", "Index, 2018", {"fips": "10001"}, "svi", 0.7),
        ("svi 2018", "Index, 2018", {"fips": "10005"}, "svi", math.nan),
        ("svi 2020", "Index, 2020", {"fips": "10001"}, "svi", 0.71),
        ("svi 2022", "Index, 2022", {"fips": "10001"}, "svi", 0.72),
        ("dispensing", "by county", {"fips": "10001", "year": 2019}, "prescribing_rate", 55.5),
        ("dispensing", "by county", {"fips": "10005"}, "prescribing_rate", math.nan),
        ("older dispensing", "by county", {"fips": "10001"}, "prescribing_rate", 70.5),
        ("state dispensing", "by state", {"state": "DE"}, "dispensing_rate", 45.5),
        ("otp directory", "opioid treatment programs", {"fips": "10003"}, "facilities", 1),
        ("estimates", "vintage 2021", {"fips": "10005", "year": 2021}, "population", 248_000),
        ("old adjacency", "2010 layout", {"fips": "10003"}, "neighbour", "10005"),
        ("old adjacency", "2010 layout", {"fips": "10001"}, "neighbour", "10005"),
        ("adjacency", "adjacency", {"fips": "10001"}, "neighbour", "10005"),
        ("gazetteer", "gazetteer", {"fips": "10001"}, "longitude", -75.5),
        ("centres", "centres", {"fips": "10001"}, "longitude", -75.55),
        ("nsduh counts", "heroin use, 2021", {"state": "DE"}, "people", 5000),
        ("nsduh counts", "heroin use, 2021", {"state": "AZ"}, "people", math.nan),
        ("nsduh percentages", "opioid use disorder, 2021", {"state": "DE"}, "percent", 2),
    ],
)
def test_a_layout_is_recognised_by_content(layout, recognised, where, column, value):
    assert recognised in read(LAYOUTS[layout]).layouts["file"]
    assert cell(shown(LAYOUTS[layout]), column, **where) == pytest.approx(value, nan_ok=True)


def test_nsduh_percentages_in_a_workbook_are_fractions():
    rows = [*rows_of(LAYOUTS["nsduh percentages"])[:2], [3, "Delaware", 0.02, 0.015, 0.026]]
    assert cell(shown(workbook(rows)), "percent", state="DE") == 2


def test_nsduh_percentages_become_people_once_the_population_is_known():
    upload = Upload(OWN, {name: LAYOUTS[name] for name in ("nsduh percentages", "estimates")})
    assert upload.years()[2021].addicted == round(0.02 * 0.85 * 1_004_000)
    assert said(upload.prepare().warnings, "addicted", "85% of the population")


def test_new_york_needs_its_city():
    rows = [("NY", 2021, "December", 2000), ("YC", 2021, "December", 1500), ("NY", 2022, "December", 2100)]
    table = shown(vsrr([*rows, ("NY", 2023, "July", 2200)]))
    assert list(table["year"]) == [2021, 2022]
    assert list(table["deaths"]) == pytest.approx([3500, math.nan], nan_ok=True)


def _facilities(table):
    return dict(zip(table["county"], table["facilities"], strict=True))


def test_a_site_listed_twice_counts_once_and_a_chain_counts_each_site():
    assert _facilities(shown(LAYOUTS["findtreatment"])) == {"Kent": 1, "New Castle": 0, "Sussex": 1}


def test_lists_of_facilities_are_counted_together():
    counties = "fips,population,svi,prescribing_rate\n10001,9,0.5,1\n10003,9,0.5,1\n10005,9,0.5,1"
    lists = {name: LAYOUTS[name] for name in ("findtreatment", "otp directory")}
    inputs = Upload(OWN | {"counties.csv": counties}, lists).prepare()
    assert [county.facilities for county in inputs.counties] == [1, 1, 1]
    assert {"findtreatment", "otp directory"} <= {source.name for source in inputs.sources}


def test_practitioners_are_neither_stored_nor_quoted():
    upload = Upload({"export.csv": LAYOUTS["findtreatment"]})
    stored = [upload.task.read_table(file).to_csv() for file in upload.dataset.tables.values()]
    assert not any(
        word in text for word in ("A Practitioner", "Oak", "no state") for text in [*stored, str(upload.dataset)]
    )
    assert said(upload.dataset.warnings, "left out 1 rows that name individual practitioners")


def test_a_zip_code_settles_an_ambiguous_county_name():
    row = "Example Care,1 Main St,Richmond,VA,{},Richmond,,SU,1\n"
    assert cell(shown(FIND_TREATMENT + row.format("23219")), "facilities", fips="51760") == 1
    assert said(read(FIND_TREATMENT + row.format("")).faults, "row 2", "51159", "51760")


def test_rows_that_spill_over_a_border_do_not_pass_for_that_states_list():
    rows = [f"Clinic {n},{n} Main St,Dover,DE,19901,Kent,,SU,1\n" for n in range(20)]
    reading = read(FIND_TREATMENT + "".join(rows) + "Other,1 Elm St,Elkton,MD,21921,Cecil,,SU,1\n")
    assert set(reading.tables["values"]["state"]) == {"DE"}
    assert said(reading.warnings, "in MD are too few")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("FIPS,RPL_THEMES\n10001040100,0.5", "by census tract"),
        ("name1,street1,state,zip\nA,1 Main,DE,19901", "without the column omb"),
        ("State,12 or Older Estimate\nDelaware,5", "without the title"),
        ("population,svi,facilities\n1,0.5,2", "needs the columns fips"),
        ("state,year,month,deaths\nDE,2020,1,30", "one row for each year"),
        ("a,b\n1,2", "no header that epiplan knows"),
    ],
)
def test_a_file_that_nearly_fits_is_refused_with_the_reason(content, message):
    with pytest.raises(InvalidInputError, match=message):
        read(content)


def test_a_column_added_to_a_download_is_not_lost_in_silence():
    assert said(read("FIPS,RPL_THEMES,facilities\n10001,0.5,3").warnings, "facilities was not used")


@pytest.mark.parametrize(
    ("name", "text"),
    [("yearly_tuples_DE.csv", "#,#,#,#,#,#\n0,900,30,90,40,12\n"), ("pops.csv", "US,DE\n\n1,10000\n1,10100\n")],
)
def test_the_studys_years_are_not_shifted_by_a_row_without_counts(name, text):
    with pytest.raises(InvalidInputError, match="the years of its rows are unknown"):
        Upload({name: text})


def test_the_studys_layout():
    files = {
        "tuples/yearly_tuples_DE.csv": "0,900,30,90,40,12\n0,0,0,0,45,30\n",
        "tuples/yearly_tuples_prop_DE.csv": "0.9,0.09,0.003,0.009,0.004,0.001\n",
        "pops.csv": "US,DE,NM\n1,10000,5\n1,10100,6\n",
        "svi.csv": ",FIPS,COUNTY,RPL_THEMES,pres_r,n,State\n0,10001,Kent,0.5,0.0,2.0,DE\n",
        "county_pops.csv": "CTYNAME,STNAME,POPESTIMATE2017,fips\nDelaware,DE,10200,\nKent County,DE,10200,\n",
        "grant.csv": "State,Quarterly_Budget,add\nDE,1000.5,3\n",
    }
    inputs = Upload(files).prepare()
    first, second = inputs.history.years
    assert (first.year, first.deaths, second.deaths, second.population) == (1999, 12, 18, 10100)
    assert not second.HasField("prescribed")
    [kent] = inputs.counties
    assert (kent.population, kent.facilities, kent.HasField("prescribing_rate")) == (10200, 2, True)
    assert (inputs.budget.quarterly_dollars, inputs.budget.ceiling_per_facility) == (1000.5, 14_000)
