"""A run's spec, from a TOML file with the flags laid over it."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from epiplan.cli.model_files import with_model_read
from epiplan.errors import InvalidInputError

if TYPE_CHECKING:
    from epiplan.v1.run_pb2 import RunSpec

_DEEPEST = 32


def build_spec(fields: Mapping[str, Any], spec_file: Path | None) -> "RunSpec":
    from epiplan.client.specs import parse_spec

    given = read_toml(spec_file) if spec_file else {}
    wanted, found = ([name for name, value in one.items() if isinstance(value, Mapping)] for one in (fields, given))
    if wanted and found and wanted[0] not in found:
        raise InvalidInputError(f"{spec_file} has [{found[0]}], but this command needs [{wanted[0]}].", field="spec")
    return parse_spec(with_model_read(_overlay(given, fields), spec_file.parent if spec_file else Path()))


def read_toml(path: Path) -> dict[str, Any]:
    try:
        document = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        _require_shallow(document, _DEEPEST)
        return document
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise InvalidInputError(f"{path} is not TOML in UTF-8: {error}") from None
    except RecursionError:
        raise InvalidInputError(f"{path} nests its tables or lists too deeply.") from None


def _require_shallow(value: object, room: int) -> None:
    """A dotted key nests without the parser's recursion."""
    if isinstance(value, dict | list):
        if not room:
            raise RecursionError
        for item in value.values() if isinstance(value, dict) else value:
            _require_shallow(item, room - 1)


def _overlay(base: Mapping[str, Any], top: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for name, value in top.items():
        if isinstance(value, Mapping) and isinstance(base.get(name, {}), Mapping):
            merged[name] = _overlay(base.get(name, {}), value)
        elif value is not None:
            merged[name] = value
    return merged
