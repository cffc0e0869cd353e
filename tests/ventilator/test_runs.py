import json
import shutil

import numpy as np
import pandas as pd
import pytest

from epiplan.errors import InvalidInputError
from epiplan.studies.ventilator.epidemic import Epidemic
from epiplan.studies.ventilator.stages import mean_path

TINY = ("plan", "ventilator", "--example", "arkansas", "--supply", "40,40")


def table(folder, name):
    return pd.read_csv(folder / "out" / f"{name}.csv")


def test_the_papers_instance_from_the_command_line(cli, tmp_path):
    options = ("--policy", "efficiency,population,equal", "--zeta", "0.8", "--time-limit", 300)
    done = cli("plan", "ventilator", "--example", "arkansas", *options)
    summary = table(tmp_path, "summary")
    assert list(summary.columns[:3]) == ["policy", "expected_deaths", "bound"]
    assert summary["policy"].tolist() == ["efficiency", "population", "equal"]
    assert summary["expected_deaths"].tolist() == pytest.approx([43933.31, 44288.93, 44780.03], abs=0.01)
    assert summary["extra_deaths"].tolist() == pytest.approx([0, 355.62, 846.72], abs=0.01)
    assert (summary["expected_deaths"] - summary["bound"]).between(0, 1).all()
    deliveries = table(tmp_path, "deliveries").query("policy == 'efficiency'")
    assert len(deliveries) == 121 * 4
    assert deliveries.eval("probability * ventilators").groupby(deliveries["region"]).sum().tolist() == pytest.approx(
        [0, 1000, 0, 0]
    )
    assert "send now: 100 to R2." in done.stdout
    page = (tmp_path / "out" / "report.html").read_text()
    findings = ("are the limit in R1, R3 and R4", "155 more deaths than delivering nothing")
    assert all(text in page and text in done.stdout for text in findings)
    assert all("stress scenario, not a forecast" in text for text in (page, done.stderr))
    assert all(text in page for text in ("alpha *", "44,625", "96% of deaths", "325 once the last patients"))


def test_the_studies_are_separate_jobs_with_their_own_tables(cli, tmp_path):
    studies = ("--sweep-k", "0,0.12", "--sweep-zeta", "0.5,2", "--delays", "0,1", "--stockpiles", "20,40", "--vss")
    run = json.loads(cli(*TINY, "--policy", "efficiency", "--gap-deaths", 5, *studies, "--json").stdout)
    assert len(run["parts"]) == 1 + 1 + 4 + 4 + 2
    efficient = table(tmp_path, "summary")["expected_deaths"][0]
    sweep = table(tmp_path, "sweep").set_index("setting")
    assert sweep["error"].notna().tolist() == [True, False, False, True]
    assert (sweep["expected_deaths"] - efficient).tolist() == pytest.approx(sweep["extra_deaths"].tolist(), nan_ok=True)
    assert sweep["error"][0].startswith("No plan keeps")
    assert sweep["need_gap"][0.12] <= 0.12 + 1e-6
    last_week = table(tmp_path, "sweep_weekly").query("week == 8").groupby("setting")["extra_deaths"].sum()
    assert last_week.tolist() == pytest.approx(sweep["extra_deaths"].dropna().tolist())
    study = table(tmp_path, "supply_study").set_index(["delay", "stockpile"])
    assert study["total_supply"].tolist() == [40, 80, 20, 40]
    assert (
        study["expected_deaths"][0, 40] == efficient < study["expected_deaths"][0, 20] < study["expected_deaths"][1, 20]
    )
    assert table(tmp_path, "vss")["vss"].tolist() == pytest.approx([0, 0], abs=1e-6)


def test_planning_for_branches_that_differ_has_a_value(client):
    # Vaccination can end the first region's epidemic; the second's is steady whatever happens.
    common = {"population": 1e5, "beds": 1e4, "start": {"susceptible": 99_000, "exposed": 100, "mild": 100}}
    study = {
        "regions": [
            {"name": "A", "hesitancy": 0.5, "rates": {"beta": 1.2, "rho": 0.15}, **common},
            {"name": "B", "rates": {"beta": 0.8, "rho": 0}, **common},
        ],
        "steps": [{"changes": [-1, 1], "probabilities": [0.5, 0.5]}],
        "supply": [0, 20],
        "stage_weeks": 10,
    }
    run = client.run({"ventilator_plan": study | {"policies": [1], "vss": True, "gap_deaths": 0}})
    vss, result = client.table(run, "vss.csv"), client.result(run)
    epidemic = Epidemic.from_message(result.model)
    splits = [epidemic.tree.in_every_branch([[0, 0], [to_a, 20 - to_a]]) for to_a in range(21)]
    deaths = np.array([epidemic.final_deaths(epidemic.simulate(plan)).sum(axis=1) for plan in splits])
    certain = Epidemic.from_message(mean_path(result.model))
    chosen = np.argmin([certain.final_deaths(certain.simulate(plan[:2])).sum() for plan in splits])
    value = deaths[chosen].mean() - deaths.min(axis=0).mean()
    assert value > 0.1
    for column in ("vss", "vss_at_least", "vss_at_most"):
        assert vss[column].tolist() == pytest.approx([0, value], abs=1e-3)


def test_one_impossible_policy_does_not_lose_the_others(cli, tmp_path):
    done = cli(*TINY, "--policy", "population,equal", "--zeta", 1.5, status=1)
    assert "population: With zeta 1.5, the regions' floors in stage 1 need 58 ventilators, 18 more" in done.stderr
    assert table(tmp_path, "summary")["policy"].tolist() == ["equal"]


def test_the_demo_takes_its_tables_through_all_five_services(cli, tmp_path):
    run = json.loads(cli("demo", "ventilator", "--json").stdout)
    services = {stage["service"] for part in run["parts"] for stage in part["stages"]}
    assert services == {"fitting", "forecasting", "optimization", "equity", "coordinator"}
    summary = table(tmp_path, "summary")
    assert (summary["note"] == "generated example").all()
    assert (summary["deaths_averted"] > 30).all()
    assert set(table(tmp_path, "fit_errors")["period"]) == {"fitted", "held out"}
    assert len(table(tmp_path, "county_regions")) == 16


def test_an_update_keeps_the_regions_and_says_what_changed(client, example, tmp_path):
    def plan(folder, previous="", **changes):
        study = {"supply": [20, 20], "policies": ["VENTILATOR_POLICY_EFFICIENCY"]} | changes
        dataset = client.upload(folder, kind="ventilator").id
        return client.run({"dataset": dataset, "ventilator_plan": study, "previous_run_id": previous})

    # Each county takes another's hesitancy, so clustering afresh would give other regions.
    later = shutil.copytree(example, tmp_path / "later")
    survey = pd.read_csv(later / "hesitancy.csv")
    fips = survey["fips"].unique()
    survey["fips"] = survey["fips"].map(dict(zip(fips, np.roll(fips, 1), strict=True)))
    survey.to_csv(later / "hesitancy.csv", index=False)
    first = plan(example, fit={"method": "VENTILATOR_FIT_METHOD_SVEIHR"})
    second = plan(later, first.id, supply=[5, 20], rates={"beta": 1.5})
    before, after = client.result(first), client.result(second)
    assert [dict(one.counties) for one in after.fit.regions] == [dict(one.counties) for one in before.fit.regions]
    assert after.baseline.expected_deaths > 1.5 * before.baseline.expected_deaths
    assert after.previous.expected_deaths == before.outcomes[0].plan.solve.objective
    old, new = (result.outcomes[0].plan.deliveries[0].ventilators[3] for result in (before, after))
    assert f"R4 from {old} to {new}." in second.parts[0].headlines[-1]


def test_arkansas_in_march_2021_needs_no_ventilators(shared, cli, tmp_path):
    done = cli("plan", "ventilator", "--data", shared / "data" / "ventilator", "--start-date", "2021-03-14")
    assert (table(tmp_path, "summary")["deaths_averted"].abs() < 0.5).all()
    assert "No region is likely to run out" in done.stdout
    assert "the same as last week" in (tmp_path / "out" / "report.html").read_text()


@pytest.mark.parametrize(
    ("study", "error", "message"),
    [
        ({"example": 0}, InvalidInputError, "Give just one of --data"),
        ({"rates": {"alpha": 1.346}}, InvalidInputError, "alpha must be from 0 to 1, not 1.346"),
        ({"branch_probabilities": [0.5, 0.6]}, InvalidInputError, r"stage 2 \(0.5, 0.6\) sum to 1.1"),
        ({"supply": [10] * 12}, InvalidInputError, "scenario tree is too large"),
        ({"supply": [10, -1]}, InvalidInputError, r"supply\[1\] must be from 0"),
        ({"steps": [{"changes": [0], "probabilities": [1]}]}, InvalidInputError, "needs 4 steps of hesitancy, not 1"),
        ({"fit": {"regions": 3}}, InvalidInputError, "apply only to data"),
        ({"supply_study": {"delays": [5]}}, InvalidInputError, "A delay is from 0 to 4"),
        ({"sweep_k": [k / 200 for k in range(101)]}, InvalidInputError, "101 cases"),
    ],
)
def test_a_faulty_spec_is_refused_before_any_solve(client, study, error, message):
    with pytest.raises(error, match=message):
        client.run({"ventilator_plan": {"example": "VENTILATOR_EXAMPLE_ARKANSAS"} | study})


@pytest.mark.parametrize("flags", [("--policy", "fair"), ("--supply", "10,2.5"), ("--set", "r0=3")])
def test_a_faulty_flag_is_named(cli, flags):
    assert f"{flags[0]} takes" in cli("plan", "ventilator", "--example", "arkansas", *flags, status=2).stderr
