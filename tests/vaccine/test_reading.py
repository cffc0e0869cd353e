import io

import numpy as np
import pandas as pd
import pytest

from epiplan.errors import InvalidInputError
from epiplan.runtime.work.task import Task
from epiplan.v1.vaccine_data_pb2 import VACCINE_PROFILE_TABLE2
from epiplan_ingestion.vaccine.history import daily_history
from epiplan_ingestion.vaccine.reader import read_files
from tests.support.files import files_in
from tests.support.vaccine import prepare

AGES = [0, 10, 30, 50, 60, 70, 80]


def as_csv(rows, columns):
    return pd.DataFrame(rows, columns=columns.split(",")).to_csv(index=False).encode()


def as_npy(array):
    buffer = io.BytesIO()
    np.save(buffer, array)
    return buffer.getvalue()


@pytest.fixture
def files(example):
    return files_in(example)


@pytest.fixture
def study():
    """Invented values in the layout of the study's folder."""
    days = enumerate(pd.date_range("2020-12-01", "2021-02-10"))
    cases = [(f"{date:%F}", state, 39, 100 + day, 1) for day, date in days for state in ("Ohio", "Utah", "Guam")]
    decades = ",".join(f"pop{decade}9" for decade in range(9))
    counties = [(39, code, "Ohio", *[1600] * 9) for code in (1, 3)]
    return {
        "us-states.csv": as_csv(cases, "date,state,fips,cases,deaths"),
        "population.csv": as_csv([("Ohio", s, a, 1000) for s in "MF" for a in AGES], "state,sex,min_age,population"),
        "cdc-data.csv": as_csv([(age, 1000, age + 1) for age in AGES], "min_age,cases,deaths"),
        "selected_centers_500_fullname.csv": b'state,city,county_geolocation,city_pop\nOhio,A,"(40.5, -83.25)",9\n',
        "counties_geo_clean.csv": b'fips,geolocation\n39001,"(38.8, -83.5)"\n',
        "county-pop.csv": as_csv(counties, f"STATE,COUNTY,STNAME,{decades}"),
        "baseline_allocation_cities.csv": b"state,num_locations\nOhio,1.0\n",
        "mortality-rates-2021-heur.npy": as_npy(np.arange(18).reshape(1, 6, 3) / 100),
        "reference/no_vaccine.csv": b"state,num_locations\nOhio,7\n",
    }


def edited(files, name, change):
    table = change(pd.read_csv(io.BytesIO(files[f"example/{name}.csv"])))
    return files | {f"example/{name}.csv": table.to_csv(index=False).encode()}


def with_cell(files, name, row, column, value):
    return edited(files, name, lambda table: table.assign(**{column: table[column].mask(table.index == row, value)}))


def test_plain_tables_give_any_regions_and_classes(files):
    inputs = prepare(files, Task(), excluded_classes=["under 50"])
    assert list(inputs.regions) == ["Illinois", "Indiana", "Kentucky", "Michigan", "Ohio"]
    assert [(one.name, one.eligible) for one in inputs.risk_classes][:2] == [("under 50", False), ("50-64", True)]
    assert inputs.risk_classes[3].fatality == pytest.approx(0.18)
    assert (inputs.start_date, inputs.example, list(inputs.warnings)) == ("2030-04-01", True, [])


def test_the_order_of_rows_changes_nothing(files):
    shuffled = files
    for name in ("cases", "population", "sites", "centres"):
        shuffled = edited(shuffled, name, lambda table: table.sample(frac=1, random_state=0))
    for name, table in read_files(files).tables.items():
        pd.testing.assert_frame_equal(read_files(shuffled).tables[name], table)


def test_the_studys_layout_becomes_the_plain_tables(study):
    reading = read_files(study)
    assert reading.tables["population"]["population"].tolist() == [2000, 4000, 2000, 2000, 2000, 2000]
    assert reading.tables["outcomes"].loc[1].tolist() == ["10-49", 2000, 42]
    assert reading.tables["sites"].loc[0, ["site", "latitude", "longitude"]].tolist() == ["A", 40.5, -83.25]
    assert reading.tables["centres"][["centre", "population"]].to_numpy().tolist() == [["39001", 14400]]
    assert reading.tables["mortality"].query("risk_class == '10-49'")["mortality"].tolist() == [0.03, 0.04, 0.05]
    assert reading.tables["baselines"]["sites"].tolist() == [1]
    unplaced, unplanned = reading.warnings
    assert "39003" in unplaced
    assert "left out Utah, for lack of a population" in unplanned
    assert prepare(study, Task()).start_date == "2021-02-01"


def test_a_stray_file_among_the_studys_is_only_a_warning(study):
    assert any("notes.txt" in warning for warning in read_files(study | {"notes.txt": b"Ask about Guam"}).warnings)


def test_a_plain_table_replaces_the_studys(study):
    reading = read_files(study | {"mine.csv": b"region,site,latitude,longitude,population\nOhio,B,40,-83,1\n"})
    assert reading.tables["sites"]["site"].tolist() == ["B"]
    assert "The table sites is read from mine.csv, not from the study's files." in reading.warnings


def test_supplied_mortality_is_dropped_for_a_start_that_it_does_not_cover(study):
    task = Task()
    inputs = prepare(study, task, start_date="2021-01-20")
    assert task.read_table(inputs.mortality).empty
    assert any("does not cover 2021-01-20" in warning for warning in inputs.warnings)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("mortality-rates-2021-heur.npy", as_npy(np.array([{}], dtype=object)), "not a NumPy array of plain numbers"),
        ("mortality-rates-2021-heur.npy", as_npy(np.zeros((2, 6, 3))), r"shape \(2, 6, 3\)"),
        ("mortality-rates-2021-heur.npy", as_npy(np.full((1, 6, 3), np.nan)), "not a probability"),
        ("counties_geo_clean.csv", b'fips,geolocation\n39001,"(138.8, 3)"\n', "row 2, column geolocation"),
        ("baseline_allocation_cities.csv", b"state,num_locations\nOhio,2\n", "row 2.* more than its candidates"),
        ("counties_geo_clean.csv", b"fips,geolocation\n", "has no rows"),
        ("population.csv", b"state,sex,min_age,population\nOhio,M,0,149.264\n", "not a whole number"),
    ],
    ids=["pickle", "shape", "nan", "point", "count", "empty", "thousands"],
)
def test_faults_in_the_studys_files_are_named(study, name, content, message):
    with pytest.raises(InvalidInputError, match=f"{name}.*{message}"):
        read_files(study | {name: content})


@pytest.mark.parametrize(
    ("name", "column", "value", "message"),
    [
        ("sites", "region", "Ohoi", "'Ohoi' is not in example/population.csv"),
        ("population", "risk_class", "old", "'old' is not in example/outcomes.csv"),
        ("population", "population", -1, "negative"),
        ("centres", "latitude", 91, "above 90"),
        ("outcomes", "deaths", 9e6, "more than the cases"),
    ],
)
def test_a_bad_cell_is_named(files, name, column, value, message):
    with pytest.raises(InvalidInputError, match=f"example/{name}.csv, row 3, column {column}: .*{message}"):
        read_files(with_cell(files, name, 1, column, value))


@pytest.mark.parametrize("name", ["cases", "centres"])
def test_a_region_missing_from_a_table_is_named(files, name):
    with pytest.raises(InvalidInputError, match=f"{name}.csv has no row for Ohio"):
        read_files(edited(files, name, lambda table: table[table["region"] != "Ohio"]))


def test_a_missing_table_or_class_is_named(files):
    with pytest.raises(InvalidInputError, match="has no row for Illinois / under 50"):
        read_files(edited(files, "population", lambda table: table[1:]))
    del files["example/outcomes.csv"]
    with pytest.raises(
        InvalidInputError, match="no rows for the table outcomes, with the columns risk_class, cases, deaths"
    ):
        read_files(files)


@pytest.mark.parametrize(("overstated", "is_named"), [(9200, False), (9900, True)])
def test_a_revision_lowers_earlier_days_and_a_gap_is_filled(files, overstated, is_named):
    def reported(table):
        ohio = table[table["region"] == "Ohio"].assign(cases=[*range(9000, 9086), overstated, 9100, 0, 9300], deaths=5)
        return pd.concat([table[table["region"] != "Ohio"], ohio[ohio["cases"] > 0]])

    task = Task()
    inputs = prepare(edited(files, "cases", reported), task)
    assert task.read_table(inputs.history).query("region == 'Ohio'")["cases"][-4:].tolist() == [9100, 9100, 9200, 9300]
    assert ("falls on 1 region-day, in Ohio" in inputs.warnings[0]) == is_named
    assert "interpolated for 1 region-day" in inputs.warnings[-1]


def test_a_gap_in_cases_is_named_although_no_deaths_are_reported():
    days = pd.date_range("2021-01-01", periods=30)
    cases = pd.DataFrame({"date": days, "region": "North", "cases": np.arange(30.0), "deaths": np.nan})
    cases.loc[10, "cases"] = np.nan
    history, warnings = daily_history(cases, days[0], days[-1])
    assert history["cases"][10] == 10
    assert warnings == ["Cases and deaths are interpolated for 1 region-day without a report."]


def test_daily_counts_are_not_taken_for_totals(files):
    daily = edited(files, "cases", lambda t: t.assign(cases=t.groupby("region")["cases"].diff().fillna(900), deaths=0))
    with pytest.raises(InvalidInputError, match="running totals, not daily counts"):
        prepare(daily, Task())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"start_date": "2030-04-02"}, "latest start that the data allow is 2030-04-01"),
        ({"start_date": "2030-01-20"}, "needs 28 earlier days"),
        ({"start_date": "1/4/2030"}, "must be like 2021-02-01"),
        ({"start_date": "0001-01-01"}, "needs 28 earlier days"),
        ({"excluded_classes": ["90+"]}, "no risk class '90"),
        ({"excluded_classes": ["under 50", "50-64", "65-79", "80+"]}, "Every risk class"),
        ({"profile": VACCINE_PROFILE_TABLE2}, "study's own files"),
    ],
)
def test_options_that_the_data_cannot_serve_are_named(files, options, message):
    with pytest.raises(InvalidInputError, match=message) as raised:
        prepare(files, Task(), **options)
    assert raised.value.field in options
