"""Trajectories, equilibria, sweeps and Sobol indices of any declared model."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError, LimitExceededError
from epiplan.models.declaration import Model
from epiplan.models.faults import choices
from epiplan.models.fits import draws_of, values_of
from epiplan.models.scenarios import BASELINE, Scenario, scenarios_of
from epiplan.runtime.work.task import Task
from epiplan.studies.model.builtin import load_model, written_out
from epiplan.v1 import model_pb2 as pb
from epiplan.wire.messages import optional
from epiplan_forecasting.model import equilibrium, sensitivity, trajectory

#: A spreadsheet holds a little more.
_MOST_ROWS = 1_000_000
_MOST_SWEEPS = 50
_MOST_SWEEP_POINTS = 5000
_MOST_RANGES = 30
_WIDEST_MARGIN = 0.1
_STABILITY = {-1: "STABILITY_STABLE", 0: "STABILITY_NEUTRAL", 1: "STABILITY_UNSTABLE"}
#: Table 2 of Akram (2024); each range starts at 0.
_MAT_RANGE_ENDS = {
    "beta": 0.0562,
    "p": 0.0024,
    **dict.fromkeys(("alpha1", "alpha2", "theta1", "theta2", "lambda1", "lambda2"), 1.0),
    "mu": 0.2,
    "mu_star": 1.0,
}


def simulate_model(request: pb.SimulateModelRequest, task: Task) -> pb.ModelTrajectory:
    fit = request.fit
    model = load_model(request.model).with_values(values_of(fit), "fit").with_values(request.parameters)
    times = trajectory.time_grid(
        model.start_time, _end_time(request, model), optional(request, "step"), model.time_step
    )
    scenarios = scenarios_of(model, written_out(request.model).scenarios, "model.scenarios")
    scenarios += scenarios_of(model, request.scenarios, "scenarios", [scenario.name for scenario in scenarios])
    if (rows := len(times) * len(model.outputs) * (1 + len(scenarios))) > _MOST_ROWS:
        message = f"That makes a table of {rows:,} rows, and the limit is {_MOST_ROWS:,}. Use a longer --step."
        raise LimitExceededError(message, field="step")
    # A parameter that the request sets is no longer uncertain.
    course = trajectory.Course(model, times, Scenario(BASELINE), draws_of(fit, model, request.parameters))
    result = pb.ModelTrajectory(table=task.write_table("trajectory", course.table(fit)))
    if scenarios:
        courses, changes = trajectory.compare(course, scenarios)
        result.scenarios.CopyFrom(task.write_table("scenarios", courses))
        result.comparison.CopyFrom(task.write_table("comparison", changes))
    if request.HasField("fit") and not course.drawn:
        result.warnings.append(
            "The forecast has no intervals: the model cannot be solved under many values that fit. Narrow the bounds."
            if course.draws
            else "The forecast has no intervals: other parameter values fit as well and may forecast otherwise."
        )
    late = [change.start for scenario in scenarios for change in scenario.changes if change.start >= times[-1]]
    if late:
        result.warnings.append(f"A scenario's change at time {late[0]:g} comes after the end, so it does nothing.")
    return result


def find_equilibrium(request: pb.FindEquilibriumRequest, task: Task) -> pb.ModelEquilibrium:
    model = load_model(request.model).with_values(request.parameters)
    outputs, size = equilibrium.resting_outputs(model, {}), len(model.compartments)
    eigenvalues = equilibrium.eigenvalues(model, outputs[:size])
    elasticities = equilibrium.elasticities(model, outputs)
    values = [
        pb.ModelEquilibrium.Value(
            name=name, value=value, elasticities={p: each[index] for p, each in elasticities.items() if value}
        )
        for index, (name, value) in enumerate(zip(model.outputs, outputs, strict=True))
    ]
    return pb.ModelEquilibrium(
        compartments=values[:size],
        quantities=values[size:],
        stability=_STABILITY[int(np.sign(eigenvalues[0].real))],
        eigenvalues=[pb.ModelEquilibrium.Eigenvalue(real=value.real, imaginary=value.imag) for value in eigenvalues],
    )


def sweep_model(request: pb.SweepModelRequest, task: Task) -> pb.ModelSweeps:
    model = load_model(request.model).with_values(request.parameters)
    ranges = [_ranges(model, sweep.ranges, "sweeps") for sweep in request.sweeps]
    sweeps = [
        pb.ParameterSweep(name=s.name or s.ranges[0].parameter, ranges=s.ranges, points=optional(s, "points", 51))
        for s in request.sweeps
    ]
    if not sweeps or len({sweep.name for sweep in sweeps}) < len(sweeps) or min(s.points for s in sweeps) < 2:
        raise InvalidInputError("Give sweeps with different names and at least 2 points each.", field="sweeps")
    if len(sweeps) > _MOST_SWEEPS or sum(sweep.points for sweep in sweeps) > _MOST_SWEEP_POINTS:
        raise LimitExceededError(
            f"The limit is {_MOST_SWEEPS} sweeps, with {_MOST_SWEEP_POINTS:,} points in all.", field="sweeps"
        )
    table = pd.concat(
        sensitivity.sweep(model, ends, sweep.points, optional(request, "at_time"), task.progress).assign(
            sweep=sweep.name
        )
        for sweep, ends in zip(sweeps, ranges, strict=True)
    )
    moved = {name: value for name, value in model.defaults.items() if name in table}
    table = table[["sweep", *moved, *model.outputs]].fillna(moved)
    return pb.ModelSweeps(sweeps=sweeps, table=task.write_table("sweeps", table))


def analyze_sensitivity(request: pb.AnalyzeSensitivityRequest, task: Task) -> pb.ModelSensitivity:
    model = load_model(request.model).with_values(request.parameters)
    options = _sobol_options(request, model)
    indices = sensitivity.sobol_indices(
        model,
        _ranges(model, options.ranges, "ranges"),
        options.output,
        samples=options.samples,
        log=options.log,
        seed=options.seed,
        time=optional(request, "at_time"),
        progress=task.progress,
    )
    warnings = []
    if (widest := indices.filter(like="margin").to_numpy().max()) > _WIDEST_MARGIN:
        warnings.append(
            f"The Sobol indices have not converged: one is uncertain by {widest:.2g}. Use more samples, "
            "or the output's logarithm if it has a long tail."
        )
    return pb.ModelSensitivity(
        options=options,
        indices=[{str(name): value for name, value in row.items()} for row in indices.to_dict("records")],
        evaluations=options.samples * (len(options.ranges) + 2),
        warnings=warnings,
    )


def _end_time(request: pb.SimulateModelRequest, model: Model) -> float:
    end: float | None = optional(request, "end_time", optional(written_out(request.model), "end_time"))
    if end is not None:
        return end
    if not request.HasField("fit"):
        raise InvalidInputError("Give the model an end_time, or say how far to run with --until.", field="end_time")
    return request.fit.last_time + (request.fit.last_time - model.start_time) / 4


def _ranges(model: Model, given: Sequence[pb.ParameterRange], field: str) -> sensitivity.Ranges:
    ranges = {one.parameter: (one.start, one.end) for one in given}
    if not 0 < len(given) <= _MOST_RANGES or len(ranges) < len(given):
        raise InvalidInputError(f"Give a range for 1 to {_MOST_RANGES} different parameters.", field=field)
    for end in (0, 1):
        model.with_values({name: ends[end] for name, ends in ranges.items()}, field)
    return ranges


def _sobol_options(request: pb.AnalyzeSensitivityRequest, model: Model) -> pb.SobolOptions:
    given, is_mat = request.options, request.model.builtin == "mat"
    usual = (
        [pb.ParameterRange(parameter=name, end=end) for name, end in _MAT_RANGE_ENDS.items()]
        if is_mat
        else [
            pb.ParameterRange(parameter=p.name, start=p.lower, end=p.upper)
            for p in model.parameters
            if p.lower < p.upper < math.inf
        ]
    )
    options = pb.SobolOptions(
        output=given.output or ("A" if is_mat else ""),
        log=optional(given, "log", is_mat),
        ranges=given.ranges or usual,
        samples=optional(given, "samples", 65_536 if is_mat and not request.HasField("at_time") else 1024),
        seed=optional(given, "seed", 1),
    )
    if options.output not in model.outputs:
        raise InvalidInputError(
            f"The Sobol analysis needs one of the outputs {choices(model.outputs)}.", field="output"
        )
    if options.samples not in [2**power for power in range(6, 18)]:
        raise InvalidInputError("samples must be a power of 2 from 64 to 131,072.", field="samples")
    if not options.ranges or any(one.start >= one.end for one in options.ranges):
        raise InvalidInputError(
            "The Sobol analysis needs ranges that end above their start: give them, or give parameters an upper bound.",
            field="ranges",
        )
    return options
