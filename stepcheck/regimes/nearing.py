"""Looks for a value of a fixed variable, nearer the limit, at which the tolerance is met."""

from contextlib import suppress

import numpy as np

from stepcheck.errors import InputError
from stepcheck.regimes.problem import Problem
from stepcheck.regimes.sampling import Sampler
from stepcheck.regimes.scanning import scan


def nearer_value(problem: Problem) -> dict[str, str]:
    """The first that is seen to work, for `--at`. Nothing if none does."""
    for name, nearer in problem.nearer_its_limit():
        with suppress(InputError):
            if _is_met(Sampler(nearer)):
                return {name: nearer.at[name]}
    return {}


def _is_met(sampler: Sampler) -> bool:
    """With a variable left free, at several values of a coarse grid, and so not in a sliver."""
    axes = [scan(sampler, place, 1, 2) for place in range(len(sampler.problem.variables))]
    error = sampler(*np.meshgrid(*axes)).error
    return bool(np.sum(error <= sampler.tolerance) >= (3 if axes else 1))
