import json
import re

import openpyxl
import pytest

from tests.support.browser import chromium
from tests.support.tables import edit, read

SCRIPT = "<script>document.title='run'</script>"


@pytest.fixture
def folder(cli, example, tmp_path):
    edit(example / "counties.csv", 0, county=SCRIPT)
    edit(example / "counties.csv", 1, county="=1+1")
    edit(example / "counties.csv", 3, county="Doña Ana 🌵")
    edit(example / "counties.csv", 2, fips="09099", county="Newshire")
    cli("plan", "opioid", "--data", example, "--state", "CT")
    return tmp_path / "out/CT"


def test_the_page_stands_alone_and_names_stay_text(folder):
    page = chromium(folder / "report.html", "--dump-dom")

    assert "<script" not in re.sub(r'"[^"]*"', "", page)
    assert "&lt;script&gt;document.title='run'&lt;/script&gt;" in page
    assert not re.search(r"\b(src|href)=|url\(|@import", page)
    assert page.count('role="img"') == len(re.findall(r'role="img" aria-label="[^"]+"', page)) >= 9
    assert "Example only" in page
    assert "Not drawn, for lack of a boundary: Newshire" in page


def test_the_first_screen_has_the_results_figures(folder):
    result = json.loads((folder / "result.json").read_text())
    first_screen = (folder / "report.html").read_text().partition("<section>")[0]

    effect = result["forecast"]["effect"]["more_in_treatment"]
    assert f"<b>{read(folder / 'allocation.csv')['new_facilities'].sum()}</b> new facilities" in first_screen
    assert f"<b>{effect['value']:,.0f}</b> more people in treatment" in first_screen
    assert f"90% interval {effect['low']:,.0f} to {effect['high']:,.0f}" in first_screen


def test_names_stay_text_in_the_tables(folder):
    assert json.loads((folder / "result.json").read_text("ascii"))["inputs"]["counties"][2]["name"] == "Doña Ana 🌵"
    sheet = openpyxl.load_workbook(folder / "tables.xlsx")["allocation"]

    assert [(cell.value, cell.data_type) for cell in sheet["B"][1:3]] == [(SCRIPT, "s"), ("=1+1", "s")]
    assert read(folder / "allocation.csv")["county"][:2].tolist() == [SCRIPT, "'=1+1"]
    assert read(folder / "allocation.csv")["note"].eq("generated example").all()


def test_the_users_own_boundary_is_drawn(cli, example, folder):
    ring = [[-73.4, 41.7], [-73.1, 41.7], [-73.1, 42], [-73.4, 41.7]]
    feature = {"type": "Feature", "id": "09099", "geometry": {"type": "Polygon", "coordinates": [ring]}}
    (example / "shapes.json").write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))

    cli("plan", "opioid", "--data", example, "--state", "CT")

    page = (folder / "report.html").read_text()
    assert "Not drawn" not in page
    assert "<title>Newshire: " in page
