"""Forwards to `numerics.export`."""

from numerics.export import *  # noqa: F403
from numerics.export import __all__ as __all__
