"""A series of linear programs that the simplex method solves fastest from the very first."""

from epiplan_optimization.solver.highs import load
from epiplan_optimization.solver.program import Program
from epiplan_optimization.solver.series import Series

_DEVEX_PRICING = 1


class SimplexSeries(Series):
    def __init__(self, program: Program) -> None:
        self._highs = load(program, simplex_dual_edge_weight_strategy=_DEVEX_PRICING)
