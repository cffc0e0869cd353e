import datetime
import io
import zipfile

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from epiplan.errors import InvalidInputError, LimitExceededError
from epiplan.tabular.tables import Column, Kind, Table
from epiplan_ingestion import plain
from epiplan_ingestion.plain import cells, sheet
from tests.support.ingestion import said, workbook

VISITS = Table(
    "visits",
    (
        Column("site", Kind.TEXT),
        Column("people", Kind.WHOLE, low=0, optional=True),
        Column("cost", low=0, blanks=True),
        Column("day", Kind.DATE, optional=True),
    ),
    key=("site", "day"),
)


def read(content):
    return plain.read_table("v.csv", content.encode() if isinstance(content, str) else content, VISITS)


@pytest.mark.parametrize(
    ("text", "costs"),
    [
        ("site;cost\na;1.234,5\nb;1.234", [1234.5, 1234]),
        ("site;cost\na;1,234.5\nb;1,234", [1234.5, 1234]),
        ("site;cost\na;0,5\nb;1,234", [0.5, 1.234]),
        ("site;cost\na;1\u00a0234,5", [1234.5]),
        ('site,cost\na,"$1,234"\nb,1.234', [1234, 1.234]),
        ("site\tcost\na\t1.5e3", [1500]),
    ],
)
def test_the_decimal_mark_comes_from_the_whole_file(text, costs):
    assert list(read(text)["cost"]) == costs


def test_a_count_settles_what_a_point_means():
    assert list(read("site;people;cost\na;1.234;")["people"]) == [1234]


@given(st.lists(st.integers(0, 10**10), min_size=1, max_size=5), st.sampled_from([",.", ".,", " ,", "'."]))
def test_amounts_survive_any_spelling(cents, marks):
    spelled = [f"{amount / 100:,.2f}".translate(str.maketrans(",.", marks)) for amount in cents]
    text = "site;cost\n" + "\n".join(f"s{n};{amount}" for n, amount in enumerate(spelled))
    assert list(read(text)["cost"]) == [amount / 100 for amount in cents]


@given(
    st.sets(st.from_regex(r"-?[0-9]{1,4}([.,][0-9]{0,4})?(e[+-]?[0-9]{1,3})?", fullmatch=True), max_size=4),
    st.sampled_from(VISITS.columns[1:3]),
    st.sampled_from([".", ",", None]),
)
def test_numbers_read_at_once_are_what_each_is_alone(texts, column, mark):
    at_once = cells.plain_numbers(texts, column, mark)
    assert at_once == {text: cells.number(text, column, mark) for text in at_once}


@pytest.mark.parametrize(
    "day", ["2021-03-25", "2021/3/25", "3/25/2021", "25.03.2021", "3/25/21", "Mar 25, 2021", "25-Mar-21", "44280"]
)
def test_dates_in_any_spelling(day):
    assert read(f"site;cost;day\na;1;{day}")["day"].item() == datetime.datetime(2021, 3, 25)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("site;cost\na;1.234", "row 2, column cost: '1.234' could mean 1.234 or 1234"),
        ("site,cost\na,1.234\nb,12.500\nc,7.000", "or add a decimal. The same in 3 rows: 2, 3 and 4."),
        ("site;cost\na;1,5\nb;2,5\nc;3.5", "row 4, column cost: '3.5' does not use the file's decimal mark"),
        ("site,cost,day\na,1,01/02/2024", "row 2, column day: '01/02/2024' could have the day or the month first"),
        ("Title\n\nsite,Cost\n\na,-1", "row 5, column Cost: '-1' is negative"),
        ("site,cost\na,inf", "row 2, column cost: 'inf' is not a finite number"),
        ("site,cost\na,1e999", "is too large"),
        ("site,people,cost\na,1.5,1", "'1.5' is not a whole number"),
        ("site,cost\n,1", "row 2, column site: the cell is empty"),
        ("site,cost\na,1\na,2", "row 3: site a is also in row 2"),
        ("site,people,cost\na,1,\nb,1,234,\nc,2,", "row 3: 4 cells under a header of 3"),
        ("site,people,cost\na,1,2\nb,1,2\nc,1", "row 4: 2 cells under a header of 3"),
        ('cost,site\n1,"a\n2,b\n3,c\n', "row 2: a quotation mark is opened and not closed"),
        ("site,cost,Cost\na,1,2", "two columns are called cost"),
        ("site,people\na,1", "it has no column cost"),
    ],
)
def test_what_cannot_be_read_is_named(text, message):
    with pytest.raises(InvalidInputError) as raised:
        read(text)
    assert str(raised.value).startswith("v.csv, ")
    assert message in str(raised.value)


def test_every_row_and_file_that_is_left_out_is_mentioned():
    text = b"site,cost,colour\n,(USD),\na,1,red\nsite,cost,colour\nb,2,red\nTotal,3,\nSource: a survey,,\n"
    reading = plain.read_tables({"v.csv": text, "logo.png": b"\x89PNG\0", "notes.md": b"site, people"}, [VISITS])
    assert list(reading.tables["visits"]["site"]) == ["a", "b"]
    for phrase in ("units (row 2)", "header (row 4)", "totals (row 6)", "table (row 7)", "used: colour", "logo.png"):
        assert said(reading.warnings, phrase)


def test_files_of_one_table_are_stacked_unless_they_share_a_key():
    files = {"a.csv": b"site,cost\na,1", "b.csv": b"site,cost,note\nb,2,Generated example"}
    reading = plain.read_tables(files, [VISITS])
    assert list(reading.tables["visits"].index) == [("a.csv", 2), ("b.csv", 2)]
    assert reading.example
    with pytest.raises(InvalidInputError, match=r"a\.csv, row 2; c\.csv, row 2"):
        plain.read_tables(files | {"c.csv": b"site,cost\na,3"}, [VISITS])


def test_a_stray_windows_byte_spoils_no_other_letter():
    assert list(read("site,cost\nDoña,1\n".encode() + "Peña,2".encode("cp1252"))["site"]) == ["Doña", "Peña"]


@pytest.mark.parametrize("value", ["#DIV/0!", "=1+1"])
def test_a_workbook_cell_without_a_value_is_not_a_blank(value):
    with pytest.raises(InvalidInputError, match=r"row 2, column cost: .* is not a finite number"):
        read(workbook([("site", "cost"), ("a", value)]))


def test_a_true_number_in_a_workbook_is_never_taken_for_thousands():
    assert read(workbook([("site", "cost"), ("a", 1.234)]))["cost"].item() == 1.234


def test_limits_on_rows_and_columns():
    with pytest.raises(LimitExceededError, match="2,000,000 rows"):
        read(b"a\n" * (sheet.MOST_ROWS + 1))
    with pytest.raises(LimitExceededError, match="2,000 columns"):
        read(b"a," * sheet.MOST_COLUMNS)
    pd.DataFrame({"site": [0] * (sheet.MOST_ROWS + 1)}).to_parquet(parquet := io.BytesIO())
    with pytest.raises(LimitExceededError, match="2,000,000 rows"):
        read(parquet.getvalue())


def test_a_small_workbook_with_a_far_cell_is_refused_before_it_is_laid_out():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["ALL1000000"] = "site", 1
    book.save(content := io.BytesIO())
    with pytest.raises(LimitExceededError, match="30,000,000 cells"):
        read(content.getvalue())


def test_the_limit_on_unpacked_size(monkeypatch):
    monkeypatch.setattr(sheet, "LARGEST_UNPACKED_BYTES", 1 << 20)
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * (2 << 20))
    with pytest.raises(LimitExceededError, match="unpacks to more than the limit of 1 MB"):
        read(content.getvalue())
