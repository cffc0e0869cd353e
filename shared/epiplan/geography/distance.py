"""Great-circle distances."""

import numpy as np
from numpy.typing import ArrayLike

from epiplan.tabular.arrays import Floats, Indices

EARTH_RADIUS_KM = 6371.0088
KM_PER_MILE = 1.609344
#: So few origins at a time that their distances stay in the processor's cache.
_BLOCK = 8


def kilometres_between(origins: ArrayLike, destinations: ArrayLike) -> Floats:
    """Points are rows of (latitude, longitude) in degrees; the result is [origin, destination]."""
    here = np.radians(np.asarray(origins, dtype=float)).reshape(-1, 1, 2)
    there = np.radians(np.asarray(destinations, dtype=float)).reshape(1, -1, 2)
    half_chords = np.sin((there - here) / 2) ** 2
    haversine = half_chords[..., 0] + np.cos(here[..., 0]) * np.cos(there[..., 0]) * half_chords[..., 1]
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1))))


def miles_between(origins: ArrayLike, destinations: ArrayLike) -> Floats:
    return kilometres_between(origins, destinations) / KM_PER_MILE


def nearest(origins: ArrayLike, destinations: ArrayLike) -> tuple[Indices, Floats]:
    """For each origin, which destination is nearest, and its miles. Far quicker than every distance."""
    here, there = on_sphere(origins), np.asfortranarray(on_sphere(destinations))
    blocks = [(here[start : start + _BLOCK] @ there.T).argmax(axis=1) for start in range(0, len(here), _BLOCK)]
    which = np.concatenate(blocks) if blocks else np.zeros(0, np.intp)
    half_chords = np.linalg.norm(here - there[which], axis=1) / 2
    return which, 2 * EARTH_RADIUS_KM / KM_PER_MILE * np.arcsin(np.minimum(half_chords, 1))


def on_sphere(points: ArrayLike) -> Floats:
    north, east = np.radians(np.asarray(points, dtype=float)).reshape(-1, 2).T
    return np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
