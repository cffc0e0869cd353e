"""How fast ventilator plans are proven, on the paper's four regions and on 75 counties."""

import pandas as pd

from bench.figure import SHARED
from epiplan.examples import arkansas
from epiplan.v1.ventilator_model_pb2 import SveihrState, VentilatorRegion


def counties() -> list[VentilatorRegion]:
    """Each county takes the rates, and the start per head, of the paper's region of like hesitancy."""
    folder = SHARED / "data" / "ventilator"
    people = pd.read_csv(folder / "population_county.csv", index_col="FIPS")["TotalPopEst2019"]
    beds = pd.read_csv(folder / "beds_county.csv", index_col="fips_code").reindex(people.index).fillna(0)
    survey = pd.read_csv(folder / "hesitancy_county.csv").query("week_number == 15").sort_values("fb_hesitant")
    first, second, third, fourth = arkansas.regions()
    regions = []
    for fips, like in zip(survey["fips"], [second] * 14 + [first] * 18 + [fourth] * 30 + [third] * 13, strict=True):
        scale = people[fips] / like.population
        regions.append(
            VentilatorRegion(
                name=f"{fips:05}",
                population=people[fips],
                beds=beds["Licensed All Beds"][fips],
                ventilators=beds["Staffed ICU Beds"][fips],
                hesitancy=like.hesitancy,
                rates=like.rates,
                start=SveihrState(**{field.name: scale * size for field, size in like.start.ListFields()}),
            )
        )
    return regions
