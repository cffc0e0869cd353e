"""How fast ventilator plans are proven, on four regions and on 75 counties, and how well the model fits Arkansas."""

import multiprocessing
import resource
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd

from bench.figure import SHARED, Figure, timed
from epiplan.examples import arkansas
from epiplan.uploads import gather
from epiplan.v1 import ventilator_optimization_pb2 as pb
from epiplan.v1.solver_pb2 import SolveOptions
from epiplan.v1.ventilator_fit_pb2 import FitVentilatorRequest, VentilatorFitOptions
from epiplan.v1.ventilator_model_pb2 import SveihrState, VentilatorModel, VentilatorRegion
from epiplan.ventilator.stages import DEFAULT_PROBABILITIES, evenly_spaced
from epiplan_fitting.ventilator.fit import fit_model
from epiplan_ingestion.ventilator.reader import read_files
from epiplan_optimization.ventilator.planning import best_plan

_ARKANSAS = SHARED / "data" / "ventilator"
#: The policy, its settings, and the targets: the gap in deaths and the seconds.
_CASES = {
    "efficiency": (pb.VENTILATOR_POLICY_EFFICIENCY, pb.VentilatorRules(), 1, 30),
    "population, zeta 0.8": (pb.VENTILATOR_POLICY_POPULATION, pb.VentilatorRules(zeta=0.8), 0.001, 5),
    "equal": (pb.VENTILATOR_POLICY_EQUAL, pb.VentilatorRules(), 0.001, 5),
    "need, k 0.05": (pb.VENTILATOR_POLICY_NEED, pb.VentilatorRules(k=0.05), 60, 60),
    "need, k 0.001": (pb.VENTILATOR_POLICY_NEED, pb.VentilatorRules(k=0.001), 60, 60),
}


def measure() -> Iterator[Figure]:
    """A plan is returned only once the checker has re-simulated it and found it within its rules."""
    for name, case in _CASES.items():
        yield from _solve(f"4 regions, {name}", arkansas.regions(), *case)
    # In a process of its own, so that the peak memory is this solve's.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        yield from pool.submit(_solve_counties).result()
    yield from _calibration()


def _calibration() -> list[Figure]:
    """A fit for every Sunday that has eight weeks of data on both sides."""
    tables = read_files({name: path.read_bytes() for name, path in gather([_ARKANSAS]).items()}).tables
    errors = []
    for day in pd.date_range("2020-11-29", "2021-04-04", freq="7D"):
        options = VentilatorFitOptions(start_date=f"{day:%Y-%m-%d}")
        fit = fit_model(tables, FitVentilatorRequest(options=options, stages=1, stage_weeks=4))
        errors.append([100 * abs(one.modelled_deaths / one.recorded_deaths - 1) for one in (fit.window, fit.holdout)])
    fitted, unseen = np.array(errors).T
    name = f"Arkansas, {len(errors)} fits, error in deaths"
    return [
        Figure(f"{name}: worst in the fitted weeks", fitted.max(), "%", at_most=15),
        Figure(f"{name}: median in the next eight weeks", float(np.median(unseen)), "%"),
        Figure(f"{name}: worst in the next eight weeks", unseen.max(), "%"),
    ]


def _solve_counties() -> list[Figure]:
    figures = _solve("75 counties, efficiency", counties(), *_CASES["efficiency"][:2], 50, 180)
    figures += _solve("75 counties, population", counties(), *_CASES["population, zeta 0.8"][:2], 50, 180)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return [*figures, Figure("75 counties: peak memory", peak, "MB", at_most=2000)]


def _solve(
    name: str,
    regions: list[VentilatorRegion],
    policy: pb.VentilatorPolicy,
    rules: pb.VentilatorRules,
    gap: float,
    seconds: float,
) -> list[Figure]:
    steps = [evenly_spaced(trend.mean, trend.spread, DEFAULT_PROBABILITIES) for trend in arkansas.trends(5)]
    request = pb.OptimizeVentilatorRequest(
        model=VentilatorModel(regions=regions, stage_weeks=4, steps=steps),
        supply=arkansas.SUPPLY,
        policy=policy,
        rules=rules,
        options=SolveOptions(time_limit_seconds=seconds),
        gap_deaths=gap,
    )
    plan, elapsed = timed(lambda: best_plan(request))
    return [
        Figure(f"{name}: expected deaths", plan.solve.objective, "deaths"),
        Figure(f"{name}: gap", plan.solve.objective - plan.solve.bound, "deaths", at_most=gap),
        Figure(f"{name}: time", elapsed, "s", at_most=seconds),
    ]


def counties() -> list[VentilatorRegion]:
    """Each county takes the rates, and the start per head, of the paper's region of like hesitancy."""
    people = pd.read_csv(_ARKANSAS / "population_county.csv", index_col="FIPS")["TotalPopEst2019"]
    beds = pd.read_csv(_ARKANSAS / "beds_county.csv", index_col="fips_code").select_dtypes("number")
    beds = beds.reindex(people.index, fill_value=0)
    survey = pd.read_csv(_ARKANSAS / "hesitancy_county.csv").query("week_number == 15").sort_values("fb_hesitant")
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
