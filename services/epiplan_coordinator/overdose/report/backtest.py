"""Past plans against the deaths that followed."""

import numpy as np
import pandas as pd

from epiplan.geography.states import state_name
from epiplan.report.blocks import ASSUMPTIONS, Block, Bullets, KeyFigure, KeyFigures, Notice, Report, Section, Table
from epiplan.text.notes import grouped
from epiplan.text.wording import count, listing, percent, spans
from epiplan.v1.overdose_pb2 import OverdoseBacktestResult

_SCORES = ["aim", "aim_by_deaths", "misplaced", "misplaced_by_population", "suppressed"]
_TITLES = {
    "aim": "Aim of the plan",
    "aim_by_deaths": "Aim of dollars by deaths",
    "misplaced": "Deaths forecast in the wrong county",
    "misplaced_by_population": "The same, by population",
    "suppressed": "Deaths suppressed",
}
_FORMATS = {title: "{:.2f}".format if name.startswith("aim") else percent for name, title in _TITLES.items()}
# A state with one county has an aim of 1, give or take rounding.
_BEHIND = 1 - 1e-9


def backtest_tables(result: OverdoseBacktestResult) -> dict[str, pd.DataFrame]:
    scores = pd.DataFrame(
        {
            "state": row.state,
            "origin": row.origin or None,
            "years": None if row.error else row.replay.years,
            "dollars": np.nan if row.error else round(row.dollars, 2),
            **{name: np.nan if row.error else getattr(row.replay, name) for name in _SCORES},
            "error": row.error,
        }
        for row in result.rows
    ).astype({"origin": "Int64", "years": "Int64"})
    origins = pd.DataFrame(
        {
            "origin": origin,
            "states": len(rows),
            "behind_per_head": int((rows["aim"] < _BEHIND).sum()),
            **{name: np.average(rows[name], weights=rows["dollars"]) for name in _SCORES},
        }
        for origin, rows in scores[scores["error"] == ""].groupby("origin")
    )
    return {"scores": scores, "origins": origins}


def backtest_report(result: OverdoseBacktestResult, scores: pd.DataFrame, origins: pd.DataFrame) -> Report:
    scored = scores[scores["error"] == ""]
    aim, by_deaths = (np.average(scored[name], weights=scored["dollars"]) for name in ("aim", "aim_by_deaths"))
    behind, several = scored[scored["aim"] < _BEHIND], len(origins) > 1
    which = listing(
        (f"{state} {origin}" if several else state for state, origin in behind[["state", "origin"]].to_numpy()), 12
    )
    sentence = (
        f"Aim is {aim:.2f} on the deaths that followed, where dollars per head give 1. "
        f"{len(behind)} of {count(len(scored), 'plan')} fell behind per head{f' ({which})' if which else ''}."
    )
    figures = [
        KeyFigure(f"{aim:.2f}", "aim of the plans", "dollars per head give 1.00"),
        KeyFigure(f"{by_deaths:.2f}", "aim of dollars by expected deaths"),
        KeyFigure(f"{len(behind)} of {len(scored)}", "plans behind per head", which),
    ]
    lead: list[Block] = [
        KeyFigures(figures),
        "Aim is the recorded death rate of the counties, weighted by their dollars, over the state's rate. "
        "Each plan saw no death after its origin. The plan does not seek the highest aim: it stops funding a "
        "county once a dollar would avert more elsewhere, so dollars by deaths can score higher here and "
        "still avert fewer.",
    ]
    if newer := sorted({name for row in result.rows for name in row.newer_inputs}):
        lead.append(
            Notice(
                "These inputs are newer than an origin, or undated, so a planner then could not have had "
                f"them: {'; '.join(newer)}."
            )
        )
    if short := sorted(set(scored.loc[scored["years"] < result.horizon_years, "origin"])):
        lead.append(Notice(f"Some plans from {spans(short)} are scored on fewer years, because no more are recorded."))
    by_origin = origins.rename(
        columns={"origin": "Origin", "states": "States", "behind_per_head": "Behind per head", **_TITLES}
    )
    by_state = scored.assign(state=scored["state"].map(state_name))[["state", "origin", *_SCORES]]
    by_state = by_state.rename(columns={"state": "State", "origin": "Origin", **_TITLES})
    limits = [
        "A replay tests where the dollars go. It cannot test what they achieve there, which rests on "
        "published evidence.",
        "The deaths up to each origin are as later revised, and of whichever drugs the county file counts.",
        "A suppressed count is taken at its mean within its range, at the state's rate. States are weighted "
        "by their dollars.",
    ]
    errors: dict[str, list[str]] = {}
    for row in result.rows:
        errors.setdefault(row.state, []).extend([row.error] if row.error else [])
    return Report(
        title="Overdose plans against the record",
        subtitle=(
            f"Planned from {spans(origins['origin'])}, and scored on the next {count(result.horizon_years, 'year')}"
        ),
        headlines=[sentence],
        lead=[*lead, Table(by_origin, formats=_FORMATS | {"Origin": str})],
        sections=[
            Section("Each state", [Table(by_state, formats=_FORMATS | {"Origin": str})]),
            Section(ASSUMPTIONS, [Bullets(limits)]),
        ],
        warnings=grouped(errors),
    )
