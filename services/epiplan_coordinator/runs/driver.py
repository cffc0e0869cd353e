"""Takes one claimed run through its workflow and keeps its record up to date."""

import asyncio
import contextlib
from collections.abc import Iterable

from epiplan.errors import EpiplanError, NotFoundError, UnavailableError
from epiplan.runtime.concurrency import cancel_all
from epiplan.runtime.hosting.declaration import Context
from epiplan.runtime.logs import internal_error
from epiplan.runtime.store.datasets import Datasets
from epiplan.runtime.store.records import Key, Records
from epiplan.runtime.work.worker import Claim
from epiplan.stored.v1.records_pb2 import RunRecord
from epiplan.text.notes import grouped
from epiplan.v1.common_pb2 import STATE_CANCELLED, STATE_FAILED, STATE_SUCCEEDED
from epiplan.v1.run_pb2 import RunPart
from epiplan.wire.messages import ENDED, error_from
from epiplan_coordinator.runs.outcome import Outcomes
from epiplan_coordinator.runs.table import Workflows
from epiplan_coordinator.runs.workflow import Workflow

_SAVE_SECONDS = 0.1
# Each save writes the whole record, and each watcher then reads it, so a run of many parts saves less often.
_SAVED_BYTES_PER_SECOND = 50_000
_LONGEST_SAVE_SECONDS = 2


async def drive(
    context: Context, workflows: Workflows, outcomes: Outcomes, datasets: Datasets, claim: Claim[RunRecord]
) -> None:
    spec = claim.record.spec
    dataset = await datasets.resolve(claim.key.agency, spec.dataset) if spec.dataset else None
    previous = await _previous(claim.records, claim.key.agency, spec.previous_run_id)
    run = Workflow(claim.key, context.jobs, outcomes, context.bus.settings.parts_at_once, dataset, previous)
    study = getattr(spec, str(spec.WhichOneof("study")))
    saving = asyncio.create_task(_save_progress(run, claim))
    error = None
    try:
        await workflows[type(study)]()(study, run)
    except EpiplanError as raised:
        if raised.retryable:
            raise
        error = raised
    except Exception as raised:
        error = internal_error(raised)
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
    cancel_unfinished(run.state.parts)
    await _save(run, claim)
    if error := error or _error_of_parts(run):
        raise error


def cancel_unfinished(parts: Iterable[RunPart]) -> None:
    for part in parts:
        if part.state not in ENDED:
            part.state, part.progress = STATE_CANCELLED, ""


async def _previous(records: Records[RunRecord], agency: str, run_id: str) -> RunRecord | None:
    """The run to update. A part that failed in it keeps its result from before, and with that its commitments."""
    merged = None
    while run_id:
        record = await records.get(Key(agency, run_id))
        if record is None:
            raise NotFoundError(f"Run {run_id}, which this one updates, is no longer stored.", field="previous_run_id")
        merged = merged or record
        for part in set(record.results) - set(merged.results):
            merged.results[part].CopyFrom(record.results[part])
        run_id = "" if record.status.state == STATE_SUCCEEDED else record.spec.previous_run_id
    return merged


async def _save_progress(run: Workflow, claim: Claim[RunRecord]) -> None:
    while True:
        await run.changed.wait()
        run.changed.clear()
        with contextlib.suppress(UnavailableError):
            await _save(run, claim)
        await asyncio.sleep(min(_SAVE_SECONDS + run.state.ByteSize() / _SAVED_BYTES_PER_SECOND, _LONGEST_SAVE_SECONDS))


async def _save(run: Workflow, claim: Claim[RunRecord]) -> None:
    def replace_parts(record: RunRecord) -> None:
        record.ClearField("parts")
        record.ClearField("results")
        record.MergeFrom(run.state)

    await claim.update(replace_parts)


async def _release_jobs(run: Workflow) -> None:
    for key in run.awaited_jobs:
        await run.jobs.release(key, run.key.id)


def _error_of_parts(run: Workflow) -> EpiplanError | None:
    failed = [part for part in run.state.parts if part.state == STATE_FAILED]
    if not failed:
        return None
    lines = grouped({part.name: [part.error.message] for part in failed})
    total = len(run.state.parts) - 1
    if total > len(failed):
        lines.insert(0, f"{len(failed)} of {total} failed; the others have their results.")
    first = error_from(failed[0].error)
    return type(first)("\n".join(lines), field=first.field)
