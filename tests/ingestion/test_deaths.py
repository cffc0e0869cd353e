"""What counts as a year's opioid deaths, and what stays hidden."""

import re

import pytest

from epiplan_ingestion.reading import readable_csv
from tests.support.ingestion import (
    ALL_OPIOIDS,
    BY_STATE_AND_YEAR,
    OVERDOSES,
    OWN,
    Upload,
    delaware_deaths,
    said,
    shown,
    vsrr,
    wonder,
)
from tests.support.layouts import BY_COUNTY, BY_MONTH, LAYOUTS

OPIOID_OVERDOSES = (*ALL_OPIOIDS, *OVERDOSES)
POPULATION = {"population.csv": "state,year,population\nDE,2021,1000000\nDE,2022,1000000"}


def _bounds(year):
    return year.suppressed_deaths.low, year.suppressed_deaths.high


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (delaware_deaths({2021: 500}, query=OVERDOSES), "all drugs"),
        (delaware_deaths({2021: 500}, query=("MCD - ICD-10 Codes: T40.4 (Other)", *OVERDOSES)), "synthetic opioids"),
        (delaware_deaths({2021: 500}, query=(*ALL_OPIOIDS, "AND T40.5 (Cocaine)")), "other drugs"),
        (delaware_deaths({2021: 500}, query=(*ALL_OPIOIDS, "UCD - ICD-10 Codes: X62 (Suicide)")), "some opioid deaths"),
        (delaware_deaths({2021: 500}, query=(*OPIOID_OVERDOSES, "Sex: Female")), "restricted by Sex"),
        (delaware_deaths({2021: 500}, query=(*OPIOID_OVERDOSES, "Ten-Year Age Groups: 25-34 years")), "Age Groups"),
        (delaware_deaths({2021: 500}).split("---")[0], "footer"),
        (delaware_deaths({2021: 500}, date="Feb 1, 2022"), "incomplete"),
        (delaware_deaths({2021: 500}, query=(*OPIOID_OVERDOSES, "Year/Month: Jan., 2021; Feb., 2021")), "incomplete"),
        (delaware_deaths({"2021 (provisional and partial)": 500}), "incomplete"),
        (
            wonder(
                [
                    ("Delaware", 10, 2021, 2021, 300, 1, "Heroin", "T40.1"),
                    ("Delaware", 10, 2021, 2021, 200, 1, "Other", "T40.4"),
                ],
                columns=(*BY_STATE_AND_YEAR, "Multiple Cause of death", "Multiple Cause of death Code"),
            ),
            "may overlap",
        ),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_other_deaths_are_never_taken_for_a_years_opioid_deaths(content, reason):
    inputs = Upload(OWN, POPULATION, {"wonder.txt": content}).prepare()
    assert inputs.history.years[-1].year == 2020
    assert said(inputs.warnings, "wonder.txt", "not used", reason)


def test_all_drug_deaths_count_only_with_a_stated_share():
    table = shown(delaware_deaths({2021: 500}, query=OVERDOSES))
    assert 2021 not in Upload(OWN, {"shown.csv": readable_csv(table)}).years()
    upload = Upload(OWN, {"shown.csv": readable_csv(table.assign(opioid_share=0.8))})
    assert upload.years()[2021].deaths == 400
    assert said(upload.prepare().warnings, "deaths for 2021", "all drugs", "opioid_share")


def test_a_suppressed_count_is_a_range_that_no_lesser_source_fills_in():
    files = {"wonder.txt": LAYOUTS["wonder by state"], "vsrr.csv": vsrr([("DE", 2021, "December", 13)])}
    upload = Upload(OWN, files)
    assert not upload.years()[2021].HasField("deaths")
    assert _bounds(upload.years()[2021]) == (0, 9)
    assert _bounds(Upload(upload.export()).years()[2021]) == (0, 9)


def test_an_absent_row_is_a_range_only_where_a_small_count_is_plausible():
    small = Upload(
        OWN,
        {
            "w": delaware_deaths(
                {2021: 12, 2023: 14},
                query=(*OPIOID_OVERDOSES, "Year/Month: 2021; 2022; 2023"),
                hidden=True,
                date="Mar 3, 2025",
            )
        },
    )
    assert _bounds(small.years()[2022]) == (0, 9)
    large = Upload(
        OWN,
        {
            "w": delaware_deaths(
                {2021: 500, 2023: 520},
                query=(*OPIOID_OVERDOSES, "Year/Month: 2021; 2022; 2023"),
                hidden=True,
                date="Mar 3, 2025",
            )
        },
    )
    assert not large.years()[2022].HasField("suppressed_deaths")
    assert said(large.dataset.warnings, "no complete count for 2022")


def test_a_plan_is_warned_only_of_the_years_up_to_its_start():
    upload = Upload(OWN, {"w": delaware_deaths({2020: 400, 2021: 500})})
    early, late = upload.prepare(start_year=2019), upload.prepare(start_year=2021)
    for phrase in ("is spliced", "deaths in 2020: history.csv is used rather than w"):
        assert said(late.warnings, phrase)
        assert not said(early.warnings, phrase)
        assert said(early.history.warnings, phrase)
    assert not late.history.warnings


def test_months_add_up_to_a_year_with_a_range_for_each_hidden_one():
    months = [("Delaware", 10, f"2021/{m:02}", f"2021/{m:02}", "Suppressed" if m < 3 else 20) for m in range(1, 13)]
    assert _bounds(Upload(OWN, POPULATION, {"w": wonder(months, columns=BY_MONTH)}).years()[2021]) == (200, 218)


def test_counties_add_up_to_a_range():
    assert _bounds(Upload(OWN, POPULATION, {"w": LAYOUTS["wonder by county"]}).years()[2021]) == (160, 169)


def test_nothing_shown_lets_a_suppressed_count_be_worked_out():
    counts = {10001: 271, 10003: "Suppressed", 10005: 392}
    rows = [("", fips, 2021, 2021, deaths, 100_000) for fips, deaths in counts.items()]
    by_county = wonder(rows, columns=BY_COUNTY).replace("\n---", "\nTotal\t\t\t\t\t670\t300000\n---", 1)
    assert "670" not in shown(by_county).to_csv()
    upload = Upload(OWN, {"counties.txt": by_county, "state.txt": delaware_deaths({2021: 670})})
    assert upload.years()[2021].deaths == 670
    stored = {name: upload.task.read_table(file) for name, file in upload.dataset.tables.items()}
    # The counties' own counts are stored for their risk, and the total never narrows the suppressed one.
    assert stored.pop("county_deaths").set_index("fips").loc["10003", ["low", "high"]].tolist() == [0, 9]
    outputs = [table.to_csv() for table in stored.values()]
    outputs += [*upload.export().values(), *upload.dataset.warnings]
    numbers = {float(number) for text in outputs for number in re.findall(r"\d+(?:\.\d+)?", text)}
    assert 670 in numbers
    assert not numbers & {271, 392, 663, 672}
    assert not said(upload.dataset.warnings, "counties.txt", "%")


def test_a_splice_is_reported_with_how_far_the_sources_differ():
    later = vsrr([("DE", 2019, "December", 418), ("DE", 2020, "December", 451), ("DE", 2021, "December", 500)])
    upload = Upload(OWN, POPULATION, {"vsrr.csv": later})
    assert [(year.deaths, year.provisional) for year in upload.years().values()][-2:] == [(410, False), (500, True)]
    warnings = upload.prepare().warnings
    assert said(warnings, "deaths in 2019-2020: history.csv is used rather than vsrr.csv, which is 10.0% higher")
    assert said(warnings, "spliced: 2018-2020 from history.csv; 2021 from vsrr.csv")


def test_a_later_download_replaces_an_earlier_one():
    files = {"a.txt": delaware_deaths({2021: 510}, date="May 1, 2024"), "b.txt": delaware_deaths({2021: 500})}
    upload = Upload(OWN, files)
    assert upload.years()[2021].deaths == 510
    assert said(upload.prepare().warnings, "a.txt is used rather than b.txt")


def test_deaths_alone_are_a_history_to_forecast_from():
    [history] = Upload({"w.txt": delaware_deaths({2020: 400, 2021: 500}, query=ALL_OPIOIDS)}).states().histories
    assert [year.deaths for year in history.years] == [400, 500]
    assert said(history.warnings, "every death that mentions an opioid")
