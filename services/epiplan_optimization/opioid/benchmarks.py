"""The rules of thumb that Luo and Stellato compare a plan with (their table 3 and appendix I)."""

from dataclasses import dataclass

import numpy as np

from epiplan.errors import InfeasibleError
from epiplan.studies.opioid import model
from epiplan.studies.opioid.evidence import count_by_evidence
from epiplan.tabular.arrays import Flags, Floats
from epiplan.v1 import opioid_benchmark_pb2 as pb
from epiplan.v1.opioid_forecast_pb2 import Estimate, OpioidEffect
from epiplan_optimization.opioid.checker import violations
from epiplan_optimization.opioid.feasibility import require_possible
from epiplan_optimization.opioid.objective import new_places, objective, simulate
from epiplan_optimization.opioid.options import cents_below, served_by_neighbours
from epiplan_optimization.opioid.problem import Allocation, Problem
from epiplan_optimization.opioid.proportional_facilities import Siting, apportioned
from epiplan_optimization.opioid.proportional_money import funded

_FACILITY_LABELS = {
    "population": "population",
    "svi": "vulnerability",
    "weighted_svi": "population times vulnerability",
}
_MONEY_LABELS = {"population": "by population", "uniform": "split evenly"}
_IGNORED_IN_PAPER = ("facility_floor", "county_ceiling", "facility_in_every_county")


@dataclass(frozen=True)
class Benchmark:
    facilities: str
    money: str
    spatial: bool = False

    @property
    def name(self) -> str:
        return f"{self.facilities}{'_spatial' if self.spatial else ''}/{self.money}"

    @property
    def label(self) -> str:
        exception = " (none where neighbours have them)" if self.spatial else ""
        return f"Facilities by {_FACILITY_LABELS[self.facilities]}{exception}, money {_MONEY_LABELS[self.money]}"


BENCHMARKS = (
    Benchmark("population", "population"),
    Benchmark("population", "uniform"),
    Benchmark("population", "uniform", spatial=True),
    Benchmark("svi", "population"),
    Benchmark("svi", "uniform"),
    Benchmark("svi", "uniform", spatial=True),
    Benchmark("weighted_svi", "uniform"),
)


def compare(problem: Problem, by_evidence: bool = False) -> pb.OpioidBenchmarks:
    require_possible(problem)
    result, without = pb.OpioidBenchmarks(), model.quarterly_path(problem.start, problem.rates)
    for benchmark in BENCHMARKS:
        entry = result.benchmarks.add(name=benchmark.name, label=benchmark.label)
        try:
            entry.MergeFrom(_checked(problem, allocate(problem, benchmark), without, by_evidence))
        except InfeasibleError as error:
            entry.unavailable = str(error)
    return result


def allocate(problem: Problem, benchmark: Benchmark) -> Allocation:
    sizes, portions = _weights(problem, benchmark.facilities), _weights(problem, benchmark.money)
    if not sizes.any():
        raise InfeasibleError("No county has a vulnerability above 0.")
    if benchmark.spatial and not problem.adjacent.any():
        raise InfeasibleError("No county's neighbours are known.")
    passed_over = served_by_neighbours(problem.with_rules(spatial=benchmark.spatial or problem.rules.spatial))
    if _has_paper_rules(problem):
        return _as_published(problem, sizes, portions, passed_over)
    return _within_rules(Siting(problem, sizes, passed_over), portions)


def _weights(problem: Problem, name: str) -> Floats:
    return {
        "population": problem.population,
        "svi": problem.svi,
        "weighted_svi": problem.population * problem.svi,
        "uniform": np.ones(len(problem.fips)),
    }[name]


def _has_paper_rules(problem: Problem) -> bool:
    rules = problem.rules
    switches = (rules.hard_facility_cap, rules.uptake, rules.capacity, rules.min_vulnerable_share, rules.min_coverage)
    decided = problem.committed.any() or problem.excluded.any() or (problem.facility_cost != 1).any()
    unlimited = not (any(switches) or decided) and rules.max_moves is None
    return rules.facility_in_every_county and rules.county_ceiling and unlimited


def _as_published(problem: Problem, sizes: Floats, portions: Floats, passed_over: Flags) -> Allocation:
    """Section 4.4, where the whole budget is split without regard to floors and ceilings."""
    new = apportioned(problem, sizes, passed_over)
    portions = portions * (problem.existing + new > 0)
    budgets = cents_below(problem.quarterly_dollars * portions / portions.sum())
    return Allocation(new, np.repeat(budgets[:, None], problem.quarters + 1, axis=1))


def _within_rules(siting: Siting, portions: Floats) -> Allocation:
    """If the vulnerable share holds money back, those counties get more facilities for as long as that buys places.

    If the others' floors still take too large a share, their facilities are left unopened, the last first.
    """
    problem = siting.problem
    best, held_back = funded(problem, siting.place(), portions)
    while held_back:
        wanted = int(best.new_facilities[problem.vulnerable].sum()) + 1
        trial, held_back = funded(problem, siting.place(least_vulnerable=wanted), portions)
        gain = (new_places(problem, trial) - new_places(problem, best))[:, 0].sum()
        if trial.new_facilities[problem.vulnerable].sum() < wanted or (gain < 1 and _has_share(problem, best)):
            break
        best = trial
    while not _has_share(problem, best):
        if (county := siting.last(best.new_facilities, among=~problem.vulnerable)) is None:
            break
        best, _ = funded(problem, best.new_facilities - (np.arange(len(portions)) == county), portions)
    return best


def _has_share(problem: Problem, allocation: Allocation) -> bool:
    places = new_places(problem, allocation)[:, 0]
    return bool(places[problem.vulnerable].sum() >= problem.rules.min_vulnerable_share * places.sum() - 1e-9)


def _checked(problem: Problem, allocation: Allocation, without: Floats, by_evidence: bool) -> pb.OpioidBenchmark:
    breaches = violations(problem, allocation)
    rules = [breach.partition(":")[0] for breach in breaches]
    excused = _IGNORED_IN_PAPER if _has_paper_rules(problem) else ()
    for rule, breach in zip(rules, breaches, strict=True):
        if rule not in excused:
            raise InfeasibleError(f"It cannot be made to obey the plan's rules ({breach.removesuffix('.')}).")
    places = new_places(problem, allocation)[:, :-1]
    columns = zip(problem.fips, allocation.new_facilities, places[:, 0], allocation.budgets[:, 0], strict=True)
    return pb.OpioidBenchmark(
        counties=[
            pb.OpioidBenchmark.County(fips=fips, new_facilities=new, new_places=funded_places, quarterly_dollars=money)
            for fips, new, funded_places, money in columns
        ],
        places=places.sum(axis=0).tolist(),
        quarterly_dollars=round(allocation.budgets[:, 0].sum(), 2),
        objective=objective(problem, allocation),
        effect=_effect(without, simulate(problem, allocation), by_evidence),
        broken_rules=sorted(set(rules)),
    )


def _effect(without: Floats, with_plan: Floats, by_evidence: bool) -> OpioidEffect:
    baseline, gain = without[-1], with_plan[-1] - without[-1]
    percent = 100 * gain / np.where(baseline > 0, baseline, np.inf)
    effect = OpioidEffect(
        more_in_treatment=Estimate(value=gain[model.R]),
        fewer_untreated=Estimate(value=0.0 - gain[model.A]),
        deaths_averted=Estimate(value=0.0 - gain[model.D]),
        untreated_percent=percent[model.A],
        in_treatment_percent=percent[model.R],
        deaths_percent=percent[model.D],
    )
    if by_evidence:
        count_by_evidence(effect, without, with_plan)
        effect.deaths_averted.CopyFrom(Estimate(value=effect.deaths_averted.value))
    return effect
