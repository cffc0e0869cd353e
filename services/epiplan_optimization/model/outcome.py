"""A plan's outcome and its gradient, compiled once by JAX for any spending and any parameter values.

A model in steps is followed exactly. A continuous one is followed by the classical Runge-Kutta method on a fixed grid
that meets every switch, so the outcome is as smooth in the spending as the model is.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

from epiplan.models.declaration import Constants, Model
from epiplan.models.goal import Goal
from epiplan.models.programmes import SPENDING
from epiplan.tabular.arrays import Floats

jax.config.update("jax_enable_x64", True)

#: Each stage's place in the step and its weight. The ends lie just inside, on this step's side of any switch.
_RUNGE_KUTTA = np.array([(1e-9, 1 / 6), (0.5, 1 / 3), (0.5, 1 / 3), (1 - 1e-9, 1 / 6)])
_EULER = np.array([(0.0, 1.0)])
#: Beyond this many values, stages are computed again for the gradient instead of being kept.
_MOST_KEPT = 1_000_000
#: The arrays are small, so the default code generator spends longer on them than a whole search takes.
_QUICK_TO_COMPILE: dict[str, Any] = {"xla_cpu_use_fusion_emitters": False}
#: For a model in steps with up to this many compartments, optimising the machine code costs more than it saves.
_FEW_COMPARTMENTS = 40


class Outcome:
    """Call it with the spending as [period, programme]."""

    def __init__(self, model: Model, goal: Goal, steps: int, parameters: Mapping[str, float] | None = None) -> None:
        self._model, self._goal, self._steps = model, goal, steps
        vector = model.vector(parameters or {})
        stages = _stages(model, goal, steps, model.constants(vector))
        #: Roughly what one call costs.
        self.work = len(stages[0]) * (len(model.compartments) + len(model.parameters) // 10 + 30)
        shape = replace(goal, label="", discount=0.0, edges=(), least=(), most=())
        self._function = _compiled(_Key(model.equations + repr(shape), self.work > _MOST_KEPT, model, goal))
        self._arguments = jax.device_put((vector, *stages))

    def __call__(self, spending: Floats) -> tuple[float, Floats]:
        """The outcome is infinite where the model cannot be followed."""
        found = np.asarray(self._function(spending, *self._arguments))
        if not np.isfinite(found[0]):
            return np.inf, np.zeros(spending.shape)
        return float(found[0]), np.nan_to_num(found[1:], posinf=0.0, neginf=0.0).reshape(spending.shape)

    def under(self, parameters: Mapping[str, float]) -> "Outcome":
        return Outcome(self._model, self._goal, self._steps, parameters)


@dataclass(frozen=True)
class _Key:
    """Lets equal problems share compiled code."""

    text: str
    is_large: bool
    model: Model = field(compare=False)
    goal: Goal = field(compare=False)


def _stages(model: Model, goal: Goal, steps: int, constants: Constants) -> tuple[Floats, Floats]:
    """A row for each evaluation of the model, and which spending it has: today's, or that of one of the periods.

    Their number does not depend on the parameters, since a step may have no length.
    """
    start, end = model.start_time, goal.edges[-1]
    if model.time_step:
        grid, method = start + model.time_step * np.arange(round((end - start) / model.time_step) + 1), _EULER
    else:
        cuts = np.clip([*goal.edges[:-1], *model.breaks(constants, more=[goal.expression])], start, end)
        grid, method = np.sort([*np.linspace(start, end, steps + 1), *cuts]), _RUNGE_KUTTA
    lengths, (places, weights) = np.diff(grid)[:, None], method.T
    periods = np.searchsorted(goal.edges[:-1], grid[:-1, None] + lengths / 2, side="right")
    times = grid[:-1, None] + places * lengths
    discounts = np.exp(-goal.discount * (times - goal.edges[0]).clip(0))
    counted = 0.0 if goal.at_end else weights * lengths * (periods > 0) * discounts
    is_last = np.arange(len(method)) == len(method) - 1
    columns = np.broadcast_arrays(times, places * lengths, weights * lengths, is_last, counted, periods)
    rows = np.column_stack([column.ravel() for column in columns])
    if goal.at_end:
        rows = np.vstack([rows, [end, 0, 0, 0, np.exp(-goal.discount * (end - goal.edges[0])), len(goal.edges) - 1]])
    return rows[:, :-1], np.eye(len(goal.edges))[rows[:, -1].astype(int)]


@lru_cache(maxsize=8)
def _compiled(key: _Key) -> Callable[..., jax.Array]:
    model, goal, is_large = key.model, key.goal, key.is_large
    width = len(model.strata) if goal.by_stratum else 1

    def outcome(spending: jax.Array, vector: jax.Array, stages: jax.Array, periods: jax.Array) -> jax.Array:
        constants = model.constants(vector, jnp)

        def stage(carried: tuple[jax.Array, ...], row: tuple[jax.Array, jax.Array]) -> tuple[Any, jax.Array]:
            (time, lead, weight, is_last, counted), spent = row
            state = carried[0] if model.time_step else carried[0] + lead * carried[1]
            known = model.values(state, Constants(constants | {SPENDING: spent}), time, jnp)
            change, known = model.change(state, known, jnp)
            value = jnp.broadcast_to(goal.expression.evaluate(known, jnp), (width,)).sum()
            value = jnp.where(counted > 0, counted * value, 0.0)
            if model.time_step:
                return (state + weight * change,), value
            moved = carried[2] + weight * change
            return (carried[0] + is_last * moved, change, (1 - is_last) * moved), value

        first = model.start(constants, jnp) * 1.0
        carried = (first,) if model.time_step else (first, 0 * first, 0 * first)
        rows = (stages, periods @ jnp.vstack([constants[SPENDING], spending]))
        return jax.lax.scan(jax.checkpoint(stage) if is_large else stage, carried, rows)[1].sum()

    def with_gradient(*arguments: jax.Array) -> jax.Array:
        value, gradient = jax.value_and_grad(outcome)(*arguments)
        return jnp.append(value, gradient.ravel())

    is_small = model.time_step and len(model.compartments) <= _FEW_COMPARTMENTS
    level = {"xla_backend_optimization_level": 0} if is_small else {}
    return jax.jit(with_gradient, compiler_options=_QUICK_TO_COMPILE | level)
