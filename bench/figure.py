"""A measured figure and its target."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from epiplan.v1.solver_pb2 import SolveSummary

T = TypeVar("T")


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    @property
    def is_met(self) -> bool:
        low_enough = self.at_most is None or self.value <= self.at_most
        return low_enough and (self.at_least is None or self.value >= self.at_least)

    def __str__(self) -> str:
        limits = {"at least": self.at_least, "at most": self.at_most}
        target = " and ".join(f"{word} {limit:g}" for word, limit in limits.items() if limit is not None)
        verdict = f"  ({target}: {'met' if self.is_met else 'MISSED'})" if target else ""
        return f"{self.name}: {self.value:,.6g} {self.unit}{verdict}"


def timed(action: Callable[[], T]) -> tuple[T, float]:
    started = time.perf_counter()
    return action(), time.perf_counter() - started


def proven_gap(solve: SolveSummary) -> float:
    """An unset gap reads as 0, which would pass for a proof."""
    return solve.gap if solve.HasField("gap") else 1
