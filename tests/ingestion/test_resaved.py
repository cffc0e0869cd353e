"""A file means the same however it was saved, and no file at all crashes the reader."""

import contextlib
import io
import re

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from epiplan.errors import InvalidInputError, LimitExceededError
from tests.support.ingestion import OWN, Upload, delaware_deaths, delimited, read, rows_of, shown, workbook
from tests.support.layouts import LAYOUTS

SAMPLES = {name: rows_of(text) for name, text in OWN.items()}
SAMPLES["wonder"] = rows_of(delaware_deaths({2018: 1350, 2019: "Suppressed", 2020: 410}), "\t")


def _cells(rows, change):
    return [[change(cell) for cell in row] for row in rows]


def _grouped(cell):
    return f"{float(cell):,.2f}" if re.fullmatch(r"\d{6,}(\.\d)?", cell) else cell


def _number(cell):
    return float(cell) if re.fullmatch(r"[\d.]+", cell) else cell


def _european(cell):
    return _grouped(cell).translate(str.maketrans(",.", ".,")) if re.fullmatch(r"[\d.]+", cell) else cell


def _parquet(rows):
    pd.DataFrame([dict(zip(rows[0], row, strict=False)) for row in rows[1:]]).to_parquet(content := io.BytesIO())
    return content.getvalue()


def _html(rows):
    return "<table>" + "".join("<tr>" + "".join(f"<td>{c or '&nbsp;'}</td>" for c in row) + "</tr>" for row in rows)


WAYS = {
    "byte-order mark": lambda rows: delimited(rows).encode("utf-8-sig"),
    "UTF-16 with tabs": lambda rows: delimited(rows, "\t").encode("utf-16"),
    "UTF-16 without a mark": lambda rows: delimited(rows).encode("utf-16-be"),
    "Windows-1252": lambda rows: delimited([["Données"], *rows]).encode("cp1252"),
    "old Mac line ends": lambda rows: delimited(rows).replace("\n", "\r"),
    "pipes": lambda rows: delimited(rows, "|"),
    "declared separator": lambda rows: "sep=;\r\n" + delimited(rows, ";"),
    "decimal commas": lambda rows: delimited(_cells(rows, _european), ";"),
    "thousands commas": lambda rows: delimited(_cells(rows, _grouped)),
    "upper-case header": lambda rows: delimited([[f" {c.upper().replace('_', ' ')} " for c in rows[0]], *rows[1:]]),
    "lower case": lambda rows: delimited(rows).lower(),
    "title": lambda rows: delimited([["Report, 2024"], [], *rows]),
    "blank rows": lambda rows: delimited([*rows[:2], [""] * len(rows[0]), [], *rows[2:]]),
    "totals": lambda rows: delimited([*rows[:3], ["Total", *["7"] * (len(rows[0]) - 1)], *rows[3:]]),
    "reversed columns": lambda rows: delimited([row[::-1] for row in rows]),
    "workbook": lambda rows: workbook([["Report"], [], *_cells(rows, _number)]),
    "Parquet": _parquet,
    "HTML": _html,
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", SAMPLES)
def test_a_resaved_file_gives_the_same_table(name, way):
    clean, resaved = (shown(save(SAMPLES[name])) for save in (delimited, WAYS[way]))
    if way == "lower case" and "county" in clean:
        clean["county"] = clean["county"].str.lower()
    pd.testing.assert_frame_equal(resaved, clean)


def _is_read_or_refused(content):
    with contextlib.suppress(InvalidInputError, LimitExceededError):
        upload = Upload(OWN, {"other": content})
        upload.states()
        upload.export()
        upload.prepare()


@given(st.sampled_from([b"", b"PK\x03\x04", b"PAR1", b"\xd0\xcf\x11\xe0", b"\xff\xfe", b"<table>"]), st.binary())
def test_arbitrary_bytes_give_a_table_or_our_own_error(start, content):
    with contextlib.suppress(InvalidInputError):
        assert read(start + content).layouts


@given(st.sampled_from([workbook, _parquet]), st.integers(0, 10**6), st.binary(min_size=1, max_size=4))
def test_a_damaged_binary_file_gives_a_table_or_our_own_error(save, place, noise):
    content = save(SAMPLES["budget.csv"])
    place %= len(content)
    with contextlib.suppress(InvalidInputError, LimitExceededError):
        assert read(content[:place] + noise + content[place + len(noise) :]).layouts


@given(st.sampled_from(sorted(LAYOUTS)), st.data())
def test_a_damaged_download_gives_inputs_or_our_own_error(layout, data):
    pieces = re.split(r"([,\t|\n])", LAYOUTS[layout])
    place = data.draw(st.integers(0, len(pieces) - 1))
    pieces[place] = data.draw(st.sampled_from(["", "0", "-1", "x", "1e400", "99999", '"', "\n", "Total", "NY"]))
    _is_read_or_refused("".join(pieces[: data.draw(st.sampled_from([place + 1, None]))]))
