"""The overdose commands, through a real stack."""

import json
import re

import pandas as pd
import pytest

from epiplan.studies.overdose.example import write_example


@pytest.fixture
def example(tmp_path):
    (tmp_path / "data").mkdir()
    write_example(tmp_path / "data", ["DE", "RI"])
    return tmp_path / "data"


def test_a_plan_its_update_and_its_own_spending_as_a_draft(cli, example, tmp_path):
    plan = ["plan", "overdose", "--data", example, "--budget-per-resident", 30]
    run = json.loads(cli(*plan, "--state", "all", "--json").stdout)
    out = tmp_path / "out"

    spending, counties = (pd.read_csv(out / "DE" / f"{name}.csv") for name in ("spending", "counties"))
    assert list(spending)[:6] == ["fips", "county", "intervention", "dollars", "units_a_year", "deaths_averted"]
    assert spending["dollars"].sum() == pytest.approx(30 * counties["population"].sum())
    assert pd.read_csv(out / "summary.csv")["deaths_averted"][0] == pytest.approx(spending["deaths_averted"].sum())
    assert "Example only" in (out / "DE/report.html").read_text()

    said = cli(*plan, "--state", "DE", "--previous", run["id"], "--naloxone-cost", "90:60:120", "--out", "new").stdout
    assert "Since the last plan" in said
    assert len(pd.read_csv(tmp_path / "new/DE/changes.csv")) == 3

    cli("evaluate", out / "DE/spending.csv", "--data", example, "--out", "scored")
    scores = pd.read_csv(tmp_path / "scored/DE/benchmarks.csv").set_index("plan")["deaths_averted"]
    assert scores["draft"] == pytest.approx(scores["plan"], rel=1e-3)


def test_a_backtest_names_what_is_newer_than_its_origin(cli, example, tmp_path):
    said = cli("backtest", "overdose", "--data", example, "--state", "all", "--origins", "2021:2022").stdout

    scores = pd.read_csv(tmp_path / "out/scores.csv")
    assert (len(scores), "Aim is" in said) == (4, True)
    assert scores["aim"].mean() > 1
    assert "Clinics (undated)" in (tmp_path / "out/report.html").read_text()


def test_the_template_alone_gives_a_plan_and_names_stay_text(cli, tmp_path):
    cli("data", "template", "--kind", "overdose")
    with (tmp_path / "template/counties.csv").open("a") as table:
        table.write("39001,=<b>A,,600000,0.5,100,10000,2500,3000,0.15,,,\n39003,,,180000,0.2,20,3000,300,200,0,,,\n")

    floors = ["--min-county-share", 0, "--min-vulnerable-share", 0]
    said = cli("plan", "overdose", "--data", "template", "--budget", 30e6, *floors).stdout

    assert "averts about 96 overdose deaths" in said
    assert "'=<b>A" in (tmp_path / "out/OH/spending.csv").read_text()
    assert "Highest in =&lt;b&gt;A." in (tmp_path / "out/OH/report.html").read_text()
    assert "<b>A" not in (tmp_path / "out/OH/report.html").read_text()


def test_a_recorded_count_under_ten_shows_nowhere(cli, tmp_path):
    (tmp_path / "deaths.csv").write_text(
        "fips,year,deaths,population\n10001,2023,7,180000\n10003,2023,200,570000\n10005,2023,90,240000\n"
    )

    shown = cli("data", "show", "--kind", "overdose", "deaths.csv").stdout
    cli("plan", "overdose", "--data", "deaths.csv", "--budget", 1e7)

    out = tmp_path / "out/DE"
    assert not re.search(
        r"(^|,)7(\.0)?(,|$)", shown + "".join(path.read_text() for path in out.glob("*.csv")), re.MULTILINE
    )
    result = json.loads((out / "result.json").read_text())
    assert "deaths" not in result["inputs"]
    assert not any(county["dispersion"] for county in result["forecast"]["counties"])


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "--budget"),
        (["--budget", 1e6, "--medication-effect", 2], "--medication-effect"),
        (["--budget", 1e6, "--min-share", "cake=0.1"], "cake"),
    ],
)
def test_a_bad_option_is_refused_before_any_work(cli, example, flags, message):
    assert message in cli("plan", "overdose", "--data", example, *flags, "--check", status=1).stderr
