from functools import cache

import numpy as np
import pytest
from scipy.signal import get_window

from numerics.figures import catalogue
from numerics.reference import wideband_array_factor


@pytest.fixture(scope="session")
def data():
    """The data of a figure by its name or number, computed once."""
    by_name = cache(lambda name: catalogue.PLATES[name].data())
    return lambda name: by_name(catalogue.find(name).name)


@pytest.fixture(scope="session")
def reference():
    """The pattern in mpmath, as a fraction of its peak. `weights` replace the setting's taper."""

    def pattern(setting, du, weights=None):
        if weights is None:
            window = "boxcar" if setting.taper == "uniform" else setting.taper
            weights = get_window(window, int(setting.elements), fftbins=False)
        value = wideband_array_factor(
            float(du),
            weights=weights.tolist(),
            spacing=setting.spacing,
            fractional_bandwidth=float(setting.fractional_bandwidth),
            spectrum=setting.spectrum,
            digits=15,
        )
        return complex(value) / np.abs(weights).sum()

    return pattern
