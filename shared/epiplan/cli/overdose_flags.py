"""The flags that describe an overdose plan, as the fields of an OverdosePlanSpec."""

import inspect
from collections.abc import Iterable
from typing import Annotated, Any

from epiplan.cli.app import Gap, Solver, TimeLimit, flag
from epiplan.cli.values import assignments, number, solve_options, words
from epiplan.errors import InvalidInputError
from epiplan.studies.overdose.parameters import PARAMETERS, described

_INTERVENTION_KEYS = ("unit_cost", "effect", "per_resident", "per_person_with_oud", "per_death")


def plan_fields(
    *,
    state: Annotated[str | None, flag("A postal code, a comma list, or all.", "CODES")] = None,
    budget: Annotated[float | None, flag("For each state, over all the years.", "DOLLARS")] = None,
    budget_per_resident: Annotated[float | None, flag("Over all the years, instead of --budget.", "DOLLARS")] = None,
    years: Annotated[int | None, flag("How long the budget is to last. Default: 5.")] = None,
    start_year: Annotated[int | None, flag("The last year of deaths that may be used. Default: all.", "YEAR")] = None,
    naloxone_kits: Annotated[
        float | None, flag("Given out a year in the state today. Default: assumed.", "KITS")
    ] = None,
    state_deaths: Annotated[
        float | None, flag("The state's opioid deaths a year. Default: forecast.", "DEATHS")
    ] = None,
    opioid_fraction: Annotated[
        float | None, flag("Opioid deaths for each overdose death, if no file counts them.", "FRACTION")
    ] = None,
    min_county_share: Annotated[
        float | None, flag("Of a county's share by expected deaths. Default: 0.5 (assumed).", "FRACTION")
    ] = None,
    min_vulnerable_share: Annotated[
        float | None,
        flag(
            "Of the dollars, for the most vulnerable quarter of residents. Default: their share of expected deaths.",
            "FRACTION",
        ),
    ] = None,
    min_share: Annotated[
        list[str] | None, flag("Of the budget, for an intervention; may be repeated.", "NAME=FRACTION")
    ] = None,
    max_share: Annotated[
        list[str] | None, flag("The most for an intervention; may be repeated.", "NAME=FRACTION")
    ] = None,
    min_award: Annotated[
        float | None, flag("The least that a county gets for an intervention, if anything. Default: 0.", "DOLLARS")
    ] = None,
    earmark: Annotated[
        list[str] | None, flag("Part of the budget that belongs to a county; may be repeated.", "FIPS=DOLLARS")
    ] = None,
    commit_site: Annotated[
        list[str] | None,
        flag("A candidate's name or county, with clinic or mobile_unit; may be repeated.", "PLACE=KIND"),
    ] = None,
    exclude_site: Annotated[
        list[str] | None, flag("A candidate's name or county to rule out; may be repeated.", "PLACE")
    ] = None,
    sites: Annotated[bool | None, flag("Whether to plan new clinics and mobile units. Default: on.")] = None,
    intervention: Annotated[
        list[str] | None,
        flag(
            "One of your own, such as 'test_strips: unit_cost=2, effect=0.03, per_person_with_oud=40'. Its scale is "
            "per_resident, per_person_with_oud or per_death; may be repeated.",
            "NAME:FIGURES",
        ),
    ] = None,
    solver: Solver = None,
    gap: Gap = None,
    time_limit: TimeLimit = None,
    **figures: str | None,
) -> dict[str, Any]:
    if budget is not None and budget_per_resident is not None:
        raise InvalidInputError("Give --budget or --budget-per-resident, not both.", field="--budget")
    return {
        "states": words(state),
        "budget": budget,
        "budget_per_resident": budget_per_resident,
        "years": years,
        "start_year": start_year,
        "naloxone_kits": naloxone_kits,
        "state_deaths": state_deaths,
        "opioid_fraction": opioid_fraction,
        "rules": {
            "min_county_share": min_county_share,
            "min_vulnerable_share": min_vulnerable_share,
            "min_share": assignments(min_share, "--min-share"),
            "max_share": assignments(max_share, "--max-share"),
            "min_award": min_award,
            "earmarks": assignments(earmark, "--earmark"),
            "committed_sites": _committed(commit_site or ()),
            "excluded_sites": exclude_site or None,
            "sites": sites,
        },
        "parameters": {name: _figure(name, text) for name, text in figures.items() if text is not None},
        "interventions": [_intervention(text) for text in intervention or ()] or None,
        "options": solve_options(solver, gap, time_limit),
    }


def _parameter_flags() -> Iterable[inspect.Parameter]:
    for one in PARAMETERS:
        option = Annotated[str | None, flag(described(one), "VALUE[:LOW:HIGH]" if one.plausible else "VALUE")]
        yield inspect.Parameter(one.name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=option)


# Each of the model's parameters is a flag, in the place of **figures.
plan_fields.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
    [*list(inspect.signature(plan_fields).parameters.values())[:-1], *_parameter_flags()]
)


def _figure(name: str, text: str) -> dict[str, float]:
    option, parts = f"--{name.replace('_', '-')}", text.split(":")
    if len(parts) not in (1, 3):
        raise InvalidInputError(f"{option} takes VALUE, or VALUE:LOW:HIGH, not {text!r}.", field=option)
    return {key: number(part, option) for key, part in zip(("value", "low", "high"), parts, strict=False)}


def _committed(texts: Iterable[str]) -> dict[str, str]:
    sites = {}
    for text in texts:
        place, _, kind = (part.strip() for part in text.rpartition("="))
        if not place or (kind := kind.lower().replace("-", "_")) not in ("clinic", "mobile_unit"):
            raise InvalidInputError(
                f"--commit-site takes PLACE=clinic or PLACE=mobile_unit, not {text!r}.", field="--commit-site"
            )
        sites[place] = f"OVERDOSE_SITE_KIND_{kind.upper()}"
    return sites


def _intervention(text: str) -> dict[str, Any]:
    name, _, listed = text.partition(":")
    figures = assignments(words(listed), "--intervention")
    if len(figures) != 3 or not {"unit_cost", "effect"} < set(figures) <= set(_INTERVENTION_KEYS):
        message = f"--intervention takes a name, unit_cost, effect and one of {', '.join(_INTERVENTION_KEYS[2:])}"
        raise InvalidInputError(f"{message}; not {text!r}.", field="--intervention")
    return {"name": name.strip(), **figures}
