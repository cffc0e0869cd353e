"""Runs each page's `sh` and `python` blocks in order, in an empty folder."""

import os
import re
import subprocess
import sys

import pytest

from tests.support.files import ROOT, TOOLS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FETCH = "epiplan data fetch opioid-study"


def blocks(page):
    return re.findall(r"^```(sh|python)\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.usefixtures("server")
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_the_commands_work_as_written(page, tmp_path, request):
    environment = os.environ | {"PATH": f"{TOOLS}{os.pathsep}{os.environ['PATH']}"}
    for language, code in blocks(page):
        # The tests run inside what `make` sets up, and download nothing.
        script = re.sub(r"^(make |\. \.venv/).*", "", code, flags=re.MULTILINE)
        if FETCH in script:
            script = script.replace(FETCH, f"mkdir data; ln -s '{request.getfixturevalue('shared')}/data/opioid' data")
        command = ["bash", "-euo", "pipefail"] if language == "sh" else [sys.executable]

        done = subprocess.run([*command, "-c", script], cwd=tmp_path, env=environment, capture_output=True, text=True)

        assert done.returncode == 0, f"{code}\n{done.stdout}\n{done.stderr}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in set(re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text())):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()

    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
