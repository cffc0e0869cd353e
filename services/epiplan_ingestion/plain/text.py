"""Finds the encoding and the separator of delimited text, and splits it."""

import codecs
import csv
import io
import re
from collections import Counter

from epiplan.errors import InvalidInputError
from epiplan_ingestion.plain.sheet import Row, Sheet, check_shape

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
#: Western text has an accent here and there, and other scripts have little else.
_OTHER_SCRIPT = re.compile(r"(?:[^\x00-\x7f].?){4,}")
_STRAY = re.compile("[\udc80-\udcff]")
_OTHER_SEPARATORS = "\t|;"
_SAMPLE_CHARACTERS = 100_000
_MOST_REMEMBERED_CELLS = 80_000
_WINDOWS_LETTERS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}


class NotATableError(InvalidInputError):
    """The file is something else, such as a picture, rather than a damaged table."""


def decode(name: str, content: bytes) -> tuple[str, tuple[str, ...]]:
    """The text, and a warning if its encoding had to be assumed."""
    if encoding := _wide_encoding(content):
        try:
            return content.decode(encoding), ()
        except UnicodeDecodeError as error:
            raise InvalidInputError(f"{name} starts as {encoding} but is damaged at byte {error.start:,}.") from None
    if b"\0" in content:
        line = content.count(b"\n", 0, content.index(b"\0")) + 1
        raise NotATableError(f"{name} is not a workbook, Parquet or text (line {line} has a NUL byte).")
    try:
        return content.decode("utf-8-sig"), ()
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
    warning = f"{name} is not UTF-8 (see line {line}) and was read as Windows-1252; check any accented names."
    # Byte by byte, so that a UTF-8 file with one stray byte keeps its other letters.
    text = content.decode("utf-8-sig", "surrogateescape")
    if any(len(set(_STRAY.findall(run[0]))) > 1 for run in _OTHER_SCRIPT.finditer(text)):
        raise InvalidInputError(
            f"{name} is in neither UTF-8 nor a Western encoding (see line {line}); save it as UTF-8."
        )
    return text.translate(_WINDOWS_LETTERS), (warning,)


def split(name: str, text: str, warnings: tuple[str, ...] = ()) -> Sheet:
    text = re.sub(r"\A\s*```\w*|```\s*\Z", "", text) if text[:100].lstrip().startswith("```") else text
    declared = re.match(r'"?sep=([,;|\t])', text, re.IGNORECASE)
    separator = declared[1] if declared else _separator(text[:_SAMPLE_CHARACTERS])
    check_shape(name, max(text.count("\n"), text.count("\r")), 0, text.count(separator))
    # StringIO would copy the text at four bytes a character.
    lines = io.TextIOWrapper(io.BytesIO(text.encode(errors="surrogatepass")), "utf-8", "surrogatepass")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    rows: list[Row] = []
    # Cells that read the same share one string, which lets a national file of tracts fit a reader's memory.
    seen: dict[str, str] = {}
    line = 0
    try:
        for row in reader:
            if reader.line_num > line + 1 and _swallows_rows(row, rows, separator):
                raise InvalidInputError(f"{name}, row {len(rows) + 1}: a quotation mark is opened and not closed.")
            if len(seen) > _MOST_REMEMBERED_CELLS:
                seen.clear()
            rows.append(tuple(map(seen.setdefault, row, row)))
            line = reader.line_num
    except csv.Error:
        raise InvalidInputError(
            f"{name}, row {len(rows) + 1}: a cell is too long for a table; look for an unclosed quotation mark."
        ) from None
    check_shape(name, len(rows), max(map(len, rows), default=0), 0)
    return Sheet(name, rows, separator, warnings)


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    if re.match(rb"(?:[\t-~]\0){8}", content):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(?:\0[\t-~]){8}", content) else None


def _separator(sample: str) -> str:
    """The one that splits most lines into equally many cells. Commas also occur in names and numbers."""
    if not any(separator in sample for separator in _OTHER_SEPARATORS):
        return ","
    table = re.split(r'[\r\n]"?---', sample)[0]
    lines = re.sub(r'"[^"]*"', "", table).splitlines()[:200]

    def evenness(separator: str) -> tuple[int, int]:
        counts = Counter(line.count(separator) for line in lines if separator in line)
        return max(((rows, cuts) for cuts, rows in counts.items()), default=(0, 0))

    other = max(_OTHER_SEPARATORS, key=evenness)
    (rows, cuts), (comma_rows, comma_cuts) = evenness(other), evenness(",")
    return other if rows and (rows >= comma_rows or (2 * rows > comma_rows and cuts > comma_cuts)) else ","


def _swallows_rows(row: list[str], earlier: list[Row], separator: str) -> bool:
    cuts = len(earlier[-1]) - 1 if earlier else 0
    return cuts > 0 and any(line.count(separator) == cuts for cell in row for line in cell.split("\n")[1:])
