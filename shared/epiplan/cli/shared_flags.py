"""Lets several commands take the same long list of flags."""

import functools
import inspect
from collections.abc import Callable
from typing import Any

Command = Callable[..., None]


def with_flags(gather: Callable[..., Any]) -> Callable[[Command], Command]:
    """Give a command the parameters of `gather`; what that returns becomes the command's first argument."""
    shared = inspect.signature(gather).parameters

    def decorate(command: Command) -> Command:
        _, *own = inspect.signature(command).parameters.values()
        parameters = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in (*own, *shared.values())]

        @functools.wraps(command)
        def run(**values: Any) -> None:
            command(gather(**{name: values.pop(name) for name in shared}), **values)

        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return run

    return decorate
