"""What every command that starts a study is given: `--check`, `--label`, `--column`, and errors that name a flag."""

import inspect
import re
from collections.abc import Iterator, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from epiplan.cli.columns import Columns, parse_columns
from epiplan.cli.values import pairs
from epiplan.errors import EpiplanError, InvalidInputError

_STEP = re.compile(r"\[([^\]]*)\]|([^.\[]+)")
_WORD = re.compile(r"-?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?(?![\w-])|[^\s,=:*@]+")
_TYPED = "epiplan.typed"
_CHECK_HELP = "Only check the options. No data is read and nothing is run."

Labels = Annotated[
    list[str] | None,
    typer.Option("--label", metavar="NAME=VALUE", help="A label of your own, to find runs by; may be repeated."),
]


@dataclass(frozen=True)
class Invocation:
    check: bool = False
    labels: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    #: The value of each flag that the user gave.
    flags: Mapping[str, Any] = field(default_factory=dict)


_INVOCATION: ContextVar[Invocation] = ContextVar("invocation")


def _extra_flags(
    column: Columns = None,
    check: Annotated[bool, typer.Option("--check", help=_CHECK_HELP)] = False,
    label: Labels = None,
) -> None: ...


class StudyCommand(TyperCommand):
    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        extra = typer.Typer(add_completion=False)
        extra.command()(_extra_flags)
        self.params += typer.main.get_command(extra).params

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        ctx.meta[_TYPED] = {word.partition("=")[0] for word in args}
        return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        given = [p for p in self.params if ctx.get_parameter_source(p.name).name == "COMMANDLINE"]
        # A flag may have two names, and an error uses the one that was typed.
        typed = {p.opts[0]: next((name for name in p.opts if name in ctx.meta[_TYPED]), p.opts[0]) for p in given}
        flags = {typed[p.opts[0]]: ctx.params[p.name] for p in given if p.opts[0].startswith("--")}
        labels, columns = parse_labels(ctx.params.pop("label")), parse_columns(ctx.params.pop("column"))
        token = _INVOCATION.set(Invocation(ctx.params.pop("check"), labels, columns, flags))
        try:
            return super().invoke(ctx)
        except InvalidInputError as error:
            if (name := typed.get(error.field, error.field)) == error.field:
                raise
            raise InvalidInputError(str(error).replace(error.field, name, 1), field=name) from None
        finally:
            _INVOCATION.reset(token)


def invocation() -> Invocation:
    return _INVOCATION.get(Invocation())


def parse_labels(texts: Sequence[str] | None) -> dict[str, str]:
    return pairs(texts, "--label")


def mark_study_commands(app: typer.Typer) -> None:
    """They are those that take both --spec and --out."""
    for command in app.registered_commands:
        if command.callback and {"spec", "out"} <= set(inspect.signature(command.callback).parameters):
            command.cls = StudyCommand
    for group in app.registered_groups:
        if group.typer_instance:
            mark_study_commands(group.typer_instance)


def in_users_terms(error: EpiplanError, fields: Mapping[str, Any], flags: Mapping[str, Any]) -> EpiplanError:
    """The error with the flag or the spec file that gave its field. `fields` are what the flags made of the spec."""
    steps = [key or name for key, name in _STEP.findall(error.field)]
    if len(steps) < 2 or steps[0] not in fields:
        return error
    text, flag = str(error), _flag_for(steps, fields, flags)
    if flag is None:
        return type(error)(f"{flags['--spec']}: {text}", field=error.field) if "--spec" in flags else error
    for path in (error.field, error.field.partition(".")[2]):
        if text.startswith(f"{path} "):
            # One flag may set many fields, as --set does.
            named = f"{flag} {steps[-1]}" if isinstance(flags[flag], list | tuple) else flag
            return type(error)(named + text.removeprefix(path), field=error.field)
    return type(error)(text if flag in text else f"{flag}: {text}", field=error.field)


def _flag_for(steps: list[str], fields: Mapping[str, Any], flags: Mapping[str, Any]) -> str | None:
    """Commands build their specs freely, so the flag is found by its value, and among equals by its name."""
    value: Any = fields
    for step in steps:
        try:
            value = value[int(step)] if isinstance(value, list) else value[step]
        except (KeyError, IndexError, TypeError, ValueError):
            return None
    wanted = set(_words(value))
    if not wanted:
        return None
    if isinstance(value, int | float) and any(isinstance(one, list | tuple) for one in flags.values()):
        wanted.add(steps[-1].lower())

    def likeness(flag: str) -> tuple[bool, float, int, int]:
        own = set(_words(flags[flag]))
        names = {word[:4] for step in steps[1:] for word in step.split("_")}
        shared = sum(word[:4] in names for word in flag[2:].split("-"))
        return flag[2:].replace("-", "_") in steps[-2:], len(wanted & own), shared, -len(own - wanted)

    best = max(flags.keys() - {"--spec", "--out", "--data"}, key=lambda flag: (likeness(flag), flag), default=None)
    return best if best and any(likeness(best)[:3]) else None


def _words(value: Any) -> Iterator[str]:
    """The names and numbers in a value, written so that 5, 5.0 and "5" are the same."""
    if isinstance(value, Mapping):
        value = [part for name, item in value.items() if item is not None for part in (name, item)]
    if isinstance(value, list | tuple):
        yield from (word for item in value for word in _words(item))
    elif value is not None:
        for word in _WORD.findall(str(value).lower()):
            try:
                yield repr(float(word))
            except ValueError:
                yield word
