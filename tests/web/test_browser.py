"""An official's day in real Chromium, against `epiplan serve web`. The tests follow on from each other."""

import contextlib
import io
import re
import zipfile
from types import SimpleNamespace

import openpyxl
import psutil
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from epiplan.v1.admin_pb2 import ROLE_PLANNER
from tests.support.processes import Served, eventually, http_get
from tests.support.relay import Relay
from tests.support.web import browser

DESK, PHONE = {"width": 1280, "height": 800}, {"width": 360, "height": 740}
BUDGET = "Budget, in dollars"


@pytest.fixture(scope="module")
def day(site, tmp_path_factory):
    folder, key = tmp_path_factory.mktemp("browser"), site.first_key("vermont", ROLE_PLANNER)
    with (
        Relay(site.stack.address) as relay,
        Served(folder, "serve", "web", "--server", relay.address) as web,
        browser() as chromium,
    ):
        page = chromium.new_context(base_url=f"http://{web.ready().address}", viewport=DESK).new_page()
        page.set_default_timeout(120_000)
        expect.set_options(timeout=120_000)
        faults = []
        page.on("pageerror", lambda error: faults.append(error.message))
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        page.on("request", lambda sent: (web.address not in sent.url or key in sent.url) and faults.append(sent.url))
        yield SimpleNamespace(page=page, key=key, folder=folder, relay=relay, web=web, stack=site.stack)
        assert faults == []


def audit(page):
    """On a phone, with everything unfolded. A report runs no script, axe included, so a copy is audited apart."""
    page.set_viewport_size(PHONE)
    page.evaluate("document.querySelectorAll('details').forEach(one => one.open = true)")
    found = Axe().run(page, options={"iframes": False, "resultTypes": ["violations"]}).response["violations"]
    assert [(one["id"], one["nodes"][0]["html"]) for one in found if one["impact"] in ("serious", "critical")] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], page.url
    page.set_viewport_size(DESK)


def tab_to(page, target):
    handle = target.element_handle()
    for _ in range(100):
        if handle.evaluate("one => one === document.activeElement"):
            return
        page.keyboard.press("Tab")
    pytest.fail(f"The keyboard does not reach {target}.")


def press(page, role, name):
    """The mouse is never used."""
    tab_to(page, page.get_by_role(role, name=name).first)
    page.keyboard.press("Enter")


def go(page, role, name):
    with page.expect_navigation():
        press(page, role, name)


def type_in(page, label, text):
    tab_to(page, page.get_by_label(label, exact=True).first)
    page.keyboard.press("Control+A")
    page.keyboard.type(text)


def downloaded(page, name):
    with page.expect_download() as download:
        press(page, "link", name)
    return io.BytesIO(download.value.path().read_bytes())


def upload(page, files):
    tab_to(page, page.get_by_label("Files", exact=True))
    with page.expect_file_chooser() as chooser:
        page.keyboard.press("Space")
    chooser.value.set_files(files)
    go(page, "button", "Upload")


def plan(page, budget):
    type_in(page, BUDGET, budget)
    go(page, "button", "Make the plan")


def test_signing_in_leads_to_an_empty_first_page(day):
    page = day.page
    page.goto("/")
    audit(page)
    type_in(page, "Your key", day.key)
    go(page, "button", "Sign in")

    expect(page.get_by_role("button", name="Try the example")).to_be_visible()
    expect(page.get_by_text("Latest runs")).to_have_count(0)
    assert page.evaluate("document.cookie") == ""
    audit(page)


def test_a_bad_file_is_named_and_the_examples_files_are_taken(day):
    page = day.page
    zipfile.ZipFile(downloaded(page, "Example files")).extractall(day.folder / "example")
    (day.folder / "lunch.csv").write_text("dish,price\nsoup,4\n")

    type_in(page, "Name (optional)", "Our data")
    upload(page, [day.folder / "lunch.csv"])
    expect(page.get_by_label("Files", exact=True)).to_have_accessible_description(re.compile(r"lunch\.csv"))
    audit(page)
    upload(page, files := sorted((day.folder / "example").glob("*.*")))

    expect(page.get_by_role("heading", name="Our data")).to_be_visible()
    expect(page.get_by_role("heading", name="1 state ready to plan")).to_be_visible()
    expect(page.get_by_role("region", name="Files").locator("tbody tr")).to_have_count(len(files))
    audit(page)


def test_a_bad_value_is_marked_at_its_field_and_what_was_typed_is_kept(day):
    page = day.page
    go(page, "link", "Plan for")
    type_in(page, "Years", "3")
    for text, reason in (("lots", "Enter a number"), ("-5", f"{BUDGET} must be from")):
        plan(page, text)
        field = page.get_by_label(BUDGET, exact=True)
        expect(field).to_have_attribute("aria-invalid", "true")
        expect(field).to_have_accessible_description(re.compile(reason))
        assert (field.input_value(), page.get_by_label("Years", exact=True).input_value()) == (text, "3")
    audit(page)


def test_the_plan_has_a_report_that_cannot_act_as_its_reader(day):
    page = day.page
    plan(page, "$40,000,000")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Finished")
    expect(page.frame_locator("iframe").get_by_text("Example only").first).to_be_visible()
    audit(page)

    day.run = page.url
    with page.expect_navigation() as opened:
        press(page, "link", "Read the report")
    day.report = opened.value.text()
    # Playwright's own waiting needs scripts, which the sandbox forbids.
    asked = {"expression": "origin + ' ' + document.body.innerText"}
    seen = page.context.new_cdp_session(page).send("Runtime.evaluate", asked)["result"]["value"]
    assert seen.startswith("null Overdose plan for Ohio")
    assert "$40.0 million over 3 years" in seen
    page.goto(day.run)


def test_another_budget_is_compared_and_its_workbook_agrees(day):
    page = day.page
    go(page, "link", "Change and plan again")
    assert page.get_by_label(BUDGET, exact=True).input_value() == "40,000,000"
    plan(page, "60 million")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Finished")
    header, *rows = openpyxl.load_workbook(downloaded(page, "Download the workbook"))["counties"].values
    day.run = page.url
    go(page, "button", "Compare")

    def table(name):
        lines = page.get_by_role("region", name=name).locator("tbody tr").all_inner_texts()
        return {first: others for first, *others in (line.split("\t") for line in lines)}

    assert table("What differs") == {BUDGET: ["40,000,000", "60,000,000"]}
    assert table("Totals")["Deaths averted"][2].startswith("+")
    shown = {name: float(re.sub("[$,]", "", cells[1])) for name, cells in table("Each county").items()}
    assert shown == pytest.approx({row[header.index("county")]: row[header.index("dollars")] for row in rows}, abs=1)
    audit(page)


@contextlib.contextmanager
def stalled(stack):
    """The stack's workers stand still, so that a run stays in progress."""
    workers = [child for child in stack.children() if child.name() != "nats-server"]
    for worker in workers:
        worker.suspend()
    try:
        yield
    finally:
        for worker in workers:
            with contextlib.suppress(psutil.NoSuchProcess):
                worker.resume()


def test_a_run_outlasts_a_gateway_that_goes_away_and_can_then_be_cancelled(day):
    page, away = day.page, day.page.get_by_text("this page keeps trying")
    page.goto(day.run)
    go(page, "link", "Change and plan again")
    with stalled(day.stack):
        plan(page, "70 million")
        expect(page.get_by_role("progressbar")).to_be_visible()

        day.relay.cut()
        expect(away).to_be_visible()
        audit(page)
        assert [http_get(day.web.probes, path)[0] for path in ("/livez", "/readyz")] == [200, 503]
        other = page.context.new_page()
        assert other.goto("/runs").status == 503
        audit(other)

        day.relay.mend()
        eventually(lambda: http_get(day.web.probes, "/readyz")[0] == 200)
        go(other, "link", "Try again")
        expect(other.get_by_role("heading", name="Runs")).to_be_visible()
        other.close()
        expect(away).to_be_hidden()
        go(page, "button", "Cancel this run")

    expect(page.get_by_role("heading", level=1)).to_contain_text("Cancelled")
    assert day.web.metric("epiplan_web_requests_total", route="/runs", status="503") == 1


def test_a_run_becomes_a_schedule_and_the_lists_pass_too(day):
    page = day.page
    go(page, "link", "Repeat on a schedule")
    type_in(page, "Name", "monthly")
    go(page, "button", "Save the schedule")
    go(page, "button", "Pause monthly")

    expect(page.get_by_role("button", name="Resume monthly")).to_be_visible()
    for path in ("/schedules", "/runs", "/datasets", "/plan", "/plan/model_plan"):
        page.goto(path)
        audit(page)


def test_a_copy_of_the_report_passes_too(day):
    with day.page.context.new_page() as copy:
        copy.set_content(day.report)
        audit(copy)
