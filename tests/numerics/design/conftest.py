import numpy as np
import pytest


def _plain_sum(du, weights, spacing, bandwidth, autocorrelation=np.sinc):
    steps = np.multiply.outer(
        spacing * np.asarray(du, float), np.arange(len(weights)) - (len(weights) - 1) / 2
    )
    return (weights * autocorrelation(bandwidth * steps) * np.exp(2j * np.pi * steps)).sum(axis=-1)


@pytest.fixture(scope="session")
def plain_sum():
    """The pattern term by term, with nothing from the product."""
    return _plain_sum
