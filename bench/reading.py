"""How long the agency samples take to read, and how that grows with their rows."""

import statistics
import time
import tracemalloc
from collections.abc import Iterator
from pathlib import Path

import pyarrow as pa

from bench.figure import Figure
from epiplan.runtime.work.task import Task
from epiplan.stored.v1.datasets_pb2 import ReadDatasetRequest
from epiplan.v1.dataset_pb2 import DATASET_KIND_OPIOID
from epiplan_ingestion.datasets.tasks import read_dataset
from epiplan_ingestion.opioid.reader import read_files
from tests.support.files import SHARED, files_in

_AGENCY: Path = SHARED / "data" / "agency"
_RATES = _AGENCY / "dispensing" / "county_dispensing_rates_2019-2023.csv"
_RATE_YEARS = range(2019, 2024)
_TURNS = 5


def measure() -> Iterator[Figure]:
    samples = {path.name: path.read_bytes() for path in _AGENCY.glob("*/*")}
    seconds = {name: _seconds({name: content}) for name, content in samples.items()}
    largest, slowest = max(samples, key=lambda name: len(samples[name])), max(samples, key=seconds.__getitem__)
    yield Figure(f"Reading the largest sample, {largest}", seconds[largest], "CPU s", at_most=2)
    yield Figure(f"Reading the slowest sample, {slowest}", seconds[slowest], "CPU s", at_most=2)
    yield Figure("Reading the study's folder", _seconds(files_in(SHARED / "data" / "opioid")), "CPU s", at_most=2)
    once, tenfold = ({"rates.csv": _more_years(times)} for times in (1, 10))
    # The small file is read ten times in each turn, so that both sides last as long and meet the same host.
    ratios = [_seconds(tenfold) / statistics.mean(_seconds(once) for _ in range(10)) for _ in range(_TURNS)]
    yield Figure("Time for ten times the rows of dispensing rates", statistics.median(ratios), "times", at_most=12)
    yield Figure("Memory for ten times the rows", _peak_bytes(tenfold) / _peak_bytes(once), "times", at_most=12)


def _more_years(times: int) -> bytes:
    """The real rows again under earlier years, since a repeated row would be refused."""
    header, _, body = _RATES.read_bytes().partition(b"\n")
    copies = []
    for copy in range(times):
        rows = body.rstrip() + b"\n"
        for year in _RATE_YEARS:
            rows = rows.replace(b",%d," % year, b",%d," % (year - copy * len(_RATE_YEARS)))
        copies.append(rows)
    return header + b"\n" + b"".join(copies)


def _seconds(files: dict[str, bytes]) -> float:
    """From bytes to the Parquet that is stored."""
    started = time.process_time()
    dataset = read_dataset(ReadDatasetRequest(kind=DATASET_KIND_OPIOID, files=files), Task())
    if dataset.faults:
        raise RuntimeError(dataset.faults[0])
    return time.process_time() - started


def _peak_bytes(files: dict[str, bytes]) -> int:
    """Python's and NumPy's peak, and the text columns of the result, which Arrow holds out of their sight."""
    before = pa.total_allocated_bytes()
    tracemalloc.start()
    reading = read_files(files)
    peak: int = tracemalloc.get_traced_memory()[1] + pa.total_allocated_bytes() - before
    tracemalloc.stop()
    del reading
    return peak
