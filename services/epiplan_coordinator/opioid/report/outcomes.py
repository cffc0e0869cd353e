"""A plan's outcomes in words."""

from epiplan.v1.opioid_forecast_pb2 import Estimate
from epiplan.v1.solver_pb2 import STOP_REASON_GAP_REACHED, STOP_REASON_TIME_LIMIT, SolveSummary
from epiplan.wording import count, percent, whole

PAPER_RULES_NOTICE = (
    "These are the paper's rules, for comparison only. They may open facilities that the state cannot pay for "
    "and fund more places than a county has patients, so this is not a plan to act on."
)


def people(value: float) -> str:
    return whole(value) if abs(value) >= 10 else f"{round(value, 1) + 0:g}"


def interval(estimate: Estimate) -> str:
    return f"90% interval {people(estimate.low)} to {people(estimate.high)}" if estimate.HasField("low") else ""


def horizon(quarters: int) -> str:
    return count(quarters, "quarter") if quarters % 4 else count(quarters // 4, "year")


def gap(solve: SolveSummary) -> str:
    """Rounded up, so that it never claims more than was proven."""
    if not solve.HasField("gap"):
        return "not proven"
    return percent(max(-(-solve.gap * 1e4 // 1), 1) / 1e4, 2)


def proof(solve: SolveSummary) -> str:
    if solve.stop_reason == STOP_REASON_GAP_REACHED:
        return f"The plan is proven to be within {gap(solve)} of the best that these rules allow."
    timed_out = solve.stop_reason == STOP_REASON_TIME_LIMIT
    why = "The search reached its time limit" if timed_out else "The method leaves a gap"
    shortfall = f"by up to {gap(solve)}" if solve.HasField("gap") else "by any amount"
    return f"{why}. This is the best plan found, and it may fall short of the best possible {shortfall}."
