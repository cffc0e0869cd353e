import hashlib
import json
import re
from importlib import import_module
from pathlib import Path

import pandas as pd
import pytest

from epiplan.client.connection import translated_errors
from epiplan.errors import NotFoundError
from epiplan.stored.v1.datasets_pb2 import ReadDatasetRequest
from epiplan.v1.dataset_pb2 import DATASET_KIND_OPIOID
from epiplan.v1.ingestion_pb2 import GetDatasetRequest, ListDatasetsRequest
from epiplan.v1.ingestion_pb2_grpc import IngestionServiceStub
from epiplan.wire.uploads import LARGEST_FILE_BYTES, gather
from epiplan_ingestion.datasets import intake
from tests.support.files import files_in
from tests.support.ingestion import BUDGET, OWN, Upload, delaware_deaths


@pytest.fixture
def tables(tmp_path):
    (folder := tmp_path / "tables").mkdir()
    for name, text in OWN.items():
        (folder / name).write_text(text)
    return folder


def is_stored(client, *paths):
    hashes = {name: hashlib.sha256(content).digest() for name, content in files_in(*paths).items()}
    dataset_id = intake.dataset_id(ReadDatasetRequest(kind=DATASET_KIND_OPIOID), hashes)
    try:
        with translated_errors(client.server):
            return bool(IngestionServiceStub(client.channel).GetDataset(GetDatasetRequest(dataset=dataset_id)).id)
    except NotFoundError:
        return False


def test_show_prints_the_table_and_stores_nothing(cli, client, tmp_path):
    (path := tmp_path / "export.xls").write_text(delaware_deaths({2020: 411, 2021: "Suppressed"}, hidden=True))
    done = cli("data", "show", path)
    assert done.stdout.splitlines()[1:] == [
        "DE,2020,opioids,411,,,990000,False,False",
        "DE,2021,opioids,,0,9,990000,False,False",
    ]
    assert "export.xls: CDC WONDER: deaths from opioids" in done.stderr
    assert "absent row is not a zero" in done.stderr
    assert not is_stored(client, path)
    client.upload(path)
    assert is_stored(client, path)


def test_show_streams_a_table_larger_than_one_message(cli, tmp_path):
    rows = (f"{state}{county:03},{'x' * 900},0.5\n" for state in (37, 38, 39, 40, 41) for county in range(1, 1000))
    (tmp_path / "big.csv").write_text("fips,county,svi\n" + "".join(rows))
    assert len(json.loads(cli("data", "show", "big.csv", "--json").stdout)["tables"]["big.csv"]) == 5 * 999


def test_datasets_have_versions_and_export_with_their_sources(cli, client, tables, tmp_path):
    assert "Stored Doña/plan@1" in cli("data", "add", "Doña/plan", tables).stdout
    assert client.upload(tables, name="Doña/plan").version == 1
    (tables / "budget.csv").write_text(BUDGET.replace("DE,1000000.5,6\n", ""))
    done = cli("data", "add", "Doña/plan", tables)
    assert "Stored Doña/plan@2" in done.stdout
    assert "Missing: DE's quarterly_budget" in done.stderr
    assert "--kind" not in done.stderr
    assert [d["version"] for d in json.loads(cli("data", "list", "--json").stdout) if d["name"] == "Doña/plan"] == [2]
    cli("data", "export", "Doña/plan@1", "--state", "DE", "--out", "first")
    assert 'DE,1000000.5,6,"tables/budget.csv, row 2"' in (tmp_path / "first" / "budget.csv").read_text()
    assert "already exists" in cli("data", "export", "Doña/plan", "--out", "first", status=1).stderr
    list_page = IngestionServiceStub(client.channel).ListDatasets
    first = list_page(ListDatasetsRequest(name="Doña/plan", page_size=1))
    second = list_page(ListDatasetsRequest(name="Doña/plan", page_size=1, page_token=first.next_page_token))
    assert ([d.version for d in (*first.datasets, *second.datasets)], second.next_page_token) == ([1, 2], "")


@pytest.mark.parametrize("kind", ["overdose", "opioid"])
def test_no_command_shows_a_countys_small_count_or_what_gives_it_away(cli, tables, tmp_path, kind):
    if kind == "overdose":
        (tables := tmp_path / "overdose").mkdir()
        (tables / "state.csv").write_text("state,year,deaths\nDE,2020,670\n")
    (tables / "deaths.csv").write_text("fips,year,deaths\n10001,2020,271\n10003,2020,392\n10005,2020,7\n")
    shown = json.loads(cli("data", "show", tables / "deaths.csv", "--kind", kind, "--json").stdout)["tables"]
    assert [row["deaths"] for row in shown["deaths.csv"]] == ["271", "392", "<10"]
    cli("data", "add", f"small-{kind}", tables, "--kind", kind)
    done = cli("data", "export", f"small-{kind}", "--out", "out")
    cells = {cell for path in (tmp_path / "out").iterdir() for cell in re.split("[,\n]", path.read_text())}
    numbers = {float(cell) for cell in cells if re.fullmatch(r"\d+(\.\d+)?", cell)}
    assert 2020 in numbers
    assert not numbers & {7, 271, 392}
    assert kind == "opioid" or "Deaths by county are left out" in done.stderr


def test_a_dataset_of_the_default_kind_sends_an_overdose_plan_to_the_flag(cli, tables):
    (tables / "budget.csv").unlink()
    assert "add them with --kind overdose" in cli("data", "add", "kindless", tables).stderr
    done = cli("plan", "overdose", "--dataset", "kindless", "--budget", "1000000", status=1)
    assert "needs overdose data, not opioid data. Add the files as a dataset with --kind overdose" in done.stderr


def test_a_faulty_upload_leaves_nothing_unless_it_is_wanted(cli, client, tables):
    (tables / "budget.csv").write_text(BUDGET.replace("6000000", "-6"))
    fault = "budget.csv, row 3, column quarterly_budget: '-6' is negative"
    assert fault in cli("data", "show", tables / "budget.csv", status=1).stderr
    assert fault in cli("data", "add", "faulty", tables, status=1).stderr
    assert not is_stored(client, tables)
    assert fault in cli("data", "add", "faulty", tables, "--allow-faults").stderr
    assert fault in cli("data", "add", "faulty", tables, status=1).stderr


def test_a_file_over_the_limit_is_refused_before_it_is_read(cli, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(LARGEST_FILE_BYTES + 1)
    assert "huge.csv is larger than the limit of 256 MB" in cli("data", "add", "huge", "huge.csv", status=1).stderr


def test_a_file_named_twice_is_sent_once(tables):
    assert len(gather([tables, tables / "budget.csv"])) == 3


def test_a_filled_template_is_a_complete_input(cli, tmp_path):
    cli("data", "template")
    rows = {"counties": "10001,,,180000,0.5,40,1", "history": "DE,2020,990000,1,1,1,1,Suppressed", "budget": "DE,10,1"}
    files = {}
    for name, row in rows.items():
        text = (tmp_path / "template" / f"{name}.csv").read_text()
        files[name] = text + row + "," * (text.splitlines()[0].count(",") - row.count(","))
    upload = Upload(files)
    assert not upload.dataset.warnings
    assert upload.years()[2020].suppressed_deaths.high == 9


@pytest.mark.parametrize("kind", ["vaccine", "ventilator"])
def test_the_other_studies_templates_hold_their_examples(cli, tmp_path, kind):
    written = json.loads(cli("data", "template", "--kind", kind, "--json").stdout)["files"]
    import_module(f"epiplan.studies.{kind}.example").write_example(tmp_path)
    for template in (tmp_path / name for name in written if (tmp_path / Path(name).name).exists()):
        rows = pd.read_csv(tmp_path / template.name, dtype=str).reindex(columns=pd.read_csv(template).columns)
        rows.to_csv(template, mode="a", header=False, index=False)

    filled, given = (
        json.loads(cli("data", "show", "--kind", kind, "--json", *paths).stdout)
        for paths in (["template"], tmp_path.glob("*.csv"))
    )

    # Without their note, the generated populations are compared with the real counties'.
    assert all("Census" in warning for warning in filled.get("warnings", ()))
    for name, rows in given["tables"].items():
        assert filled["tables"][name] == [{key: row[key] for key in row if key != "note"} for row in rows]
