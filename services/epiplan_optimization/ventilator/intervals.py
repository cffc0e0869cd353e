"""The range that each quantity can take in each week, whatever the plan. Narrow ranges make the program tight."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce

import numpy as np

from epiplan.studies.ventilator.tree import Plan, Stage
from epiplan.tabular.arrays import Floats
from epiplan_optimization.ventilator.wards import Wards


@dataclass(frozen=True)
class Interval:
    low: Floats
    high: Floats

    @classmethod
    def at(cls, value: Floats) -> "Interval":
        return cls(value, value)

    def __add__(self, other: "Interval") -> "Interval":
        return Interval(self.low + other.low, self.high + other.high)

    def __sub__(self, other: "Interval") -> "Interval":
        return Interval(self.low - other.high, self.high - other.low)

    def __mul__(self, factor: Floats) -> "Interval":
        ends = self.low * factor, self.high * factor
        return Interval(np.minimum(*ends), np.maximum(*ends))

    def __and__(self, other: "Interval") -> "Interval":
        """Two ranges of one quantity overlap, so ends that cross do so only by rounding."""
        low = np.maximum(self.low, other.low)
        return Interval(low, np.maximum(low, np.minimum(self.high, other.high)))

    def clipped(self) -> "Interval":
        return Interval(np.maximum(self.low, 0), np.maximum(self.high, 0))

    def inherited(self, stage: Stage) -> "Interval":
        return Interval(stage.inherit(self.low), stage.inherit(self.high))


def least(*ranges: Interval) -> Interval:
    return Interval(reduce(np.minimum, (one.low for one in ranges)), reduce(np.minimum, (one.high for one in ranges)))


@dataclass(frozen=True)
class WeekRanges:
    """At the week's start, as [node, region]."""

    ventilators: Interval
    ventilated: Interval
    on_ward: Interval
    free_ventilators: Interval
    free_beds: Interval
    #: Once the week's critical cases are in.
    beds_left: Interval


def week_ranges(wards: Wards, lower: Plan, upper: Plan) -> Iterator[WeekRanges]:
    """Free ventilators and free beds have recurrences of their own, which keep what a subtraction would lose."""
    start, beds = wards.start, Interval.at(wards.beds)
    stock, ventilated, on_ward = map(Interval.at, (start.ventilators, start.ventilated, start.on_ward))
    idle, free = stock - ventilated, beds - ventilated - on_ward
    for stage, span in zip(wards.tree.stages, wards.tree.spans, strict=True):
        stock, ventilated, on_ward, idle, free = (r.inherited(stage) for r in (stock, ventilated, on_ward, idle, free))
        sent = Interval(lower[span].astype(float), upper[span].astype(float))
        stock, idle = stock + sent, idle + sent
        for index in stage.weeks:
            critical, severe = Interval.at(wards.critical[index]), Interval.at(wards.severe[index])
            idle, free = (idle & (stock - ventilated)).clipped(), (free & (beds - ventilated - on_ward)).clipped()
            ventilated, on_ward = ventilated & (stock - idle), on_ward & (beds - free - ventilated)
            in_use = least(ventilated + critical, stock, beds - on_ward)
            left = ((free - least(critical, idle)).clipped() & (beds - on_ward - in_use)).clipped()
            yield WeekRanges(stock, ventilated, on_ward, idle, free, left)
            weaned, discharged = ventilated * wards.weaning, on_ward * wards.discharge
            staying, staying_on_ward = ventilated * (1 - wards.weaning), on_ward * (1 - wards.discharge)
            # One quantity written three ways, each of which gives other ends.
            taken, difference = beds - free, wards.discharge - wards.weaning
            leaving = (
                (weaned + discharged)
                & (taken * wards.discharge - ventilated * difference)
                & (taken * wards.weaning + on_ward * difference)
            )
            ventilated, on_ward, idle, free = (
                (in_use - weaned) & (staying + least(critical, idle, free)),
                least(staying_on_ward + severe, beds - in_use - discharged) & (staying_on_ward + least(severe, left)),
                (idle - least(critical, free)).clipped() + weaned,
                (left - severe).clipped() + leaving,
            )


def fewest_conceivable_deaths(wards: Wards, lower: Plan, upper: Plan) -> float:
    """A weak bound that needs no solver: every week at its best."""
    deaths = wards.deaths_untreated
    for index, ranges in enumerate(week_ranges(wards, lower, upper)):
        critical = least(Interval.at(wards.critical[index]), ranges.free_ventilators, ranges.free_beds).high
        severe = np.minimum(wards.severe[index], ranges.beds_left.high)
        added = wards.ventilated_risk * ranges.ventilated.low - critical - wards.refusal_risk * severe
        deaths += (wards.tree.probability(index) @ added).sum()
    return float(deaths)
