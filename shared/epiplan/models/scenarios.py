"""Named what-ifs: parameters that are set or scaled, from the start or from a later time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from epiplan.errors import InvalidInputError
from epiplan.models.declaration import Model
from epiplan.models.expressions import split_subscripts
from epiplan.v1.model_parts_pb2 import ModelScenario
from epiplan.wire.messages import optional

BASELINE = "baseline"
MOST_SCENARIOS = 8


@dataclass(frozen=True)
class Change:
    start: float
    #: The parameter's name in each stratum, with its declared value.
    declared: Mapping[str, float]
    #: The new value is `value` + `factor` x the baseline's.
    value: float
    factor: float


@dataclass(frozen=True)
class Scenario:
    name: str
    changes: tuple[Change, ...] = ()

    def stages(self, baseline: Mapping[str, float], start: float) -> list[tuple[float, dict[str, float]]]:
        """The parameters that hold from the start, and from each later time. A later change replaces an earlier one."""
        stages = {start: dict(baseline)}
        for change in sorted(self.changes, key=lambda change: change.start):
            new = {n: change.value + change.factor * baseline.get(n, old) for n, old in change.declared.items()}
            stages[change.start] = stages[max(stages)] | new
        return list(stages.items())


def scenarios_of(model: Model, given: Sequence[ModelScenario], field: str, taken: Sequence[str] = ()) -> list[Scenario]:
    if len(given) + len(taken) > MOST_SCENARIOS:
        raise InvalidInputError(f"A run compares at most {MOST_SCENARIOS} scenarios.", field=field)
    found: list[Scenario] = []
    for index, scenario in enumerate(given):
        place = f"{field}[{index}]"
        try:
            if scenario.name in (BASELINE, *taken, *(other.name for other in found)):
                raise InvalidInputError("That name is taken.")
            changes: list[Change] = []
            for number, change in enumerate(scenario.changes):
                place = f"{field}[{index}].changes[{number}]"
                new = _change(model, change)
                if any(old.start == new.start and old.declared.keys() & new.declared.keys() for old in changes):
                    raise InvalidInputError(f"It changes {change.parameter} twice at the same time.")
                changes.append(new)
        except InvalidInputError as error:
            raise InvalidInputError(f"Scenario {scenario.name!r}: {error}", field=place) from None
        found.append(Scenario(scenario.name, tuple(changes)))
    return found


def _change(model: Model, given: ModelScenario.Change) -> Change:
    name, start = given.parameter.replace(" ", ""), optional(given, "start", model.start_time)
    if given.HasField("value") == given.HasField("factor"):
        raise InvalidInputError(f"Give {name[:80]} either a value or a factor.")
    each = [p for p in model.parameters if p.name.startswith(f"{name}[")] or [model.parameter(name)]
    for parameter in each:
        # A what-if may leave the range that a fit searches, but not turn a rate negative.
        if (value := given.value + given.factor * parameter.value) < min(parameter.lower, 0):
            raise InvalidInputError(f"{parameter.name} must be at least {min(parameter.lower, 0):g}, not {value:g}.")
    if start < model.start_time or not model.is_on_step(start):
        rule = "at one of the model's steps" if model.time_step else f"at or after start_time, {model.start_time:g}"
        raise InvalidInputError(f"The change of {name} must start {rule}, not at {start:g}.")
    if start > model.start_time and split_subscripts(name)[0] not in model.acting:
        raise InvalidInputError(f"{name} is in no rate or quantity, so a change after the start would do nothing.")
    return Change(start, {parameter.name: parameter.value for parameter in each}, given.value, given.factor)
