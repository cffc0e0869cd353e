import numpy as np
import pytest

from epiplan_fitting.vaccine import calibration

SHARES, REFERENCE = np.array([0.12, 0.52, 0.13, 0.11, 0.08, 0.04]), np.array([1e-4, 1e-3, 0.009, 0.02, 0.06, 0.15])


@pytest.mark.parametrize("factors", [(1.5, 1, 0.5), (0.4, 1, 1.6), (3, 0.2, 0.1), (0.1, 0.3, 2.6)])
def test_freeing_shares_as_needed_finds_the_rates_that_freeing_all_does(factors, monkeypatch):
    deaths_per_case, search = SHARES @ REFERENCE * np.array(factors), calibration._search
    rates = calibration.calibrate(deaths_per_case, REFERENCE, SHARES)
    monkeypatch.setattr(calibration, "_search", lambda of, free, start: search(of, free, start) if free.all() else None)
    assert rates == pytest.approx(calibration.calibrate(deaths_per_case, REFERENCE, SHARES), rel=0.005)
