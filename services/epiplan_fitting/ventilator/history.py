"""A dataset's counties gathered into regions, week by week."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError, LimitExceededError
from epiplan.geography import atlas
from epiplan.studies.ventilator.stages import MOST_REGIONS
from epiplan.tabular.arrays import Floats, Indices
from epiplan.text.wording import some
from epiplan_fitting.ventilator.hesitancy import Hesitancy, ward_clusters
from epiplan_fitting.ventilator.series import WEEK, Series

DEFAULT_REGIONS = 4
_WEEKS_A_YEAR = 365.25 / WEEK


@dataclass(frozen=True)
class Record:
    """One area over consecutive weeks."""

    population: float
    beds: float
    ventilators: float
    earlier_cases: float
    earlier_vaccinated: float
    #: At the start of each week, and at the end of the last.
    hesitancy: Floats
    #: For each week, by quantity; NaN where there is no record.
    observed: Mapping[str, Floats]

    def first(self, weeks: int) -> Self:
        observed = {name: values[:weeks] for name, values in self.observed.items()}
        return replace(self, hesitancy=self.hesitancy[: weeks + 1], observed=observed)


@dataclass(frozen=True)
class History:
    tables: Mapping[str, pd.DataFrame]

    @cached_property
    def counties(self) -> pd.DataFrame:
        counties = self.tables["population"].set_index("fips").sort_index()
        return counties.join(self.tables["beds"].set_index("fips").reindex(counties.index, fill_value=0))

    @cached_property
    def series(self) -> dict[str, Series]:
        """By column name."""
        dated = [table for table in self.tables.values() if "date" in table]
        return {name: Series.of(table, name) for table in dated for name in table.columns.difference(["fips", "date"])}

    @property
    def hesitancy(self) -> Hesitancy:
        if "hesitancy" not in self.series:
            nobody = Series([(np.array([0.0, 1.0]), np.zeros(2))] * len(self.counties))
            return Hesitancy(nobody, is_known=False)
        return Hesitancy(self.series["hesitancy"], self.series.get("overall_hesitancy"))

    def regions(self, count: int | None, previous: Mapping[str, str]) -> pd.Series:
        """Each county's region."""
        counties = self.counties
        if count is not None and count < 1:
            raise InvalidInputError(f"There must be at least 1 region, not {count}.", field="fit.regions")
        wanted = count or len(set(previous.values())) or DEFAULT_REGIONS
        if count is None and counties["region"].notna().all():
            names = counties["region"]
        elif wanted >= len(counties):
            names = counties["county"] if counties["county"].is_unique else counties["county"] + " " + counties.index
        elif set(previous) == set(counties.index) and len(set(previous.values())) == wanted:
            names = pd.Series(dict(previous)).reindex(counties.index)
        else:
            labels = [f"R{number + 1:0{len(str(wanted))}}" for number in self._clusters(wanted)]
            names = pd.Series(labels, index=counties.index)
        if names.nunique() > MOST_REGIONS:
            message = f"{names.nunique():,} regions are more than the limit of {MOST_REGIONS}."
            raise LimitExceededError(message, field="fit.regions")
        return names

    def records(self, regions: pd.Series, first_day: int, weeks: int) -> dict[str, Record]:
        """Each region's, and under the empty name that of all together, which alone has the hospital's counts."""
        days = first_day + WEEK * np.arange(weeks + 1.0)
        cases, deaths = (self.series[name].on(days) for name in ("total_cases", "total_deaths"))
        hesitancy, vaccinated = self.hesitancy.on(days), self._vaccinated(days)
        earlier_vaccinated = np.nan_to_num(self._vaccinated(days[:1].clip(max=self._last_vaccination_day)))[0]
        sizes = self.counties[["population", "beds", "ventilators"]].to_numpy(float)
        census = {
            n: self.series[n].known_on(days[1:])[:, 0] for n in ("hospitalized", "ventilated") if n in self.series
        }
        records = {}
        for name in ("", *sorted(set(regions))):
            members = (regions == name).to_numpy() | (name == "")
            population, beds, ventilators = sizes[members].sum(axis=0)
            observed = {
                "cases": np.diff(cases[:, members].sum(axis=1)),
                "vaccinated": vaccinated[1:, members].sum(axis=1),
                "deaths": np.diff(deaths[:, members].sum(axis=1)),
            }
            records[name] = Record(
                population,
                beds,
                ventilators,
                earlier_cases=cases[0, members].sum(),
                earlier_vaccinated=earlier_vaccinated[members].sum(),
                hesitancy=hesitancy[:, members] @ sizes[members, 0] / population,
                observed=observed if name else observed | census,
            )
        return records

    def migration(self, regions: pd.Series) -> dict[str, dict[str, float]]:
        """The fraction of a region's people who move to each other region in a week."""
        rates: dict[str, dict[str, float]] = {name: {} for name in regions}
        if "migration" in self.tables:
            people = self.counties["population"].groupby(regions).sum()
            for origin, destination, movers in self.tables["migration"].itertuples(index=False):
                source, target = regions[origin], regions[destination]
                if source != target:
                    rates[source][target] = rates[source].get(target, 0) + movers / _WEEKS_A_YEAR / people[source]
        return rates

    def _clusters(self, count: int) -> Indices:
        """Counties that are alike in hesitancy or, without it, near each other, from the south up."""
        if "hesitancy" in self.tables:
            return self.hesitancy.clusters(count)
        if unknown := sorted(set(self.counties.index) - set(atlas.counties())):
            message = f"The counties {some(unknown)} are not on the map, so give the table population a column region."
            raise InvalidInputError(message, field="data")
        places = [atlas.counties()[fips] for fips in self.counties.index]
        north, east = np.array([(place.latitude, place.longitude) for place in places]).T
        return ward_clusters(np.column_stack([north, east * np.cos(np.radians(north.mean()))]), count, north)

    @property
    def _last_vaccination_day(self) -> float:
        return self.series["total_vaccinated"].last if "total_vaccinated" in self.series else np.inf

    def _vaccinated(self, days: Floats) -> Floats:
        """Before the counties' first record, they are taken to have grown as the area's doses did."""
        if "total_vaccinated" not in self.series:
            return np.full((len(days), len(self.counties)), np.nan)
        people, doses = self.series["total_vaccinated"], self.series.get("total_doses")
        known = people.known_on(days)
        if doses and doses.first <= people.first <= doses.last:
            share = np.nan_to_num(doses.known_on(days)) / doses.on([people.first]).clip(1)
            return np.where((days < people.first)[:, None], share * people.on([people.first]), known)
        return known
