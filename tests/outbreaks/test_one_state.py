"""Both studies on one folder of generated counts for Indiana's real counties."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linprog

from epiplan.errors import InvalidInputError, NotSolvedError
from epiplan.geography.distance import kilometres_between
from epiplan.studies.vaccine.exchange import read_burden
from epiplan.studies.ventilator.epidemic import Epidemic
from epiplan_ingestion.vaccine import reader as vaccine
from epiplan_ingestion.ventilator import reader as ventilator
from epiplan_optimization.vaccine.case_led.shared_sites import by_exchanges
from tests.support.files import files_in
from tests.support.in_process import InProcess
from tests.support.one_state import (
    AGES,
    CASES,
    COUNTIES,
    DAYS,
    DEATHS,
    FATALITY,
    FIPS,
    NAMES,
    by_day,
    csv,
    folder,
)
from tests.support.outbreaks import lives_on_the_record

PLAN = {"days": 40, "rules": {"sites": 3, "doses_per_day": 12_000}}


def jhu(counts, **more):
    days = {f"{day.month}/{day.day}/{day:%y}": [*row, 0] for day, row in zip(DAYS, counts.cumsum(axis=0), strict=True)}
    codes = [f"{fips}.0" for fips in (*FIPS, "90018")]
    return csv(UID=1, FIPS=codes, Admin2=[*NAMES, "Unassigned"], Province_State="Indiana", **more, **days)


@pytest.fixture(scope="module")
def vaccines():
    return InProcess.of("vaccine", folder())


@pytest.mark.parametrize(
    "counts",
    [
        {"nyt.csv": by_day(county=NAMES, state="Indiana", cases=CASES.cumsum(axis=0), deaths=DEATHS.cumsum(axis=0))},
        {"a.csv": jhu(CASES), "b.csv": jhu(DEATHS, Population=1)},
        {"daily.csv": by_day(new_cases=CASES, new_deaths=DEATHS)},
    ],
    ids=["nyt", "jhu", "daily"],
)
def test_every_source_gives_the_same_totals(counts):
    by_region = vaccine.read_files(folder(counts)).tables["cases"].pivot(index="date", columns="region")
    by_county = ventilator.read_files(folder(counts)).tables["cases"].pivot(index="date", columns="fips")
    for name, new in (("cases", CASES), ("deaths", DEATHS)):
        assert (by_region[name][NAMES].to_numpy() == new.cumsum(axis=0)).all()
        assert (by_county[f"total_{name}"].to_numpy() == new.cumsum(axis=0)).all()


@pytest.mark.parametrize(
    ("counts", "message"),
    [
        ({"a.csv": jhu(CASES), "b.csv": by_day(new_cases=CASES)}, "given twice for the same days"),
        ({"a.csv": jhu(CASES).replace(b"Adams,Indiana,", b"Adams,Indiana,x")}, "a.csv, row 2, column 1/1/30"),
        ({"a.csv": by_day(new_cases=CASES.cumsum(axis=0))}, "hardly ever fall"),
    ],
    ids=["twice", "no number", "totals as new counts"],
)
def test_faulty_counts_are_refused(counts, message):
    with pytest.raises(InvalidInputError, match=message):
        vaccine.read_files(folder(counts))


def test_three_sites_serve_twelve_counties_with_a_floor_and_the_oldest_first(vaccines):
    out = vaccines.outputs(vaccine_plan=PLAN)
    assert out.summary["plan"].tolist() == ["top-cities", "population", "cases", "per-head", "proposed"]
    assert out.sites["mean_daily_doses"].sum() == pytest.approx(12_000, abs=1)
    shares = out.regions.query("plan == 'proposed'").eval("dose_share / population_share")
    assert shares.min() >= 0.499
    by_class = out.doses.groupby("risk_class")["doses"].sum()
    assert by_class["80+"] == pytest.approx(AGES[:, -1].sum(), rel=0.001)
    assert "0-19" not in by_class
    km = kilometres_between([(c.latitude, c.longitude) for c in COUNTIES], out.sites[["latitude", "longitude"]])
    assert out.catchments.set_index("region")["site"][NAMES].tolist() == out.sites["site"][km.argmin(axis=1)].tolist()
    lead = out.summary.iloc[-1]
    assert lead["gain_over_per_head_low"] < lead["gain_over_per_head"] < lead["gain_over_per_head_high"]
    assert ("within the noise" in out.page) == (lead["gain_over_per_head_low"] <= 0)


def test_a_short_campaign_is_no_worse_than_doses_per_head(vaccines):
    out = vaccines.outputs(vaccine_plan=PLAN | {"days": 14, "plans": ["VACCINE_PLAN_KIND_PROPOSED"]})
    assert out.summary["gain_over_per_head"].iloc[-1] >= 0


@pytest.mark.parametrize("doses_per_day", [2000, 40_000], ids=["the oldest wait", "classes finish in days"])
def test_no_plan_under_the_rules_beats_the_bound(vaccines, doses_per_day):
    """One week, so that a program with a variable for each day is short to write."""
    rules = {"sites": 3, "doses_per_day": doses_per_day}
    result = vaccines.result(vaccine_plan={"days": 7, "rules": rules, "plans": ["VACCINE_PLAN_KIND_FULL"]})
    lead, burden = result.assessments[-1], read_burden(result.forecast, 0.9, vaccines.task)
    values = 0.9 * burden.risk[::-1].cumsum(axis=0)[::-1]
    each_day, each_class = np.kron(np.eye(7 * 12), np.ones(4)), np.tile(np.eye(12 * 4), 7)
    rows = np.block(
        [
            [each_day, -np.tile(np.eye(12), (7, 1))],
            [each_class, np.zeros((48, 12))],
            [np.zeros((1, values.size)), np.ones((1, 12))],
        ]
    )
    limits = np.r_[np.zeros(7 * 12), burden.people.waiting.ravel(), doses_per_day]
    most = -linprog(np.r_[-values.ravel(), np.zeros(12)], rows, limits).fun
    solve, saved = lead.plan.solve, lead.outcome.lives_saved
    assert solve.objective == pytest.approx(lead.outcome.deaths)
    assert saved - 1e-6 <= most <= saved + solve.objective - solve.bound + 1e-6
    assert solve.gap == pytest.approx((solve.objective - solve.bound) / saved)


def test_a_backtest_scores_the_default_plan_as_an_independent_count_does(vaccines):
    origin, days = "2030-02-15", pd.date_range("2030-02-16", periods=40)
    scored = vaccines.outputs(vaccine_backtest=PLAN | {"origins": [origin]}).origins.iloc[0]
    result = vaccines.result(vaccine_plan=PLAN | {"start_date": "2030-02-16", "plans": ["VACCINE_PLAN_KIND_PROPOSED"]})
    sent = vaccines.task.read_table(result.assessments[-1].plan.deliveries).pivot(index="day", columns="region")[
        "doses"
    ]
    people = pd.DataFrame(np.add.reduceat(AGES, [0, 2, 6, 8], axis=1), NAMES, FATALITY.index)
    totals = pd.DataFrame(DEATHS.cumsum(axis=0), DAYS, NAMES)
    assert scored["averted"] == pytest.approx(lives_on_the_record(sent.set_axis(days), people, FATALITY, totals))
    assert scored["claimed_averted"] == pytest.approx(result.assessments[-1].outcome.lives_saved)


def test_admissions_without_deaths_give_a_plan_that_claims_no_lives():
    study = InProcess.of("vaccine", folder({"daily.csv": by_day(new_cases=CASES, new_admissions=4 * DEATHS)}))
    out = study.outputs(vaccine_plan=PLAN | {"plans": ["VACCINE_PLAN_KIND_PER_HEAD"]})
    assert (out.summary["admissions_averted"] > 100).all()
    assert out.summary["lives_saved"].isna().all()
    assert "lives" not in " ".join(out.headlines).lower()


def test_a_plan_that_saves_nobody_is_no_success(vaccines):
    study = InProcess.of("vaccine", folder({"daily.csv": by_day(new_cases=CASES, new_deaths=0)}))
    with pytest.raises(InvalidInputError, match="Add hospital admissions"):
        study.result(vaccine_plan=PLAN)
    with pytest.raises(NotSolvedError, match="would prevent none"):
        vaccines.result(vaccine_plan={"days": 2, "rules": {"sites": 12, "doses_per_day": 1}})


def test_counts_alone_give_a_forecast_in_the_hubs_format():
    study = InProcess.of("vaccine", {"a.csv": jhu(CASES), "b.csv": jhu(DEATHS, Population=1)})
    out = study.outputs(vaccine_forecast={"weeks": 4})
    deaths = out.hub.query("target == 'wk inc death' and horizon == 4 and location == '18003'")
    assert (len(deaths), set(deaths["target_end_date"])) == (23, {"2030-05-28"})
    own = out.forecast.query("quantity == 'deaths' and week == 4 and region == '18003'").iloc[0]
    quantiles = deaths.set_index("output_type_id")["value"][[0.05, 0.5, 0.95]]
    assert quantiles.tolist() == pytest.approx(own[["low", "median", "high"]].tolist(), abs=0.06)
    with pytest.raises(InvalidInputError, match="table sites"):
        study.result(vaccine_plan=PLAN)


def test_exchanges_find_the_best_sites_among_clear_clusters():
    points = np.repeat([0, 100, 200], 5) + np.tile(np.arange(5), 3)
    cost = abs(points[:, None] - points).astype(float)
    assert sorted(by_exchanges(cost, 3, np.zeros(15, bool))) == [2, 7, 12]
    assert sorted(by_exchanges(cost, 3, np.arange(15) == 0)) == [0, 7, 12]


def test_with_room_for_all_a_ventilator_plan_expects_the_forecasts_deaths():
    study = InProcess.of("ventilator", folder())
    result = study.result(ventilator_plan={"supply": [10, 10], "policies": [1]})
    out, quantiles = study.publication(result), study.task.read_table(result.outbreak.quantiles)
    total = quantiles.query("quantity == 'deaths' and cumulative and week == 8 and region == 'all regions'").iloc[0]
    assert result.model.count_final_patients
    assert out.summary["expected_deaths"][0] == pytest.approx(total["q0.5"])
    said = result.outcomes[0].forecast
    assert (said.fewest_deaths, said.most_deaths) == pytest.approx((total["q0.05"], total["q0.95"]), rel=0.15)
    assert out.headlines[0].startswith("No region is likely to run out")


def test_the_first_delivery_is_the_best_of_all_for_a_need_that_is_not_yet_known():
    study = InProcess.of("ventilator", folder(icu_beds=42))
    spec = {"supply": [30], "policies": [1], "gap_deaths": 0, "fit": {"regions": 2}}
    result = study.result(ventilator_plan=spec)
    epidemic = Epidemic.from_message(result.model)
    plans = [epidemic.tree.in_every_branch([[first, 30 - first]]) for first in range(31)]
    deaths = [epidemic.tree.stages[-1].probability @ epidemic.final_deaths(epidemic.simulate(p)).sum(1) for p in plans]
    assert result.outcomes[0].plan.solve.objective == pytest.approx(min(deaths), abs=1e-3)
    assert min(deaths) < result.baseline.expected_deaths - 1
    replayed = study.outputs(ventilator_backtest={"origins": ["2030-04-02"], "weeks": 4, "regions": 2}).origins.iloc[0]
    assert replayed["turned_away_without"] > replayed["turned_away"]


def test_a_later_delivery_knows_the_need_so_far_but_not_that_to_come():
    study = InProcess.of("ventilator", folder(icu_beds=42))
    result = study.result(ventilator_plan={"supply": [0, 8], "policies": [1], "gap_deaths": 0, "fit": {"regions": 2}})
    epidemic = Epidemic.from_message(result.model)
    plans = [epidemic.tree.in_every_branch([[0, 0], [first, 8 - first]]) for first in range(9)]
    deaths = [epidemic.tree.stages[-1].probability * epidemic.final_deaths(epidemic.simulate(p)).sum(1) for p in plans]
    by_first_branch = np.reshape(deaths, (9, 3, 3)).sum(axis=2)
    assert result.outcomes[0].plan.solve.objective == pytest.approx(by_first_branch.min(axis=0).sum(), abs=1e-3)
    later = study.publication(result).deliveries.query("stage == 2")
    assert (later.groupby([later["node"].str[:-2], "region"])["ventilators"].nunique() == 1).all()


def test_a_ventilator_plan_without_deaths_says_what_it_counts():
    study = InProcess.of("ventilator", folder({"daily.csv": by_day(new_cases=CASES, new_admissions=4 * DEATHS)}))
    out = study.outputs(ventilator_plan={"supply": [10], "policies": [1]})
    assert any("only those of patients who are ventilated" in warning for warning in out.warnings)


def test_the_commands_forecast_and_backtest(cli, tmp_path):
    (data := tmp_path / "data").mkdir()
    for name, content in folder().items():
        (data / name).write_bytes(content)
    cli("forecast", "ventilator", "--data", data, "--weeks", 2)
    assert set(pd.read_csv(tmp_path / "out" / "forecast.csv")["quantity"]) == {"deaths", "cases", "ventilated"}
    done = cli("backtest", "vaccine", "--data", data, "--origins", "2030-02-01:2030-02-15", "--doses-per-day", 9000)
    assert "of 2 origins" in done.stdout


def test_indianas_rising_wave(shared):
    study = InProcess.of("ventilator", files_in(shared / "data" / "outbreaks" / "indiana"))
    spec = {"supply": [100] * 3, "policies": [1], "fit": {"start_date": "2020-11-01"}}
    said = study.result(ventilator_plan=spec).outcomes[0].forecast
    assert said.fewest_deaths < 6712 < said.most_deaths
    assert said.expected_deaths == pytest.approx(6712, rel=0.4)
