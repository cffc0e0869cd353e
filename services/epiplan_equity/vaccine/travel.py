"""How far people live from the nearest open site of their own region, or of any where sites are shared."""

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.geography.distance import kilometres_between

_POSITION = ["latitude", "longitude"]


def journeys(centres: pd.DataFrame, sites: pd.DataFrame, shared: bool = False) -> pd.DataFrame:
    """The centres, with their distance as `km`."""
    homes, places = (one[_POSITION].to_numpy(float) for one in (centres, sites))
    km, site_regions = np.empty(len(centres)), sites["region"].to_numpy()
    for region, local in centres.groupby("region").indices.items():
        open_there = places if shared else places[site_regions == region]
        if not len(open_there):
            raise InvalidInputError(f"No site is open in {region}.", field="sites")
        km[local] = kilometres_between(homes[local], open_there).min(axis=1)
    return centres.assign(km=km)


def mean_km(travelled: pd.DataFrame) -> float:
    return float(np.average(travelled["km"], weights=travelled["population"]))


def mean_km_by_region(travelled: pd.DataFrame) -> "pd.Series[float]":
    people, regions = travelled["population"], travelled["region"]
    return (people * travelled["km"]).groupby(regions).sum() / people.groupby(regions).sum()


def quantile_km(travelled: pd.DataFrame, fraction: float) -> float:
    return float(np.quantile(travelled["km"], fraction, weights=travelled["population"], method="inverted_cdf"))
