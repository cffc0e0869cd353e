"""Refuses a spec when it is sent, for any fault that shows without the data."""

import contextlib
from collections.abc import Iterator

from epiplan.errors import InvalidInputError, LimitExceededError
from epiplan.outbreaks.dates import parse_day
from epiplan.v1.run_pb2 import RunSpec
from epiplan.wire.rules import require_valid
from epiplan_coordinator.runs.table import Checks


def check_spec(spec: RunSpec, checks: Checks) -> None:
    """First the rules beside the fields, then the study's own check, whose fields are named from within the study."""
    require_valid(spec)
    name = spec.WhichOneof("study")
    if not name:
        raise InvalidInputError("The spec names no study.", field="spec.study")
    study = getattr(spec, name)
    if load := checks.get(type(study)):
        with within(name):
            load()(study, spec)


def require_dataset(run: RunSpec) -> None:
    if not run.dataset:
        raise InvalidInputError("This study needs data: give --data or --dataset.", field="spec.dataset")


def require_date(text: str, field: str) -> None:
    """An empty text stands for the default."""
    if text:
        parse_day(text, field)


@contextlib.contextmanager
def within(field: str) -> Iterator[None]:
    """For a spec inside another: a fault's field is named from the outer one, unless it is the RunSpec's own."""
    try:
        yield
    except (InvalidInputError, LimitExceededError) as error:
        path = error.field if error.field.startswith("spec.") else f"{field}.{error.field}".rstrip(".")
        raise InvalidInputError(str(error), field=path) from None
