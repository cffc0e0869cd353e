"""Where each input came from, which were assumed, and what the model leaves out."""

import pandas as pd

from epiplan.report.blocks import ASSUMPTIONS, Bullets, Section, Table
from epiplan.studies.overdose.options import ranges_of, values_of
from epiplan.studies.overdose.parameters import PARAMETERS
from epiplan.text.wording import whole
from epiplan.v1.overdose_pb2 import OverdosePlanResult
from epiplan_coordinator.overdose.report.words import expected, two_figures

#: What each column is, how the model estimates it, and the parameter that does so.
_ESTIMATES = {
    "people_with_oud": (
        "People with opioid use disorder",
        "the state's rate, split by population and the square root of risk",
        "oud_rate",
    ),
    "on_medication": (
        "People on medication",
        "one share for the state, lower where clinics are far",
        "share_on_medication",
    ),
    "naloxone_kits": ("Naloxone kits a year", "a total for the state, split by deaths", "kits_per_100k"),
    "jail_coverage": ("Medication in jails today", "the same share in every county", "jail_coverage"),
}
# These states run their jails and prisons as one system.
_STATE_RUN_JAILS = ("AK", "CT", "DE", "HI", "RI", "VT")


def inputs_section(result: OverdosePlanResult) -> Section:
    inputs = result.inputs
    rows = [
        (_ESTIMATES.get(one.input, (one.input,))[0], one.description, "assumed" if one.assumed else "given")
        for one in inputs.origins
    ]
    unused = set()
    for column, (title, how, parameter) in _ESTIMATES.items():
        if all(county.HasField(column) for county in inputs.counties):
            unused.add(parameter)
            continue
        in_all = sum(getattr(county, column) for county in result.plan.counties)
        total = "" if column == "jail_coverage" else f"about {two_figures(in_all)}: "
        if is_given := column == "naloxone_kits" and result.spec.HasField("naloxone_kits"):
            unused.add(parameter)
        rows.append((title, total + how, "the total is given" if is_given else "assumed"))
    sources = Table(pd.DataFrame(rows, columns=["Input", "From", "Status"]), "Inputs")
    return Section("Where each input came from", [sources, _parameters(result, unused)])


def _parameters(result: OverdosePlanResult, unused: set[str]) -> Table:
    given = result.spec.parameters
    values, ranges, rows = values_of(given), ranges_of(given), []
    for one in PARAMETERS:
        value, source = values[one.name], "given" if getattr(given, one.name).HasField("value") else one.source
        if one.name == "oud_rate" and source != "given" and result.inputs.HasField("oud_rate"):
            value, source = round(result.inputs.oud_rate, 4), "the survey file"
        drawn = "{:,.10g} to {:,.10g}".format(*ranges[one.name]) if one.name in ranges else ""
        if one.name not in unused:
            rows.append((one.meaning, f"{value:,.10g}", drawn, source))
    for own in result.spec.interventions:
        scale = str(own.WhichOneof("scale"))
        figures = (
            f"${whole(own.unit_cost)} a unit; averts up to {own.effect:g}; scale {getattr(own, scale):g} "
            f"{scale.replace('_', ' ')}"
        )
        rows.append((f"Your intervention {own.name}", figures, "", "given"))
    return Table(
        pd.DataFrame(rows, columns=["Parameter", "Value", "Drawn from", "Source"]),
        "Parameters, each of which is an option",
    )


def limits_section(result: OverdosePlanResult) -> Section:
    forecast = result.forecast
    spread = f" (90% interval {expected(forecast.low)} to {expected(forecast.high)})" if forecast.spread else ""
    items = [
        f"Deaths without the plan are held at {expected(forecast.deaths)} a year{spread}. That is a forecast "
        "of one year: nothing that we tried did better than holding it flat, and the intervals leave out the "
        "drift of later years.",
        "Only opioid overdose deaths count. Deaths from other causes and quality of life are left out, so treatment is "
        "undervalued, and so is prevention, which the model lacks.",
        "The effects come from studies elsewhere, many of them observational. Returns diminish, and each intervention "
        "acts on the deaths that the others leave, so no life is counted twice.",
        "Distances are straight lines and not roads or ferries. Staff, licences and the willingness of jails are not "
        "limited, and only new sites take time to start.",
        "Insurers are taken to pay most of a new site's care. A treatment place is for someone whom nobody "
        "else pays for.",
    ]
    if result.inputs.all_drug_shares:
        items.insert(
            1, "The counties' shares come from deaths by all drugs, not opioids alone. The state's total does not."
        )
    if result.inputs.state in _STATE_RUN_JAILS:
        items.append(
            "This state runs its own jails, so a county's dollars for jails are for its residents in state custody."
        )
    else:
        items.append("A county's dollars for jails are for its residents, wherever they are held.")
    return Section(ASSUMPTIONS, [Bullets(items)])
