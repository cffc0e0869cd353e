"""A spec is refused when it is sent, for any fault that shows without the data."""

import json
import math

import pytest
from typer.testing import CliRunner

from epiplan import InvalidInputError
from epiplan.cli.main import load_commands
from epiplan.cli.spec_files import read_toml
from epiplan.client.connection import translated_errors
from epiplan.v1.coordinator_pb2 import CreateRunRequest, ListRunsRequest
from epiplan.v1.opioid_optimization_pb2 import OptimizeOpioidRequest
from epiplan.v1.optimization_pb2_grpc import OptimizationServiceStub
from epiplan.v1.run_pb2 import RunSpec
from epiplan.v1.schedule_pb2 import CreateScheduleRequest, ListSchedulesRequest
from epiplan_coordinator.runs.checking import check_spec
from epiplan_coordinator.service import CHECKS
from tests.support.coordinator import OHIO, spec_of

MAT, ARKANSAS = {"builtin": "mat"}, {"example": "VENTILATOR_EXAMPLE_ARKANSAS"}


def checked(study, options):
    check_spec(RunSpec(dataset="" if "example" in options else "any", **{study: options}), CHECKS)


@pytest.mark.parametrize(
    ("study", "options", "field", "words"),
    [
        ("opioid_plan", {"quarters": 500}, "quarters", "must be from 1 to 40, not 500."),
        ("opioid_plan", {"quarterly_dollars": -1}, "quarterly_dollars", "from 0 to 10,000,000,000, not -1."),
        ("opioid_plan", {"start_year": 19}, "start_year", "from 1900 to 2200, not 19."),
        ("opioid_plan", {"states": ["OH", "ZZ"]}, "states[1]", "'ZZ' is not a state's postal code"),
        ("opioid_plan", {"states": ["OH", "all"]}, "states[1]", "or just all"),
        ("opioid_plan", {"states": ["OH"], "excluded": ["48001"]}, "excluded", "48001"),
        ("opioid_plan", {"committed": {"39001": -1}}, "committed[39001]", "at least 0"),
        ("opioid_plan", {"fixed_rates": {"nu": 1}}, "fixed_rates[nu]", "not a rate"),
        ("opioid_plan", {"rules": {"uptake": math.nan}}, "rules.uptake", "finite"),
        ("opioid_plan", {"catchment_miles": math.inf}, "catchment_miles", "finite"),
        ("opioid_plan", {"options": {"gap": 1}}, "options.gap", "at least 0 and below 1"),
        ("opioid_plan", {"method": "OPIOID_METHOD_BILINEAR"}, "options.solver", "gurobi"),
        ("opioid_frontier", {"levels": [0.5, 90]}, "levels[1]", "from 0 to 1"),
        ("opioid_frontier", {"plan": {"states": ["Ohoi"]}}, "plan.states[0]", "Ohoi"),
        ("opioid_evaluation", {"patient_cost": 0}, "patient_cost", "above 0"),
        ("opioid_forecast", {"scenarios": [{"name": "a"}]}, "scenarios[0].changes", "must not be empty"),
        ("opioid_backtest", {"origins": range(1900, 2020)}, "origins", "at most 100 items"),
        ("vaccine_plan", {"start_date": "2021-02-30"}, "start_date", "a date"),
        ("vaccine_plan", {"effect": {"efficacy": 90}}, "effect.efficacy", "from 0.01 to 1"),
        ("ventilator_plan", {"branch_probabilities": [0.5, 0.6]}, "branch_probabilities", "sum to 1.1"),
        ("ventilator_plan", {"supply": [1] * 30}, "stage_weeks", "104 weeks"),
        ("ventilator_plan", ARKANSAS | {"rates": {"p_m": 0.1}}, "rates", "sum to"),
        ("ventilator_plan", ARKANSAS | {"supply_study": {"delays": [9]}}, "supply_study.delays", "0 to 4"),
        ("model_analysis", {"model": MAT, "parameters": {"nothing": 1}}, "parameters", "no parameter"),
        ("model_analysis", {"model": MAT, "sobol": {"samples": 100}}, "sobol.samples", "one of 64, 128"),
    ],
)
def test_a_fault_is_refused_by_its_field(study, options, field, words):
    with pytest.raises(InvalidInputError) as raised:
        checked(study, options)

    assert raised.value.field == f"{study}.{field}"
    assert words in str(raised.value)


@pytest.mark.parametrize(
    ("study", "options"),
    [
        ("opioid_plan", {"states": [" oh", "New Mexico"], "quarters": 40, "quarterly_dollars": 0}),
        ("opioid_plan", {"states": ["All"], "committed": {"39001": 0}, "rules": {"uptake": 3, "max_cut": 1e10}}),
        ("ventilator_plan", ARKANSAS | {"rules": {"zeta": 1.2}, "supply_study": {"production": [-10]}}),
        ("ventilator_plan", {"supply": [0], "rates": {"beta": 3}}),
        ("model_analysis", {"model": MAT}),
    ],
)
def test_unusual_specs_that_can_run_are_accepted(study, options):
    checked(study, options)


def test_a_field_from_a_newer_client_is_refused():
    spec = spec_of(dataset="any")
    spec.opioid_plan.rules.MergeFromString(b"\xf8\x07\x01")

    with pytest.raises(InvalidInputError, match="has a field numbered 127") as raised:
        check_spec(spec, CHECKS)

    assert raised.value.field == "opioid_plan.rules"


def test_one_service_alone_refuses_it_too(client):
    request = OptimizeOpioidRequest()
    request.problem.rules.MergeFromString(b"\xf8\x07\x01")

    with pytest.raises(InvalidInputError, match=r"problem\.rules has a field"), translated_errors(client.server):
        OptimizationServiceStub(client.channel).OptimizeOpioid(request)


@pytest.mark.parametrize("text", ["a = " + "[" * 5000 + "]" * 5000, "a" + ".a" * 5000 + " = 1"], ids=["lists", "keys"])
def test_toml_that_nests_without_end_gets_a_plain_message(tmp_path, text):
    (tmp_path / "deep.toml").write_text(text)

    with pytest.raises(InvalidInputError, match="too deeply"):
        read_toml(tmp_path / "deep.toml")


async def test_nothing_is_stored_for_a_refused_or_a_merely_checked_spec(coordinator):
    runs, schedules = coordinator.runs, coordinator.schedules
    good = {"run": spec_of(), "cron": "0 6 * * *"}

    assert not (await runs.create_run(CreateRunRequest(spec=spec_of(), validate_only=True), OHIO)).id
    assert (await schedules.create_schedule(CreateScheduleRequest(id="a", spec=good, validate_only=True), OHIO)).id
    for fault in ({"run": {"opioid_plan": {"quarters": 500}}}, {"catch_up_seconds": 0}):
        with pytest.raises(InvalidInputError):
            await schedules.create_schedule(CreateScheduleRequest(id="a", spec=good | fault), OHIO)

    assert not (await runs.list_runs(ListRunsRequest(), OHIO)).runs
    assert not (await schedules.list_schedules(ListSchedulesRequest(), OHIO)).schedules


def invoke(server, words):
    return CliRunner().invoke(load_commands(), [*words.split(), "--server", server])


@pytest.mark.parametrize(
    ("words", "start"),
    [
        ("plan opioid --budget -5 --quarters 4", "--budget must be from 0 to"),
        ("plan opioid --new-facilities 500 --quarters 500", "--quarters must be from 1 to 40, not 500."),
        ("plan opioid --time-limit 0 --gap 0", "--time-limit must be above 0"),
        ("plan opioid --state OH,ZZ", "--state: 'ZZ'"),
        ("plan opioid --weight deaths=-1 --set mu=1", "--weight deaths must be from"),
        ("frontier --set nu=1", "--set: 'nu' is not a rate"),
        ("forecast opioid --horizon 99", "--horizon must be from 1 to 20"),
        ("forecast opioid --scenario a:nu*2", "--scenario: 'nu'"),
        ("plan ventilator --fit-weeks 3 --regions 3", "--fit-weeks must be from 8 to 52"),
        ("plan ventilator --branches 0.5,0.6", "--branches: "),
        ("plan vaccine --start-date 2021-02-30", "--start-date takes a date"),
        ("explore mat --until -1", "--until: "),
    ],
)
def test_the_command_line_names_the_flag(server, words, start):
    assert str(invoke(server, f"{words} --dataset any --check").exception).startswith(start)


def test_check_runs_nothing_and_blames_the_spec_file_for_its_own_values(server, client, tmp_path):
    (tmp_path / "spec.toml").write_text("[opioid_plan]\nquarters = 500\n")
    words, before = f"plan opioid --data {tmp_path} --out {tmp_path}/out --check --spec {tmp_path}", len(client.runs())

    assert "spec.toml: opioid_plan.quarters must" in str(invoke(server, f"{words}/spec.toml --budget 5").exception)
    assert json.loads(invoke(server, f"{words}/spec.toml --quarters 4 --json").stdout) == {"valid": True}
    assert len(client.runs()) == before
    assert not (tmp_path / "out").exists()
