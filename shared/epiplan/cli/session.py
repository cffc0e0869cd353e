"""A command's connection to a stack."""

import contextlib
from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from epiplan.client.calls import Client


@contextlib.contextmanager
def connect(server: str | None, *, study: str = "") -> Iterator["Client"]:
    """Inside the block, errors from `client.channel` are epiplan's own too. A new stack loads the `study` at once."""
    from epiplan.runtime.hosting.home import Home, local_stack

    with contextlib.nullcontext(server) if server else local_stack(Home.at(), preload=study) as address:
        from epiplan.client.calls import Client
        from epiplan.client.connection import translated_errors

        with Client(address) as client, translated_errors(address):
            yield client
