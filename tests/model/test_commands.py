import json
from importlib.resources import files

import pandas as pd
import pytest

from tests.support.models import SEIR


def test_explore_mat_writes_the_equilibrium_and_the_cautions(cli, tmp_path):
    done = cli("explore", "mat", "--set", "alpha1=0.15", "--set", "alpha2=0", "--samples", 4096, "--json")
    (part,) = json.loads(done.stdout)["parts"]
    assert ("reconstruction" in part["headlines"][-1], part.get("warnings", [])) == (True, [])
    table = pd.read_csv(tmp_path / "out" / "equilibrium.csv")
    assert (list(table), list(table["compartment"])) == (["compartment", "value"], ["S", "A", "Tm", "Tn"])
    assert table["value"][1] == pytest.approx(0.01356985, abs=1e-8)
    page = (tmp_path / "out" / "report.html").read_text()
    for phrase in ("reconstruction", "set for this run", "-8.1%", "A + Tm + Tn", "per 100,000", "figure 10"):
        assert phrase in page


def test_a_model_with_no_equilibrium_keeps_its_trajectory(cli, tmp_path):
    text = SEIR.replace("beta * S", "beta * after(9) * S").replace('"SEIR"', '"<b>x</b>"')
    (tmp_path / "m.toml").write_text(text)
    assert "no equilibrium" in cli("explore", "m.toml", "--until", 5).stderr
    assert {path.name for path in (tmp_path / "out").glob("*.csv")} == {"trajectory.csv"}
    assert "<b>x" not in (tmp_path / "out" / "report.html").read_text()


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        (["explore", "m.toml"], "m.toml: Flow 'onset' (E to I): 'sgima' is not"),
        (["explore", "sir"], "neither a file nor a built-in model"),
        (["explore", "mat", "--set", "p=-1"], "p must be at least 0"),
    ],
)
def test_mistakes_get_a_plain_message(cli, tmp_path, arguments, error):
    (tmp_path / "m.toml").write_text(SEIR.replace("sigma * E", "sgima * E"))
    assert error in cli(*arguments, status=1).stderr


def test_plan_model_writes_the_plan_beside_today_s_spending_and_a_schedule_repeats_it(cli, tmp_path):
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "m.toml").write_bytes(files("epiplan.studies.model").joinpath("mat-budget.toml").read_bytes())
    done = cli("plan", "model", "own/m.toml", "--budget", 12_000_000, "--starts", 3)
    assert ("Illustrative" in done.stdout, "no proof" in done.stdout, "warning" in done.stderr) == (True, True, False)
    plan = pd.read_csv(tmp_path / "out" / "allocation.csv")
    assert (plan["today_dollars"].sum(), plan["dollars"].sum()) == pytest.approx((10e6, 12e6))
    outcomes = pd.read_csv(tmp_path / "out" / "outcomes.csv", index_col="alternative")["outcome"]
    assert outcomes["plan"] < outcomes["today_scaled"] < outcomes["today"] < outcomes["none"]
    assert pd.read_csv(tmp_path / "out" / "budgets.csv")["outcome"].is_monotonic_decreasing

    spec = '[model_plan]\nmodel = "m.toml"\noptions = { budget_dollars = 12e6, starts = 3 }\n'
    (tmp_path / "own" / "run.toml").write_text(spec)
    cli("schedule", "create", "own-model", "--spec", "own/run.toml", "--cron", "0 0 29 2 *")
    run = cli("schedule", "trigger", "own-model").stdout.strip()
    assert cli("runs", "watch", run).stdout.splitlines()[0] == done.stdout.splitlines()[0]
    cli("schedule", "delete", "own-model")
