"""The services' messages name command-line flags. On a page they name its fields instead."""

import re
from collections.abc import Iterator
from typing import Any

from epiplan.v1.run_pb2 import RunSpec
from epiplan_web.forms.studies import KIND_TITLES
from epiplan_web.forms.texts import Shape, shape_of
from epiplan_web.forms.wording import choices, label

_PHRASES = {
    r"give --data or --dataset": "choose it under “Data”",
    r"--data(, --dataset)?\b": "“Data”",
    r"a spec file with regions": "“Regions”",
    r", or use that study's command": "",
    r'--column (")?(\w+)=((?(1)[^"]+|\w+))"?': r"“\2 = \3” under “My columns have other names”",
}
#: Flags whose name is not the start of their field's.
_FIELDS = {
    "commit_site": ("committed_sites", "committed"),
    "plans": ("plans", "policies"),
    "set": ("fixed_rates", "rates", "parameters"),
    "until": ("end_time",),
}
_FLAG = re.compile(r"(?<![\w-])--(?P<flag>[a-z][a-z-]*)(?P<rest> (?P<value>\w[\w-]*(?:=[\d.]*\d)?))?")


def in_page_terms(text: str, study: str | None = None) -> str:
    """A command in backticks stays as it is, and so does a flag that the study's form has no field for."""
    pieces = text.split("`")
    for index in range(0, len(pieces), 2):
        for phrase, words in _PHRASES.items():
            pieces[index] = re.sub(phrase, words, pieces[index])
        pieces[index] = _FLAG.sub(lambda found: _as_field(found, study), pieces[index])
    return "`".join(pieces)


def _as_field(found: re.Match[str], study: str | None) -> str:
    flag, value = found["flag"].replace("-", "_"), found["value"] or ""
    if flag == "kind" and value in KIND_TITLES:
        return f"“{KIND_TITLES[value]}” as what the files are for"
    fields = list(_fields(RunSpec.DESCRIPTOR.fields_by_name[study].message_type)) if study else []
    named = [one for one in fields if one.name in _FIELDS.get(flag, (flag, f"{flag}s"))]
    if not (named := named or [one for one in fields if one.name.startswith(f"{flag}_")]):
        return found[0]
    name, enum = label(named[0].name), named[0].enum_type
    for choice, text, _ in choices(enum) if enum else ():
        if choice.endswith(f"_{value.upper().replace('-', '_')}"):
            return f"“{name}: {text}”"
    return f"“{name}: {value}”" if value[:1].isdigit() or "=" in value else f"“{name}”{found['rest'] or ''}"


def _fields(kind: Any) -> Iterator[Any]:
    """The outer ones first."""
    yield from kind.fields
    for field in kind.fields:
        if shape_of(field) is Shape.GROUP and field.message_type != kind:
            yield from _fields(field.message_type)
