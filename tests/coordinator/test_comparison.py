import json

import pytest

from epiplan.errors import InvalidInputError
from epiplan.text.comparison import cells
from epiplan.v1.common_pb2 import Provenance, Source
from epiplan.v1.comparison_pb2 import RunComparison
from epiplan.v1.opioid_plan_pb2 import OpioidPlanResult
from epiplan.v1.run_pb2 import RunSpec
from epiplan_coordinator.runs.comparison import Side, compare
from epiplan_coordinator.runs.outcome import Outcome, Place
from epiplan_coordinator.service import OUTCOMES
from tests.support.small_plans import small_example, small_plan


def side(outcomes=(), files=(), version="1", **spec):
    sources = [Source(name=name, sha256=digest) for name, digest in dict(files).items()]
    return Side(
        "id", RunSpec(**spec or {"opioid_plan": {}}), dict(outcomes), [Provenance(code_version=version)], sources
    )


def listed(differences):
    return {one.name: (one.first, one.second) for one in differences}


def test_the_command_agrees_with_each_runs_own_tables(client, cli, tmp_path):
    spec = small_plan(client.upload(small_example(tmp_path)).id)
    first = client.run(spec)
    second = client.run(spec | {"opioid_plan": spec["opioid_plan"] | {"quarterly_dollars": 120_000}})

    found = json.loads(cli("runs", "compare", first.id, second.id, "--json").stdout)

    assert found["options"] == [{"name": "quarterly_dollars", "second": "120000"}]
    totals = {one["name"]: one["value"] for one in found["totals"]}
    for name, run in (("first", first), ("second", second)):
        table = client.table(run, "DE/allocation.csv").set_index("fips")
        spent = table[[f"budget_q{quarter}" for quarter in range(4)]].sum(axis=1)
        assert {area["fips"]: area["dollars"][name] for area in found["areas"]} == pytest.approx(spent.to_dict())
        assert totals["Deaths averted"][name] == client.result(run, "DE").forecast.effect.deaths_averted.value
    assert totals["Dollars"]["change"] == pytest.approx(totals["Dollars"]["second"] - totals["Dollars"]["first"])
    assert totals["Dollars"]["change"] != 0
    assert "10001 Kent" in cli("runs", "compare", first.id, second.id).stdout


def test_files_differ_by_content_and_options_by_path():
    first = side(files={"old/a.csv": "1", "old/b.csv": "2", "c.csv": "3"}, opioid_plan={"committed": {"39001": 1}})
    second = side(files={"renamed.csv": "1", "new/b.csv": "4"}, opioid_plan={"rules": {"uptake": 0}})

    found = compare(first, second)

    assert listed(found.inputs) == {"b.csv": ("2", "4"), "c.csv": ("3", "")}
    assert listed(found.options) == {"committed.39001": ("1", ""), "rules.uptake": ("", "0")}


def test_what_one_run_lacks_is_not_taken_for_zero_and_other_bases_are_pointed_out():
    ohio = Outcome({"Dollars": 5}, [Place("Adams", "39001", 5)], basis={"horizon": "5 years"})
    later = Outcome({"Dollars": 2}, [Place("Adams", "39001", 2)], basis={"horizon": "2 years"})

    found = compare(side({"OH": ohio, "WV": Outcome({"Dollars": 1})}), side({"OH": later}, version="2"))

    assert [cells(one.value, one.name) for one in found.totals] == [["$5", "$2", "-$3"], ["$1", "n/a", "n/a"]]
    assert not found.areas[0].HasField("deaths_averted")
    assert all(text in " ".join(found.notes) for text in ("no result for WV", "5 years in the first", "versions"))


def test_deaths_averted_that_were_counted_in_different_ways_are_pointed_out():
    by_model, by_evidence = (
        side({"OH": OUTCOMES[OpioidPlanResult]()(OpioidPlanResult(forecast={"effect": effect}))})
        for effect in ({}, {"patient_years": 900})
    )

    assert list(compare(by_model, by_evidence).notes) == [
        "The source of deaths averted is the epidemic model in the first run "
        "and the evidence on treatment in the second."
    ]


def test_different_studies_are_refused():
    with pytest.raises(InvalidInputError, match="same study"):
        compare(side(), side(vaccine_plan={}))


def test_every_kind_of_plan_has_figures_to_compare():
    plans = [field.message_type.name for field in RunSpec.DESCRIPTOR.fields if field.name.endswith("_plan")]

    assert {name.replace("Spec", "Result") for name in plans} <= {kind.DESCRIPTOR.name for kind in OUTCOMES}
    assert all(callable(load()) for load in OUTCOMES.values())


def test_a_change_too_small_to_show_has_no_sign():
    assert cells(RunComparison.Pair(first=1.26, second=1.25, change=-0.01), "Deaths averted")[2] == "0.0"
