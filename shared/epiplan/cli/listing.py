"""Prints what a List method found."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from epiplan.cli.output import as_dict, print_json, print_table

if TYPE_CHECKING:
    from google.protobuf.message import Message
    from google.protobuf.timestamp_pb2 import Timestamp


def print_list(found: Iterable["Message"], header: Sequence[str], rows: Iterable[Sequence[object]], json: bool) -> None:
    if json:
        print_json([as_dict(message) for message in found])
    else:
        print_table(header, rows)


def utc(time: "Timestamp") -> str:
    return f"{time.ToDatetime():%Y-%m-%d %H:%M:%S}" if time.seconds else "-"
