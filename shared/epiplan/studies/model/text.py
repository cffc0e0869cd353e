"""Reads a model's file, and names the line of any fault."""

import re
import tomllib

from epiplan.errors import InvalidInputError
from epiplan.models.files import model_message
from epiplan.models.lines import line_of
from epiplan.studies.model.builtin import load_model
from epiplan.v1 import model_pb2 as pb


def read_model(content: bytes, name: str) -> pb.Model:
    try:
        text = content.decode("utf-8-sig")
        document = tomllib.loads(text)
    except UnicodeDecodeError as error:
        raise InvalidInputError(f"{name} is not TOML in UTF-8: {error}", field="model") from None
    except tomllib.TOMLDecodeError as error:
        raise InvalidInputError(f"{name} is not TOML: {error}", field="model") from None
    except RecursionError:
        raise InvalidInputError(f"{name} is nested too deeply.", field="model") from None
    try:
        message = model_message(document)
        load_model(message)
    except InvalidInputError as error:
        # After the part's own name, the first quoted word is the one at fault.
        terms = tuple(re.findall(r"'([^']+)'", str(error).partition(": ")[2])[:1])
        line = line_of(text, error.field.partition(".")[2], terms)
        raise InvalidInputError(f"{f'Line {line} of ' if line else ''}{name}: {error}", field=error.field) from None
    return message
