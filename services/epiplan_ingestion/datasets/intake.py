"""Receives uploads and has them read, so that an agency's uploads wait only behind its own."""

import asyncio
import contextlib
import time
from collections import Counter, defaultdict
from collections.abc import AsyncIterator, Mapping
from dataclasses import dataclass

from epiplan.errors import InvalidInputError, LimitExceededError
from epiplan.runtime import metrics
from epiplan.runtime.settings import Settings
from epiplan.runtime.store.datasets import check_name
from epiplan.runtime.version import code_version
from epiplan.runtime.work.pool import Pool
from epiplan.runtime.work.supervision import Allowance
from epiplan.stored.v1.datasets_pb2 import ReadDatasetRequest
from epiplan.v1 import ingestion_pb2 as pb
from epiplan.v1.dataset_pb2 import DATASET_KIND_OPIOID, Dataset
from epiplan.wire.checks import require_sound
from epiplan.wire.messages import digest, pack, unpack_as
from epiplan_ingestion.datasets.spool import Spool, SpoolSpace

_LONGEST_FILE_NAME = 400
# gRPC holds one window of each upload that waits.
MOST_OPEN_UPLOADS = 64
# Enough for an ordinary upload to arrive without a pause.
_BURST_SECONDS = 0.5

Request = pb.UploadDatasetRequest | pb.PreviewDatasetRequest
Requests = AsyncIterator[Request]


@dataclass(frozen=True)
class Upload:
    agency: str
    header: pb.UploadDatasetRequest.Header
    spool: Spool

    @property
    def reading(self) -> ReadDatasetRequest:
        return ReadDatasetRequest(kind=self.header.kind or DATASET_KIND_OPIOID, columns=self.header.columns)

    @property
    def dataset_id(self) -> str:
        return dataset_id(self.reading, {name: file.sha256.digest() for name, file in self.spool.files.items()})


def dataset_id(reading: ReadDatasetRequest, hashes: Mapping[str, bytes]) -> str:
    return digest(reading, *(part for named in sorted(hashes.items()) for part in named), code_version())


class Intake:
    def __init__(self, settings: Settings, pool: Pool) -> None:
        self._settings, self._pool = settings, pool
        self._space = SpoolSpace(settings.upload_space_mb)
        self._open: Counter[str] = Counter()
        self._sending: dict[str, asyncio.Semaphore] = defaultdict(lambda: asyncio.Semaphore(settings.uploads_at_once))
        self._reading: dict[str, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._paid_until: dict[str, float] = defaultdict(float)
        self._readers = asyncio.Semaphore(1 + settings.spare_slots)

    @contextlib.asynccontextmanager
    async def received(self, requests: Requests, agency: str) -> AsyncIterator[Upload]:
        """Until its turn, gRPC's flow control keeps an upload on the sender's side."""
        if self._open[agency] >= MOST_OPEN_UPLOADS:
            metrics.LIMITS_REACHED.labels("upload").inc()
            raise LimitExceededError(f"Your agency has reached its limit of {MOST_OPEN_UPLOADS} open uploads.")
        self._open[agency] += 1
        try:
            async with self._sending[agency], self._space.spool() as spool:
                yield Upload(agency, await self._receive_in_time(self._paced(requests, agency), spool), spool)
        finally:
            self._open[agency] -= 1

    async def read(self, upload: Upload, *, preview: bool = False) -> tuple[Dataset, Mapping[str, bytes]]:
        """The dataset, and the content of its tables by their ids."""
        reading, allowance = upload.reading, Allowance.of_reading(self._settings)
        reading.preview = preview
        async with self._reading[upload.agency], self._readers:
            reply = await self._pool.run(pack(reading), upload.agency, allowance, attachments=upload.spool.attachments)
        return unpack_as(reply.result, Dataset), reply.files

    async def _paced(self, requests: Requests, agency: str) -> AsyncIterator[Request]:
        """Receiving is work for the process that answers everyone's calls, so one agency may not take all its time."""
        async for request in requests:
            yield request
            seconds = len(request.chunk.content) / 2**20 / self._settings.upload_mb_per_second
            self._paid_until[agency] = max(self._paid_until[agency], time.monotonic() - _BURST_SECONDS) + seconds
            await asyncio.sleep(self._paid_until[agency] - time.monotonic())

    async def _receive_in_time(self, requests: Requests, spool: Spool) -> pb.UploadDatasetRequest.Header:
        try:
            async with asyncio.timeout(seconds := self._settings.upload_seconds):
                return await _receive(requests, spool)
        except TimeoutError:
            error = LimitExceededError(f"Sending took over the limit of {seconds:,g} seconds (EPIPLAN_UPLOAD_SECONDS).")
        except LimitExceededError as raised:
            error = raised
        metrics.LIMITS_REACHED.labels("upload").inc()
        raise error


async def _receive(requests: Requests, spool: Spool) -> pb.UploadDatasetRequest.Header:
    header = None
    async for request in requests:
        if request.HasField("header") != (header is None):
            raise InvalidInputError("An upload is one header followed by chunks.", field="header")
        if header is None:
            header = request.header
            require_sound(header, "header.")
            check_name(header.name)
            continue
        if not 0 < len(request.chunk.file_name) <= _LONGEST_FILE_NAME:
            raise InvalidInputError(f"A file's name has 1 to {_LONGEST_FILE_NAME} characters.", field="chunk.file_name")
        await spool.add(request.chunk.file_name, request.chunk.content)
    if header is None or not spool.files:
        raise InvalidInputError("The upload has no files.", field="chunk")
    return header
