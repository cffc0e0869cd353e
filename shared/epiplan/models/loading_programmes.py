"""Checks the programmes of a Model message."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from epiplan.errors import InvalidInputError
from epiplan.models.declaration import Model
from epiplan.models.expressions import Expression, parse, split_subscripts
from epiplan.models.faults import about, choices, key
from epiplan.models.programmes import Effect, Programme, Programmes
from epiplan.models.scope import Scope
from epiplan.v1 import model_pb2 as pb
from epiplan.v1.model_parts_pb2 import ModelProgramme
from epiplan.wire.messages import optional

#: In one evaluation: affected parameters x the most effects on one, squared, x strata.
_MOST_OVERLAPS = 500_000


def programmes_of(message: pb.Model, scope: Scope) -> Programmes | None:
    """Call this first: it tells the scope which parameters are no longer constant, or now differ by stratum."""
    if not message.programmes:
        return None
    declared = Scope(scope.strata, dict(scope.ranks), scope.formulas, scope.constants)
    changed = {split_subscripts(e.parameter.replace(" ", ""))[0] for p in message.programmes for e in p.effects}
    found = []
    by_stratum: set[str] = set()
    for index, given in enumerate(message.programmes):
        with about(f"programmes[{index}]", f"Programme {given.name!r}"):
            if given.least > optional(given, "most", math.inf):
                raise InvalidInputError(f"least, {given.least:,g}, is above most, {given.most:,g}.", field="least")
            with key("unit_cost"):
                cost = _required(given.unit_cost, "the dollars that covering one person costs")
                declared.require_constant(declared.check(cost, in_stratum=False), "Use only numbers and parameters")
            effects = tuple(_effects(given, message, declared, by_stratum))
            with key("reaches"):
                reach = _required(given.reaches, 'the people that it could cover, such as "S + I"')
                shape = declared.check(reach)
                if circular := sorted(shape.uses & changed):
                    raise InvalidInputError(f"It cannot depend on {circular[0]}, which a programme changes.")
                if shape.names_a_stratum and not shape.rank and any(all(effect.where) for effect in effects):
                    raise InvalidInputError(
                        "It names a stratum, yet the programme acts in all of them. Say where with strata = [...]."
                    )
            where = tuple(_mask(given.strata, scope.strata).tolist())
            found.append(Programme(given.name, cost, reach, given.saturation, effects, where))
    most = max(sum(e.parameter == name for p in found for e in p.effects) for name in changed)
    if len(changed) * most**2 * max(len(message.strata), 1) > _MOST_OVERLAPS:
        raise InvalidInputError(
            f"{most} effects on one parameter are too many for this model. Give the strata's values as one list.",
            field="model.programmes",
        )
    scope.constants -= changed
    scope.ranks |= dict.fromkeys(by_stratum, 1)
    return Programmes(tuple(found), tuple(sorted(name for name in changed if scope.ranks[name])))


def check_values(model: Model) -> None:
    """Costs and effects may be expressions, so they are judged by what they come to."""
    if not model.programmes:
        return
    with np.errstate(all="ignore"):
        known = model.namespace(model.constants(model.vector({})))
        for index, programme in enumerate(model.programmes.each):
            with about(f"programmes[{index}]", f"Programme {programme.name!r}"):
                if not 0 < (cost := programme.unit_cost.evaluate(known, np)) < math.inf:
                    raise InvalidInputError(f"unit_cost must be above 0, not {cost:g}.", field="unit_cost")
                for number, effect in enumerate(programme.effects):
                    given = effect.value if isinstance(effect.value, tuple) else effect.value.evaluate(known, np)
                    bounds = model.parameters[model.blocks[effect.parameter][0]]
                    # A fit's bounds say what is plausible today, not what a programme can do.
                    lower, upper = (min(bounds.lower, 0), math.inf) if bounds.fitted else (bounds.lower, bounds.upper)
                    for value in np.broadcast_to(given, len(effect.where))[np.array(effect.where) > 0]:
                        if not (np.isfinite(value) and lower <= value <= upper):
                            raise InvalidInputError(
                                f"Its effect takes {effect.parameter} to {value:g}, outside {lower:g} to {upper:g}.",
                                field=f"effects[{number}]",
                            )


def _required(text: str, what: str) -> Expression:
    if not text.strip():
        raise InvalidInputError(f"It is missing. Give {what}.")
    return parse(text)


def _effects(given: ModelProgramme, message: pb.Model, scope: Scope, by_stratum: set[str]) -> Iterator[Effect]:
    if not given.effects:
        raise InvalidInputError('It needs effects, such as [{ parameter = "beta", value = 0.1 }].', field="effects")
    with key("strata"):
        acts_in = _mask(given.strata, scope.strata)
    parameters = [parameter.name for parameter in message.parameters]
    taken: dict[str, np.ndarray] = {}
    for index, effect in enumerate(given.effects):
        try:
            name, strata = split_subscripts(effect.parameter.replace(" ", ""))
            if name not in parameters:
                raise InvalidInputError(f"It is not a parameter. The parameters are: {choices(parameters)}.")
            if scope.ranks[name] == 2 or len(strata) > 1:
                raise InvalidInputError("A programme cannot change a matrix. Multiply the matrix by a parameter.")
            where = acts_in * _mask(strata, scope.strata)
            if not where.any():
                raise InvalidInputError("That stratum is not among the programme's strata.")
            taken[name] = taken.get(name, 0) + where
            if taken[name].max() > 1:
                raise InvalidInputError("The programme has another effect on it.")
            value, varies = _value(effect, scope)
        except InvalidInputError as error:
            text = f"The effect on {effect.parameter[:80]!r}: {error}"
            raise InvalidInputError(text, field=f"effects[{index}]") from None
        if varies or not where.all():
            by_stratum.add(name)
        yield Effect(name, value, tuple(where.tolist()))


def _value(effect: ModelProgramme.Effect, scope: Scope) -> tuple[Expression | tuple[float, ...], bool]:
    """With whether it differs by stratum."""
    if bool(effect.value) == bool(effect.values):
        raise InvalidInputError("Give either value or values.")
    if effect.values:
        if len(effect.values) != len(scope.strata):
            raise InvalidInputError(f"values needs a number for each of the {len(scope.strata)} strata.")
        return tuple(effect.values), True
    value = parse(effect.value)
    shape = scope.check(value)
    scope.require_constant(shape, "Its value may use only numbers and parameters")
    if isinstance(value.head, float):
        return (value.head,) * (len(scope.strata) or 1), False
    return value, bool(shape.rank)


def _mask(chosen: Sequence[str], strata: Sequence[str]) -> np.ndarray:
    for name in chosen:
        if name not in strata:
            raise InvalidInputError(f"There is no stratum {name[:80]!r}. The strata are {choices(strata) or 'none'}.")
    return np.array([float(name in chosen or not chosen) for name in strata or [""]])
