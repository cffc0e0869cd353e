"""Back up a small store of generated example data, which the tests of every later release must open.

Run it once for a release, as `python -m scripts.build_stored_fixture 0.2.0`. Never change the files of one that is out.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from types import ModuleType
from typing import Any

from epiplan import Client
from epiplan.cli.output import as_dict
from epiplan.runtime.hosting.home import Home, local_stack
from epiplan.studies.opioid import example as opioid_example
from epiplan.studies.overdose import example as overdose_example
from epiplan.v1 import admin_pb2, schedule_pb2
from epiplan.v1.admin_pb2_grpc import AdminServiceStub
from epiplan.v1.schedule_pb2_grpc import ScheduleServiceStub
from tests.support import one_state
from tests.support.stored import fingerprints

FOLDER = Path(__file__).resolve().parent.parent / "tests/runtime/store/stored"
OPIOID_PLAN = {"dataset": "facilities", "opioid_plan": {"quarters": 4}}
OVERDOSE_PLAN = {"dataset": "counties", "labels": {"purpose": "example"}, "overdose_plan": overdose_example.SPEC}
ORIGINS = {"origins": ["2030-03-01"], "weeks": 2}
#: The other studies, and the case-led plans, that release 0.1.0 did not have.
OTHER_RUNS: list[dict[str, Any]] = [
    {"dataset": "draft", "overdose_evaluation": {"plan": overdose_example.SPEC}},
    {"dataset": "counties", "overdose_backtest": {"origins": [2021]}},
    {"dataset": "vaccine", "vaccine_plan": {"days": 20, "rules": {"sites": 2, "doses_per_day": 9000}}},
    {"dataset": "vaccine", "vaccine_forecast": {"weeks": 2}},
    {"dataset": "vaccine", "vaccine_backtest": ORIGINS | {"days": 20, "rules": {"doses_per_day": 9000}}},
    {"dataset": "ventilator", "ventilator_plan": {"supply": [10], "policies": [1], "fit": {"regions": 2}}},
    {"dataset": "ventilator", "ventilator_forecast": {"weeks": 2}},
    {"dataset": "ventilator", "ventilator_backtest": ORIGINS | {"regions": 2}},
    {"model_plan": {"model": {"builtin": "mat-budget"}, "options": {"budget_dollars": 12e6, "starts": 1}}},
]


def fill(client: Client, scratch: Path) -> dict[str, Any]:
    """Store one thing of each kind, and return how the API shows them."""
    client.upload(_written(opioid_example, scratch / "opioid"), name="facilities")
    client.upload(_written(overdose_example, scratch / "deleted", seed=1), name="counties", kind="overdose")
    dataset = client.upload(_written(overdose_example, scratch / "overdose"), name="counties", kind="overdose")
    deleted = client.run(OVERDOSE_PLAN | {"dataset": "counties@1"})
    schedules = ScheduleServiceStub(client.channel)
    for name in ("weekly", "unfired"):
        _add_edited_schedule(schedules, name)
    started = schedules.TriggerSchedule(schedule_pb2.TriggerScheduleRequest(id="weekly", request_id="first"))
    opioid_run = client.start(OPIOID_PLAN)
    # What is deleted while other work goes on waits among the leftovers.
    client.delete(deleted.id)
    client.delete_dataset("counties@1")
    *_, run = client.watch(started.id)
    *_, opioid_run = client.watch(opioid_run.id)
    others = _other_runs(client, scratch, client.table(run, "DE/spending.csv").to_csv(index=False))
    admin = AdminServiceStub(client.channel)
    key = admin.CreateKey(admin_pb2.CreateKeyRequest(role=admin_pb2.ROLE_ADMIN, name="opens only this fixture"))
    shown = {
        "key": key,
        "audit": admin.ListAuditEntries(admin_pb2.ListAuditEntriesRequest()),
        "dataset": dataset,
        "schedule": schedules.GetSchedule(schedule_pb2.GetScheduleRequest(id="weekly")),
        "run": run,
        "result": client.result(run, "DE"),
        "unfired_schedule": schedules.GetSchedule(schedule_pb2.GetScheduleRequest(id="unfired")),
        "opioid_run": opioid_run,
        "opioid_result": client.result(opioid_run, "DE"),
    }
    return {name: as_dict(message) for name, message in shown.items()} | {"other_runs": others}


def _other_runs(client: Client, scratch: Path, draft: str) -> dict[str, Any]:
    (scratch / "draft.csv").write_text(draft)
    client.upload([scratch / "overdose", scratch / "draft.csv"], name="draft", kind="overdose")
    (counts := scratch / "counts").mkdir()
    for name, content in one_state.folder().items():
        (counts / name).write_bytes(content)
    for kind in ("vaccine", "ventilator"):
        client.upload(counts, name=kind, kind=kind)
    return {run.id: fingerprints(client, run) for run in map(client.run, OTHER_RUNS)}


def _written(example: ModuleType, folder: Path, seed: int = 0) -> Path:
    folder.mkdir()
    example.write_example(folder, ["DE"], seed)
    return folder


def _add_edited_schedule(schedules: Any, name: str) -> None:
    spec = {"run": OPIOID_PLAN, "cron": "0 6 * * 1"}
    token = schedules.CreateSchedule(schedule_pb2.CreateScheduleRequest(id=name, spec=spec)).conflict_token
    schedules.PauseSchedule(schedule_pb2.PauseScheduleRequest(id=name))
    edited = spec | {"run": OVERDOSE_PLAN, "catch_up_seconds": 3600}
    schedules.UpdateSchedule(schedule_pb2.UpdateScheduleRequest(id=name, spec=edited, conflict_token=token))


def main(release: str) -> None:
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        home = Home.at(Path(scratch, "home"))
        with local_stack(home) as address, Client(address) as client:
            (FOLDER / f"{release}.json").write_text(json.dumps(fill(client, Path(scratch))) + "\n")
        backup = ["backup", str(FOLDER / f"{release}.zip"), "--replace", "--home", str(home.folder)]
        subprocess.run([sys.executable, "-m", "epiplan", *backup], check=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
