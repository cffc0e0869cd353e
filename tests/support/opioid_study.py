"""The study's 42 states as problems under the rates of its table 11."""

from functools import cache

import pandas as pd

from epiplan.geography import atlas
from epiplan.models import opioid as model
from epiplan.v1 import opioid_optimization_pb2 as pb

CEILINGS = {"DE": 14_000, "HI": 32_000, "NV": 12_000, "RI": 5_000}


@cache
def reference(shared, name):
    """By state: the tables of the paper ("published") or the true optimum ("optimum")."""
    return pd.read_csv(shared / "reference" / f"opioid_{name}.csv", index_col="state")


def study_problem(shared, state, **rules):
    folder = shared / "data" / "opioid"
    problem = pb.OpioidProblem(rules=pb.OpioidRules(**rules))
    people = pd.read_csv(folder / "county_pops.csv", encoding_errors="replace").query("STNAME == @state").iloc[1:]
    population = dict(zip(people.fips.fillna({"LA": 22059}.get(state, 35013)), people.POPESTIMATE2017, strict=True))
    for row in pd.read_csv(folder / "opt_model_data" / f"pr_svi_{state}_allnorm.csv").fillna(0).itertuples():
        county = problem.counties.add(fips=f"{row.FIPS:05}", name=row.COUNTY, population=population[row.FIPS])
        county.svi, county.prescribing_rate, county.facilities = max(row.RPL_THEMES, 0), row.pres_r, int(row.n)
        if place := atlas.counties().get(county.fips):
            county.latitude, county.longitude = place.latitude, place.longitude
            county.neighbours.extend(place.neighbours)
    grant = pd.read_csv(folder / "state_samhsa_grant.csv", index_col="State").loc[state]
    problem.budget.quarterly_dollars, problem.budget.new_facilities = grant.Quarterly_Budget, int(grant["add"])
    problem.budget.ceiling_per_facility = CEILINGS.get(state, 10_000)
    history = pd.read_csv(folder / "tuples" / f"yearly_tuples_{state}.csv", header=None).to_numpy()
    start = history[2017 - 1999].copy()
    start[0] = pd.read_csv(folder / "pops.csv")[state][2017 - 1999] - start.sum()
    rates = model.rates_message(model.OPIOID.defaults | dict(reference(shared, "published").loc[state]))
    problem.dynamics.start.CopyFrom(model.people_message(start))
    problem.dynamics.rates.extend([rates] * 8)
    problem.dynamics.observed_deaths = history[-1, -1]
    return problem
