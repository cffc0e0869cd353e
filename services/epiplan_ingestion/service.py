"""Which function serves which request in the ingestion service."""

from typing import TYPE_CHECKING

from epiplan.runtime.api.calls import answers, answers_stream
from epiplan.runtime.hosting.declaration import Context, Parts, Service
from epiplan.runtime.lazy import lazy_module
from epiplan.runtime.work.task import Tasks, serves
from epiplan.stored.v1.datasets_pb2 import ReadDatasetRequest
from epiplan.v1 import ingestion_pb2
from epiplan.v1.opioid_data_pb2 import (
    ExportOpioidRequest,
    ListOpioidStatesRequest,
    PrepareOpioidForecastRequest,
    PrepareOpioidRequest,
)
from epiplan.v1.outbreak_pb2 import PrepareOutbreakRequest
from epiplan.v1.overdose_data_pb2 import ListOverdoseStatesRequest, PrepareOverdoseRequest
from epiplan.v1.vaccine_data_pb2 import PrepareVaccineRequest

if TYPE_CHECKING:
    from epiplan_ingestion.datasets import api
    from epiplan_ingestion.datasets import tasks as datasets
    from epiplan_ingestion.opioid import tasks as opioid
    from epiplan_ingestion.outbreak import tasks as outbreak
    from epiplan_ingestion.overdose import tasks as overdose
    from epiplan_ingestion.vaccine import tasks as vaccine
else:
    overdose = lazy_module("epiplan_ingestion.overdose.tasks")
    datasets = lazy_module("epiplan_ingestion.datasets.tasks")
    opioid = lazy_module("epiplan_ingestion.opioid.tasks")
    outbreak = lazy_module("epiplan_ingestion.outbreak.tasks")
    vaccine = lazy_module("epiplan_ingestion.vaccine.tasks")
    api = lazy_module("epiplan_ingestion.datasets.api")

_TASKS: Tasks = {
    **serves(ListOverdoseStatesRequest, lambda: overdose.list_overdose_states),
    **serves(PrepareOverdoseRequest, lambda: overdose.prepare_overdose),
    **serves(ReadDatasetRequest, lambda: datasets.read_dataset),
    **serves(ListOpioidStatesRequest, lambda: opioid.list_opioid_states),
    **serves(PrepareOpioidForecastRequest, lambda: opioid.prepare_opioid_forecast),
    **serves(PrepareOpioidRequest, lambda: opioid.prepare_opioid),
    **serves(ExportOpioidRequest, lambda: opioid.export_opioid),
    **serves(PrepareOutbreakRequest, lambda: outbreak.prepare_outbreak),
    **serves(PrepareVaccineRequest, lambda: vaccine.prepare_vaccine),
}


async def _start(context: Context) -> Parts:
    calls = await api.IngestionApi.open(context)
    handlers = {
        **answers_stream(ingestion_pb2.UploadDatasetRequest, calls.upload_dataset),
        **answers_stream(ingestion_pb2.PreviewDatasetRequest, calls.preview_dataset),
        **answers(ingestion_pb2.GetDatasetRequest, calls.get_dataset),
        **answers(ingestion_pb2.ListDatasetsRequest, calls.list_datasets),
        **answers(ingestion_pb2.DeleteDatasetRequest, calls.delete_dataset),
    }
    return Parts(handlers)


SERVICE = Service(
    "ingestion",
    tuple(ingestion_pb2.DESCRIPTOR.services_by_name.values()),
    _TASKS,
    preload={
        "overdose": (ReadDatasetRequest, PrepareOverdoseRequest),
        "opioid": (ReadDatasetRequest, PrepareOpioidRequest),
    },
    start=_start,
)
