"""What a workflow sees of its run.

A workflow only chains jobs; it computes nothing itself. After a crash it starts again from the top, and
finds the jobs that it had finished.
"""

import asyncio
from collections.abc import Awaitable, Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from google.protobuf.message import Message

from epiplan.errors import EpiplanError, InvalidInputError
from epiplan.runtime.concurrency import together
from epiplan.runtime.store.records import Key
from epiplan.runtime.version import code_version
from epiplan.runtime.work.jobs import Jobs
from epiplan.stored.v1.records_pb2 import JobRecord, RunRecord
from epiplan.stored.v1.tasks_pb2 import Publication
from epiplan.text.notes import first_few
from epiplan.v1.common_pb2 import STATE_FAILED, STATE_QUEUED, STATE_RUNNING, STATE_SUCCEEDED, File, Provenance, Source
from epiplan.v1.dataset_pb2 import Dataset, DatasetKind
from epiplan.v1.run_pb2 import RunPart, RunStage
from epiplan.wire.messages import ENDED, enum_name, error_message, unpack_as
from epiplan_coordinator.runs.outcome import Outcomes

M = TypeVar("M", bound=Message)
T = TypeVar("T")

# A run's record lists every part's warnings and must stay small; the report has them all.
_MOST_WARNINGS = 10
_LONGEST_WARNING = 600


@dataclass
class Workflow:
    key: Key
    jobs: Jobs
    outcomes: Outcomes
    parts_at_once: int
    uploaded: Dataset | None
    #: The run that this one updates.
    previous: RunRecord | None = None
    #: The parts and results so far, which the driver stores whenever `changed` is set.
    state: RunRecord = field(default_factory=RunRecord)
    changed: asyncio.Event = field(default_factory=asyncio.Event)
    awaited_jobs: set[Key] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.whole = Part(self, self.state.parts.add(state=STATE_RUNNING))

    def dataset(self, kind: DatasetKind) -> Dataset:
        if self.uploaded is None:
            raise InvalidInputError("This study needs data: give --data or --dataset.", field="spec.dataset")
        if self.uploaded.kind != kind:
            have, need = (enum_name(DatasetKind, k) for k in (self.uploaded.kind, kind))
            message = f"This study needs {need} data, not {have} data. Add the files as a dataset with --kind {need}."
            raise InvalidInputError(message, field="spec.dataset")
        return self.uploaded

    @property
    def errors(self) -> dict[str, str]:
        """Why each part that has failed did, by its name."""
        return {part.name: part.error.message for part in self.state.parts if part.HasField("error")}

    async def each(self, names: Iterable[str], work: Callable[["Part"], Awaitable[T]]) -> dict[str, T]:
        """Do a named part for each name, and return what those that succeeded returned.

        Only a few parts are in progress at once, so that a large run does not fill the queues.
        """
        parts = [Part(self, self.state.parts.add(name=name, state=STATE_QUEUED)) for name in names]
        turn = asyncio.Semaphore(self.parts_at_once)
        results: dict[str, T] = {}

        async def attempt(part: Part) -> None:
            async with turn:
                part.record.state = STATE_RUNNING
                try:
                    results[part.name] = await work(part)
                    part.end(None)
                except EpiplanError as error:
                    if error.retryable:
                        raise
                    part.end(error)

        self.whole.record.progress = ""
        await together(attempt(part) for part in parts)
        return {part.name: results[part.name] for part in parts if part.name in results}


@dataclass(frozen=True)
class Part:
    run: Workflow
    record: RunPart

    @property
    def name(self) -> str:
        return self.record.name

    async def call(self, service: str, request: Message, result: type[M], doing: str) -> M:
        """Have a service do a job, unless it has done it before. `doing` is shown as progress."""
        jobs, run = self.run.jobs, self.run.key
        key = jobs.key_for(run.agency, service, request)
        self.run.awaited_jobs.add(key)
        job = await jobs.start(run.agency, service, request, holder=run.id)
        stage = self.record.stages.add(service=service, job_id=key.id, reused=job.status.state in ENDED)

        def show(job: JobRecord) -> None:
            self.record.progress = f"{doing} ({job.status.progress})" if job.status.progress else doing
            self.run.changed.set()

        if job.status.state not in ENDED:
            job = await jobs.wait(key, show)
        self.run.awaited_jobs.discard(key)
        stage.code_version = job.code_version
        return unpack_as(await jobs.result(key, job), result)

    async def previous_result(self, kind: type[M]) -> M | None:
        """This part's result in the run that this one updates, if it had one."""
        previous = self.run.previous
        if previous is None or self.name not in previous.results:
            return None
        return unpack_as(await self.run.jobs.files.read_message(self.run.key.agency, previous.results[self.name]), kind)

    async def publish(self, result: Any, sources: Iterable[Source] | None = None) -> None:
        """Make this the part's result, with its provenance and, if it is a plan, its `plans`.

        `sources` narrows the provenance to some of the dataset's files. The coordinator's task for the result's type
        writes its files and headlines.
        """
        dataset, parts = self.run.uploaded or Dataset(), [self.record] if self.name else self.run.state.parts
        stages = [stage for part in parts for stage in part.stages]
        provenance = Provenance(
            code_version=_versions(stages, code_version()),
            stage_versions={
                service: _versions([stage for stage in stages if stage.service == service])
                for service in {stage.service for stage in stages if stage.code_version}
            },
            job_ids=sorted({stage.job_id for stage in stages}),
            sources=dataset.sources if sources is None else sources,
            example=dataset.example,
        )
        result.provenance.CopyFrom(provenance)
        if hasattr(result, "plans"):
            result.plans.extend(self.run.outcomes[type(result)]()(result).plans)
        publication = await self.call("coordinator", result, Publication, "writing the report")
        folder = f"{self.name}/" if self.name else ""
        self.record.plans.extend(getattr(result, "plans", ()))
        self.record.headlines.extend(publication.headlines)
        self.record.warnings.extend(first_few(publication.warnings, _MOST_WARNINGS, _LONGEST_WARNING, " in the report"))
        for file in publication.files:
            self.record.files.append(File(id=file.id, name=folder + file.name, size_bytes=file.size_bytes))
        stored = await self.run.jobs.files.write_message(self.run.key.agency, result)
        self.run.state.results[self.name].CopyFrom(stored)

    def end(self, error: EpiplanError | None) -> None:
        self.record.state, self.record.progress = STATE_FAILED if error else STATE_SUCCEEDED, ""
        if error:
            self.record.error.CopyFrom(error_message(error))
        self.run.changed.set()


def _versions(stages: Iterable[RunStage], *others: str) -> str:
    """There are several only while an upgrade is under way."""
    return ", ".join(sorted({*others, *(stage.code_version for stage in stages)} - {""}))
