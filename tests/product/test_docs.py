"""Runs each page's `sh` and `python` blocks in order, in an empty folder."""

import os
import re
import sys

import pandas as pd
import pytest

from scripts.public_surface import commands, names
from tests.support.commands import run
from tests.support.files import ROOT, TOOLS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
GUIDE = ROOT / "docs/models.md"


def blocks(page):
    return re.findall(r"^```(sh|python)\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def code_in_prose():
    """Every `text` block and every span of code, each starting a line."""
    text = "".join(page.read_text() for page in PAGES)
    shown = re.findall(r"^```text\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    return "\n".join([*shown, *re.findall(r"`(epiplan [^`\n]+)`", text)])


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def follow(page, folder, request):
    """Returns what the commands said on stderr."""
    request.getfixturevalue("server")
    said = ""
    environment = os.environ | {"PATH": f"{TOOLS}{os.pathsep}{os.environ['PATH']}"}
    for language, code in blocks(page):
        # The tests run inside what `make` sets up.
        script = re.sub(r"^(make |\. \.venv/).*", "", code, flags=re.MULTILINE)
        command = ["bash", "-euo", "pipefail"] if language == "sh" else [sys.executable]
        said += run(*command, "-c", script, cwd=folder, env=environment).stderr
    return said


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page) and page != GUIDE], ids=lambda page: page.name)
def test_the_commands_work_as_written(page, tmp_path, request):
    follow(page, tmp_path, request)


def test_the_guide_to_models_gives_back_the_values_behind_its_data(tmp_path, request):
    assert "warning" not in follow(GUIDE, tmp_path, request)

    fitted = pd.read_csv(tmp_path / "fit" / "parameters.csv")
    assert (fitted["low"] < [0.45, 20, 0.3]).all()
    assert (fitted["high"] > [0.45, 20, 0.3]).all()
    forecast = pd.read_csv(tmp_path / "fit" / "trajectory.csv")
    assert forecast["time"].max() == 180
    assert forecast["value"].between(forecast["low"] - 1e-9, forecast["high"]).all()
    assert "Example only" in (tmp_path / "fit" / "report.html").read_text()
    assert pd.read_csv(tmp_path / "explore" / "sweeps.csv")["R"].is_monotonic_increasing
    beta, gamma = pd.read_csv(tmp_path / "explore" / "sobol.csv")["total_order"]
    assert gamma > beta > 0.1


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in set(re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text())):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_commands_that_cannot_be_run_here_have_their_flags():
    surface = set(commands())
    groups = {line.split()[2] for line in surface if re.fullmatch(r"command epiplan \w+ \w+", line)}
    named = set()
    for line in re.findall(r"^epiplan (\w[^#>\n]*)", code_in_prose(), re.MULTILINE):
        words = line.split()
        command = " ".join(["command epiplan", *words[: 2 if words[0] in groups else 1]])
        named |= {command, *(f"{command} {word}" for word in words if word.startswith("--") and word != "--help")}

    assert "command epiplan plan overdose --budget" in named
    assert named - surface == set()


def test_the_pages_name_every_setting():
    text = "".join(page.read_text() for page in PAGES)
    settings = {line.split()[1] for line in names() if line.startswith("setting ")}

    assert {name for name in settings if name.removeprefix("EPIPLAN_FETCH_") not in text} == set()


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()

    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
