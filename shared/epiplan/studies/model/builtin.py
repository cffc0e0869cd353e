"""A Model message is either written out or the name of a built-in model."""

import tomllib
from dataclasses import replace
from importlib import resources

from epiplan.errors import InvalidInputError
from epiplan.models.declaration import Model
from epiplan.models.files import model_message
from epiplan.models.loading import declare
from epiplan.studies.model import mat
from epiplan.v1 import model_pb2 as pb

WITH_PROGRAMMES = ("mat-budget",)
BUILTIN = ("mat", *WITH_PROGRAMMES)


def load_model(given: pb.Model) -> Model:
    model = declare(written_out(given))
    return replace(model, closed_form=mat.equilibrium) if given.builtin == "mat" else model


def written_out(message: pb.Model) -> pb.Model:
    """The message itself, or the built-in model that it names."""
    if not message.builtin:
        return message
    if message.builtin not in BUILTIN or len(message.ListFields()) > 1:
        raise InvalidInputError(f"builtin stands alone and is one of: {', '.join(BUILTIN)}.", field="model.builtin")
    text = resources.files(__package__).joinpath(f"{message.builtin}.toml").read_text(encoding="utf-8")
    return model_message(tomllib.loads(text))
