"""Plans that know where people are dying."""

import pytest

from tests.support.ingestion import BUDGET, COUNTIES, HISTORY, OWN, Upload, said
from tests.support.opioid_problems import PAPER, column, optimize, problem_of


def county_deaths(later=50):
    counts = {10001: 200, 10003: 100, 10005: 7}
    rows = [f"{fips},{year},{count}" for year in (2019, 2020) for fips, count in counts.items()]
    return "\n".join(["fips,year,deaths", *rows, *(f"{fips},2021,{later}" for fips in counts)])


def test_need_follows_the_root_of_risk_and_the_facility_goes_where_people_die():
    counties = [{"risk": 0.25, "svi": 0.6}, {"risk": 2.25}]
    plan = optimize(problem_of(counties, facilities=1, min_vulnerable_share=0))
    assert column(plan, "need") == pytest.approx([1000, 3000])
    assert column(plan, "new_facilities") == [0, 1]
    blind = optimize(problem_of([{"svi": 0.6}, {}], facilities=1, min_vulnerable_share=0))
    assert column(blind, "new_facilities") == [1, 0]


def test_deaths_after_the_start_year_do_not_reach_the_plan():
    one, other = (Upload(OWN, {"d.csv": county_deaths(later)}).prepare(start_year=2020) for later in (50, 900))
    assert list(one.county_deaths.periods) == ["2019", "2020"]
    assert one.county_deaths == other.county_deaths
    early = Upload(OWN, {"d.csv": county_deaths()}).prepare(start_year=2018)
    assert not early.HasField("county_deaths")
    assert said(early.warnings, "d.csv were not used", "up to 2018")


def test_files_for_overdose_plans_change_nothing():
    others = {
        "tracts.csv": "STATEFP,COUNTYFP,TRACTCE,POPULATION,LATITUDE,LONGITUDE\n10,001,040100,1775,39.1,-75.5",
        "cms.csv": "PROVIDER NAME,CITY,STATE,ZIP,MEDICARE ID EFFECTIVE DATE\nA,Dover,DE,19901,1/1/2020",
        # The Census's deaths are from all causes.
        "co-est.csv": "STATE,COUNTY,CTYNAME,POPESTIMATE2020,DEATHS2020\n10,001,Kent County,181000,1900",
    }
    alone, beside = Upload(OWN).prepare(), Upload(OWN, others).prepare()
    assert (beside.counties, beside.warnings) == (alone.counties, alone.warnings)
    assert not beside.HasField("county_deaths")


def test_the_first_screen_says_whether_the_plan_can_tell(client, tmp_path):
    def plan(**rules):
        spec = {"states": ["DE"], "quarters": 4, "rules": rules, "fit_method": "OPIOID_FIT_METHOD_ADAPTIVE"}
        run = client.run({"dataset": client.upload(tmp_path).id, "opioid_plan": spec})
        [page] = (client.read(file).decode() for part in run.parts for file in part.files if file.name.endswith("html"))
        return client.result(run, "DE"), page.partition("<h2")[0]

    for name, text in {"counties.csv": COUNTIES, "history.csv": HISTORY, "budget.csv": BUDGET}.items():
        (tmp_path / name).write_text(text)
    assert "cannot tell where people are dying" in plan()[1]
    (tmp_path / "deaths.csv").write_text(county_deaths())
    result, first_screen = plan()
    assert "cannot tell" not in first_screen
    assert not result.inputs.county_deaths.HasField("table")
    kent, _, sussex = result.plan.counties
    assert kent.need / 181_000 > 3 * sussex.need / 237_000
    averted, years = result.forecast.effect.deaths_averted, result.forecast.effect.patient_years
    assert averted.low < years / 200 < averted.value < years / 111 < averted.high
    rivals = [one.benchmark.effect for one in result.benchmarks if not one.benchmark.unavailable]
    assert rivals
    for rival in rivals:
        assert rival.deaths_averted.value == pytest.approx(rival.patient_years / 150)
    as_paper, _ = plan(rule_set=PAPER)
    assert not as_paper.forecast.effect.HasField("patient_years")
    assert not any(county.HasField("risk") for county in as_paper.inputs.counties)
