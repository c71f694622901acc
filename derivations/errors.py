"""Forwards to `stepcheck.errors`."""

from stepcheck.errors import *  # noqa: F403
