"""ZIP codes with their cities, counties and centres (see NOTICE)."""

from functools import cache
from typing import NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from epiplan.geography.atlas import read_packaged


class ZipCode(NamedTuple):
    zip_code: str
    state: str
    city: str
    #: Its name; empty if it is unknown.
    county: str
    latitude: float
    longitude: float


@cache
def zip_codes(state: str) -> tuple[ZipCode, ...]:
    table = _table().filter(pc.equal(_table()["state"], state))
    return tuple(map(ZipCode, *(table[name].to_pylist() for name in ZipCode._fields)))


@cache
def _table() -> pa.Table:
    return read_packaged("zip_codes.parquet")
