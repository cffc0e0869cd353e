"""The default forecasts and vaccine plans from past origins, against what was then recorded."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from bench.figure import Figure
from tests.support import outbreaks
from tests.support.files import SHARED
from tests.support.in_process import InProcess


def measure() -> Iterator[Figure]:
    national = InProcess.of("vaccine", outbreaks.national_files(SHARED))
    yield from _forecasts(national)
    yield from _vaccine_plans(national)


def _forecasts(national: InProcess) -> Iterator[Figure]:
    result = national.result(vaccine_backtest={"origins": outbreaks.TEST_ORIGINS, "days": 7})
    for score in (result.backtest.scores[3], result.backtest.scores[7]):
        name, target = f"states' deaths in {score.weeks} weeks, {score.origins} test origins", score.weeks == 4
        yield Figure(f"{name}: error", score.relative_error, "of flat's", at_most=0.72 if target else None)
        yield Figure(f"{name}: within the 90% interval", 100 * score.coverage_90, "%", at_least=85, at_most=95)
        yield Figure(f"{name}: within the 50% interval", 100 * score.coverage_50, "%")


def _vaccine_plans(national: InProcess) -> Iterator[Figure]:
    totals, rows, claims = outbreaks.state_deaths(SHARED), [], []
    for origin in outbreaks.ORIGINS:
        days = pd.date_range(origin, periods=91)[1:]
        result = national.result(
            vaccine_plan={"start_date": f"{days[0]:%Y-%m-%d}", "plans": ["VACCINE_PLAN_KIND_PROPOSED"]}
        )
        people = national.task.read_table(result.inputs.population).set_index(["region", "risk_class"])["population"]
        fatality = pd.Series({one.name: one.fatality for one in result.inputs.risk_classes})
        doses = national.task.read_table(result.assessments[-1].plan.doses).groupby(["day", "region"])["doses"].sum()
        per_head = pd.DataFrame(dict(1e6 * people.groupby("region").sum() / people.sum()), index=days)
        planned, simplest = (
            outbreaks.lives_on_the_record(plan, people.unstack(), fatality, totals)
            for plan in (doses.unstack().set_axis(days), per_head)
        )
        rows.append((planned / simplest - 1, result.gain.gain, result.gain.low, result.gain.high))
        claims.append((result.assessments[-1].outcome.lives_saved / planned, result.gain.total_factor))
    gains, claimed, low, high = 100 * np.array(rows).T
    name = f"vaccine plans at {len(gains)} origins, lives beyond doses per head"
    yield Figure(f"{name}: mean", gains.mean(), "%", at_least=0)
    yield Figure(f"{name}: mean at the test origins", gains[-len(outbreaks.TEST_ORIGINS) :].mean(), "%", at_least=0)
    yield Figure(f"{name}: worst", gains.min(), "%", at_least=-1)
    yield Figure(f"{name}: ahead at", (gains > 0).sum(), "origins")
    yield Figure(f"{name}: mean claim", claimed.mean(), "%")
    yield Figure(f"{name}: within the report's range at", ((low <= gains) & (gains <= high)).sum(), "origins")
    overstated, factor = np.array(claims).T
    name = "the same plans' lives saved, as claimed beside as scored"
    yield Figure(f"{name}: median", float(np.median(overstated)), "times")
    yield Figure(f"{name}: most", overstated.max(), "times")
    yield Figure(f"{name}: within the report's range at", (abs(np.log(overstated)) <= np.log(factor)).sum(), "origins")
