"""Downloads public data that is not ours to distribute."""

import hashlib
import http.client
import tempfile
import urllib.request
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files
from pathlib import Path

from epiplan.errors import ConflictError, InvalidInputError, UnavailableError

ORIGINS = {
    "opioid-study": (
        "https://raw.githubusercontent.com/joyceluo1/mip_opioid/a2f76310331f2fb0912cbcf294667d90b11cd9bc/data"
    )
}
_TIMEOUT_SECONDS = 30
_LARGEST_BYTES = 16 * 1024 * 1024
_AT_ONCE = 4


def checksums(name: str) -> dict[str, str]:
    """Each file's SHA-256, by its path."""
    lines = (files(__package__) / f"{name}.sha256").read_text().splitlines()
    return {path: digest for digest, path in map(str.split, lines)}


def fetch(origin: str, wanted: Mapping[str, str], folder: Path) -> int:
    """Adds the files that the folder lacks, or none if any fails. Returns how many."""
    if not origin.startswith(("https://", "http://")):
        raise InvalidInputError(f"--from needs an address that starts with https:// or http://, not {origin!r}.")
    present = [path for path in wanted if (folder / path).exists()]
    if changed := [path for path in present if _digest((folder / path).read_bytes()) != wanted[path]]:
        raise ConflictError(
            f"{folder / changed[0]} differs from the study's file. Remove it, or choose another folder with --out."
        )
    absent = [path for path in wanted if path not in present]
    pool = ThreadPoolExecutor(_AT_ONCE)
    try:
        contents = list(pool.map(lambda path: _download(f"{origin.rstrip('/')}/{path}", wanted[path]), absent))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    _place(dict(zip(absent, contents, strict=True)), folder)
    return len(absent)


def _download(url: str, digest: str) -> bytes:
    try:
        with urllib.request.urlopen(url, timeout=_TIMEOUT_SECONDS) as response:
            content: bytes = response.read(_LARGEST_BYTES)
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise UnavailableError(f"Could not download {url}: {error}. Nothing was written.") from None
    if _digest(content) != digest:
        raise InvalidInputError(f"{url} does not match its checksum. Nothing was written.")
    return content


def _place(contents: Mapping[str, bytes], folder: Path) -> None:
    """All are written aside first, so that a full disk leaves no file cut short."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder, prefix=".") as scratch:
        drafts = {path: Path(scratch, str(number)) for number, path in enumerate(contents)}
        for path, draft in drafts.items():
            draft.write_bytes(contents[path])
        for path, draft in drafts.items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            draft.replace(folder / path)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
