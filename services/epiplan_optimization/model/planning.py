"""Finds a plan for a declared model, and checks it against a separate replay."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from epiplan.errors import NotSolvedError
from epiplan.models.declaration import Model
from epiplan.models.goal import Goal
from epiplan.models.programmes import SPENDING
from epiplan.tabular.arrays import Floats
from epiplan.v1.model_plan_pb2 import ModelPlanOptions
from epiplan_optimization.model.outcome import Outcome
from epiplan_optimization.model.replay import MOST_STEPS, Replay, replay
from epiplan_optimization.model.search import Found, Search

#: The search's outcomes must match the replay's to this share of how much outcomes differ.
_ACCURACY = 1e-4
#: A start agrees if it ends within this share of what the plan gains over no spending.
_AGREEING = 1e-3
_FEWEST_STEPS = 120
#: In the units of Outcome.work: what the final polish may cost.
_POLISH_WORK = 300_000_000


@dataclass(frozen=True)
class Planned:
    model: Model
    goal: Goal
    outcome: Outcome
    search: Search
    #: Where each start ended, best first. The best was then polished into the plan.
    ends: list[float]
    #: The plan and the simpler ways to spend, by name.
    spending: dict[str, Floats]
    replays: dict[str, Replay]

    @property
    def starts_agreeing(self) -> int:
        best = self.ends[0]
        margin = _AGREEING * abs(self.replays["none"].outcome - best) + 1e-9 * abs(best)
        return sum(end <= best + margin for end in self.ends)

    def improved(self, found: Found) -> "Planned":
        """With this as the plan, if it is not that already."""
        if np.array_equal(found.spending, self.spending["plan"]):
            return self
        best = _finish(found, self.search, self.outcome)
        return replace(
            self,
            ends=[best.outcome, *self.ends[1:]],
            spending=self.spending | {"plan": best.spending},
            replays=self.replays | {"plan": replay(self.model, self.goal, best.spending)},
        )


def plan(
    model: Model,
    goal: Goal,
    options: ModelPlanOptions,
    progress: Callable[[str], None] = lambda _: None,
    starts: Sequence[Floats] = (),
) -> Planned:
    """`starts` replace the search's own."""
    assert model.programmes
    constants, periods = model.constants(model.vector({})), len(goal.edges) - 1
    today = np.tile(constants[SPENDING], (periods, 1)).astype(float)
    spending = {"today": today, "none": np.zeros_like(today)}
    replays = {name: replay(model, goal, each) for name, each in spending.items()}
    people = np.average(replays["today"].people, axis=0, weights=np.diff(goal.edges)).clip(0)
    limits = (np.array(goal.least), np.array(goal.most), people * model.programmes.costs(constants))
    steps = max(_FEWEST_STEPS, max(each.evaluations for each in replays.values()) // 6)
    deadline = time.monotonic() + options.time_limit_seconds

    while True:
        progress("compiling the model")
        outcome = Outcome(model, goal, min(steps, MOST_STEPS))
        search = Search(outcome, options.budget_dollars, *limits, periods, deadline)
        if "per_head" not in spending:
            simple = {"today_scaled": search.shared_out(today)} if today.any() else {}
            for name, each in (simple | {"per_head": search.shared_out(people)}).items():
                spending[name], replays[name] = each, replay(model, goal, each)
        if _is_accurate(outcome, spending, replays):
            progress("searching")
            simplest = [spending[name] for name in ("today_scaled", "per_head") if name in spending]
            ends = search.from_each(starts or _starts(search, simplest, options))
            # However few the starts or the seconds, the plan is no worse than a simple rule that keeps to the limits.
            fallbacks = [Found(outcome(each)[0], each) for each in (*simplest, today) if _is_allowed(each, search)]
            best = _finish(min([ends[0], *fallbacks], key=lambda found: found.outcome), search, outcome)
            spending["plan"], replays["plan"] = best.spending, replay(model, goal, best.spending)
            if _is_accurate(outcome, spending, replays) and _is_allowed(best.spending, search):
                reached = [found.outcome for found in (best, *ends[1:])]
                return Planned(model, goal, outcome, search, reached, spending, replays)
        if model.time_step or steps >= MOST_STEPS:
            raise NotSolvedError(
                "The search could not follow the model closely enough to be trusted. Look for a rate that is "
                "thousands of times faster than the plan is long."
            )
        steps *= 4


def _finish(found: Found, search: Search, outcome: Outcome) -> Found:
    trials = int(np.clip(_POLISH_WORK // outcome.work, 60, 1500 * search.periods))
    closer = search.descend(search.trim(found).spending, tolerance=1e-10)
    return search.trim(search.sweep_up(search.polish(closer, trials)))


def _starts(search: Search, simplest: Sequence[Floats], options: ModelPlanOptions) -> list[Floats]:
    random, given = np.random.default_rng(options.seed), list(simplest)
    if search.periods > 1:
        # Starting from the best steady plan ensures that more periods never do worse than one.
        steady = search.steady()
        best = steady.from_each(steady.starts([each[:1] for each in simplest], options.starts, random))[0]
        given.insert(0, np.repeat(best.spending, search.periods, axis=0))
    return search.starts(given, options.starts, random)


def _is_accurate(outcome: Outcome, spending: dict[str, Floats], replays: dict[str, Replay]) -> bool:
    exact = np.array([replays[name].outcome for name in spending])
    misses = np.abs([outcome(each)[0] for each in spending.values()] - exact)
    return bool(misses.max() <= _ACCURACY * np.ptp(exact) + 1e-7 * np.abs(exact).max())


def _is_allowed(spending: Floats, search: Search) -> bool:
    slack = 1e-9 * search.budget
    within = (spending >= search.least - slack) & (spending <= search.most + slack)
    return bool(within.all() and spending.sum(axis=1).max() <= search.budget + slack)
