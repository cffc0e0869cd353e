"""Mortality as [day, region, class], from DELPHI's by region and the classes' fatality across regions."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import optimize

from epiplan.arrays import Floats
from epiplan.errors import NotSolvedError
from epiplan.models.delphi import MORTALITY, C, D, Delphi
from epiplan.wording import listing

_BLOCK_DAYS = 5
_LONGEST_LAG = 20
#: Where cases fall fast, the deaths that follow them can exceed any plausible share of them.
_MOST_DEATHS_PER_CASE = 0.3
_SHARE_WEIGHT = 0.1
_TOLERANCE = 1e-5


def closed_form(model: Delphi, days: range, fatality: Floats, shares: Floats) -> Floats:
    """`shares` are the classes' shares of each region's population, as [region, class]."""
    relative = fatality / np.maximum(shares @ fatality, np.finfo(float).tiny)[:, None]
    return np.asarray(np.clip(model.daily(MORTALITY, days)[..., None] * relative, 0, 1))


def calibrated(
    model: Delphi,
    days: range,
    relative_fatality: Floats,
    shares: Floats,
    regions: Sequence[str],
    progress: Callable[[str], None],
) -> Floats:
    """Equations 40 to 48, in blocks of days. `relative_fatality` is each class's over that of all cases."""
    course = model.course(days.stop + _LONGEST_LAG)
    edges = np.r_[days[::_BLOCK_DAYS], days.stop]
    lags = np.minimum(np.ceil(7 + np.log(2) / model.parameters["r_D"]), _LONGEST_LAG).astype(int)
    found = {}
    for region, name in enumerate(regions):
        progress(f"region {region + 1} of {len(regions)}")
        cases = np.diff(course[edges, C, region]).clip(1e-9)
        deaths = np.minimum(np.diff(course[edges + lags[region], D, region]), _MOST_DEATHS_PER_CASE * cases)
        reference = relative_fatality * deaths.sum() / cases.sum()
        found[name] = calibrate(deaths / cases, reference, shares[region])
    if failed := [name for name, rates in found.items() if rates is None]:
        message = f"Equations 40 to 48 found no mortality rates for {listing(failed, 8)}. Use the closed form."
        raise NotSolvedError(message, field="method")
    blocks = np.stack([rates for rates in found.values() if rates is not None], axis=1)
    return np.repeat(blocks, np.diff(edges), axis=0)


def calibrate(deaths_per_case: Floats, reference: Floats, shares: Floats) -> Floats | None:
    """One region's rates as [block, class], or None if the search ends without meeting the constraints.

    The unknowns are each rate over its reference, and how far each class's share of the cases lies above and
    below its share of the population, as fractions of that share.
    """
    if not reference.any():
        return np.zeros((len(deaths_per_case), len(reference)))
    shape = blocks, classes = len(deaths_per_case), len(reference)
    size, scale = blocks * classes, deaths_per_case.mean()
    by_block = np.kron(np.eye(blocks), shares)
    weighted = by_block * np.tile(reference, blocks) / scale
    ordered = np.pad(_order_rows(blocks, reference), ((0, 0), (0, 2 * size)))

    def objective(x: Floats) -> tuple[float, Floats]:
        off = x[:size] - 1
        return off @ off + _SHARE_WEIGHT * x[size:].sum(), np.r_[2 * off, np.full(2 * size, _SHARE_WEIGHT)]

    def totals(x: Floats) -> Floats:
        ratio, above, below = x.reshape(3, size)
        return np.concatenate(
            [weighted @ (ratio * (1 + above - below)) - deaths_per_case / scale, by_block @ (above - below)]
        )

    def totals_jacobian(x: Floats) -> Floats:
        ratio, above, below = x.reshape(3, size)
        deaths = [weighted * (1 + above - below), weighted * ratio, -weighted * ratio]
        return np.block([deaths, [0 * by_block, by_block, -by_block]])

    upper = np.r_[np.tile(1 / reference.clip(1e-6), blocks), np.full(size, np.inf), np.ones(size)]
    solution = optimize.minimize(
        objective,
        np.minimum(np.r_[np.ones(size), np.zeros(2 * size)], upper),
        jac=True,
        method="SLSQP",
        bounds=optimize.Bounds(0, upper),
        constraints=[
            {"type": "eq", "fun": totals, "jac": totals_jacobian},
            {"type": "ineq", "fun": lambda x: ordered @ x, "jac": lambda _: ordered},
        ],
        options={"maxiter": 500},
    )
    met = abs(totals(solution.x)).max() < _TOLERANCE and (ordered @ solution.x).min(initial=0) > -_TOLERANCE
    return np.asarray(solution.x[:size].reshape(shape) * reference).clip(0, 1) if solution.success and met else None


def _order_rows(blocks: int, reference: Floats) -> Floats:
    """Equations 45 and 46, as rows whose product with the ratios must not be negative."""
    falling = np.kron(-np.diff(np.eye(blocks), axis=0), np.eye(len(reference)))
    rising = np.diff(np.diag(reference / reference.max())[np.argsort(reference)], axis=0)
    return np.vstack([falling, np.kron(np.eye(blocks), rising)])
