"""A declared model compiled by JAX in 64 bits: solved by diffrax in continuous time, or step by step."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import diffrax
import jax
import jax.numpy as jnp
import numpy as np

from epiplan.models.declaration import Constants, Model

jax.config.update("jax_enable_x64", True)

MOST_STEPS = 100_000
_RELATIVE_TOLERANCE = 1e-10
#: In shares of the largest compartment.
_ABSOLUTE_TOLERANCE = 1e-16
#: Where rates depend on time, steps stay short enough not to leap over a brief change.
_FEWEST_STEPS_WITH_TIME = 256


@dataclass(frozen=True)
class Key:
    """Lets models with the same equations share compiled code."""

    equations: str
    model: Model = field(compare=False)


@lru_cache(maxsize=16)
def compiled_jacobian(key: Key) -> Callable[..., jax.Array]:
    model = key.model
    return jax.jit(jax.jacfwd(lambda state, values: model.derivative(state, model.constants(values, jnp), xp=jnp)))


@lru_cache(maxsize=16)
def compiled_solver(key: Key, varied: tuple[str, ...], steps: int) -> Callable[..., jax.Array]:
    model, size = key.model, len(key.model.compartments)
    chosen = np.array([model.positions[name] for name in varied], dtype=np.int64)
    counted = [quantity for quantity in model.quantities if quantity.period]
    counts = sum(map(model.width, counted))

    def change(time: Any, state: jax.Array, constants: Constants) -> jax.Array:
        moving, known = model.change(state[:size], model.values(state[:size], constants, time, jnp), jnp)
        return jnp.concatenate([moving, *(model.read(quantity, known, jnp) for quantity in counted)])

    def outputs(time: Any, state: jax.Array, constants: Constants) -> jax.Array:
        known = model.values(state[:size], constants, time, jnp)
        known = model.change(state[:size], known, jnp)[1] if steps else known
        parts, at = [state[:size]], size
        for quantity in model.quantities:
            if quantity.period:
                parts.append(state[at : at + model.width(quantity)])
                at += model.width(quantity)
            else:
                parts.append(model.read(quantity, known, jnp))
        return jnp.concatenate(parts)

    def with_derivatives(function: Callable[..., jax.Array], time: Any, state: jax.Array, values: Any) -> jax.Array:
        """The function of a state whose first column holds the values and whose others hold their derivatives."""

        def at(sizes: jax.Array, free: jax.Array) -> jax.Array:
            if not model.strata:
                return function(time, sizes, model.constants(free, jnp))
            return function(time, sizes, model.constants(values, jnp, dict(zip(varied, free, strict=True))))

        # With strata the parameters are many, so only the varied ones carry derivatives.
        free = values[chosen] if model.strata else values
        if not varied:
            return at(state[:, 0], free)[:, None]
        directions = np.eye(len(varied)) if model.strata else np.eye(len(free))[:, chosen]
        result, linear = jax.linearize(at, state[:, 0], free)
        return jnp.column_stack([result, jax.vmap(linear, in_axes=1, out_axes=1)(state[:, 1:], directions)])

    def run(values: jax.Array, times: jax.Array, given: jax.Array | None) -> jax.Array:
        def begin(_time: Any, _state: jax.Array, constants: Constants) -> jax.Array:
            return jnp.concatenate([model.start(constants, jnp) if given is None else given, jnp.zeros(counts)])

        def rates(time: Any, state: jax.Array, _: Any = None) -> jax.Array:
            # Solving the sensitivity equations beside the model keeps their error in check too, and compiles faster
            # than differentiating through the solver.
            return with_derivatives(change, time, state, values)

        first = with_derivatives(begin, times[0], jnp.zeros((1, 1 + len(varied))), values)
        if steps:
            states = _stepped(rates, first, times, model.time_step, steps)
        else:
            states = _continuous(rates, first, times, model, model.breaks(model.constants(values, jnp), jnp))
        return jax.vmap(lambda time, state: with_derivatives(outputs, time, state, values))(times, states)

    return jax.jit(run)


def _stepped(rates: Callable[..., jax.Array], first: jax.Array, times: jax.Array, step: float, count: int) -> jax.Array:
    """Within a step, people move at an even pace."""

    def advance(state: jax.Array, index: jax.Array) -> tuple[jax.Array, jax.Array]:
        moved = step * rates(times[0] + index * step, state)
        return state + moved, jnp.stack([state, moved])

    states, moves = jnp.unstack(jax.lax.scan(advance, first, jnp.arange(count))[1], axis=1)
    taken = (times - times[0]) / step
    rows = jnp.floor(taken + 1e-9).astype(int)
    part = (taken - rows)[:, None, None]
    return states[rows] + jnp.where(part > 1e-9, part * moves[rows], 0.0)


def _continuous(
    rates: Callable[..., jax.Array], first: jax.Array, times: jax.Array, model: Model, breaks: jax.Array
) -> Any:
    largest, span = jnp.abs(first[:, 0]).max(), times[-1] - times[0]
    tolerance = _ABSOLUTE_TOLERANCE * jnp.where(largest > 0, largest, 1.0)
    controller = diffrax.PIDController(
        rtol=_RELATIVE_TOLERANCE,
        # A derivative that is zero but for rounding could never meet the values' tolerance.
        atol=tolerance * jnp.full(first.shape[1], 1e5).at[0].set(1.0),
        dtmax=span / _FEWEST_STEPS_WITH_TIME if any(node.head == "t" for node in model.nodes) else None,
    )
    return diffrax.diffeqsolve(
        diffrax.ODETerm(rates),
        diffrax.Tsit5(),
        times[0],
        times[-1],
        span * 1e-6,
        first,
        saveat=diffrax.SaveAt(ts=times),
        stepsize_controller=diffrax.ClipStepSizeController(controller, jump_ts=breaks) if breaks.size else controller,
        adjoint=diffrax.ForwardMode(),
        max_steps=MOST_STEPS,
        throw=False,
    ).ys
