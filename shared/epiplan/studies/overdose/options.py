"""An overdose plan's options with their defaults, and the checks that need no data."""

import re
from collections.abc import Iterable

from epiplan.errors import InvalidInputError
from epiplan.studies.overdose.parameters import PARAMETERS, Parameter
from epiplan.v1 import overdose_options_pb2 as pb
from epiplan.wire.checks import require_within
from epiplan.wire.messages import optional

BUILT_IN = ("treatment", "naloxone", "jail")
SITE_KINDS = {"clinic": pb.OVERDOSE_SITE_KIND_CLINIC, "mobile_unit": pb.OVERDOSE_SITE_KIND_MOBILE_UNIT}
DEFAULT_YEARS = 5
DEFAULT_COUNTY_SHARE = 0.5


def values_of(given: pb.OverdoseParameters) -> dict[str, float]:
    return {one.name: float(optional(getattr(given, one.name), "value", one.default)) for one in PARAMETERS}


def ranges_of(given: pb.OverdoseParameters) -> dict[str, tuple[float, float]]:
    """Of the parameters that are drawn."""
    ranges = {one.name: _range(one, getattr(given, one.name)) for one in PARAMETERS}
    return {name: ends for name, ends in ranges.items() if ends and ends[0] < ends[1]}


def _range(parameter: Parameter, figure: pb.OverdoseFigure) -> tuple[float, float] | None:
    if figure.HasField("low"):
        return figure.low, figure.high
    return None if figure.HasField("value") else parameter.plausible


def check_options(
    parameters: pb.OverdoseParameters, own: Iterable[pb.OverdoseIntervention], rules: pb.OverdoseRules
) -> None:
    for parameter in PARAMETERS:
        _check_figure(parameter, getattr(parameters, parameter.name))
    names = [*BUILT_IN, *SITE_KINDS]
    for index, intervention in enumerate(own):
        if intervention.name in names:
            message = f"There is already an intervention called {intervention.name}."
            raise InvalidInputError(message, field=f"interventions[{index}].name")
        names.append(intervention.name)
    for field in ("min_share", "max_share"):
        if unknown := sorted(set(getattr(rules, field)) - set(names)):
            message = f"rules.{field} names {unknown[0]!r}, which is none of {', '.join(names)}."
            raise InvalidInputError(message, field=f"rules.{field}")
    for fips in rules.earmarks:
        if not re.fullmatch("[0-9]{5}", fips):
            raise InvalidInputError(f"{fips!r} is not a county's five-digit FIPS code.", field="rules.earmarks")


def _check_figure(parameter: Parameter, figure: pb.OverdoseFigure) -> None:
    field = f"parameters.{parameter.name}"
    for _, value in figure.ListFields():
        require_within(field, value, *parameter.limits)
    if figure.HasField("low") != figure.HasField("high"):
        raise InvalidInputError(f"{field} needs both ends of its range, or neither.", field=field)
    if figure.HasField("low") and not parameter.plausible:
        raise InvalidInputError(f"{field} is not drawn, so it takes a value without a range.", field=field)
    if (
        figure.HasField("low")
        and not figure.low <= (value := optional(figure, "value", parameter.default)) <= figure.high
    ):
        raise InvalidInputError(
            f"{field} is {value:g}, outside its range of {figure.low:g} to {figure.high:g}.", field=field
        )
