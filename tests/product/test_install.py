"""epiplan as a new user gets it: installed outside the checkout, with an empty home folder."""

import contextlib
import os
import re
import shutil
import subprocess
import sys

import psutil
import pytest

from tests.support.commands import run
from tests.support.files import ROOT, TOOLS
from tests.support.processes import eventually, free_address, http_get


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a git repository, without what git ignores."""
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        pytest.skip("needs git and a checkout")
    folder = tmp_path_factory.mktemp("repository")
    for name in run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).stdout.split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    for arguments in (["init"], ["add", "."], [*identity, "commit", "-m", "test"]):
        run("git", *arguments, cwd=folder)
    return folder


def uv_install(venv, *what):
    run(
        TOOLS / "uv", "pip", "install", "--python", venv / "bin/python", "--constraint", ROOT / "constraints.txt", *what
    )


def pip_from_a_wheel(repository, venv):
    run(TOOLS / "uv", "build", "--wheel", "--out-dir", venv.parent, repository)
    [wheel] = venv.parent.glob("*.whl")
    run(sys.executable, "-m", "venv", venv)
    # uv has the dependencies cached, where pip would unpack them all again.
    uv_install(venv, "--requirements", repository / "pyproject.toml")
    run(venv / "bin/pip", "install", "--no-compile", wheel)


def uv_from_git(repository, venv):
    run(TOOLS / "uv", "venv", "--python", sys.executable, venv)
    uv_install(venv, f"git+{repository.as_uri()}")


def processes_of(venv):
    return [p.info for p in psutil.process_iter(["cmdline"]) if str(venv) in " ".join(p.info["cmdline"] or ())]


@contextlib.contextmanager
def pages(epiplan, **options):
    """The address of the pages under `epiplan up`."""
    address = free_address()
    with subprocess.Popen([epiplan, "up", "--listen", free_address(), "--web", address], **options) as stack:
        try:
            eventually(lambda: stack.poll() is not None or http_get(address, "/runs")[0] == 200)
            yield address
        finally:
            stack.terminate()


@pytest.mark.parametrize("install", [pip_from_a_wheel, uv_from_git])
def test_it_plans_the_overdose_example_serves_the_pages_and_leaves_no_process(install, repository, tmp_path):
    venv, home = tmp_path / "venv", tmp_path / "home"
    install(repository, venv)
    home.mkdir()
    epiplan, environment = venv / "bin/epiplan", {"HOME": str(home), "PATH": os.defpath}

    done = run(epiplan, "demo", "overdose", "--out", "demo", cwd=home, env=environment)

    report = (home / "demo/OH/report.html").read_text()
    assert "Report: demo/OH/report.html" in done.stdout
    assert "Example only" in report
    assert not processes_of(venv)

    with pages(epiplan, cwd=home, env=environment | {"EPIPLAN_WARM": "false"}) as address:
        run_page = re.search(r'href="(/runs/[\w-]+)"', http_get(address, "/runs")[1])[1]
        assert "Example only" in http_get(address, run_page)[1]
        assert http_get(address, f"{run_page}/files/OH/report.html") == (200, report)
        for file in (ROOT / "services/epiplan_web/static").iterdir():
            assert http_get(address, f"/static/{file.name}") == (200, file.read_text())

    assert not processes_of(venv)
    shutil.rmtree(venv)
