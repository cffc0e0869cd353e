"""`--column OURS=THEIRS`, which goes wherever `--data` does."""

from collections.abc import Sequence
from typing import Annotated

import typer

from epiplan.errors import InvalidInputError

Columns = Annotated[
    list[str] | None,
    typer.Option(
        "--column", metavar="OURS=THEIRS", help="Read the files' column THEIRS as epiplan's OURS; may be repeated."
    ),
]


def parse_columns(texts: Sequence[str] | None) -> dict[str, str]:
    columns: dict[str, str] = {}
    for text in texts or ():
        ours, _, theirs = (part.strip() for part in text.partition("="))
        if not (ours and theirs):
            raise InvalidInputError(f"--column is OURS=THEIRS, such as fips=Code, not {text!r}.", field="--column")
        if columns.setdefault(ours, theirs) != theirs:
            raise InvalidInputError(f"--column gives {ours} twice.", field="--column")
    return columns
