"""The report on the MAT model. Untreated OUD never appears without all OUD and overdose deaths beside it."""

from collections.abc import Mapping

import pandas as pd

from epiplan.report.blocks import (
    ASSUMPTIONS,
    Block,
    Bullets,
    KeyFigure,
    KeyFigures,
    Notice,
    Report,
    Row,
    Section,
    Table,
)
from epiplan.report.charts import Series, line_chart
from epiplan.text.wording import compact, percent
from epiplan_coordinator.model.mat_sweeps import ALTERNATIVE, SHARES, mat_share
from epiplan_coordinator.model.report import page
from epiplan_coordinator.model.report.analysis import Analysis

_RECONSTRUCTION = (
    "The baseline rates are a reconstruction: several were chosen to reproduce the paper's equilibrium, "
    "and they describe no real programme."
)
_DEATHS = "overdose_deaths_per_100k"
_OUTCOMES = {"A": "Untreated (A)", "with_oud": "All with OUD (A + Tm + Tn)", _DEATHS: "Overdose deaths"}
_TITLES = _OUTCOMES | {
    _DEATHS: "Overdose deaths per 100,000 a year",
    "S": "Without OUD (S)",
    "Tm": "In MAT (Tm)",
    "Tn": "In other treatment (Tn)",
}
_RATES = {
    "beta": ("Starting OUD through contact", "our reading of Battista and others (2019)"),
    "p": ("Starting OUD from a prescription", "our reading of Battista and others (2019)"),
    "alpha1": ("Entering MAT", "stated in the paper"),
    "alpha2": ("Entering other treatment", "stated in the paper"),
    "theta1": ("Recovering in MAT", "inferred from the paper's results"),
    "theta2": ("Recovering in other treatment", "inferred from the paper's results"),
    "lambda1": ("Relapsing from MAT", "stated in the paper"),
    "lambda2": ("Relapsing from other treatment", "inferred from the paper's results"),
    "mu": ("Dying of other causes", "Battista and others (2019)"),
    "mu_star": ("Dying of any cause while untreated", "inferred from the paper's results"),
}


def mat_report(analysis: Analysis) -> Report:
    result, resting = analysis.result, analysis.resting
    figures = [
        KeyFigure(percent(resting["A"], 2), "have untreated OUD", "A, at equilibrium"),
        KeyFigure(percent(resting["with_oud"], 2), "have OUD, treated or not", "A + Tm + Tn"),
        KeyFigure(f"{resting[_DEATHS]:,.1f}", "overdose deaths per 100,000 a year", "not checked against records"),
    ]
    own_sweeps = result.sweeps.sweeps[len(result.sweeps.sweeps) - len(result.spec.sweeps) :]
    headlines, warnings = _headlines(analysis), _warnings(analysis)
    return Report(
        analysis.model.name,
        "The model of Akram (2024). MAT is medication-assisted treatment; OUD is opioid use disorder.",
        [*headlines, _RECONSTRUCTION],
        [*map(Notice, [_RECONSTRUCTION, *warnings]), KeyFigures(figures), Bullets(headlines[1:])],
        [
            Section(ASSUMPTIONS, [Bullets(_cautions(analysis))]),
            Section("Rates", [_rates_table(analysis)]),
            Section("Equilibrium", page.equilibrium_blocks(analysis)),
            Section("Course over time, from a start of our choosing", page.trajectory_blocks(analysis, _TITLES)),
            *page.scenario_sections(analysis),
            *_sweep_sections(analysis),
            *(page.sweep_section(analysis, sweep) for sweep in own_sweeps),
            Section("Which rates matter most", [*page.sobol_blocks(analysis), *_sobol_cautions(analysis)]),
        ],
        warnings,
    )


def _headlines(analysis: Analysis) -> list[str]:
    resting = analysis.resting
    return [
        f"In the long run {percent(resting['A'], 2)} of people have untreated OUD and "
        f"{percent(resting['with_oud'], 2)} have OUD, with {resting[_DEATHS]:,.1f} overdose deaths per 100,000 a year.",
        page.equilibrium_headline(analysis),
        f"Moving all treatment to MAT changes {_changes(analysis.sweep('all_to_mat'))}.",
        page.sobol_headline(analysis),
    ]


def _warnings(analysis: Analysis) -> list[str]:
    rates = analysis.model.defaults
    impossible = ["mu_star is below mu, which the model's meaning rules out: overdose deaths come out negative."]
    return [*(impossible if rates["mu_star"] < rates["mu"] else []), *analysis.warnings]


def _changes(sweep: pd.DataFrame) -> str:
    def change(name: str) -> str:
        before, after = sweep[name].iloc[[0, -1]]
        return f"{after / before - 1:+.1%}" if before else f"{after:+.3g}"

    return f"untreated OUD by {change('A')}, all OUD by {change('with_oud')} and overdose deaths by {change(_DEATHS)}"


def _cautions(analysis: Analysis) -> list[str]:
    other, more = analysis.sweep("all_to_mat_alternative"), analysis.sweep("figure_4")
    return [
        "Our copy of the paper lacks its table of rates. Agreement with its results is therefore built in, and "
        "confirms nothing.",
        f"Other rates reproduce the paper's equilibrium just as well and give other answers. With mu_star = "
        f"{ALTERNATIVE['mu_star']:g} and p = {ALTERNATIVE['p']:g} in the baseline, there are "
        f"{other[_DEATHS].iloc[0]:.1f} overdose deaths per 100,000 a year, and moving all treatment to MAT changes "
        f"{_changes(other)}.",
        "A lower A is not always good news: A also falls when more people die. Read it together with deaths.",
        "Treatment keeps people alive, so it can add to the number with OUD. Raising the total treatment rate from "
        f"0 to 1 a year changes {_changes(more)}.",
        "Overdose deaths are (mu_star - mu) A. They have not been checked against the records of Virginia, "
        "which the paper models.",
    ]


def _rates_table(analysis: Analysis) -> Table:
    changed = analysis.result.spec.parameters
    elasticities = next(value for value in analysis.result.equilibrium.compartments if value.name == "A").elasticities
    rows = [
        (
            name,
            meaning,
            analysis.model.defaults[name],
            elasticities.get(name),
            "set for this run" if name in changed else source,
        )
        for name, (meaning, source) in _RATES.items()
    ]
    frame = pd.DataFrame(rows, columns=["Rate", "Meaning", "Per year", "Elasticity of A", "Source"])
    return Table(
        frame.astype({"Elasticity of A": float}),
        "The elasticity is the percent change in A when the rate rises by one percent.",
        {"Per year": "{:g}".format, "Elasticity of A": "{:.4f}".format},
    )


def _sweep_sections(analysis: Analysis) -> list[Section]:
    def section(heading: str, x_label: str, curves: Mapping[str, str], note: str = "") -> Section:
        tables = {label: analysis.sweep(name) for label, name in curves.items()}
        return Section(heading, [*filter(None, [note]), _outcome_charts(tables, x_label)])

    total, share = "Total treatment rate per year", percent(mat_share(analysis.model.defaults))
    assumed = "The paper does not give the total treatment rate here; we assume 1 a year."
    return [
        section("More treatment (the paper's figure 4)", total, {f"{share} MAT": "figure_4"}),
        section("More of it as MAT (figure 5)", "Share of MAT", {"Total rate 1": "figure_5"}, assumed),
        section("Both together (figure 6)", total, {f"{percent(s)} MAT": name for name, s in SHARES.items()}),
        section("Starting OUD (figures 7 and 8)", "Rate per year", {"beta": "figure_7", "p": "figure_8"}),
        section("Recovery (figure 9)", "Rate per year", {"theta1": "figure_9_mat", "theta2": "figure_9_other"}),
        section("Relapse (figure 10)", "Rate per year", {"lambda1": "figure_10_mat", "lambda2": "figure_10_other"}),
    ]


def _outcome_charts(tables: Mapping[str, pd.DataFrame], x_label: str) -> Row:
    """Each of the paper's sweeps runs evenly from 0 to 1 along its own axis."""

    def chart(title: str, outputs: list[str]) -> Block:
        series = [
            Series(f"{name}, {label}" if outputs[1:] else label, [i / (len(t) - 1) for i in range(len(t))], t[name])
            for name in outputs
            for label, t in tables.items()
        ]
        ends = [
            f"{compact(t[name].iloc[0])} to {compact(t[name].iloc[-1])}" for name in outputs for t in tables.values()
        ]
        description = "; ".join(f"{one.name}: from {text}" for one, text in zip(series, ends, strict=True))
        unit = "per 100,000 a year" if outputs == [_DEATHS] else "share of the population"
        return line_chart(title, f"{description}.", series, x_label=x_label, y_label=f"At equilibrium, {unit}")

    return Row([*(chart(title, [name]) for name, title in _OUTCOMES.items()), chart("In treatment", ["Tm", "Tn"])])


def _sobol_cautions(analysis: Analysis) -> list[Block]:
    if analysis.result.spec.sobol.ranges:
        return []
    cautions = [
        "The ranges are the paper's. They cover every rate, so setting a rate does not change these indices.",
        "The paper does not say which output it analysed. A itself has so long a tail that its indices do not "
        "converge at the paper's sample size, so the default is ln A.",
        "The two treatments have the same equations and ranges, so the true indices of alpha1 and alpha2 are equal, "
        "and so are those of the thetas and of the lambdas. The paper ranks within these pairs; for A, any such "
        "difference is sampling noise.",
        "In a tenth of the samples mu_star is below mu, which the model's meaning rules out.",
    ]
    return [Bullets(cautions)]
