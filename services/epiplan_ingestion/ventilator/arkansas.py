"""The public files on Arkansas in 2020 and 2021, turned into the plain tables."""

from collections.abc import Callable
from functools import cache

import pandas as pd

from epiplan.geography import atlas
from epiplan.studies.ventilator import tables
from epiplan.tabular.tables import Column, Kind, Table
from epiplan_ingestion.plain import label, refuse
from epiplan_ingestion.sources.counts import NOTABLE_SHARE

#: From a checked frame to the plain table's columns. It may add to the warnings.
Converter = Callable[[pd.DataFrame, list[str]], pd.DataFrame]

_STATE_FIPS = "05"
_NO_COUNTY = ("missing", "missingcountyinfo")
_NOT_COUNTIES = (*_NO_COUNTY, "", "na", "outofstate", "total", "arkansasallcounties")
_SPELLINGS = {"arkansascounty": "arkansas", "saintfrancis": "stfrancis"}
#: The survey's source dates its week 23 as 13 June 2021.
_END_OF_WEEK_ZERO = pd.Timestamp("2021-01-03")
_DATE = Column("date", Kind.DATE)
_COUNTY = Column("county", Kind.TEXT, blanks=True, aliases=("County_Name",))


def _count(name: str, *aliases: str, blanks: bool = False) -> Column:
    return Column(name, low=0, aliases=aliases, blanks=blanks)


def _renamed(**sources: str) -> Converter:
    return lambda frame, _: pd.DataFrame({name: frame[source] for name, source in sources.items()})


def _beds(frame: pd.DataFrame, warnings: list[str]) -> pd.DataFrame:
    warnings.append("The beds are licensed beds, and each staffed ICU bed is taken to have one ventilator.")
    return _renamed(fips="fips_code", beds="Licensed All Beds", ventilators="Staffed ICU Beds")(frame, warnings)


def _cases(frame: pd.DataFrame, warnings: list[str]) -> pd.DataFrame:
    placed = _with_fips(frame)
    if len(unplaced := frame[_labels(frame).isin(_NO_COUNTY)]):
        last = unplaced.sort_values("date").iloc[-1]
        cases, deaths = last["Total_Positives"], last["Total_Deaths"]
        if cases > NOTABLE_SHARE * placed.groupby("fips")["Total_Positives"].max().sum():
            warnings.append(f"{cases:,.0f} cases and {deaths:,.0f} deaths have no county.")
    columns = _renamed(fips="fips", date="date", total_cases="Total_Positives", total_deaths="Total_Deaths")
    return columns(placed, warnings)


def _hesitancy(frame: pd.DataFrame, _: list[str]) -> pd.DataFrame:
    dates = _END_OF_WEEK_ZERO + pd.to_timedelta(7 * frame["week_number"], unit="D")
    return pd.DataFrame({"fips": frame["fips"], "date": dates, "hesitancy": frame["fb_hesitant"]})


def _vaccinated(*columns: str) -> Converter:
    def convert(frame: pd.DataFrame, warnings: list[str]) -> pd.DataFrame:
        frame = frame.assign(people=frame[list(columns)].sum(axis=1, skipna=False))
        unplaced = frame[_labels(frame).isin(_NO_COUNTY)].groupby("date")["people"].sum()
        frame = _with_fips(frame)
        blank = frame[frame["people"].isna()].index
        refuse([f"{file}, row {row}: a value is needed for {' and '.join(columns)}." for file, row in blank])
        placed = frame.groupby("date")["people"].transform("sum").clip(lower=1)
        if unplaced.any():
            warnings.append("Vaccinated residents with no county were shared among the counties in proportion.")
        people = frame["people"] * (1 + frame["date"].map(unplaced).fillna(0).astype(float) / placed)
        return pd.DataFrame({"fips": frame["fips"], "date": frame["date"], "total_vaccinated": people})

    return convert


def _hospital(frame: pd.DataFrame, warnings: list[str]) -> pd.DataFrame:
    """Some days are listed twice, with the same values."""
    return _renamed(date="date", hospitalized="Hospitalized", ventilated="Vent")(frame, warnings).drop_duplicates()


def _survey(frame: pd.DataFrame, _: list[str]) -> pd.DataFrame:
    other = frame[~frame["signal"].str.endswith("vaccinated_or_accept")][["signal"]].itertuples()
    refuse([f"{file}, row {row}: {signal} is not a signal of vaccine acceptance." for (file, row), signal in other])
    return pd.DataFrame({"date": frame["time_value"], "overall_hesitancy": 1 - frame["value"] / 100})


def _labels(frame: pd.DataFrame) -> pd.Series:
    return frame["county"].fillna("").map(label).replace(_SPELLINGS)


def _with_fips(frame: pd.DataFrame) -> pd.DataFrame:
    frame = frame[~_labels(frame).isin(_NOT_COUNTIES)]
    frame = frame.assign(fips=_labels(frame).map(_fips_by_label()))
    unknown = frame[frame["fips"].isna()].drop_duplicates("county")[["county"]].itertuples()
    refuse([f"{file}, row {row}: {name!r} is not a county of Arkansas." for (file, row), name in unknown])
    return frame


@cache
def _fips_by_label() -> dict[str, str]:
    return {label(county.name): fips for fips, county in atlas.counties().items() if fips.startswith(_STATE_FIPS)}


def _layout(source: str, *columns: Column) -> Table:
    return Table(source, columns, is_download=True)


#: For each layout, the plain table that it becomes and how.
LAYOUTS: dict[Table, tuple[Table, Converter]] = {
    _layout(
        "county statistics",
        Column("fips", Kind.FIPS),
        Column("county", Kind.TEXT),
        Column("TotalPopEst2019", Kind.WHOLE, low=1),
    ): (tables.POPULATION, _renamed(fips="fips", county="county", population="TotalPopEst2019")),
    _layout(
        "CovidCareMap capacity", Column("fips_code", Kind.FIPS), _count("Licensed All Beds"), _count("Staffed ICU Beds")
    ): (tables.BEDS, _beds),
    _layout("Arkansas cases", _COUNTY, _DATE, _count("Total_Positives"), _count("Total_Deaths")): (
        tables.CASES,
        _cases,
    ),
    _layout(
        "county hesitancy of 2021",
        Column("fips", Kind.FIPS),
        Column("week_number", Kind.WHOLE, low=1, high=53),
        Column("fb_hesitant", low=0, high=1),
    ): (tables.HESITANCY, _hesitancy),
    _layout("Arkansas first doses", _COUNTY, _DATE, _count("dose1", blanks=True)): (
        tables.VACCINATIONS,
        _vaccinated("dose1"),
    ),
    _layout(
        "Arkansas vaccinations",
        _COUNTY,
        _DATE,
        _count("Partial_Vax", blanks=True),
        _count("Full_Vax", "Fully_Vax", blanks=True),
    ): (tables.VACCINATIONS, _vaccinated("Partial_Vax", "Full_Vax")),
    _layout("Arkansas hospital census", _DATE, _count("Hospitalized"), _count("Vent")): (tables.HOSPITAL, _hospital),
    _layout("Arkansas doses", _DATE, _count("All_Doses_Given")): (
        tables.DOSES,
        _renamed(date="date", total_doses="All_Doses_Given"),
    ),
    _layout(
        "COVIDcast acceptance",
        Column("signal", Kind.TEXT),
        Column("time_value", Kind.DATE),
        Column("value", low=0, high=100),
    ): (tables.SURVEY, _survey),
}
