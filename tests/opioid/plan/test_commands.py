import json

import numpy as np
import pytest

from tests.support.tables import edit, read

BUDGETS = [f"budget_q{quarter}" for quarter in range(9)]


@pytest.fixture
def plan(cli, example, tmp_path):
    """Plans Connecticut, and returns its allocation and its result."""

    def run(*flags):
        cli("plan", "opioid", "--data", example, "--state", "Connecticut", *flags)
        folder = tmp_path / "out/CT"
        return read(folder / "allocation.csv"), json.loads((folder / "result.json").read_text())

    return run


def test_the_written_allocation_obeys_the_practical_rules(plan, example):
    table, result = plan()

    budget = read(example / "budget.csv").set_index("state").loc["CT"]
    facilities, money = table["existing_facilities"] + table["new_facilities"], table[BUDGETS].to_numpy()
    places = money * (table["new_facilities"] / facilities.clip(lower=1)).to_numpy()[:, None] / 448
    assert list(table.columns[:13]) == ["fips", "county", "existing_facilities", "new_facilities", *BUDGETS]
    assert 0 < table["new_facilities"].sum() <= budget["new_facilities"]
    assert (money.sum(axis=0) <= budget["quarterly_budget"] + 1e-6).all()
    assert (money >= 5000 * facilities.to_numpy()[:, None]).all()
    assert (np.diff(money) >= -10_000 - 1e-6).all()
    assert (places.max(axis=1) <= np.minimum(300 * table["new_facilities"], 0.5 * table["need"]) + 1e-3).all()
    assert places.sum(axis=0)[:8] == pytest.approx(result["plan"]["places"])
    assert result["plan"]["solve"]["bound"] <= result["plan"]["solve"]["objective"]


def test_the_effect_equals_a_simulation_of_the_extra_patients(plan):
    _, result = plan()

    fewer = more = averted = 0
    for places, rates in zip(result["plan"]["places"], result["forecast"]["dynamics"]["rates"], strict=True):
        entering = places - rates["zeta"] * fewer
        fewer, more, averted = (
            fewer + (entering - rates["sigma"] * more - rates["mu"] * fewer) / 4,
            more + (entering - (rates["sigma"] + rates["delta"]) * more) / 4,
            averted + more / 4 / 150,
        )
    effect = result["forecast"]["effect"]
    reported = [effect[name]["value"] for name in ("fewer_untreated", "more_in_treatment", "deaths_averted")]
    # This leaves out the few who recover and fall ill again within the horizon.
    assert reported == pytest.approx([fewer, more, averted], rel=1e-4)


def test_flags_reach_the_plan(plan):
    flags = "--budget 400000 --new-facilities 4 --quarters 4 --capacity 120 --uptake 0.2 --min-vulnerable-share 0"
    table, result = plan(*flags.split(), "--commit", "9001=2", "--exclude", "09003,09005", "--weight", "svi=0.5")

    new = table.set_index("fips")["new_facilities"]
    assert (new["09001"] >= 2, new["09003"], new["09005"], new.sum() <= 4) == (True, 0, 0, True)
    assert table.filter(like="budget_q").sum().le(400_000.001).to_dict() == dict.fromkeys(BUDGETS[:5], True)
    rules = result["plan"]["rules"]
    assert (rules["capacity"], rules["uptake"], rules["min_vulnerable_share"]) == (120, 0.2, 0)
    assert result["plan"]["weights"]["svi"] == 0.5


def test_flags_override_a_spec_file(plan, tmp_path):
    (tmp_path / "spec.toml").write_text("[opioid_plan]\nnew_facilities = 2\nrules = {capacity = 50, uptake = 0.1}\n")

    table, result = plan("--spec", "spec.toml", "--capacity", "70")

    assert table["new_facilities"].sum() == 2
    assert (result["plan"]["rules"]["capacity"], result["plan"]["rules"]["uptake"]) == (70, 0.1)


def test_a_marginal_is_the_gain_of_planning_with_that_budget(plan):
    _, result = plan("--budget", "200000", "--gap", "0", "--marginals")
    _, richer = plan("--budget", "1200000", "--gap", "0")

    treated = [each["forecast"]["effect"]["more_in_treatment"]["value"] for each in (result, richer)]
    assert treated[1] > treated[0]
    assert result["marginals"][0]["more_in_treatment"] == pytest.approx(treated[1] - treated[0])


def test_sensitivity_moves_each_rate_both_ways(plan, tmp_path):
    _, result = plan("--sensitivity")

    cases = read(tmp_path / "out/CT/sensitivity.csv").set_index(["rate", "factor"])
    averted = result["forecast"]["effect"]["deaths_averted"]["value"]
    assert len(cases) == 18
    # Deaths are a tiny outflow, so those averted are almost proportional to their rate.
    assert cases.loc["mu", "deaths_averted"].to_numpy() == pytest.approx(averted * cases.loc["mu"].index, rel=0.02)
    assert cases.loc["zeta", "more_in_treatment"].is_monotonic_decreasing
    assert cases.loc["epsilon", "facilities_moved"].eq(0).all()


def test_an_update_limits_its_moves_and_reports_them(cli, plan, example):
    first, _ = plan("--new-facilities", "3", "--min-vulnerable-share", "0")
    earlier = json.loads(cli("runs", "list", "--json").stdout)[0]["id"]
    pushed = [
        "--new-facilities",
        "3",
        "--min-vulnerable-share",
        "0",
        "--weight",
        "population=900",
        "--previous",
        earlier,
    ]

    free, _ = plan(*pushed)
    held, result = plan(*pushed, "--max-moves", "1")

    def dropped(table):
        return (first["new_facilities"] - table["new_facilities"]).clip(lower=0).sum()

    assert dropped(free) > 1 == dropped(held)
    changes = result["update"]["changes"]
    assert sum(max(c["new_facilities_before"] - c["new_facilities_now"], 0) for c in changes) == 1


def test_an_earlier_runs_files_are_pointed_out_when_a_state_fails(cli, plan, example):
    plan()

    done = cli("plan", "opioid", "--data", example, "--state", "CT", "--budget", "1", status=1)

    assert "Not from this run, in out/CT: allocation.csv, " in done.stderr


def test_one_bad_state_keeps_the_others(cli, example, tmp_path):
    edit(example / "counties.csv", 9, population=-5)

    done = cli("plan", "opioid", "--data", example, "--state", "CT,DE,WY", status=1)

    assert all(words in done.stderr for words in ("2 of 3 failed", "counties.csv", "row 11", "population", "WY"))
    assert len(read(tmp_path / "out/CT/allocation.csv")) == 8
    assert read(tmp_path / "out/summary.csv")["error"].isna().tolist() == [True, False, False]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("", "Choose with --state"),
        ("--state ../x", "postal code"),
        ("--state CT --budget 1000", "$1,000"),
        ("--state CT --budget nan", "--budget must be"),
        ("--state CT --uptake -1", "uptake"),
        ("--state CT --quarters 0", "quarters"),
        ("--state CT --commit 39035=1", "39035"),
        ("--state CT --commit 09999=1", "09999"),
        ("--state CT --commit 09001=1.5", "1.5"),
        ("--state CT --weight beauty=1", "beauty"),
        ("--state CT --start-year 1990", "1990"),
    ],
)
def test_bad_options_are_named(cli, example, flags, words):
    assert words in cli("plan", "opioid", "--data", example, *flags.split(), status=1).stderr


def test_the_report_owns_up_to_spare_facilities_and_money_for_existing_ones(plan, tmp_path):
    table, result = plan("--commit", "9001=6", "--new-facilities", "6", "--budget", "400000", "--capacity", "900")

    facilities = table["existing_facilities"] + table["new_facilities"]
    on_existing = (table[BUDGETS[:8]].mean(axis=1) * table["existing_facilities"] / facilities).sum()
    first_screen = (tmp_path / "out/CT/report.html").read_text().partition("<section>")[0]
    assert f"${on_existing:,.0f} of the" in first_screen
    assert "1 of the 6 new facilities could hold" in first_screen
    assert [source["name"] for source in result["provenance"]["sources"]] == [
        f"example/{name}.csv" for name in ("budget", "counties", "history")
    ]
