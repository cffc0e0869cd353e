"""The models of the textbook outbreaks, and outbreaks that are simulated without the engine."""

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp

from tests.support.models import message_of

SCHOOL = message_of("""
time_unit = "day"
compartments = [{ name = "S", initial = 762 }, { name = "I", initial = 1 }, { name = "R" }]
parameters = [{ name = "beta", value = 1, fitted = true }, { name = "gamma", value = 0.3, fitted = true }]
flows = [
  { source = "S", target = "I", rate = "beta * S * I / 763" },
  { source = "I", target = "R", rate = "gamma * I" },
]
quantities = [{ name = "R0", formula = "beta / gamma" }]
""")

# Althaus (2014): C and D are running totals of cases and deaths.
GUINEA = message_of("""
time_unit = "day"
compartments = [
  { name = "S", initial = 999999 }, { name = "E" }, { name = "I", initial = 1 }, { name = "R" }, { name = "D" },
  { name = "C", initial = 1 },
]
parameters = [
  { name = "beta", value = 0.2, fitted = true },
  { name = "k", value = 0.001, fitted = true },
  { name = "fatal", value = 0.5, upper = 1, fitted = true },
]
flows = [
  { source = "S", target = "E", rate = "beta * exp(-k * t) * S * I / 1e6" },
  { name = "onset", source = "E", target = "I", rate = "E / 5.3" },
  { target = "C", rate = "onset" },
  { source = "I", target = "R", rate = "(1 - fatal) * I / 5.61" },
  { source = "I", target = "D", rate = "fatal * I / 5.61" },
]
quantities = [{ name = "R0", formula = "beta * 5.61" }]
""")

#: The values behind `weekly_cases`, for the manual's SEIR model.
TRUTH = {"beta": 0.45, "seeds": 20, "reported": 0.3}


def weekly_cases():
    """From SciPy's solver and the equations written by hand."""

    def change(_, y):
        infections = TRUTH["beta"] * y[0] * y[2] / 1e5
        return [-infections, infections - y[1] / 4, y[1] / 4 - y[2] / 5, TRUTH["reported"] * y[1] / 4]

    times = np.arange(0, 127, 7)
    start = [1e5 - TRUTH["seeds"], 0, TRUTH["seeds"], 0]
    counted = solve_ivp(change, (0, 126), start, t_eval=times, rtol=1e-11, atol=1e-9).y[3]
    return pd.DataFrame({"time": times[1:], "cases": np.diff(counted)})


def boys_in_bed(beta, gamma):
    def change(_, y):
        return [-beta * y[0] * y[1] / 763, beta * y[0] * y[1] / 763 - gamma * y[1]]

    return solve_ivp(change, (0, 14), [762, 1], t_eval=range(1, 15), rtol=1e-10, atol=1e-9).y[1]


def counts_around(means, size, random):
    """Poisson counts if the size is None."""
    return random.poisson(means if size is None else random.gamma(size, np.asarray(means) / size))
