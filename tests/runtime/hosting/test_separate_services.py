"""The six services as six processes, joined only by NATS."""

import contextlib
import json
import signal
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

import psutil
import pytest
from grpc_health.v1 import health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import ProtoReflectionDescriptorDatabase

from epiplan.client.connection import open_channel
from epiplan.runtime.work.jobs import SERVICE_NAMES
from epiplan.v1.common_pb2 import STATE_CANCELLED, STATE_RUNNING, STATE_SUCCEEDED
from tests.support.files import ROOT
from tests.support.processes import Nats, Served, eventually, http_get, is_alive
from tests.support.rpcs import call
from tests.support.small_plans import small_example, small_plan, upload


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("services")


@pytest.fixture(scope="module")
def store(folder):
    with Nats(folder) as running:
        yield running


@pytest.fixture(scope="module")
def services(folder, store):
    with contextlib.ExitStack() as resources:
        started = {
            name: resources.enter_context(Served(folder, "serve", name, solver_slots=1, **store.settings))
            for name in SERVICE_NAMES
        }
        yield {name: service.ready() for name, service in started.items()}


@pytest.fixture(scope="module")
def outside_run(services, folder):
    stubs, protos = folder / "stubs", ROOT / "proto"
    (stubs / "epiplan").mkdir(parents=True)
    (stubs / "epiplan/__init__.py").touch()
    options = [
        f"-I{protos}",
        f"-I{files('grpc_tools') / '_proto'}",
        f"--python_out={stubs}",
        f"--grpc_python_out={stubs}",
    ]
    subprocess.run(
        [
            sys.executable,
            "-m",
            "grpc_tools.protoc",
            *options,
            *protos.glob("epiplan/v1/*.proto"),
            protos / "buf/validate/validate.proto",
        ],
        check=True,
    )
    addresses = [f"{name}={service.address}" for name, service in services.items()]
    command = [sys.executable, Path(__file__).with_name("outside_client.py"), stubs, small_example(folder), *addresses]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


@pytest.fixture
def coordinator(services, folder):
    with open_channel(services["ingestion"].address) as channel:
        upload(channel, small_example(folder), "counties")
    with open_channel(services["coordinator"].address) as channel:
        yield channel


def frozen_solve(solver, coordinator, variant):
    """A run, and its solver's child stopped in mid-job. A new child has to load the solver, which leaves time."""
    for child in solver.children():
        child.kill()
    eventually(lambda: not solver.children())
    run = call(coordinator, "CreateRun", spec=small_plan("counties", variant))
    [child] = eventually(
        lambda: [child for child in solver.children() if "epiplan.runtime.work.child" in child.cmdline()]
    )
    child.suspend()
    return run, child


def job_in_hand(coordinator, run):
    """The plan and its rules of thumb are queued together, and the one slot has either."""

    def running():
        stages = [stage for part in call(coordinator, "GetRun", id=run.id).parts for stage in part.stages]
        jobs = [call(coordinator, "GetJob", id=stage.job_id) for stage in stages if stage.service == "optimization"]
        return len(jobs) == 2 and [job.id for job in jobs if job.status.state == STATE_RUNNING]

    [job] = eventually(running)
    return job


def test_stubs_from_the_protos_alone_get_the_same_plan_stage_by_stage_as_from_a_run(outside_run):
    by_stages, by_run = outside_run["objectives"]
    assert by_stages == pytest.approx(by_run, rel=1e-6)
    assert by_run != 0
    assert outside_run["quartiles"] == 4


def test_a_runs_equity_stage_is_measured_under_its_released_name(services, outside_run):
    """The outside client asks for one evaluation itself, and its run makes another."""
    assert services["equity"].metric("epiplan_stage_seconds_count", stage="EvaluateAllocation") >= 2


@pytest.mark.parametrize("name", SERVICE_NAMES)
def test_each_has_health_reflection_metrics_and_the_runs_id_in_its_log(services, outside_run, name):
    service, own = services[name], f"epiplan.v1.{name.title()}Service"
    with open_channel(service.address) as channel:
        health = health_pb2_grpc.HealthStub(channel).Check(health_pb2.HealthCheckRequest(service=own))
        listed = set(ProtoReflectionDescriptorDatabase(channel).get_services())
    assert health.status == health_pb2.HealthCheckResponse.SERVING
    assert listed & {f"epiplan.v1.{other.title()}Service" for other in SERVICE_NAMES} == {own}
    assert service.metric("epiplan_requests_total", code="OK") > 0
    assert service.metric("epiplan_stage_seconds_count") > 0
    assert service.metric("epiplan_queue_wait_seconds_count", queue=name) > 0
    assert outside_run["run"] in {line.get("run_id") for line in service.logged("task_started")}


def test_solver_gaps_and_fit_errors_are_measured_where_they_arise(services, outside_run):
    for metric, source in (
        ("epiplan_solver_gap_count", "optimization"),
        ("epiplan_fit_error_percent_count", "fitting"),
    ):
        assert [name for name, service in services.items() if service.metric(metric)] == [source]


def test_cancelling_a_run_kills_its_solve(services, coordinator):
    run, child = frozen_solve(services["optimization"], coordinator, 1)
    job = job_in_hand(coordinator, run)
    assert services["optimization"].metric("epiplan_queue_depth", queue="optimization") == 2
    call(coordinator, "CancelRun", id=run.id)
    eventually(lambda: not is_alive(child))
    assert call(coordinator, "GetJob", id=job).status.state == STATE_CANCELLED


def test_sigterm_finishes_the_solve_in_hand(services, coordinator):
    solver = services["optimization"]
    run, child = frozen_solve(solver, coordinator, 2)
    job = job_in_hand(coordinator, run)
    solver.process.send_signal(signal.SIGTERM)
    eventually(lambda: http_get(solver.probes, "/readyz")[0] == 503)
    assert http_get(solver.probes, "/livez")[0] == 200
    child.resume()
    assert solver.process.wait(60) == 0
    status = call(coordinator, "GetJob", id=job).status
    solver.start()
    assert (status.state, status.attempts) == (STATE_SUCCEEDED, 1)
    assert not psutil.pid_exists(child.pid)


def test_without_nats_a_service_is_alive_but_not_ready(services, store):
    probes = services["equity"].probes
    store.nodes[0].kill()
    eventually(lambda: http_get(probes, "/readyz")[0] == 503)
    assert http_get(probes, "/livez")[0] == 200
    assert "epiplan_store_connected 0.0" in http_get(probes, "/metrics")[1]
    store.nodes[0].start()
    services["equity"].ready()
