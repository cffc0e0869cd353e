"""A program that was written against release 0.1.0, with stubs from that release's protos, on today's server."""

import json
import shutil
import subprocess
import sys

import pytest

from epiplan.runtime.work.jobs import SERVICE_NAMES
from tests.support.commands import run
from tests.support.files import ROOT
from tests.support.small_plans import small_example

RELEASE = "ec70eae"
#: It fails unless each message that it imports comes from the stubs that it is given.
PROGRAM = "tests/runtime/outside_client.py"


@pytest.fixture
def release(tmp_path):
    """A folder with the release's program, and the stubs of its protos in `stubs`."""
    if not shutil.which("git") or subprocess.run(["git", "cat-file", "-e", RELEASE], cwd=ROOT).returncode:
        pytest.skip(f"needs git and a clone whose history has the release, {RELEASE}")
    run("git", "archive", "--output", tmp_path / "release.tar", RELEASE, "proto", PROGRAM, cwd=ROOT)
    run("tar", "-xf", "release.tar", cwd=tmp_path)
    (tmp_path / "stubs/epiplan").mkdir(parents=True)
    (tmp_path / "stubs/epiplan/__init__.py").touch()
    protos = tmp_path / "proto"
    options = [f"-I{protos}", "--python_out=stubs", "--grpc_python_out=stubs"]
    run(sys.executable, "-m", "grpc_tools.protoc", *options, *protos.glob("epiplan/v1/*.proto"), cwd=tmp_path)
    return tmp_path


def test_it_gets_the_same_plan_from_a_run_as_stage_by_stage(release, server, client):
    addresses = [f"{name}={server}" for name in SERVICE_NAMES]

    done = run(sys.executable, release / PROGRAM, release / "stubs", small_example(release), *addresses)

    seen = json.loads(done.stdout)
    by_stages, by_run = seen["objectives"]
    assert by_run == client.result(client.get(seen["run"]), "DE").plan.solve.objective != 0
    assert by_stages == pytest.approx(by_run, rel=1e-6)
