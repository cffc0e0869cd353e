"""Reads the files of Bertsimas and others, known by their names, into the plain tables.

Their us-states.csv is a plain table already.
"""

import io
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import PurePosixPath

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.studies.vaccine.grids import to_table
from epiplan.studies.vaccine.tables import COUNTS, PARAMETER_COLUMNS
from epiplan.tabular.tables import Column, Kind, Table
from epiplan.text.wording import some
from epiplan_ingestion import plain
from epiplan_ingestion.plain import refuse
from epiplan_ingestion.reading import Reading
from epiplan_ingestion.sources.county_facts import DECADES

CLASSES = ("0-9", "10-49", "50-59", "60-69", "70-79", "80+")
#: The centres as the authors weighted them, from a file that lacks most people aged 20 to 49.
TABLE2_CENTRES = "table2_centres"

_YOUNGEST = (0, 10, 50, 60, 70, 80)
#: So few move no state's distances. The study's own files lack the point of Kalawao County, with 86 people.
_FEW_PEOPLE = 100
_FIRST_MORTALITY_DATE = "2021-02-01"
_BASELINES = {"cities": "top-cities", "population": "population", "cases": "cases"}
_REGION, _AGE = Column("region", Kind.TEXT, aliases=("state",)), Column("min_age", Kind.WHOLE, low=0)
_ADMISSIONS = Column("admissions", low=0, optional=True, aliases=("hospitalizations",))
_POINT = r"^\(\s*(-?\d+\.?\d*)\s*,\s*(-?\d+\.?\d*)\s*\)$"


def _texts(*names: str) -> tuple[Column, ...]:
    return tuple(Column(name, Kind.TEXT) for name in names)


def _counts(*names: str) -> tuple[Column, ...]:
    return tuple(Column(name, Kind.WHOLE, low=0) for name in names)


_FAULTY_BANDS = ["pop09", "pop1049", *DECADES[5:]]
_LAYOUTS = {
    table.name: table
    for table in (
        Table("population", (_REGION, *_texts("sex"), _AGE, *_counts("population")), ("region", "sex", "min_age")),
        Table("cdc-data", (_AGE, *COUNTS, _ADMISSIONS), ("min_age",)),
        Table("cdc-seroprevalence", (_REGION, *(Column(f"{name} Prevalence", low=0) for name in CLASSES)), ("region",)),
        Table(
            "selected_centers_500_fullname",
            (_REGION, *_texts("city", "county_geolocation"), *_counts("city_pop")),
            ("region", "city"),
        ),
        Table("counties_geo_clean", (Column("fips", Kind.FIPS), *_texts("geolocation")), ("fips",)),
        Table("county-pop", (*_texts("STNAME"), *_counts("STATE", "COUNTY", *DECADES)), ("STATE", "COUNTY")),
        Table("county_pop_clean_fullname", (_REGION, *_texts("county_state"), *_counts(*_FAULTY_BANDS))),
        Table(
            "delphi-parameters",
            (
                *_texts("Country"),
                Column("Province", Kind.TEXT, blanks=True),
                # The rows of other countries need not obey the bounds.
                *(Column(column.name, column.kind, aliases=column.aliases) for column in PARAMETER_COLUMNS),
            ),
        ),
        *(
            Table(f"baseline_allocation_{name}", (_REGION, Column("num_locations", Kind.WHOLE, low=1)), ("region",))
            for name in _BASELINES
        ),
    )
}
_MORTALITY = "mortality-rates-2021-heur"


def is_study_file(name: str, content: bytes) -> bool:
    stem = PurePosixPath(name).stem
    if stem == "population":
        return any(plain.find_header(sheet, _LAYOUTS[stem]) for sheet in plain.open_sheets(name, content))
    return stem in _LAYOUTS or stem == _MORTALITY


def is_aside(name: str) -> bool:
    """The study's folder also holds results, which are no input."""
    path = PurePosixPath(name)
    is_result = path.parent.name == "reference" and path.name.startswith(("baseline_", "optimized_", "no_vaccine"))
    return is_result or path.name == "mortality-rates-2021-optim.npy"


@dataclass
class _Folder:
    files: Mapping[str, bytes]
    names: dict[str, str]
    warnings: list[str] = field(default_factory=list)

    def read(self, stem: str) -> pd.DataFrame:
        """Indexed by file and row, as plain tables are."""
        if stem not in self.names:
            raise InvalidInputError(f"The study's files lack {stem}.csv, which others of them need.", field="data")
        name = self.names[stem]
        table = plain.read_table(name, self.files[name], _LAYOUTS[stem])
        if table.empty:
            raise InvalidInputError(f"{name} has no rows.", field="data")
        return pd.concat({name: table}, names=["file", "row"])


def read_study(files: Mapping[str, bytes]) -> Reading:
    folder = _Folder(files, {})
    for name in files:
        if (first := folder.names.setdefault(PurePosixPath(name).stem, name)) != name:
            raise InvalidInputError(f"{first} and {name} are the same file of the study; give one.", field="data")
    readers: dict[str, tuple[str, Callable[[_Folder], pd.DataFrame]]] = {
        "population": ("population", _population),
        "outcomes": (
            "cdc-data",
            lambda folder: _by_class(folder.read("cdc-data"), [], ["cases", "deaths", "admissions"]),
        ),
        "sites": ("selected_centers_500_fullname", _sites),
        "centres": ("county-pop", _centres),
        TABLE2_CENTRES: ("county_pop_clean_fullname", _faulty_centres),
        "parameters": ("delphi-parameters", _parameters),
        "mortality": (_MORTALITY, _mortality),
        "infection": ("cdc-seroprevalence", _infection),
    }
    tables = {table: read(folder) for table, (stem, read) in readers.items() if stem in folder.names}
    if baselines := [
        folder.read(stem).rename(columns={"num_locations": "sites"}).assign(plan=plan)
        for name, plan in _BASELINES.items()
        if (stem := f"baseline_allocation_{name}") in folder.names
    ]:
        tables["baselines"] = pd.concat(baselines)
    return Reading(tables, {name: f"the study's {stem}" for stem, name in folder.names.items()}, tuple(folder.warnings))


def _by_class(table: pd.DataFrame, keys: list[str], counts: list[str]) -> pd.DataFrame:
    """Adds up age bands. Each sum keeps the place of its first row."""
    classes = np.array(CLASSES)[np.searchsorted(_YOUNGEST, table["min_age"], side="right") - 1]
    rows = table.assign(risk_class=classes).sort_values("min_age", kind="stable").reset_index()
    sums = rows.groupby([*keys, "risk_class"], sort=False).agg(
        {"file": "first", "row": "first"} | dict.fromkeys(counts, "sum")
    )
    return sums.reset_index().set_index(["file", "row"])


def _population(folder: _Folder) -> pd.DataFrame:
    table = folder.read("population")
    bands = table.groupby("region").size()
    if short := list(bands.index[bands < bands.max()]):
        raise InvalidInputError(f"{folder.names['population']} lacks age bands for {some(short)}.", field="data")
    return _by_class(table, ["region"], ["population"]).assign(vaccinated=np.nan)


def _located(table: pd.DataFrame, column: str) -> pd.DataFrame:
    points = table[column].str.extract(_POINT).astype(float)
    faulty = table.loc[~((points[0].abs() <= 90) & (points[1].abs() <= 180)), [column]]
    refuse(
        [
            f"{f}, row {r}, column {column}: {text!r} is not (latitude, longitude)."
            for (f, r), text in faulty.itertuples()
        ]
    )
    return table.assign(latitude=points[0], longitude=points[1]).drop(columns=column)


def _sites(folder: _Folder) -> pd.DataFrame:
    sites = _located(folder.read("selected_centers_500_fullname"), "county_geolocation")
    return sites.rename(columns={"city": "site", "city_pop": "population"})


def _centres(folder: _Folder) -> pd.DataFrame:
    table = folder.read("county-pop")
    codes = (1000 * table["STATE"] + table["COUNTY"]).map("{:05.0f}".format)
    centres = pd.DataFrame({"region": table["STNAME"], "centre": codes, "population": table[list(DECADES)].sum(axis=1)})
    placed = _with_points(folder, centres)
    lost = centres.drop(index=placed.index)
    if lost["population"].sum() > _FEW_PEOPLE:
        folder.warnings.append(
            f"{folder.names['county-pop']}: left out county {some(lost['centre'])} "
            f"({lost['population'].sum():,.0f} people), for lack of coordinates."
        )
    return placed


def _faulty_centres(folder: _Folder) -> pd.DataFrame:
    table = folder.read("county_pop_clean_fullname")
    centres = table[["region"]].assign(
        centre=table["county_state"].str[-5:], population=table[_FAULTY_BANDS].sum(axis=1)
    )
    return _with_points(folder, centres)


def _with_points(folder: _Folder, centres: pd.DataFrame) -> pd.DataFrame:
    points = _located(folder.read("counties_geo_clean"), "geolocation").set_index("fips")
    return centres.join(points, on="centre", how="inner")


def _parameters(folder: _Folder) -> pd.DataFrame:
    table = folder.read("delphi-parameters")
    return table[table["Country"] == "US"].drop(columns="Country").rename(columns={"Province": "region"})


def _infection(folder: _Folder) -> pd.DataFrame:
    table = folder.read("cdc-seroprevalence")
    return pd.concat(
        table[["region"]].assign(risk_class=name, relative_infection=table[f"{name} Prevalence"]) for name in CLASSES
    )


def _mortality(folder: _Folder) -> pd.DataFrame:
    name, regions = folder.names[_MORTALITY], sorted(set(folder.read("population")["region"]))
    try:
        rates = np.asarray(np.load(io.BytesIO(folder.files[name]), allow_pickle=False), dtype=float)
    except (ValueError, TypeError, OSError, EOFError, MemoryError):
        raise InvalidInputError(f"{name} is not a NumPy array of plain numbers.", field="data") from None
    if rates.ndim != 3 or rates.shape[:2] != (len(regions), len(CLASSES)) or not rates.size:
        expected = f"{len(regions)} states by {len(CLASSES)} classes by days"
        raise InvalidInputError(f"{name} has the shape {rates.shape}, not {expected}.", field="data")
    if not ((rates >= 0) & (rates <= 1)).all():
        raise InvalidInputError(f"{name} holds a value that is not a probability.", field="data")
    dates = list(pd.date_range(_FIRST_MORTALITY_DATE, periods=rates.shape[2]))
    table = to_table({"region": regions, "risk_class": CLASSES, "date": dates}, mortality=rates)
    return pd.concat({name: table}, names=["file", "row"])
