import pytest

from epiplan.errors import InvalidInputError
from epiplan_ingestion.sources import jhu
from epiplan_ingestion.vaccine.reader import read_files

HEADER = "FIPS,Admin2,Province_State,3/1/20,3/2/20,3/3/20\n"


@pytest.mark.parametrize("separator", [",", "\t", ";"])
def test_a_round_thousand_with_a_point_is_read_like_its_neighbours(separator):
    text = HEADER + "18001.0,Adams,Indiana,990,1.000,1.012\n"
    counts, _ = jhu.read({"confirmed.csv": text.replace(",", separator).encode()})

    assert counts.totals["cases"]["18001"].tolist() == [990, 1000, 1012]


@pytest.mark.parametrize("code", ["18001", '"18,001.0"', '"18001,0"'])
def test_a_folders_name_does_not_make_cases_deaths(code):
    counts, _ = jhu.read({"cases_and_deaths/confirmed.csv": f"{HEADER}{code},Adams,Indiana,1,2,3\n".encode()})

    assert list(counts.totals) == ["cases"]
    assert counts.places == {"18001"}


def test_a_time_series_without_rows_is_refused():
    with pytest.raises(InvalidInputError, match="has no rows under its header"):
        jhu.read({"confirmed.csv": HEADER.encode()})


def test_a_county_keeps_the_cases_of_a_row_that_lacks_its_code():
    text = "date,county,state,fips,cases,deaths\n2020-04-01,Adams,Indiana,,12,0\n2020-04-02,Adams,Indiana,18001,14,1\n"

    assert read_files({"us-counties.csv": text.encode()}).tables["cases"]["cases"].tolist() == [12, 14]
