"""Forwards to `numerics.design`."""

from numerics.design import *  # noqa: F403
from numerics.design import __all__ as __all__
