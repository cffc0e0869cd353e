"""Reads the Parquet that epiplan itself wrote."""

from typing import TYPE_CHECKING

import pyarrow as pa
import pyarrow.parquet as pq

if TYPE_CHECKING:
    import pandas as pd


def read_arrow(content: bytes) -> pa.Table:
    # The usual readers would load Arrow's datasets and start threads, for tables that are mostly tiny.
    return pq.ParquetFile(pa.BufferReader(content)).read(use_threads=False, use_pandas_metadata=True)


def read_parquet(content: bytes) -> "pd.DataFrame":
    frame: pd.DataFrame = read_arrow(content).to_pandas(use_threads=False)
    return frame
