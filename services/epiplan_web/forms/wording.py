"""A field's label and hint, from its name and its comment in the proto."""

import re
from typing import Any

from buf.validate import validate_pb2
from epiplan_web.forms.comments_pb2 import COMMENTS

_REFERENCE = re.compile(r"(?:^|[;,] )(?:[Ss]ee|[Aa]s in) ([A-Z]\w+)\.")
_CONSTANT = re.compile(r"\b[A-Z][A-Z0-9_]{3,}\b")
_MESSAGE = re.compile(r"\b(?:Opioid|Overdose|Vaccine|Ventilator|Sveihr)((?:[A-Z][a-z]+)+)\b")
# Such as "0.5 / 0." at a comment's end: the defaults under the practical rules and under the paper's.
_TWO_DEFAULTS = re.compile(r"(?<=\. )([^./:]+|[\d.]+) / (true|false|\d[\d,.]*)\.$")
_HINTS = {"states": "A state's name or postal code, or “all”. You can leave it empty if the data has one state."}
# A higher limit only keeps the arithmetic sound.
_LARGEST_LIMIT_SHOWN = 1e8
_ABBREVIATIONS = {
    "svi": "SVI",
    "oud": "OUD",
    "fips": "FIPS code",
    "min": "least",
    "max": "largest",
    "vss": "Value of the stochastic solution",
    "highs": "HiGHS",
    "mccormick": "McCormick",
    "sveihr": "SVEIHR",
}
_BOUNDS = {"gt": "above", "gte": "at least", "lt": "below", "lte": "at most"}
_LABELS = {
    "states": "State",
    "quarterly_dollars": "Budget, in dollars a quarter",
    "horizon_years": "Years ahead",
    "options": "Search",
    "time_limit_seconds": "Time limit, in seconds",
    "previous_run_id": "Run to update",
    "committed": "Committed sites",
    "open_sites": "Committed sites",
    "excluded": "Excluded sites",
    "policies": "Plans",
    "robustness": "Sensitivity",
    "marginals": "Try a larger budget too",
    "key": "Name",
    "origins": "Past starting points",
    "table2": "Table 2",
    "at_time": "Read the outputs at time",
    "max_moves": "Most moves",
    "budget": "Budget, in dollars",
    "budget_dollars": "Budget, in dollars",
    "budget_per_resident": "Or dollars for each resident",
    "interventions": "Your own interventions",
    "kits_per_100k": "Kits per 100,000 residents",
}


def label(name: str) -> str:
    text = _LABELS.get(name) or " ".join(_ABBREVIATIONS.get(word, word) for word in name.split("_"))
    # A single letter is a symbol from a paper.
    return text if len(text) <= 1 else text[0].upper() + text[1:]


def hint(field: Any) -> str:
    """What the field says of itself, or else its type; with the default that an enum's zero stands for."""
    text = _HINTS.get(field.name) or _TWO_DEFAULTS.sub(_spelt_out, _field_comment(field))
    if field.containing_oneof and field.containing_oneof.fields[0] == field:
        text = f"{_comment(field.containing_oneof)} {text}"
    if field.enum_type:
        text = text or _comment(field.enum_type)
        if "default:" not in text.lower() and not field.is_repeated and (zero := _value_comment(field.enum_type, 0)):
            text += f" Default: {zero.replace('None', 'none')}"
    elif field.message_type and not field.message_type.GetOptions().map_entry:
        text = text or _comment(field.message_type)
    return f"{_plain(text)} {_limits(field, text)}".strip()


def choices(enum: Any) -> list[tuple[str, str, str]]:
    """Each value, its label and what it means."""
    return [
        (value.name, choice_label(enum, value.name), _plain(_value_comment(enum, index)))
        for index, value in enumerate(enum.values)
        if value.number
    ]


def choice_label(enum: Any, name: str) -> str:
    return label(name.removeprefix(enum.values[0].name.removesuffix("UNSPECIFIED")).lower())


def _comment(described: Any) -> str:
    return COMMENTS.get(described.full_name.removeprefix("epiplan.v1."), "")


def _value_comment(enum: Any, index: int) -> str:
    return COMMENTS.get(f"{enum.full_name.removeprefix('epiplan.v1.')}.{enum.values[index].name}", "")


def _field_comment(field: Any) -> str:
    """A comment may point to the field's namesake in another message, for itself and for those that follow it."""
    own = _comment(field)
    above = [text for other in field.containing_type.fields[: field.index + 1] if (text := _comment(other))]
    if above and (reference := _REFERENCE.search(above[-1])):
        namesake = COMMENTS.get(f"{reference[1]}.{field.name}", "")
        if namesake and re.match("These|Both", above[-1]) and "data" in above[-1]:
            return f"{re.sub(r' Default.*', '', namesake)} Default: the value in your data."
        if namesake:
            return f"{_without_reference(own)} {namesake}"
    return own


def _without_reference(text: str) -> str:
    return _REFERENCE.sub(lambda found: "." if found.start() else "", text)


def _spelt_out(found: re.Match[str]) -> str:
    first, second = ({"true": "yes", "false": "no"}.get(text, text) for text in found.groups())
    return f"Default: {first.lower()}, or {second} under the paper's rules."


def _is_enum_value(word: str) -> bool:
    """As opposed to an abbreviation, such as FIPS."""
    return any(name.endswith(f"_{word}") for name in COMMENTS)


def _plain(text: str) -> str:
    """Constants and field names as words."""
    text = _CONSTANT.sub(lambda found: found[0].lower() if _is_enum_value(found[0]) else found[0], text)
    text = _without_reference(text).replace("_", " ").replace("`", "").strip()
    text = _MESSAGE.sub(lambda found: "the" + re.sub("([A-Z])", r" \1", found[1]).lower(), text)
    return text[:1].upper() + text[1:]


def _limits(field: Any, comment: str) -> str:
    """Those that the server will hold a number to, unless the comment has said so."""
    rules = field.GetOptions().Extensions[validate_pb2.field]
    if (kind := rules.WhichOneof("type")) not in ("int32", "int64", "uint32", "uint64", "double"):
        return ""
    bounds = {rule.name: value for rule, value in getattr(rules, kind).ListFields()}
    bounds = {rule: value for rule, value in bounds.items() if rule in _BOUNDS and abs(value) <= _LARGEST_LIMIT_SHOWN}
    if "lte" in bounds and re.search(rf"(from \S+ to|at most) {number(bounds['lte'])}\b(?![,.]\d)", comment):
        return ""
    allowed = [f"{words} {number(bounds[rule])}" for rule, words in _BOUNDS.items() if rule in bounds]
    if {"gte", "lte"} <= bounds.keys():
        allowed = [f"{number(bounds['gte'])} to {number(bounds['lte'])}"]
    return f"Allowed: {' and '.join(allowed)}." if allowed and allowed != ["at least 0"] else ""


def number(value: float) -> str:
    """Years have no comma."""
    return f"{value:,.15g}" if abs(value) >= 10_000 else f"{value:.15g}"
