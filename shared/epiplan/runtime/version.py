"""The code version that results are keyed by."""

from functools import cache
from importlib import metadata, util
from pathlib import Path

from epiplan.wire.messages import digest

_NUMERICAL_LIBRARIES = ("diffrax", "highspy", "jax", "numpy", "pandas", "pyomo", "scipy")


@cache
def service_entry_points() -> metadata.EntryPoints:
    """The services are part of epiplan's own distribution, and looking through all the others is slow."""
    return metadata.distribution("epiplan").entry_points.select(group="epiplan.services")


@cache
def code_version() -> str:
    """The release plus a digest of the installed code, so that an edited checkout never reuses a result."""
    services = service_entry_points()
    parts: list[str | bytes] = [metadata.version(library) for library in _NUMERICAL_LIBRARIES]
    for package in sorted({"epiplan", *(service.module.partition(".")[0] for service in services)}):
        spec = util.find_spec(package)
        assert spec is not None
        folder = Path(str(spec.origin)).parent
        paths = sorted(path for path in folder.rglob("*") if "__pycache__" not in path.parts)
        parts += [path.read_bytes() for path in paths if path.is_file()]
    return f"{metadata.version('epiplan')}+{digest(*parts)[:12]}"
