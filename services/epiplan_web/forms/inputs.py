"""The inputs that a template draws for a message's fields."""

import contextlib
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from epiplan.errors import EpiplanError, InvalidInputError
from epiplan.studies.model.builtin import BUILTIN, WITH_PROGRAMMES
from epiplan.v1.model_pb2 import Model
from epiplan_web.forms import wording
from epiplan_web.forms.texts import Shape, model_from, model_text, row_count, shape_of

_YES_OR_NO = [("yes", "Yes", ""), ("no", "No", "")]
_ADVICE = {Shape.LIST: "Separate several with commas.", Shape.PAIRS: "One “name = value” on each line."}


@dataclass
class Input:
    path: str
    label: str
    #: text, lines, select, checkbox, checkboxes, model, figure, group or rows.
    control: str = "text"
    hint: str = ""
    value: str = ""
    error: str = ""
    #: Each value, its label and what it means.
    choices: Sequence[tuple[str, str, str]] = ()
    #: The label of a select's empty choice, if it has one.
    blank: str = "Default"
    children: list["Input"] = field(default_factory=list)
    #: The user has just asked for another row here.
    grown: bool = False
    #: A group that does something even with every field at its default.
    is_switch: bool = False

    def walk(self) -> Iterator["Input"]:
        yield self
        for child in self.children:
            yield from child.walk()

    @property
    def filled(self) -> int:
        return sum(bool(one.value) for one in self.walk())

    @property
    def needs_attention(self) -> bool:
        return any(one.error or one.grown for one in self.walk())


def inputs_for(kind: Any, texts: Mapping[str, str], prefix: str = "", within: tuple[Any, ...] = ()) -> list[Input]:
    """A message that holds its own kind is offered to one level."""
    fields = [described for described in kind.fields if described.message_type not in (*within, kind)]
    return [_input(described, texts, prefix + described.name, (*within, kind)) for described in fields]


def _input(described: Any, texts: Mapping[str, str], path: str, within: tuple[Any, ...]) -> Input:
    shape, kind = shape_of(described), described.message_type
    made = Input(path, wording.label(described.name), hint=wording.hint(described), value=texts.get(path, ""))
    if shape is Shape.GROUP:
        made.control, made.children = "group", inputs_for(kind, texts, f"{path}.", within)
        made.is_switch = made.hint.startswith("If set") or bool(made.value)
        if [one.name for one in kind.fields] == ["value", "low", "high"]:
            made.control = "figure"
            for child in made.children:
                child.hint = ""
    elif shape is Shape.ROWS:
        made.control = "rows"
        for index in range(row_count(texts, path) + 1):
            children = inputs_for(kind, texts, f"{path}[{index}].", within)
            made.children.append(Input(f"{path}[{index}]", f"{made.label}: {index + 1}", "group", children=children))
    elif shape is Shape.MODEL:
        made.control, made.choices, made.blank = "model", _models(made.value, path), "Your own file, chosen below"
        made.hint = "A built-in model, or your own as a TOML file."
    elif described.enum_type:
        made.control, made.choices = "select", wording.choices(described.enum_type)
        if any(text == made.blank for _, text, _ in made.choices):
            made.blank = "Not set"
        if shape is Shape.LIST:
            # Their order can matter, and a browser sends them as they stand.
            order = made.value.split(", ")
            made.control = "checkboxes"
            made.choices = sorted(made.choices, key=lambda one: order.index(one[0]) if one[0] in order else len(order))
    elif described.type == described.TYPE_BOOL:
        made.control, made.choices = "select" if described.has_presence else "checkbox", _YES_OR_NO
    elif shape in _ADVICE:
        made.control, made.hint = "lines" if shape is Shape.PAIRS else "text", f"{made.hint} {_ADVICE[shape]}".strip()
        if kind and (enum := kind.fields_by_name["value"].enum_type):
            made.hint += f" The values are: {', '.join(text.lower() for _, text, _ in wording.choices(enum))}."
    return made


def _models(current: str, path: str) -> list[tuple[str, str, str]]:
    offered = WITH_PROGRAMMES if path.startswith("model_plan.") else BUILTIN
    models = {model_text(Model(builtin=name)): f"Built in: {name}" for name in offered}
    if current and current not in models:
        with contextlib.suppress(InvalidInputError):
            models[current] = f"Your model: {model_from(current).name or 'unnamed'}"
    return [(value, name, "") for value, name in models.items()]


def at_fault(error: EpiplanError, inputs: Sequence[Input]) -> Input | None:
    """The input that an error's field names, if only one fits.

    A request has more before the path, such as "spec.", and a stage may have its own start, such as "problem.".
    """
    every = [one for top in inputs for one in top.walk()]
    steps = re.findall(r"\w+(?:\[[^\]]*\])?", error.field)
    for end in range(len(steps), 0, -1):
        for start in range(end):
            whole = ".".join(steps[start:end])
            for tail in dict.fromkeys((whole, re.sub(r"\[[^\]]*\]$", "", whole))):
                exact = [one for one in every if one.path == tail]
                found = exact or [one for one in every if one.path.endswith(f".{tail}")]
                if len(found) == 1:
                    return found[0]
    return None


def in_plain_words(error: EpiplanError, faulty: Input) -> str:
    """The API's message starts with the field's path, where a person expects its label."""
    first, _, rest = str(error).partition(" ")
    named = re.sub(r"\[.*", "", first.rpartition(".")[2]) == faulty.path.rpartition(".")[2]
    return f"{faulty.label} {rest}" if named and rest and not first.endswith("]") else str(error)
