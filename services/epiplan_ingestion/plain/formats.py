"""Tells a file's format from its content, and opens it."""

import datetime
import io
import re
from collections.abc import Iterable

import pyarrow as pa
import pyarrow.parquet as pq
from python_calamine import CalamineWorkbook

from epiplan.errors import EpiplanError, InvalidInputError
from epiplan_ingestion.plain.archives import prepare_archive
from epiplan_ingestion.plain.html_tables import html_sheets
from epiplan_ingestion.plain.renaming import renamed
from epiplan_ingestion.plain.sheet import Row, Sheet, check_shape, check_unpacked
from epiplan_ingestion.plain.text import NotATableError, decode, split

_ZIP, _OLD_EXCEL, _PARQUET = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1"
_THREE_DECIMALS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def open_sheets(name: str, content: bytes) -> list[Sheet]:
    """Delimited text and Parquet have one sheet; a workbook or an HTML page may have several."""
    return [renamed(sheet) for sheet in _open(name, content)]


def _open(name: str, content: bytes) -> list[Sheet]:
    # Notes on a folder's tables would otherwise be mistaken for faulty tables, since they name the columns.
    if is_document(name):
        raise NotATableError(f"{name} is a document.")
    if content.startswith((_ZIP, _OLD_EXCEL, _PARQUET)):
        try:
            return [_parquet(name, content)] if content.startswith(_PARQUET) else _workbook(name, content)
        except (EpiplanError, KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # A panic in the workbook library is not an Exception.
            raise InvalidInputError(f"{name} is damaged, cut short or locked with a password: {error}") from None
    text, warnings = decode(name, content)
    if re.match(r"\s*<[!?a-zA-Z]", text) and re.search("<table", text, re.IGNORECASE):
        return html_sheets(name, text, warnings)
    return [split(name, text, warnings)]


def is_document(name: str) -> bool:
    return name.lower().endswith((".md", ".rst", ".pdf", ".docx"))


def _workbook(name: str, content: bytes) -> list[Sheet]:
    if content.startswith(_ZIP):
        content = prepare_archive(name, content)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = []
    for title in book.sheet_names:
        sheet = book.get_sheet_by_name(title)
        height, width = (last + 1 for last in sheet.end or (0, 0))
        check_shape(name, height, width, height * width)
        rows = _as_text(sheet.to_python(skip_empty_area=False))
        sheets.append(Sheet(f"{name} (sheet {title})" if len(book.sheet_names) > 1 else name, rows))
    return sheets


def _parquet(name: str, content: bytes) -> Sheet:
    names = pq.read_schema(pa.BufferReader(content)).names
    # As dictionaries, a long text that repeats is held once.
    file = pq.ParquetFile(pa.BufferReader(content), read_dictionary=names)
    facts = file.metadata
    check_shape(name, facts.num_rows, facts.num_columns, facts.num_rows * facts.num_columns)
    check_unpacked(name, sum(facts.row_group(group).total_byte_size for group in range(facts.num_row_groups)))
    columns = [[value for chunk in column.chunks for value in _values(chunk)] for column in file.read().columns]
    return Sheet(name, [tuple(names), *_as_text(zip(*columns, strict=True))])


def _values(array: pa.Array) -> list[object]:
    if pa.types.is_dictionary(array.type):
        words = array.dictionary.to_pylist()
        return [None if index is None else words[index] for index in array.indices.to_pylist()]
    return list(array.to_pylist())


def _as_text(rows: Iterable[Iterable[object]]) -> list[Row]:
    return [tuple([cell if type(cell) is str else _text(cell) for cell in row]) for row in rows]


def _text(value: object) -> str:
    if value is None or value != value:
        return ""
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # A fourth decimal keeps a true number from being taken for "1.234", which may mean 1234.
        return text + "0" if _THREE_DECIMALS.fullmatch(text) else text
    return value.isoformat() if isinstance(value, datetime.date) else str(value)
