"""Boundaries from a user's GeoJSON."""

import json
from typing import Any

import numpy as np

from epiplan.errors import InvalidInputError
from epiplan.geography.atlas import Outline

_FIELD = "boundaries"
_ID_PROPERTIES = ("fips", "geoid", "geoid20", "geoid10", "stcnty")


def read_boundaries(content: bytes) -> dict[str, Outline]:
    """Polygons in degrees by FIPS code, taken from a property named fips or GEOID, or else the feature's id."""
    try:
        features = list(json.loads(content)["features"])
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InvalidInputError("The boundaries are not a GeoJSON FeatureCollection.", field=_FIELD) from None
    outlines: dict[str, Outline] = {}
    for number, feature in enumerate(features, start=1):
        try:
            outlines.setdefault(_fips(feature), []).extend(_rings(feature["geometry"]))
        except (ValueError, KeyError, TypeError, AttributeError, IndexError):
            message = f"Feature {number} of the boundaries needs a FIPS code and polygons in degrees."
            raise InvalidInputError(message, field=_FIELD) from None
    return outlines


def _fips(feature: dict[str, Any]) -> str:
    properties = {name.lower(): value for name, value in (feature.get("properties") or {}).items()}
    code = next((properties[name] for name in _ID_PROPERTIES if name in properties), None) or feature["id"]
    return f"{int(code):05d}"


def _rings(geometry: dict[str, Any]) -> Outline:
    parts = {"Polygon": [geometry["coordinates"]], "MultiPolygon": geometry["coordinates"]}[geometry["type"]]
    rings = [np.array(ring, dtype=float)[:, [0, 1]] for part in parts for ring in part]
    if not rings or not all((np.abs(ring) <= (360, 90)).all() for ring in rings):
        raise ValueError("not in degrees")
    return rings
