"""The RPCs for datasets."""

import asyncio
from collections.abc import AsyncIterator
from dataclasses import dataclass

from epiplan.errors import InvalidInputError
from epiplan.messages import digest, pack, unpack_as
from epiplan.runtime.datasets import Datasets, check_name
from epiplan.runtime.service import Caller, Context
from epiplan.runtime.version import code_version
from epiplan.stored.v1.datasets_pb2 import ReadDatasetRequest
from epiplan.uploads import check_sizes
from epiplan.v1.dataset_pb2 import DATASET_KIND_OPIOID, Dataset
from epiplan.v1.ingestion_pb2 import GetDatasetRequest, UploadDatasetRequest


@dataclass(frozen=True)
class IngestionApi:
    context: Context
    datasets: Datasets

    async def upload_dataset(self, requests: AsyncIterator[UploadDatasetRequest], caller: Caller) -> Dataset:
        """The files bypass the queue and the store: they may name people, and only their tables are kept."""
        header, files = await _receive(requests)
        reading = ReadDatasetRequest(kind=header.kind or DATASET_KIND_OPIOID, files=files)
        dataset_id = await asyncio.to_thread(digest, reading, code_version())
        dataset = await self.datasets.find(caller.agency, dataset_id)
        if dataset is None:
            reply = await self.context.pool.run(pack(reading), {})
            for content in reply.files.values():
                await self.context.files.write(caller.agency, "", content)
            dataset = unpack_as(reply.result, Dataset)
            dataset.id, dataset.kind = dataset_id, reading.kind
            dataset = await self.datasets.add(caller.agency, dataset)
        return await self.datasets.publish(caller.agency, dataset, header.name) if header.name else dataset

    async def get_dataset(self, request: GetDatasetRequest, caller: Caller) -> Dataset:
        return await self.datasets.resolve(caller.agency, request.dataset)


async def _receive(
    requests: AsyncIterator[UploadDatasetRequest],
) -> tuple[UploadDatasetRequest.Header, dict[str, bytes]]:
    header = None
    files: dict[str, bytearray] = {}
    async for request in requests:
        if request.HasField("header") != (header is None):
            raise InvalidInputError("An upload is one header followed by chunks.", field="header")
        if header is None:
            header = request.header
            check_name(header.name)
            continue
        files.setdefault(request.chunk.file_name, bytearray()).extend(request.chunk.content)
        check_sizes({name: len(content) for name, content in files.items()})
    if header is None or not files:
        raise InvalidInputError("The upload has no files.", field="chunk")
    return header, {name: bytes(content) for name, content in files.items()}
