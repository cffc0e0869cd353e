"""The RPCs for datasets."""

from collections.abc import AsyncIterator
from dataclasses import dataclass
from typing import Self

from epiplan.errors import InvalidInputError
from epiplan.runtime.api.calls import Caller
from epiplan.runtime.hosting.declaration import Context
from epiplan.runtime.store.datasets import Datasets
from epiplan.runtime.store.space import Need
from epiplan.runtime.work.deletion import Deletion
from epiplan.v1 import ingestion_pb2 as pb
from epiplan.v1.dataset_pb2 import Dataset
from epiplan.wire.uploads import pieces
from epiplan_ingestion.datasets.intake import Intake, Upload


@dataclass(frozen=True)
class IngestionApi:
    context: Context
    datasets: Datasets
    intake: Intake
    deletion: Deletion

    @classmethod
    async def open(cls, context: Context) -> Self:
        bus = context.bus
        return cls(context, await Datasets.open(bus), Intake(bus.settings, context.pool), await Deletion.open(bus))

    async def upload_dataset(self, requests: AsyncIterator[pb.UploadDatasetRequest], caller: Caller) -> Dataset:
        """The files bypass the queue and the store: they may name people, and only their tables are kept."""
        async with self.intake.received(requests, caller.agency) as upload:
            header, dataset = upload.header, await self.datasets.find(caller.agency, upload.dataset_id)
            if dataset is None:
                dataset = await self._add(upload, caller)
            elif header.strict:
                _refuse_faults(dataset)
        return await self.datasets.publish(caller.agency, dataset, header.name) if header.name else dataset

    async def preview_dataset(
        self, requests: AsyncIterator[pb.PreviewDatasetRequest], caller: Caller
    ) -> AsyncIterator[pb.PreviewDatasetResponse]:
        async with self.intake.received(requests, caller.agency) as upload:
            dataset, contents = await self.intake.read(upload, preview=True)
        _refuse_faults(dataset)
        response = pb.PreviewDatasetResponse
        yield response(
            summary=response.Summary(sources=dataset.sources, warnings=dataset.warnings, example=dataset.example)
        )
        for name, file in sorted(dataset.tables.items()):
            for piece in pieces(contents[file.id]):
                yield response(chunk=response.Chunk(table_name=name, content=piece))

    async def get_dataset(self, request: pb.GetDatasetRequest, caller: Caller) -> Dataset:
        return await self.datasets.resolve(caller.agency, request.dataset)

    async def list_datasets(self, request: pb.ListDatasetsRequest, caller: Caller) -> pb.ListDatasetsResponse:
        page, token = await self.datasets.page(caller.agency, request)
        for dataset in page:
            for field in ("tables", "sources", "warnings", "faults"):
                dataset.ClearField(field)
        return pb.ListDatasetsResponse(datasets=page, next_page_token=token)

    async def delete_dataset(self, request: pb.DeleteDatasetRequest, caller: Caller) -> Dataset:
        return await self.deletion.delete_dataset(caller.agency, request.dataset)

    async def _add(self, upload: Upload, caller: Caller) -> Dataset:
        dataset, contents = await self.intake.read(upload)
        if upload.header.strict:
            _refuse_faults(dataset)
        await caller.confirm()
        files, size = self.context.files, sum(map(len, contents.values()))
        await self.context.bus.space.require(Need.UPLOAD, size)
        await files.quota.require(caller.agency, size)
        for content in contents.values():
            await files.write(caller.agency, "", content)
        dataset.id, dataset.kind = upload.dataset_id, upload.reading.kind
        return await self.datasets.add(caller.agency, dataset)


def _refuse_faults(dataset: Dataset) -> None:
    if dataset.faults:
        raise InvalidInputError("\n".join(dataset.faults), field="data")
