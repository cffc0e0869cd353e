"""Derive shared/epiplan/geography/us.parquet from the us-atlas npm package.

npm pack us-atlas@3.0.1 && python scripts/build_geography.py us-atlas-3.0.1.tgz
"""

import json
import sys
import tarfile
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray
from shapely import MultiPoint, MultiPolygon, Polygon

from epiplan.geography.atlas import STEPS_PER_DEGREE
from epiplan.geography.states import STATE_BY_FIPS

TARGET = Path(__file__).resolve().parent.parent / "shared/epiplan/geography/us.parquet"

Ring = NDArray[np.float64]


def polygons(geometry: dict[str, Any], arcs: list[Ring]) -> list[list[Ring]]:
    def ring(indices: list[int]) -> Ring:
        points = np.vstack([arcs[index] if index >= 0 else arcs[~index][::-1] for index in indices])
        # The western Aleutians lie beyond the date line.
        points[points[:, 0] > 170, 0] -= 360
        return points

    parts = geometry["arcs"] if geometry["type"] == "MultiPolygon" else [geometry["arcs"]]
    return [[ring(indices) for indices in part] for part in parts]


def neighbours(shapes: dict[str, list[list[Ring]]]) -> dict[str, set[str]]:
    """Counties that share a point, so that a corner counts, as in the Census adjacency file."""
    counties_at = defaultdict(set)
    for fips, parts in shapes.items():
        for point in np.vstack([ring for part in parts for ring in part]):
            counties_at[point.tobytes()].add(fips)
    touching: dict[str, set[str]] = defaultdict(set)
    for counties in counties_at.values():
        for fips in counties:
            touching[fips] |= counties - {fips}
    return touching


def main(package: str) -> None:
    with tarfile.open(package) as archive:
        member = archive.extractfile("package/counties-10m.json")
        assert member is not None
        topology = json.load(member)
    transform = topology["transform"]
    arcs = [np.cumsum(arc, axis=0) * transform["scale"] + transform["translate"] for arc in topology["arcs"]]
    areas = [*topology["objects"]["states"]["geometries"], *topology["objects"]["counties"]["geometries"]]
    names = {area["id"]: area["properties"]["name"] for area in areas}
    shapes = {area["id"]: polygons(area, arcs) for area in areas if area["id"][:2] in STATE_BY_FIPS}
    touching = neighbours({fips: parts for fips, parts in shapes.items() if len(fips) == 5})
    rows = []
    for fips, parts in sorted(shapes.items()):
        # Simplification has shrunk a few small cities to a line.
        land = [Polygon(part[0], [hole for hole in part[1:] if len(hole) > 3]) for part in parts if len(part[0]) > 3]
        centre = (MultiPolygon(land) if land else MultiPoint(parts[0][0])).centroid
        rings = [np.rint(ring * STEPS_PER_DEGREE).astype(int) for part in parts for ring in part]
        rows.append(
            {
                "fips": fips,
                "name": names[fips],
                "latitude": round(centre.y, 4),
                "longitude": round(centre.x, 4),
                "neighbours": sorted(touching[fips]),
                "steps": [np.diff(ring, axis=0, prepend=0).ravel().tolist() for ring in rings],
            }
        )
    pq.write_table(pa.Table.from_pylist(rows), TARGET, compression="zstd", compression_level=19)


if __name__ == "__main__":
    main(sys.argv[1])
