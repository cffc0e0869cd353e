"""The areas of a request as checked arrays."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from epiplan.errors import InvalidInputError
from epiplan.geography.distance import miles_between
from epiplan.tabular.arrays import Flags, Floats
from epiplan.v1.allocation_pb2 import Area
from epiplan.wire.messages import optional

_MOST_AREAS = 5000
_AMOUNTS = ("population", "need", "existing_facilities", "new_facilities", "existing_places", "new_places")
_BOUNDS = {**dict.fromkeys(_AMOUNTS, (0, np.inf)), "svi": (0, 1), "latitude": (-90, 90), "longitude": (-180, 180)}


@dataclass(frozen=True)
class Supply:
    facilities: Floats
    places: Floats

    def __add__(self, other: "Supply") -> "Supply":
        return Supply(self.facilities + other.facilities, self.places + other.places)


@dataclass(frozen=True)
class Areas:
    population: Floats
    svi: Floats
    need: Floats
    existing: Supply
    new: Supply
    adjacent: Flags
    #: None unless every area has a centre.
    miles: Floats | None

    @classmethod
    def from_messages(cls, areas: Sequence[Area], places_per_facility: float) -> Self:
        _check(areas)

        def supply(kind: str) -> Supply:
            counts = [getattr(area, f"{kind}_facilities") for area in areas]
            places = [
                optional(a, f"{kind}_places", n * places_per_facility) for a, n in zip(areas, counts, strict=True)
            ]
            return Supply(np.array(counts, dtype=float), np.array(places, dtype=float))

        position = {area.id: index for index, area in enumerate(areas)}
        adjacent = np.zeros((len(areas), len(areas)), dtype=bool)
        pairs = [(position[a.id], position[other]) for a in areas for other in a.neighbours if other in position]
        adjacent[tuple(np.array(pairs, dtype=np.intp).reshape(-1, 2).T)] = True
        centres = [(area.latitude, area.longitude) for area in areas]
        return cls(
            population=np.array([area.population for area in areas]),
            svi=np.array([area.svi for area in areas]),
            need=np.array([optional(area, "need", area.population) for area in areas]),
            existing=supply("existing"),
            new=supply("new"),
            adjacent=adjacent | adjacent.T,
            miles=None if without_centre(areas) else miles_between(centres, centres),
        )


def without_centre(areas: Sequence[Area]) -> list[str]:
    return [area.id for area in areas if not (area.HasField("latitude") and area.HasField("longitude"))]


def _check(areas: Sequence[Area]) -> None:
    if not 0 < len(areas) <= _MOST_AREAS:
        raise InvalidInputError(f"Give from 1 to {_MOST_AREAS:,} areas, not {len(areas):,}.", field="areas")
    name, times = Counter(area.id for area in areas).most_common(1)[0]
    if times > 1:
        raise InvalidInputError(f"Area {name!r} is listed {times} times.", field="areas")
    for index, area in enumerate(areas):
        if fault := _fault(area, areas[0].HasField("need")):
            field, rule = fault
            raise InvalidInputError(f"Area {area.id!r}: {field} {rule}.", field=f"areas[{index}].{field}")
    if not any(area.population for area in areas) or not any(optional(area, "need", 1) for area in areas):
        raise InvalidInputError("The areas have no residents, or none in need.", field="areas")


def _fault(area: Area, has_need: bool) -> tuple[str, str] | None:
    for field, (low, high) in _BOUNDS.items():
        if not low <= (value := getattr(area, field)) <= high:
            return field, f"is {value:g} but must be " + (f"from {low} to {high}" if high < np.inf else "0 or more")
    if area.HasField("need") != has_need:
        return "need", "must be given for every area or for none"
    for kind in ("existing", "new"):
        if getattr(area, f"{kind}_places") and not getattr(area, f"{kind}_facilities"):
            return f"{kind}_places", f"must be 0 where {kind}_facilities is 0"
    return None
