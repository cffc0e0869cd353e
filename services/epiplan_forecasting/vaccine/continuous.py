"""DELPHI-V in continuous time, which shows the error of daily steps."""

from typing import Any

import numpy as np

from epiplan.errors import NotSolvedError
from epiplan.studies.vaccine.delphi_v import DELPHI_V, Effect, Epidemic, G, deaths, forces
from epiplan.tabular.arrays import Floats

_TOLERANCE = 1e-8


def simulate(epidemic: Epidemic, effect: Effect, doses: Floats) -> tuple[Floats, Floats]:
    """As the daily `simulate`. Each day's rates hold for that day, and its doses are given evenly through it."""
    # Slow to import, and only a study of robustness comes here.
    from scipy import integrate

    state = epidemic.first_state(effect)
    shape, dead, given = state.shape, [], np.zeros(len(epidemic.population))

    def change(_: float, flat: Floats, contact: Floats, mortality: Floats, dosing: Floats) -> Any:
        now = flat.reshape(shape)
        rates = {**epidemic.rates, **forces(now, contact, effect), "mortality": mortality}
        return (DELPHI_V.derivative(now, rates) + np.multiply.outer(effect.dose, dosing)).ravel()

    for contact, mortality, wanted in zip(epidemic.contact(effect), epidemic.mortality, doses, strict=True):
        # Some of those who wait for a dose are infected before their turn.
        dosing = np.minimum(wanted, state[G].clip(0) * np.exp(-forces(state, contact, effect)["force"]))
        arguments = (contact, mortality, dosing)
        day = integrate.solve_ivp(change, (0, 1), state.ravel(), args=arguments, rtol=_TOLERANCE, atol=_TOLERANCE)
        if not day.success:
            raise NotSolvedError(f"DELPHI-V could not be integrated: {day.message}")
        state = day.y[:, -1].reshape(shape)
        dead.append(deaths(state))
        given += dosing.sum(axis=1)
    return np.array(dead), given
