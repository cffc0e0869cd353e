"""The ingestion service's entry point."""

from epiplan.runtime.datasets import Datasets
from epiplan.runtime.service import Context, Parts, Service
from epiplan.v1 import ingestion_pb2
from epiplan_ingestion.api import IngestionApi

_API = ingestion_pb2.DESCRIPTOR.services_by_name["IngestionService"]


async def _start(context: Context) -> Parts:
    return Parts({_API: IngestionApi(context, await Datasets.open(context.bus))})


SERVICE = Service("ingestion", _API, preload=("datasets", "opioid_data"), start=_start)
