"""Measures and mends a zipped workbook before the library opens it."""

import io
import re
import zipfile
from collections import Counter

from epiplan.errors import LimitExceededError
from epiplan.wire.uploads import LARGEST_FILE_BYTES
from epiplan_ingestion.plain.sheet import check_shape, check_unpacked
from epiplan_ingestion.plain.text import NotATableError

_WORKSHEET = re.compile(r"xl/worksheets/[^/]+\.xml")
_UNCALCULATED = re.compile(rb'(<c r="\w+"(?: s="\d+")?)><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_TEXT = re.compile(rb"<(?:\w+:)?si[\s/>]")
_USE = re.compile(
    rb"""\st=["']s["'][^<>]*>\s*(?:<(?:\w+:)?f\b[^<>]*>[^<]*(?:</[^<>]*>)?)?<(?:\w+:)?v\b[^<>]*>(\d{1,9})<"""
)
# So short a text costs less than the cell that holds it, and cells have a limit of their own.
_HARMLESS_BYTES = 100


def prepare_archive(name: str, content: bytes) -> bytes:
    """The library would read #DIV/0! and formulas that were never calculated as blanks, so they are made text."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    check_unpacked(name, sum(member.file_size for member in archive.infolist()))
    members = archive.namelist()
    if not any(member.startswith("xl/") or member == "content.xml" for member in members):
        raise NotATableError(f"{name} is an archive, not a workbook; unpack it and give the files in it.")
    _check_repeated_text(name, archive)
    mended = {}
    for member in filter(_WORKSHEET.fullmatch, members):
        xml = archive.read(member)
        _check_extent(name, xml)
        if b' t="e"' in xml or b"</f>" in xml:
            mended[member] = _UNCALCULATED.sub(rb'\1 t="str"><v>=formula</v></c>', xml.replace(b' t="e"', b' t="str"'))
    if not mended:
        return content
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as target:
        for member in members:
            target.writestr(member, mended.get(member) or archive.read(member))
    return copy.getvalue()


def _check_extent(name: str, xml: bytes) -> None:
    """The library allocates the whole rectangle, so one far-off cell in a tiny file would exhaust memory."""
    columns = {found[1] for found in re.finditer(rb' r="([A-Z]{1,9})\d+"[^>/]*>', xml)}
    width = max((sum((c - 64) * 26**i for i, c in enumerate(reversed(word))) for word in columns), default=0)
    height = max((int(found[1]) for found in re.finditer(rb'row r="(\d+)"[^>/]*>', xml)), default=0)
    check_shape(name, height, width, height * width)


def _check_repeated_text(name: str, archive: zipfile.ZipFile) -> None:
    """A workbook stores a text once however many cells show it, and the library makes a copy for each cell."""
    parts = [part for part in archive.namelist() if part.lower().endswith(".xml")]
    for texts in (part for part in parts if part.lower().endswith("sharedstrings.xml")):
        sizes = {index: size for index, size in enumerate(_text_sizes(archive.read(texts))) if size > _HARMLESS_BYTES}
        uses = Counter(int(use[1]) for part in (parts if sizes else ()) for use in _USE.finditer(archive.read(part)))
        if (total := sum(size * uses[index] for index, size in sizes.items())) > LARGEST_FILE_BYTES:
            raise LimitExceededError(
                f"{name} has {total >> 20:,} MB of text in its cells, and the limit is {LARGEST_FILE_BYTES >> 20} MB. "
                "Remove the columns with long texts."
            )


def _text_sizes(xml: bytes) -> list[int]:
    starts = [found.start() for found in _TEXT.finditer(xml)]
    return [end - start for start, end in zip(starts, [*starts[1:], len(xml)], strict=False)]
