"""Forwards to `numerics.figures`."""

from numerics.figures import *  # noqa: F403
from numerics.figures import __all__ as __all__
