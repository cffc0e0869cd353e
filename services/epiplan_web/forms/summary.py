"""A spec's options in people's words, for lists and comparisons."""

import re
from typing import Any

from epiplan.geography.states import state_name
from epiplan.text.wording import some
from epiplan.v1.run_pb2 import RunSpec
from epiplan_web.forms.studies import STUDIES
from epiplan_web.forms.texts import Shape, shape_of
from epiplan_web.forms.wording import choice_label, label, number

_MOST_ITEMS = 5


def summary(spec: RunSpec) -> str:
    """The leading options that were given, such as "Ohio · Years: 5"."""
    if not (name := spec.WhichOneof("study")):
        return ""
    shown = []
    for path, own_label in STUDIES[name].lead.items():
        *groups, last = path.split(".")
        message = getattr(spec, name)
        for group in groups:
            message = getattr(message, group)
        for described, value in message.ListFields():
            if described.name == last and (text := _shown(value, described)):
                shown.append(text if last == "states" else f"{own_label or label(last)}: {text}")
    return " · ".join(shown)


def option_label(study: str, path: str) -> str:
    return STUDIES[study].lead.get(path) or ": ".join(
        label(re.sub(r"\[(\d+)\]", lambda found: f" {int(found[1]) + 1}", step) or "_") for step in path.split(".")
    )


def option_value(study: str, path: str, text: str) -> str:
    """`text` is as a comparison gives it."""
    described: Any = RunSpec.DESCRIPTOR.fields_by_name[study]
    for step in path.split("."):
        kind = described and described.message_type
        described = kind.fields_by_name.get(step.partition("[")[0]) if kind else None
    if not text or described is None or described.type == described.TYPE_STRING:
        return text or "Default"
    if described.enum_type:
        return ", ".join(choice_label(described.enum_type, name) for name in text.split(", "))
    if text.isdecimal():
        return number(int(text))
    return {"true": "Yes", "false": "No"}.get(text, text)


def _shown(value: Any, described: Any) -> str:
    shape = shape_of(described)
    if shape is Shape.MODEL:
        return str(value.name or value.builtin)
    if shape not in (Shape.VALUE, Shape.LIST):
        return ""
    return some([_item(item, described) for item in (value if shape is Shape.LIST else [value])], _MOST_ITEMS)


def _item(value: Any, described: Any) -> str:
    if described.enum_type:
        known = described.enum_type.values_by_number.get(value)
        return choice_label(described.enum_type, known.name).lower() if known else str(value)
    if isinstance(value, str):
        return ("All states" if value.lower() == "all" else state_name(value)) if described.name == "states" else value
    return number(value)
