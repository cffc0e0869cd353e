"""Boundaries from a user's GeoJSON."""

import json
from typing import Any

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.geography.atlas import Outline

_FIELD = "boundaries"
_ID_PROPERTIES = ("fips", "geoid", "geoid20", "geoid10", "stcnty")


def boundaries_table(content: bytes) -> pd.DataFrame:
    """A row for each ring: the FIPS code (a property named fips or GEOID, else the id) and its coordinates."""
    try:
        features = list(json.loads(content)["features"])
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InvalidInputError("The boundaries are not a GeoJSON FeatureCollection.", field=_FIELD) from None
    rows = []
    for number, feature in enumerate(features, start=1):
        try:
            rows += [(_fips(feature), ring.ravel()) for ring in _rings(feature["geometry"])]
        except (ValueError, KeyError, TypeError, AttributeError, IndexError, OverflowError):
            message = f"Feature {number} of the boundaries needs a FIPS code and polygons in degrees."
            raise InvalidInputError(message, field=_FIELD) from None
    return pd.DataFrame(rows, columns=["fips", "coordinates"])


def outlines(table: pd.DataFrame) -> dict[str, Outline]:
    rings = table.groupby("fips")["coordinates"]
    return {str(fips): [np.reshape(ring, (-1, 2)) for ring in group] for fips, group in rings}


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
