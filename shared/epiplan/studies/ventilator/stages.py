"""A model's stages and their branches, as messages. The limits are checked here, before any array is made."""

import math
from collections.abc import Iterator, Sequence
from copy import deepcopy

from epiplan.errors import InvalidInputError, LimitExceededError
from epiplan.v1.ventilator_fit_pb2 import VentilatorFit
from epiplan.v1.ventilator_model_pb2 import HesitancyStep, VentilatorModel

DEFAULT_PROBABILITIES = (0.158, 0.684, 0.158)
MOST_WEEKS = 104
MOST_REGIONS = 300
MOST_REGION_WEEKS = 100_000
SUM_TOLERANCE = 1e-9
_ONE_BRANCH = HesitancyStep(changes=[0], probabilities=[1])


def evenly_spaced(mean: float, spread: float, probabilities: Sequence[float]) -> HesitancyStep:
    """Branches from `mean - spread` to `mean + spread`; a single one lies at the mean."""
    last = len(probabilities) - 1
    changes = [mean + spread * (2 * branch / last - 1) for branch in range(last + 1)] if last else [mean]
    return HesitancyStep(changes=changes, probabilities=probabilities)


def mean_path(model: VentilatorModel) -> VentilatorModel:
    """The same model with one branch a stage, at its expected change."""
    certain = deepcopy(model)
    for step in (certain.opening, *certain.steps):
        for name in ("changes", "demand_factors", "death_factors"):
            if values := getattr(step, name):
                values[:] = [_mean(values, step.probabilities)]
        step.probabilities[:] = [1]
    if model.HasField("opening"):
        (care,) = certain.opening.demand_factors or [1]
        (deaths,) = certain.opening.death_factors or [care]
        for demand in (region.demand for region in certain.regions if region.HasField("demand")):
            for weekly, factor in ((demand.critical, care), (demand.severe, care), (demand.other_deaths, deaths)):
                weekly[:] = [factor * value for value in weekly]
    certain.ClearField("opening")
    return certain


def spanning(fit: VentilatorFit, probabilities: Sequence[float], levels: int) -> list[HesitancyStep]:
    """For each stage of a case-led fit, branches that keep its forecast as their mean and span its spread.

    Only the first `levels` stages branch, so the last of those stands for the later ones too.
    """
    care, deaths = (_factors(spreads, probabilities, levels) for spreads in (fit.demand_spreads, fit.death_spreads))
    steps = [
        HesitancyStep(changes=[0] * len(own), probabilities=probabilities, demand_factors=own, death_factors=other)
        for own, other in zip(care, deaths, strict=True)
    ]
    return steps + [_ONE_BRANCH] * (len(fit.demand_spreads) - len(steps))


def _factors(spreads: Sequence[float], probabilities: Sequence[float], levels: int) -> Iterator[list[float]]:
    """Evenly spaced in their logarithms, whose variance adds up from stage to stage."""
    places = range(len(probabilities))
    centred = [place - _mean(places, probabilities) for place in places]
    unit, spanned = _mean([place**2 for place in centred], probabilities) or 1, 0.0
    for stage in range(min(levels, len(spreads))):
        own = spreads[stage : stage + 1 if stage + 1 < levels else None]
        added = max(sum(spread**2 for spread in own) / len(own) - spanned, 0)
        spanned += added
        factors = [math.exp(place * math.sqrt(added / unit)) for place in centred]
        yield [factor / _mean(factors, probabilities) for factor in factors]


def _mean(values: Sequence[float], probabilities: Sequence[float]) -> float:
    return sum(value * chance for value, chance in zip(values, probabilities, strict=True))


def check_horizon(stages: int, stage_weeks: int) -> None:
    if stages < 1 or stage_weeks < 1:
        message = f"A plan needs at least 1 stage of at least 1 week, not {stages} of {stage_weeks}."
        raise InvalidInputError(message, field="stage_weeks")
    if stages * stage_weeks > MOST_WEEKS:
        message = f"{stages} stages of {stage_weeks} weeks are more than the limit of {MOST_WEEKS} weeks."
        raise LimitExceededError(message, field="stage_weeks")


def check_tree(model: VentilatorModel) -> None:
    check_horizon(len(model.steps) + 1, model.stage_weeks)
    if model.HasField("opening"):
        _check_step(model.opening, "stage 1", "opening")
    nodes = leaves = len(model.opening.changes) or 1
    for index, step in enumerate(model.steps):
        _check_step(step, f"stage {index + 2}", f"steps[{index}]")
        leaves *= len(step.changes)
        nodes += leaves
    regions = len(model.regions)
    if regions > MOST_REGIONS:
        raise LimitExceededError(f"{regions:,} regions are more than the limit of {MOST_REGIONS}.", field="regions")
    if (size := nodes * model.stage_weeks * regions) > MOST_REGION_WEEKS:
        raise LimitExceededError(
            f"The scenario tree is too large: {nodes:,} nodes of {model.stage_weeks} weeks for {regions} regions make "
            f"{size:,}, and the limit is {MOST_REGION_WEEKS:,}. Use fewer stages, branches or regions.",
            field="steps",
        )


def _check_step(step: HesitancyStep, stage: str, field: str) -> None:
    changes, chances = step.changes, step.probabilities
    if not changes or len(changes) != len(chances):
        message = f"Each branch of {stage} needs a change and a probability; it has {len(changes)} and {len(chances)}."
        raise InvalidInputError(message, field=field)
    if {len(step.demand_factors), len(step.death_factors)} - {0, len(changes)}:
        raise InvalidInputError(f"Each branch of {stage} needs a demand factor, if any has one.", field=field)
    listed = ", ".join(f"{chance:g}" for chance in chances)
    if not all(chance > 0 for chance in chances):
        message = f"The branch probabilities of {stage} ({listed}) must each be above 0."
        raise InvalidInputError(message, field=f"{field}.probabilities")
    if not abs(sum(chances) - 1) <= SUM_TOLERANCE:
        message = f"The branch probabilities of {stage} ({listed}) sum to {sum(chances):.10g}, not to 1."
        raise InvalidInputError(message, field=f"{field}.probabilities")
