"""A message as the texts of a form, and back. Each text is named by its field's path, such as "rules.uptake"."""

import base64
import csv
import io
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum, auto
from typing import Any

from google.protobuf.message import DecodeError

from epiplan.errors import InvalidInputError
from epiplan.geography.states import STATES
from epiplan.v1.model_pb2 import Model
from epiplan_web.forms.wording import choice_label, label

Texts = dict[str, str]

#: Stands for a group that is switched on although all its fields have their defaults.
PRESENT = "present"

_NUMBER = re.compile(r"[+-]?\$?(\d{1,3}(,\d{3})+|\d*)(\.\d*)?([eE][+-]?\d+)?", re.ASCII)
_SCALES = {"": 1, "thousand": 10**3, "million": 10**6, "billion": 10**9}
_INDEX = re.compile(r"\[(\d{1,5})\]")
_STATE_CODES = {text.lower(): state.code for state in STATES for text in (state.name, state.code)}


class Shape(StrEnum):
    VALUE = auto()
    LIST = auto()
    #: A map of plain values.
    PAIRS = auto()
    GROUP = auto()
    #: A list or a map of groups.
    ROWS = auto()
    #: A declared model, which comes whole from a file.
    MODEL = auto()


def shape_of(described: Any) -> Shape:
    kind = described.message_type
    if kind is None:
        return Shape.LIST if described.is_repeated else Shape.VALUE
    if _is_map(described) and not kind.fields_by_name["value"].message_type:
        return Shape.PAIRS
    return Shape.ROWS if described.is_repeated else Shape.MODEL if kind == Model.DESCRIPTOR else Shape.GROUP


def to_texts(message: Any, prefix: str = "") -> Texts:
    texts: Texts = {}
    for described, value in message.ListFields():
        path = prefix + described.name
        match shape_of(described):
            case Shape.VALUE:
                texts[path] = _text(value, described, grouped=True)
            case Shape.LIST:
                texts[path] = ", ".join(_quoted(_text(item, described)) for item in value)
            case Shape.PAIRS:
                kind = described.message_type.fields_by_name["value"]
                texts[path] = "\n".join(f"{key} = {_pair_text(value[key], kind)}" for key in sorted(value))
            case Shape.MODEL:
                texts[path] = model_text(value)
            case Shape.GROUP:
                texts |= to_texts(value, f"{path}.") or {path: PRESENT}
            case Shape.ROWS:
                entry = value.GetEntryClass() if _is_map(described) else None
                for index, row in enumerate([entry(key=k, value=value[k]) for k in sorted(value)] if entry else value):
                    texts |= to_texts(row, f"{path}[{index}].")
    return texts


def typed(items: Iterable[tuple[str, Any]]) -> Texts:
    """What a form sent, without the blanks, and with each list of rows numbered from 0 again."""
    texts: Texts = {}
    for name, value in items:
        if isinstance(value, str) and value.strip():
            texts[name] = f"{texts[name]}, {value.strip()}" if name in texts else value.strip()
    rows: dict[str, dict[str, int]] = {}

    def renumbered(found: re.Match[str]) -> str:
        known = rows.setdefault(found.string[: found.start()], {})
        return f"[{known.setdefault(found[1], len(known))}]"

    return {_INDEX.sub(renumbered, name): text for name, text in texts.items()}


def row_count(texts: Mapping[str, str], path: str) -> int:
    return len({name[len(path) :].partition("]")[0] for name in texts if name.startswith(f"{path}[")})


def model_text(model: Model) -> str:
    return base64.b64encode(model.SerializeToString(deterministic=True)).decode()


def model_from(text: str) -> Model:
    try:
        return Model.FromString(base64.b64decode(text, validate=True))
    except (ValueError, DecodeError):
        raise InvalidInputError("Choose the model again.") from None


@dataclass
class Reading:
    """Fills in a message, and notes each text that does not fit instead of stopping at the first."""

    texts: Mapping[str, str]
    errors: dict[str, str] = field(default_factory=dict)

    def fill(self, message: Any, prefix: str = "") -> None:
        for described in message.DESCRIPTOR.fields:
            path = prefix + described.name
            if path not in self.texts and not any(name.startswith((f"{path}.", f"{path}[")) for name in self.texts):
                continue
            try:
                if (group := described.containing_oneof) and (other := message.WhichOneof(group.name)):
                    raise InvalidInputError(f"Fill in this or “{label(other)}”, not both.")
                self._fill_field(message, described, path)
            except InvalidInputError as error:
                self.errors[path] = str(error)
            except (ValueError, ArithmeticError):
                self.errors[path] = "That is outside the range that this option can hold."

    def _fill_field(self, message: Any, described: Any, path: str) -> None:
        text, target = self.texts.get(path, ""), getattr(message, described.name)
        match shape_of(described):
            case Shape.VALUE:
                setattr(message, described.name, _value(text, described))
            case Shape.LIST:
                target.extend(_value(item, described) for item in _items(text, described))
            case Shape.PAIRS:
                key_kind, value_kind = described.message_type.fields
                for key, value in pairs(text).items():
                    target[_value(key, key_kind)] = _value(value, value_kind)
            case Shape.MODEL:
                target.CopyFrom(model_from(text))
            case Shape.GROUP:
                target.SetInParent()
                self.fill(target, f"{path}.")
            case Shape.ROWS:
                for index in range(row_count(self.texts, path)):
                    row = target.GetEntryClass()() if _is_map(described) else target.add()
                    self.fill(row, f"{path}[{index}].")
                    if _is_map(described):
                        if not row.key or row.key in target:
                            raise InvalidInputError("Give each of these a name of its own.")
                        target[row.key].CopyFrom(row.value)


def pairs(text: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for line in filter(str.strip, text.splitlines()):
        name, _, value = (piece.strip() for piece in line.partition("="))
        if not name or not value or name in found:
            raise InvalidInputError(f"Write one “name = value” on each line, and each name once, not “{line}”.")
        found[name] = value
    return found


def _is_map(described: Any) -> bool:
    return bool(described.message_type.GetOptions().map_entry)


def _is_number(described: Any) -> bool:
    return described.type not in (described.TYPE_STRING, described.TYPE_BOOL, described.TYPE_ENUM)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if set(text) & set(',"') else text


def _items(text: str, described: Any) -> list[str]:
    # 1,500 could be one number or two.
    if _is_number(described) and re.search(r"\d,\d{3}(?!\d)", text):
        raise InvalidInputError(
            "Write 1000 and not 1,000, and put a comma and a space between one number and the next."
        )
    try:
        rows = list(csv.reader(io.StringIO(text), skipinitialspace=True))
    except csv.Error:
        raise InvalidInputError("Write the items with commas between them.") from None
    return [item.strip() for row in rows for item in row if item.strip()]


def _text(value: Any, described: Any, grouped: bool = False) -> str:
    if described.enum_type:
        known = described.enum_type.values_by_number
        return str(known[value].name if value in known else value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    return (f"{value:,}" if grouped and abs(value) >= 10_000 else repr(value)).removesuffix(".0")


def _pair_text(value: Any, described: Any) -> str:
    text = _text(value, described, grouped=True)
    return choice_label(described.enum_type, text).lower() if described.enum_type else text


def _choice(text: str, described: Any) -> Any:
    """An enum's value may be given by its name, as a select does, or typed as its label."""
    options: dict[str, Any] = {"yes": True, "no": False}
    if enum := described.enum_type:
        options = {choice_label(enum, one.name).lower(): one.number for one in enum.values if one.number}
    if (key := choice_label(enum, text).lower() if enum else text.lower()) not in options:
        raise InvalidInputError(f"Choose one of {', '.join(options)}, not “{text}”.")
    return options[key]


def _value(text: str, described: Any) -> Any:
    if described.enum_type or described.type == described.TYPE_BOOL:
        return _choice(text, described)
    if described.type == described.TYPE_STRING:
        return _STATE_CODES.get(text.lower(), text) if described.name in ("state", "states") else text
    number = _number(text)
    if described.type in (described.TYPE_DOUBLE, described.TYPE_FLOAT):
        return number
    if not number.is_integer():
        raise InvalidInputError(f"Enter a whole number, not “{text}”.")
    return int(text) if text.isdecimal() else int(number)


def _number(text: str) -> float:
    """As people write money: $1,250,000 or 1.25 million. A comma that could be a decimal mark is refused."""
    digits, _, scale = text.lower().partition(" ")
    if text.endswith("%"):
        raise InvalidInputError("Enter a fraction and not a percentage: 0.25 for 25%.")
    readable = _NUMBER.fullmatch(digits) and re.match(r"\D*\d", digits.partition("e")[0]) and scale.strip() in _SCALES
    if not readable or re.match(r"\D*0,", digits):
        raise InvalidInputError(f"Enter a number, such as 1,250 or 0.5, not “{text}”.")
    number = float(Decimal(digits.replace(",", "").replace("$", "")) * _SCALES[scale.strip()])
    if not math.isfinite(number):
        raise InvalidInputError("That number is too large.")
    return number
