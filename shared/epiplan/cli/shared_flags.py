"""Lets several commands take the same long list of flags."""

import functools
import inspect
from collections.abc import Callable
from typing import Any

Command = Callable[..., None]


def with_flags(gather: Callable[..., Any]) -> Callable[[Command], Command]:
    """Put the parameters of `gather` in the place of the command's `fields`, which then gets what it returns."""
    shared = inspect.signature(gather).parameters

    def decorate(command: Command) -> Command:
        parameters = [
            parameter.replace(kind=parameter.KEYWORD_ONLY)
            for own in inspect.signature(command).parameters.values()
            for parameter in (shared.values() if own.name == "fields" else [own])
        ]

        @functools.wraps(command)
        def run(**values: Any) -> None:
            command(fields=gather(**{name: values.pop(name) for name in shared}), **values)

        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return run

    return decorate
