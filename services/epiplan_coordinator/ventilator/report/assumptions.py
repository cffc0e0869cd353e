"""The sections on what the model assumes, and on its values."""

from collections.abc import Sequence

import pandas as pd

from epiplan.report.blocks import ASSUMPTIONS, Block, Bullets, Section, Table
from epiplan.studies.ventilator import arkansas
from epiplan.studies.ventilator.epidemic import RATE_NAMES, STATE_NAMES, Epidemic
from epiplan.studies.ventilator.sveihr import CARE_RATES
from epiplan.text.wording import percent, whole
from epiplan.v1.ventilator_model_pb2 import HesitancyStep, VentilatorModel
from epiplan.v1.ventilator_pb2 import VentilatorPlanResult as Result
from epiplan_coordinator.outbreak.forecast import METHOD
from epiplan_coordinator.ventilator.report.findings import NO_EFFECT, deaths, is_case_led

_MOST_COLUMNS = 8
_SVEIHR = (
    "Judge plans by the differences between them. The totals depend heavily on how severe the disease is and how "
    "fast it comes on (alpha), which need calibrating to local data.",
    "Transmission keeps one rate throughout. The branches cover only vaccine hesitancy, not new variants or "
    "changes in behaviour, so their range is not a forecast interval.",
)
_MEANINGS = {
    "hesitancy": "Unwilling to be vaccinated",
    "beta": "Exposures by one infectious person",
    "rho": "Vaccination of the willing",
    "alpha": "Onset of illness",
    "sigma": "Severe cases needing a bed",
    "epsilon": "The vaccine's efficacy",
    "gamma_m": "End of mild illness",
    "gamma_v": "Recovery if vaccinated",
    "gamma_s": "Discharge from a ward",
    "gamma_ks": "Recovery if turned away",
    "gamma_c": "Recovery on a ventilator",
    "mu_ks": "Death if turned away",
    "mu_c": "Death on a ventilator",
    "survival_ks": "Chance to survive being turned away",
    "survival_c": "Chance to survive on a ventilator",
    "p_m": "Chance of mild illness",
    "p_s": "Chance of severe illness",
    "p_c": "Chance of critical illness",
    "p_rv": "If vaccinated, chance to stay well",
    "p_mv": "If vaccinated, chance of mild illness",
    "p_sv": "If vaccinated, chance of severe illness",
    "p_d": "Chance of a death that no bed prevents",
}


def assumptions_section(result: Result) -> Section:
    baseline, lead = result.baseline, result.outcomes[0]
    refused = sum(region.turned_away_deaths for region in baseline.regions)
    final = sum(region.ventilated[-1] for region in lead.forecast.regions)
    if not result.model.count_final_patients:
        fate = "count as survivors, as in the paper. That flatters deliveries; see --count-final-patients."
    elif is_case_led(result):
        fate = "have their later deaths counted, as far as a shortage or a delivery changes them."
    else:
        fate = "have their later deaths counted."
    points = [
        *(_case_led(result) if is_case_led(result) else _SVEIHR),
        "Every critical patient who is turned away dies, and nobody is moved to another region. With no deliveries, "
        f"{percent(refused / baseline.expected_deaths if refused else 0)} of deaths are of people turned away.",
        "All beds are taken to be free for this disease, and staffed. Patients on a ward never die there.",
        "A ventilator works from the day of its delivery and is never moved. Supply that is not sent is not kept.",
        f"The {whole(final)} patients still on a ventilator at the end {fate}",
        "Planning again as data arrives matters more than the later branches shown here.",
    ]
    if (lost := sum(region.lost for region in lead.forecast.regions)) >= NO_EFFECT:
        points.append(
            f"With the plan, {deaths(lost)} severe patients who were turned away count as neither dead nor recovered, "
            "because the model follows them for only one week."
        )
    if result.HasField("fit") and not is_case_led(result):
        points.append(
            "The fit treats reported cases as all the cases that there were. It cannot foresee a wave's turn: on past "
            "data, its deaths for the next eight weeks were often wrong by half or more."
        )
    return Section(ASSUMPTIONS, [Bullets(points)])


def _case_led(result: Result) -> list[str]:
    lines = [
        *METHOD,
        "Patients in hospital follow each region's cases of the last three weeks. Those for whom a region has no room "
        "today are taken to be treated in the regions that have.",
        "All regions take the same branch, so one of them can run out by more than is shown. Hesitancy and "
        "vaccinations count only as they show in the cases and deaths.",
    ]
    if not any(region.start.on_ward for region in result.model.regions):
        lines.append("With no count of all patients in hospital, those on a ward are left out.")
    return lines


def model_section(result: Result) -> Section:
    epidemic = Epidemic.from_message(result.model)
    rows = {name: epidemic.values[name] for name in ("population", "hesitancy", *RATE_NAMES)}
    rows |= {f"{name} at the start": epidemic.start[index] for index, name in enumerate(STATE_NAMES)}
    if is_case_led(result):
        rows = {
            name: rows[name] for name in ("population", *CARE_RATES, "on_ward at the start", "ventilated at the start")
        }
    if result.example:
        ours = _our_values(epidemic)
        rows = {name + " *" * (name in ours): values for name, values in rows.items()}
    frame = pd.DataFrame(rows, index=list(epidemic.names)).T.iloc[:, :_MOST_COLUMNS]
    frame.insert(0, "", frame.index)
    frame.insert(1, "Meaning", [_MEANINGS.get(name.removesuffix(" *"), "") for name in frame.index])
    caption = "Rates are per week." + " result.json has the other regions." * (len(epidemic.names) > _MOST_COLUMNS)
    blocks: list[Block] = [Table(frame, caption, dict.fromkeys(frame.columns, _value))]
    if result.example:
        blocks.insert(
            0,
            f"The values are from {arkansas.CREDIT}, except those marked * and the branches of hesitancy, which the "
            "paper leaves out or this run has changed. We tuned alpha and the starting hesitancy to the paper's "
            "deaths, so agreeing with those is no evidence.",
        )
    blocks.append(Bullets(_demand_branches(result.model) if is_case_led(result) else _hesitancy_branches(result.model)))
    blocks.append(
        f"The {'model of care' if is_case_led(result) else 'model'} is that of Bui et al. (2024), over "
        f"{len(epidemic.tree.stages[-1].names):,} scenarios. Each plan was re-simulated and tested by an independent "
        "checker."
    )
    return Section("The model's values", blocks)


def _hesitancy_branches(model: VentilatorModel) -> list[str]:
    return [
        f"Into stage {stage}, hesitancy changes by {_with_chances(step.changes, '+z.1%', step)}."
        for stage, step in enumerate(model.steps, 2)
    ]


def _demand_branches(model: VentilatorModel) -> list[str]:
    return [
        f"From stage {stage} on, the need for care is multiplied by {_with_chances(step.demand_factors, '.2f', step)}."
        for stage, step in enumerate([model.opening, *model.steps], 1)
        if step.demand_factors
    ]


def _with_chances(values: Sequence[float], form: str, step: HesitancyStep) -> str:
    pairs = zip(values, step.probabilities, strict=True)
    return ", ".join(f"{value:{form}} (chance {chance:g})" for value, chance in pairs)


def _our_values(epidemic: Epidemic) -> set[str]:
    unprinted = [name for name, sizes in zip(STATE_NAMES, epidemic.start, strict=False) if not sizes.any()]
    printed = Epidemic.from_message(VentilatorModel(regions=arkansas.regions(), stage_weeks=1)).values
    changed = [name for name in RATE_NAMES if (printed[name] != epidemic.values[name]).any()]
    return {*arkansas.OUR_VALUES, *changed, *(f"{name} at the start" for name in unprinted)}


def _value(value: float) -> str:
    return whole(value) if value >= 100 else f"{value:.4g}"
