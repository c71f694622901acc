import numpy as np
import pytest

from stepcheck.cli import main


def _plain_sum(du, weights, spacing, bandwidth, autocorrelation=np.sinc):
    steps = np.multiply.outer(
        spacing * np.asarray(du, float), np.arange(len(weights)) - (len(weights) - 1) / 2
    )
    return (weights * autocorrelation(bandwidth * steps) * np.exp(2j * np.pi * steps)).sum(axis=-1)


def _fields(angle, nu, weights, x, steer=0, subarray=1, sign=-1):
    """A row for each frequency, from what the hardware does: a delay, a phase shifter, and the path."""
    centres = np.repeat(x.reshape(-1, subarray).mean(axis=1), subarray) * (subarray < x.size)
    scale, aim = 1 + np.reshape(nu, (-1, 1, 1)), np.sin(np.radians(steer))
    path = np.multiply.outer(np.sin(np.radians(np.ravel(angle))), x)
    return np.exp(2j * np.pi * sign * (scale * (path - centres * aim) - (x - centres) * aim)) @ weights


@pytest.fixture(scope="session")
def fields():
    return _fields


@pytest.fixture(scope="session")
def over_band():
    def level(angle, bandwidth, quantity, *array, **steering):
        """As an amplitude, for a uniform spectrum."""
        nodes, shares = np.polynomial.legendre.leggauss(60)
        values = _fields(angle, nodes * bandwidth / 2, *array, **steering)
        return np.sqrt(shares / 2 @ abs(values) ** 2) if quantity == "power" else abs(shares / 2 @ values)

    return level


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command in an empty folder. `run.warnings` is what it last wrote to standard error."""
    monkeypatch.chdir(tmp_path)

    def output_of(command, status=0):
        assert main(command.split()) == status
        output = capsys.readouterr()
        output_of.warnings = output.err
        return output[bool(status)]

    return output_of


@pytest.fixture(scope="session")
def plain_sum():
    """The pattern term by term, with nothing from the product."""
    return _plain_sum
