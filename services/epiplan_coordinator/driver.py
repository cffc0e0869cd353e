"""Takes one claimed run through its workflow and keeps its record up to date."""

import asyncio
from collections import defaultdict

from epiplan.errors import EpiplanError
from epiplan.messages import ENDED, error_from
from epiplan.runtime.datasets import Datasets
from epiplan.runtime.records import Key
from epiplan.runtime.service import Context
from epiplan.runtime.worker import Claim, cancel_all
from epiplan.stored.v1.records_pb2 import RunRecord
from epiplan.task import function_for
from epiplan.v1.common_pb2 import STATE_FAILED
from epiplan_coordinator.workflow import Workflow

_SAVE_SECONDS = 0.1


async def drive(context: Context, datasets: Datasets, claim: Claim[RunRecord]) -> None:
    spec = claim.record.spec
    dataset = await datasets.resolve(claim.key.agency, spec.dataset) if spec.dataset else None
    previous = await claim.records.get(Key(claim.key.agency, spec.previous_run_id))
    run = Workflow(claim.key, context.jobs, context.bus.settings.parts_at_once, dataset, previous)
    study = getattr(spec, str(spec.WhichOneof("study")))
    saving = asyncio.create_task(_save_progress(run, claim))
    error = None
    try:
        await function_for("epiplan_coordinator.workflows", study)(study, run)
    except EpiplanError as raised:
        if raised.retryable:
            raise
        error = raised
    except asyncio.CancelledError:
        # At a shutdown the jobs go on, for the coordinator that takes the run over.
        record = await claim.records.get(claim.key)
        if record is None or record.status.state in ENDED:
            await _release_jobs(run)
        raise
    finally:
        await cancel_all(saving)
    await _release_jobs(run)
    run.whole.end(error)
    await _save(run, claim)
    if error := error or _error_of_parts(run):
        raise error


async def _save_progress(run: Workflow, claim: Claim[RunRecord]) -> None:
    while True:
        await run.changed.wait()
        run.changed.clear()
        await _save(run, claim)
        await asyncio.sleep(_SAVE_SECONDS)


async def _save(run: Workflow, claim: Claim[RunRecord]) -> None:
    def replace_parts(record: RunRecord) -> None:
        record.ClearField("parts")
        record.ClearField("results")
        record.MergeFrom(run.state)

    await claim.update(replace_parts)


async def _release_jobs(run: Workflow) -> None:
    for key in run.awaited_jobs:
        if await run.jobs.records.get(key):
            await run.jobs.release(key, run.key.id)


def _error_of_parts(run: Workflow) -> EpiplanError | None:
    failed = [part for part in run.state.parts if part.state == STATE_FAILED]
    if not failed:
        return None
    names_by_message = defaultdict(list)
    for part in failed:
        names_by_message[part.error.message].append(part.name)
    lines = [f"{', '.join(names)}: {message}" for message, names in names_by_message.items()]
    total = len(run.state.parts) - 1
    if total > len(failed):
        lines.insert(0, f"{len(failed)} of {total} failed; the others have their results.")
    first = error_from(failed[0].error)
    return type(first)("\n".join(lines), field=first.field)
