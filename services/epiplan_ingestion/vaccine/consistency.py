"""Checks that a dataset's tables agree. Each comes indexed by file and row, and the population names the regions."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.geography.states import TERRITORIES
from epiplan.studies.vaccine.options import BASELINES
from epiplan.studies.vaccine.tables import OPTIONAL, REQUIRED
from epiplan.text.wording import some
from epiplan_ingestion.plain import label, refuse
from epiplan_ingestion.plain.cells import STATE_BY_LABEL

Tables = Mapping[str, pd.DataFrame]

#: Public sources of these cover more places than a study needs.
_MAY_COVER_MORE = ("cases", "parameters", "infection", "mortality")
_CENTRES_MISMATCH = 0.2


def reconcile(given: Tables) -> tuple[dict[str, pd.DataFrame], list[str]]:
    """The tables to store, sorted so that the order of rows in a file changes no result, and warnings."""
    given = {name: _without_blank_admissions(table) for name, table in given.items() if name != "counties"}
    if "cases" in given and given.keys() <= {"cases", "population"}:
        return _for_forecasts(given)
    refuse([table.absence for table in REQUIRED if table.name not in given])
    regions, classes = sorted(set(given["population"]["region"])), list(given["outcomes"]["risk_class"])
    tables, warnings = dict(given), []
    for name in tables.keys() & _MAY_COVER_MORE:
        tables[name] = given[name][given[name]["region"].isin(regions)]
    # National files of cases also have the territories, which a plan for the states is not expected to cover.
    others = set(given["cases"]["region"]) - set(regions)
    if unknown := sorted(name for name in others if STATE_BY_LABEL.get(label(name)) not in TERRITORIES):
        warnings.append(f"{_files(given['cases'])}: left out {some(unknown)}, for lack of a population.")
    refuse([*_unknown_names(tables, regions, classes), *_impossible_rows(tables)])
    refuse(
        [f"{_files(given[name])} has no row for {some(lacking)}." for name, lacking in _gaps(tables, regions, classes)]
    )
    _require_totals(tables)
    warnings += _mismatched_centres(tables)
    keys = {table.name: list(table.key) for table in (*REQUIRED, *OPTIONAL)}
    # The classes stay in the user's order.
    del keys["outcomes"]
    return {name: t.sort_values(keys.get(name, [])).reset_index(drop=True) for name, t in tables.items()}, warnings


def _for_forecasts(given: Tables) -> tuple[dict[str, pd.DataFrame], list[str]]:
    """Counts alone are enough for a forecast."""
    tables, cases = dict(given), given["cases"]
    if "population" in given:
        regions = set(given["population"]["region"])
        if lacking := sorted(regions - set(cases["region"])):
            refuse([f"{_files(cases)} has no row for {some(lacking)}."])
        tables["cases"] = cases[cases["region"].isin(regions)]
    return {name: table.reset_index(drop=True) for name, table in tables.items()}, []


def _without_blank_admissions(table: pd.DataFrame) -> pd.DataFrame:
    is_blank = "admissions" in table and not table["admissions"].any()
    return table.drop(columns="admissions") if is_blank else table


def _files(table: pd.DataFrame) -> str:
    return some(table.index.unique("file"))


def _rows(table: pd.DataFrame, faulty: pd.Series, column: str, objection: str, ending: str = "") -> Iterator[str]:
    """`objection` is a format for the cell's value."""
    for (file, row), value in table.loc[faulty.to_numpy(), [column]].itertuples():
        yield f"{file}, row {row}, column {column}: {objection.format(value)}{ending}."


def _unknown_names(tables: Tables, regions: list[str], classes: list[str]) -> Iterator[str]:
    known = {
        "region": (regions, f"in {_files(tables['population'])}"),
        "risk_class": (classes, f"in {_files(tables['outcomes'])}"),
        "plan": (list(BASELINES), f"one of {', '.join(BASELINES)}"),
    }
    for table in tables.values():
        for column, (names, where) in known.items():
            if column in table:
                first_use = ~table[column].isin(names) & ~table[column].duplicated()
                yield from _rows(table, first_use, column, "{!r} is not ", where)


def _impossible_rows(tables: Tables) -> Iterator[str]:
    people, outcomes, cases = tables["population"], tables["outcomes"], tables["cases"]
    too_many = people["vaccinated"] > people["population"]
    yield from _rows(people, too_many, "vaccinated", "{:,.0f} is more than the population")
    if people["vaccinated"].notna().any():
        yield from _rows(people, people["vaccinated"].isna(), "vaccinated", "is blank; write 0 for none")
    yield from _rows(outcomes, outcomes["cases"] == 0, "cases", "a class needs cases to have a fatality")
    if "admissions" in outcomes:
        yield from _rows(outcomes, outcomes["admissions"].isna(), "admissions", "is blank; write 0 for none")
    for table in (outcomes, cases):
        yield from _rows(table, table["deaths"] > table["cases"], "deaths", "{:,.0f} is more than the cases")
    if (parameters := tables.get("parameters")) is not None and len(parameters):
        other = parameters["start_date"] != parameters["start_date"].iloc[0]
        yield from _rows(parameters, other, "start_date", "{:%Y-%m-%d} differs from the first row's")
    if (baselines := tables.get("baselines")) is not None:
        candidates = baselines["region"].map(tables["sites"]["region"].value_counts())
        yield from _rows(baselines, baselines["sites"] > candidates, "sites", "{} is more than its candidates")


def _gaps(tables: Tables, regions: list[str], classes: list[str]) -> Iterator[tuple[str, list[str]]]:
    """Each table that lacks rows, with their keys. A region without sites is refused when sites are chosen."""
    for name, table in tables.items():
        axes: dict[str, Any] = {"region": regions, "risk_class": classes}
        if name == "mortality" and len(table):
            axes["date"] = pd.date_range(table["date"].min(), table["date"].max())
        if name == "baselines":
            axes["plan"] = table["plan"].unique()
        axes = {column: labels for column, labels in axes.items() if column in table}
        wanted = pd.MultiIndex.from_product(list(axes.values()))
        lacking = wanted[~wanted.isin(pd.MultiIndex.from_frame(table[list(axes)]))]
        if len(lacking) and name != "sites":
            yield name, [" / ".join(str(label).removesuffix(" 00:00:00") for label in key) for key in lacking]


def _require_totals(tables: Tables) -> None:
    for name in ("population", "centres"):
        people = tables[name].groupby("region")["population"].sum()
        if empty := list(people.index[people == 0]):
            raise InvalidInputError(f"{_files(tables[name])}: nobody lives in {some(empty)}.", field="data")
    if not tables["outcomes"]["deaths"].any() and "admissions" not in tables["outcomes"]:
        raise InvalidInputError(f"{_files(tables['outcomes'])}: no class has any deaths or admissions.", field="data")


def _mismatched_centres(tables: Tables) -> list[str]:
    people, placed = (tables[name].groupby("region")["population"].sum() for name in ("population", "centres"))
    if not (apart := list(people.index[(placed / people - 1).abs() > _CENTRES_MISMATCH])):
        return []
    return [
        f"The centres' people differ from the population by over {_CENTRES_MISMATCH:.0%} in {some(apart)}. "
        "Distances are weighted by the centres."
    ]
