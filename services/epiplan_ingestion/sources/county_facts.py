"""Tables that one folder can hold for both outbreak studies: a state's counties, and Indiana's hospital census."""

import pandas as pd

from epiplan.geography import atlas
from epiplan.tabular.tables import Column, Kind, Table

DECADES = tuple(f"pop{decade}9" for decade in range(9))
_COUNTY = (
    Column("fips", Kind.FIPS),
    Column("county", Kind.TEXT, optional=True),
    Column("region", Kind.TEXT, optional=True, aliases=("district",)),
)
_DATE = Column("date", Kind.DATE)

#: People by ten years of age; the last is 80 and over.
AGES = Table(
    "counties by age",
    (
        *_COUNTY,
        Column("latitude", low=-90, high=90),
        Column("longitude", low=-180, high=180),
        *(Column(name, Kind.WHOLE, low=0) for name in DECADES),
    ),
    ("fips",),
    is_download=True,
)
HOSPITALS = Table(
    "counties with beds",
    (
        *_COUNTY,
        Column("population", Kind.WHOLE, low=1),
        *(Column(name, Kind.WHOLE, low=0) for name in ("staffed_beds", "icu_beds")),
    ),
    ("fips",),
    is_download=True,
)
INDIANA_CENSUS = Table(
    "Indiana's ventilator census", (_DATE, Column("VENTS_ALL_USE_COVID_19", low=0)), ("date",), is_download=True
)

#: Each is known to the other study too, so that it is passed over without a word.
ONLY_FOR_VACCINES = (
    Table(
        "outcomes (not used)", (Column("risk_class", Kind.TEXT), Column("cases"), Column("deaths")), is_download=True
    ),
)
ONLY_FOR_VENTILATORS = (
    INDIANA_CENSUS,
    Table("hospital (not used)", (_DATE, Column("ventilated", blanks=True)), is_download=True),
)


def county_names(table: pd.DataFrame) -> "pd.Series[str]":
    """From its column county, else the atlas, else the code itself."""
    known = table["fips"].map({fips: county.name for fips, county in atlas.counties().items()})
    return table["county"].astype("str").fillna(known.astype("str")).fillna(table["fips"])
