"""Reads a paged List method and prints what it found."""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from epiplan.cli.output import as_dict, print_json, print_table

if TYPE_CHECKING:
    from google.protobuf.message import Message
    from google.protobuf.timestamp_pb2 import Timestamp


def collect(call: Callable[[Any], Any], request: Any, field: str, limit: int | None = None) -> list[Any]:
    found: list[Any] = []
    request.page_size = 200
    while limit is None or len(found) < limit:
        page = call(request)
        found += getattr(page, field)
        request.page_token = page.next_page_token
        if not request.page_token:
            break
    return found[:limit]


def print_list(found: Iterable["Message"], header: Sequence[str], rows: Iterable[Sequence[object]], json: bool) -> None:
    if json:
        print_json([as_dict(message) for message in found])
    else:
        print_table(header, rows)


def utc(time: "Timestamp") -> str:
    return f"{time.ToDatetime():%Y-%m-%d %H:%M:%S}" if time.seconds else "-"
