"""One folder of generated counts for twelve of Indiana's real counties, which serves vaccines and ventilators."""

import numpy as np
import pandas as pd

from epiplan.geography import atlas
from epiplan.tabular.csv_text import labelled, to_csv

COUNTIES = [county for fips, county in atlas.counties().items() if fips.startswith("18")][:12]
FIPS, NAMES = [county.fips for county in COUNTIES], [county.name for county in COUNTIES]
DAYS = pd.date_range("2030-01-01", periods=120)
RANDOM = np.random.default_rng(0)
AGES = RANDOM.integers(2000, 9000, (12, 1)) * np.array([6, 6, 6, 6, 6, 6, 5, 3, 2])
LEVEL = AGES.sum(axis=1) * RANDOM.uniform(1e-4, 9e-4, 12) * np.exp(np.arange(120) / 100)[:, None]
CASES, DEATHS = RANDOM.poisson(LEVEL), RANDOM.poisson(LEVEL / 60)
FATALITY = pd.Series({"0-19": 0.0001, "20-59": 0.002, "60-79": 0.04, "80+": 0.2})


def csv(**columns):
    return to_csv(labelled(pd.DataFrame(columns)))


def by_day(**columns):
    keys = {"date": np.repeat(DAYS.strftime("%Y-%m-%d"), 12), "fips": np.tile(FIPS, len(DAYS))}
    return csv(**keys, **{name: np.broadcast_to(values, CASES.shape).ravel() for name, values in columns.items()})


def folder(counts=None, icu_beds=400):
    places = {name: [getattr(county, name) for county in COUNTIES] for name in ("latitude", "longitude")}
    decades = {f"pop{decade}9": AGES[:, decade] for decade in range(9)}
    beds = {"staffed_beds": 5000, "icu_beds": icu_beds}
    return (counts or {"daily.csv": by_day(new_cases=CASES, new_deaths=DEATHS)}) | {
        "counties.csv": csv(fips=FIPS, county=NAMES, population=AGES.sum(axis=1), **places, **decades, **beds),
        "outcomes.csv": csv(risk_class=FATALITY.index, cases=10_000, deaths=10_000 * FATALITY.to_numpy()),
        "hospital.csv": csv(date=DAYS.strftime("%Y-%m-%d"), ventilated=LEVEL.sum(axis=1).round() // 10),
    }
