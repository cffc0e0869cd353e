"""Each service's table is complete, and loads a study only when it is asked for."""

import sys

import pytest
from google.protobuf.message_factory import GetMessageClass

from epiplan.runtime.hosting.declaration import Context, Parts
from epiplan.runtime.hosting.process import entry_point, routes_of
from epiplan.runtime.work.jobs import SERVICE_NAMES
from epiplan.v1.dataset_pb2 import DatasetKind
from epiplan.v1.run_pb2 import RunSpec
from epiplan_coordinator.service import SERVICE, WORKFLOWS
from epiplan_ingestion.datasets.tasks import READERS
from tests.support.commands import run
from tests.support.rpcs import METHODS


def loaded_by(script):
    return set(run(sys.executable, "-c", f"import sys\n{script}\nprint(*sys.modules)").stdout.split())


async def test_every_rpc_is_served_by_a_function_that_loads(jobs):
    served = set()
    for service in (entry_point(name).load() for name in SERVICE_NAMES):
        parts = await service.start(Context(jobs.records.bus, jobs.files, jobs, None)) if service.start else Parts()
        served |= {method.name for methods in routes_of(service, parts, jobs).values() for method in methods}
        assert all(callable(load()) for load in service.tasks.values())

    assert served == set(METHODS)


def test_every_spec_has_a_workflow_and_every_result_a_report():
    specs = [field.message_type for field in RunSpec.DESCRIPTOR.oneofs_by_name["study"].fields]

    assert all(callable(WORKFLOWS[GetMessageClass(spec)]()) for spec in specs)
    published = {kind.DESCRIPTOR.name for kind in SERVICE.tasks}
    assert {spec.name.replace("Spec", "Result") for spec in specs} <= published


def test_every_kind_of_dataset_has_a_reader():
    assert set(READERS) == set(DatasetKind.values()) - {0}


def test_help_loads_no_heavy_library():
    loaded = loaded_by("from epiplan.cli.main import load_commands\nload_commands()(['--help'], standalone_mode=False)")

    assert not loaded & {"jax", "pyomo", "pandas", "numpy", "grpc"}


@pytest.mark.parametrize("name", SERVICE_NAMES)
def test_a_worker_loads_only_the_study_that_it_is_asked_for(name):
    script = f"from epiplan_{name}.service import SERVICE\nimport epiplan.runtime.work.child\n"
    idle = loaded_by(script)
    warm = loaded_by(f"{script}list(epiplan.runtime.work.child.warming(SERVICE, 'opioid'))")

    def studies(modules):
        return {part for module in modules for part in module.split(".")} & {"opioid", "vaccine", "ventilator"}

    assert (studies(idle), studies(warm)) == (set(), {"opioid"})
    assert not idle & {"nats", "grpc", "pandas"}
    assert not warm & {"jax", "pyomo"}


def test_the_released_imports_work():
    import epiplan.client
    from epiplan.client import Client
    from epiplan.errors import InvalidInputError

    assert (epiplan.Client, epiplan.InvalidInputError) == (Client, InvalidInputError)
