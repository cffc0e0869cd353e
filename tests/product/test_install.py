"""epiplan as a new user gets it: installed outside the checkout, with an empty home folder."""

import os
import shutil
import sys

import psutil
import pytest

from tests.support.commands import run
from tests.support.files import ROOT, TOOLS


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


def pip_from_a_wheel(repository, venv):
    run(TOOLS / "uv", "build", "--wheel", "--out-dir", venv.parent, repository)
    [wheel] = venv.parent.glob("*.whl")
    run(sys.executable, "-m", "venv", venv)
    run(venv / "bin/pip", "install", "--no-compile", "--constraint", ROOT / "constraints.txt", wheel)


def uv_from_git(repository, venv):
    run(TOOLS / "uv", "venv", "--python", sys.executable, venv)
    pinned = ["--constraint", ROOT / "constraints.txt"]
    run(TOOLS / "uv", "pip", "install", "--python", venv / "bin/python", *pinned, f"git+{repository.as_uri()}")


@pytest.mark.parametrize("install", [pip_from_a_wheel, uv_from_git])
def test_the_demo_works_and_leaves_no_process(install, repository, tmp_path):
    venv, home = tmp_path / "venv", tmp_path / "home"
    install(repository, venv)
    home.mkdir()

    done = run(venv / "bin/epiplan", "demo", "--out", "demo", cwd=home, env={"HOME": str(home), "PATH": os.defpath})

    assert "Report: demo/OH/report.html" in done.stdout
    assert "Example only" in (home / "demo/OH/report.html").read_text()
    assert not [p.info for p in psutil.process_iter(["cmdline"]) if str(venv) in " ".join(p.info["cmdline"] or ())]
    shutil.rmtree(venv)
