"""How the pages present each study. One without a row still gets its form, under its name in RunSpec."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from epiplan.errors import NotFoundError
from epiplan.v1.run_pb2 import RunSpec
from epiplan_web.forms.wording import label
from epiplan_web.transfers import KINDS

_USUAL_LEAD = dict.fromkeys(("model", "states", "budget", "years", "horizon_years", "days", "weeks", "origins"), "")


@dataclass(frozen=True)
class Study:
    #: Its field in RunSpec.
    name: str
    title: str
    summary: str = ""
    #: The fields that come first, each with its label, or "" for the usual one.
    lead: Mapping[str, str] = field(default_factory=lambda: _USUAL_LEAD)
    #: Where the defaults come from, unless a field's hint says otherwise.
    source: str = ""
    #: Whether its report says what changed since an earlier run.
    updates: bool = False

    @property
    def kind(self) -> str:
        """Of its datasets."""
        family = self.name.partition("_")[0]
        return family if family in KINDS else "observations"


_LUO = "the opioid model of Luo and Stellato, or epiplan's practical rules"
_OPIOID_LEAD = {"states": "", "quarterly_dollars": "", "new_facilities": "", "quarters": ""}
_OVERDOSE_LEAD = {"states": "", "budget": "", "years": "", "budget_per_resident": ""}
_ROWS = (
    Study(
        "overdose_plan",
        "Overdose plan",
        "How to spend a budget on treatment, naloxone, jails and clinics so that the fewest people die.",
        _OVERDOSE_LEAD,
        updates=True,
    ),
    Study(
        "overdose_evaluation",
        "Score your draft budget",
        "What your own overdose spending achieves, beside the best plan. Add it to your data as the table “draft”.",
        {f"plan.{name}": text for name, text in _OVERDOSE_LEAD.items()},
    ),
    Study(
        "overdose_backtest",
        "Overdose backtest",
        "Whether plans from past years would have sent the money where people then died.",
        {"plan.states": "", "origins": "Last years seen", "horizon_years": ""},
    ),
    Study(
        "opioid_plan",
        "Treatment facility plan",
        "Where to open opioid treatment facilities, and how to fund them.",
        _OPIOID_LEAD,
        _LUO,
        updates=True,
    ),
    Study(
        "opioid_frontier",
        "Price of fairness",
        "What a floor on a facility plan's fairness costs, in people treated.",
        {f"plan.{name}": text for name, text in _OPIOID_LEAD.items()} | {"floor": ""},
        _LUO,
    ),
    Study(
        "opioid_evaluation",
        "Score your own plan",
        "How fair your own plan for facilities is. Add it to your data as the table “allocation”.",
        source=_LUO,
    ),
    Study("opioid_forecast", "Opioid forecast", "Overdose deaths in the years ahead, with what-ifs.", source=_LUO),
    Study("opioid_backtest", "Opioid backtest", "How well past years would have been forecast."),
    Study(
        "vaccine_plan",
        "Vaccination plan",
        "Which sites to open, and who gets the doses on which day.",
        {"rules.sites": "", "rules.doses_per_day": "", "days": ""},
        "the vaccination study of Bertsimas and others",
        updates=True,
    ),
    Study(
        "ventilator_plan",
        "Ventilator plan",
        "How to share ventilators among regions over time.",
        {"supply": "", "stage_weeks": "Weeks between deliveries", "policies": ""},
        "the ventilator study of Bui and others",
        updates=True,
    ),
    Study(
        "model_plan",
        "Plan with your own model",
        "How to divide a budget among the programmes of a model that you declare.",
        {"model": "", "options.budget_dollars": "Budget, in dollars for each unit of time", "options.periods": ""},
    ),
    Study("vaccine_forecast", "Outbreak forecast", "Deaths or admissions in the weeks ahead, from vaccination data."),
    Study("vaccine_backtest", "Outbreak backtest", "How forecasts and vaccination plans fare on past weeks."),
    Study("ventilator_forecast", "Hospital forecast", "Deaths or admissions in the weeks ahead, from ventilator data."),
    Study("ventilator_backtest", "Hospital backtest", "How forecasts and ventilator plans fare on past weeks."),
    Study(
        "model_analysis",
        "Explore a model",
        "Fit, simulate and probe a model of your own.",
        {"model": "", "end_time": ""},
    ),
)
_NAMES = [described.name for described in RunSpec.DESCRIPTOR.oneofs_by_name["study"].fields]

STUDIES = {row.name: row for row in _ROWS}
STUDIES |= {name: Study(name, label(name)) for name in _NAMES if name not in STUDIES}

_KIND_TITLES = {
    "overdose": "Overdose deaths and spending",
    "opioid": "Opioid treatment facilities",
    "vaccine": "Vaccination",
    "ventilator": "Ventilators",
    "observations": "Observations for your own model",
}
#: The first is the one that the first page offers.
KIND_TITLES = {kind: _KIND_TITLES.get(kind, label(kind)) for kind in (*_KIND_TITLES, *KINDS)}


def study_named(name: str) -> Study:
    if name not in STUDIES:
        raise NotFoundError(f"There is no study {name!r}.")
    return STUDIES[name]


def title_of(spec: RunSpec) -> str:
    name = spec.WhichOneof("study")
    return STUDIES[name].title if name else "Unknown study"
