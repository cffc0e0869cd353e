"""Nothing that programs may rely on goes away, and the studies share one vocabulary.

`make baseline` accepts what has been added.
"""

import json

import pytest
import typer

from epiplan import Client
from epiplan.cli.main import load_commands
from epiplan.v1.run_pb2 import RunSpec
from scripts.public_surface import BASELINE, columns, commands, example_runs, names

#: For each study: its own table of plans, that table's column of names, and its column of the main outcome.
OWN_TABLES = {
    "overdose_plan": ("benchmarks.csv", "plan", "deaths_averted"),
    "opioid_plan": ("benchmarks.csv", "name", "deaths_averted"),
    "vaccine_plan": ("summary.csv", "plan", "lives_saved"),
    "ventilator_plan": ("summary.csv", "policy", "deaths_averted"),
    "model_plan": ("outcomes.csv", "alternative", "outcome"),
}


@pytest.fixture(scope="module")
def runs(server, tmp_path_factory):
    with Client(server) as client:
        return list(example_runs(client, tmp_path_factory.mktemp("examples")))


def test_the_public_surface_is_kept(client, runs):
    today = {*commands(), *names(), *columns(client, runs)}

    assert [line for line in BASELINE.read_text().splitlines() if line not in today] == []


def test_the_surface_covers_every_study(runs):
    studies = RunSpec.DESCRIPTOR.oneofs_by_name["study"].fields

    assert {run.spec.WhichOneof("study") for run in runs} == {study.name for study in studies}


@pytest.mark.parametrize("study", ["overdose_backtest", "vaccine_backtest", "ventilator_backtest"])
def test_every_backtest_of_plans_lists_them_by_origin(client, runs, study):
    run = next(run for run in runs if run.spec.HasField(study))

    assert client.table(run, "origins.csv").columns[0] == "origin"
    assert "plans.csv" not in [file.name for part in run.parts for file in part.files]


@pytest.mark.parametrize("study", [name for name in RunSpec.DESCRIPTOR.fields_by_name if name.endswith("_plan")])
def test_every_study_lists_its_plans_in_the_same_words(client, runs, study):
    run = next(run for run in runs if run.spec.HasField(study))
    part = next(part for part in run.parts if part.plans)
    files = {file.name.rpartition("/")[2]: file for file in part.files}
    own_file, own_names, own_figures = OWN_TABLES[study]
    own = client.table(run, files[own_file].name).set_index(own_names)[own_figures]
    averted, figures = ("outcome_averted", own["today"] - own) if study == "model_plan" else ("deaths_averted", own)

    table = client.table(run, files["plans.csv"].name)
    in_json = json.loads(client.read(files["result.json"]))["plans"]

    lead, listed = part.plans[0], [plan.name for plan in part.plans]
    assert listed == list(table["plan"]) == [plan["name"] for plan in in_json]
    assert (lead.name, lead.checked, bool(lead.stop_reason)) == ("plan", True, True)
    assert lead.HasField("gap") == (study != "model_plan")
    # Every ventilator policy is searched for; only its backtest shares per head.
    assert ("per_head" in listed) == (study != "ventilator_plan")
    for plan, row in zip(part.plans, table.itertuples(), strict=True):
        if not plan.error:
            expected = pytest.approx(figures[plan.study_name], abs=1e-4)
            assert [getattr(plan, averted), getattr(row, averted)] == [expected, expected]
    if lead.HasField("dollars"):
        per_head = part.plans[listed.index("per_head")]
        assert lead.dollars == pytest.approx(per_head.dollars, rel=0.1)


@pytest.mark.parametrize(
    ("command", "common", "released"),
    [
        ("plan ventilator", "--plans", "--policy"),
        ("plan opioid", "--commit-site", "--commit"),
        ("plan opioid", "--exclude-site", "--exclude"),
        ("plan vaccine", "--sensitivity", "--robustness"),
        ("plan vaccine", "--min-region-share", "--min-share"),
        ("forecast vaccine", "--horizon", "--weeks"),
        ("backtest ventilator", "--horizon", "--weeks"),
    ],
)
def test_a_flags_common_name_comes_first_and_its_released_name_is_the_same_flag(command, common, released):
    group, study = command.split()
    flags = typer.main.get_command(load_commands()).commands[group].commands[study].params

    assert [common, released] in [flag.opts for flag in flags]
