"""Fits the SVEIHR model to one area's weekly record.

beta and rho may change every four weeks, since behaviour and vaccine supply do. The last values carry on.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import optimize

from epiplan.models.parts import Parameter
from epiplan.studies.ventilator.epidemic import RATE_NAMES, VACCINATED_OUTCOMES
from epiplan.studies.ventilator.sveihr import DEFAULT_RATES, EV, HC, HS, SVEIHR, D, E, S, step
from epiplan.tabular.arrays import Floats
from epiplan_fitting.ventilator.history import Record

BLOCK_WEEKS = 4
#: A change between two blocks that weighs as much as one typical error in the record.
_USUAL_CHANGE = {"beta": 0.3, "rho": 0.03}
#: A typical error is this fraction of the level, plus the level's square root. Deaths get the root alone, which
#: weighs each death the same whenever it came.
_RELATIVE_ERROR = {"cases": 0.1, "vaccinated": 0.03, "deaths": 0.0, "hospitalized": 0.1, "ventilated": 0.1}
#: Errors beyond this many typical ones weigh less, because records have backlogs and revisions.
_OUTLIER = 2.0
_NO_MIGRATION = np.zeros((1, 1))
_DIFFERENCE = 1e-6
_MOST_STEPS = 200

#: The ways to account for deaths. `severity` scales p_s and p_c together.
DEATH_PARAMETERS = {
    "p_s": Parameter("p_s", 0.03, upper=0.6),
    "p_c": Parameter("p_c", 0.005, upper=0.3),
    "p_d": Parameter("p_d", 0.01, upper=0.5),
    "severity": Parameter("severity", 0.3, upper=4.0),
}


@dataclass(frozen=True)
class Calibration:
    record: Record
    #: The rates that were held and all that was fitted. A value may be a batch, as [batch, 1].
    values: Mapping[str, Any]

    @property
    def weeks(self) -> int:
        return len(self.record.hesitancy) - 1

    def rates(self, week: int) -> dict[str, Any]:
        values = {**DEFAULT_RATES, **self.values}
        block = max(self.weeks - 1 - week, 0) // BLOCK_WEEKS
        values |= {name: values[f"{name} {block}"] for name in _USUAL_CHANGE if name not in values}
        if "p_m" not in self.values:
            values |= {name: values[name] * values.get("severity", 1) for name in ("p_s", "p_c")}
            values["p_m"] = 1 - values["p_s"] - values["p_c"]
        if self.values.keys().isdisjoint(VACCINATED_OUTCOMES):
            # Otherwise a fit of mild disease would leave vaccinated people the more likely to be severely ill.
            values["p_sv"] = DEFAULT_RATES["p_sv"] * np.minimum(values["p_s"] / DEFAULT_RATES["p_s"], 1)
            values["p_mv"] = 1 - values["p_rv"] - values["p_sv"]
        return {name: values[name] for name in RATE_NAMES}

    def run(self, weeks: int) -> tuple[dict[str, Floats], Floats]:
        """Each quantity as [week, batch], and the last state. Weeks after the record keep its last hesitancy."""
        record, state = self.record, self._start()
        sizes = {"population": record.population, "beds": record.beds, "ventilators": record.ventilators}
        vaccinated, rows = record.earlier_vaccinated, []
        for index in range(weeks):
            rates, hesitancy = self.rates(index), record.hesitancy[min(index, self.weeks)]
            week = step(state, {**rates, **sizes, "hesitancy": hesitancy}, _NO_MIGRATION)
            vaccinated = vaccinated + rates["rho"] * (1 - hesitancy) * state[S]
            refusal_risk = (1 - rates["survival_ks"]) * rates["mu_ks"]
            rows.append(
                {
                    "cases": rates["alpha"] * (state[E] + (1 - rates["p_rv"]) * state[EV]),
                    "vaccinated": vaccinated,
                    "deaths": week.end[D] - state[D],
                    "hospitalized": week.end[HC] + week.end[HS],
                    "ventilated": week.end[HC],
                    "turned_away_deaths": week.critical_turned_away + refusal_risk * week.severe_turned_away,
                }
            )
            state = week.end.clip(0)
        return {name: np.array([row[name][:, 0] for row in rows]) for name in rows[0]}, state

    def _start(self) -> Floats:
        """Hospitals start as full as a steady flow of such cases would keep them."""
        record, rates = self.record, self.rates(0)
        exposed, infectious = self.values["exposed"], self.values["infectious"]
        uninfected = np.maximum(record.population - record.earlier_cases - exposed, 0)
        vaccinated = uninfected * record.earlier_vaccinated / record.population
        onset = rates["gamma_m"] * infectious
        weaning = (1 - rates["survival_c"]) * rates["mu_c"] + rates["survival_c"] * rates["gamma_c"]
        ventilated = np.minimum(onset * rates["p_c"] / max(weaning, 0.01), min(record.ventilators, record.beds))
        on_ward = np.minimum(onset * rates["p_s"] / max(rates["gamma_s"], 0.01), record.beds - ventilated)
        severe = infectious * rates["p_s"]
        sizes = {"S": uninfected - vaccinated, "V": vaccinated, "E": exposed, "Im": infectious - severe, "Is": severe}
        sizes |= {"Hs": on_ward, "Hc": ventilated}
        batch = np.zeros(np.broadcast_shapes((1, 1), np.shape(exposed)))
        return np.stack([batch + sizes.get(name, 0) for name in SVEIHR.compartments])


def calibrate(record: Record, held: Mapping[str, float], for_deaths: Sequence[str]) -> Calibration:
    """`for_deaths` names the DEATH_PARAMETERS to fit.

    Limits on beds put kinks in the model, so the search ends at a loose tolerance; the fit's errors say how it did.
    """
    parameters = _parameters(record, held, for_deaths)
    names, first = [p.name for p in parameters], np.array([p.value for p in parameters])
    errors = {name: _typical_errors(name, values) for name, values in record.observed.items()}

    def residuals(points: Floats) -> Floats:
        """From [batch, parameter] to [residual, batch]."""
        trial = Calibration(record, {**held, **dict(zip(names, points.T[..., None], strict=True))})
        modelled, _ = trial.run(trial.weeks)
        rows = [
            ((modelled[name] - values[:, None]) / errors[name][:, None])[~np.isnan(values)]
            for name, values in record.observed.items()
        ]
        for name, usual in _USUAL_CHANGE.items():
            blocks = [values.T for key, values in trial.values.items() if key.startswith(f"{name} ")]
            rows += [(later - earlier) / usual for later, earlier in pairwise(blocks)]
        return np.vstack(rows)

    @lru_cache(maxsize=1)
    def linearised(*point: float) -> tuple[Floats, Floats]:
        """The residuals and their Jacobian together, because a batch takes hardly longer than one point."""
        steps = _DIFFERENCE * first
        moved = residuals(point + np.vstack([np.zeros_like(first), np.diag(steps)]))
        return moved[:, 0], (moved[:, 1:] - moved[:, :1]) / steps

    # The search scales both in place.
    found = optimize.least_squares(
        lambda point: linearised(*point)[0].copy(),
        first,
        lambda point: linearised(*point)[1].copy(),
        bounds=(0, [parameter.upper for parameter in parameters]),
        x_scale=first,
        loss="soft_l1",
        f_scale=_OUTLIER,
        ftol=1e-7,
        max_nfev=_MOST_STEPS,
    )
    return Calibration(record, {**held, **dict(zip(names, found.x.tolist(), strict=True))})


def _parameters(record: Record, held: Mapping[str, float], for_deaths: Sequence[str]) -> list[Parameter]:
    cases = record.observed["cases"]
    ill = min(1.5 * max(cases[:2].mean(), 1), record.population / 10)
    blocks = range(-(-len(cases) // BLOCK_WEEKS))
    return [
        *(Parameter(name, ill, upper=record.population / 5) for name in ("exposed", "infectious")),
        *(Parameter(f"beta {block}", 0.75, upper=5.0) for block in blocks if "beta" not in held),
        *(Parameter(f"rho {block}", 0.02, upper=0.5) for block in blocks if "rho" not in held),
        *(DEATH_PARAMETERS[name] for name in for_deaths),
    ]


def _typical_errors(quantity: str, values: Floats) -> Floats:
    """From a five-week mean, because a revision can leave one week's count near or below zero."""
    padded = np.pad(np.nan_to_num(values), 2, mode="edge")
    level = np.maximum(np.convolve(padded, np.full(5, 0.2), mode="valid"), max(0.1 * padded.mean(), 1))
    return np.asarray(_RELATIVE_ERROR[quantity] * level + np.sqrt(level))
