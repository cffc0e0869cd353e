"""The model that a command or a spec file names: a TOML file, or a built-in one."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from epiplan.cli.output import as_dict
from epiplan.errors import InvalidInputError

if TYPE_CHECKING:
    from epiplan.v1.model_pb2 import Model


def named_model(name: str, folder: Path = Path()) -> "Model":
    """Checked here as well as in the services, so that an error comes at once and names the line."""
    from epiplan.studies.model.builtin import BUILTIN
    from epiplan.studies.model.text import read_model
    from epiplan.v1.model_pb2 import Model

    if name in BUILTIN:
        return Model(builtin=name)
    if not (path := folder / name).is_file():
        raise InvalidInputError(f"{path} is neither a file nor a built-in model ({', '.join(BUILTIN)}).", field="model")
    return read_model(path.read_bytes(), name)


def with_model_read(spec: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """A spec may give its model by name, as the commands do. A path starts from the spec file's folder."""
    read = dict(spec)
    for study in ("model_plan", "model_analysis"):
        if isinstance(options := spec.get(study), Mapping) and isinstance(options.get("model"), str):
            read[study] = {**options, "model": as_dict(named_model(options["model"], folder))}
    return read
