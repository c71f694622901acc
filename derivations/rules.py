"""Forwards to `stepcheck.proofs`."""

from stepcheck.proofs import *  # noqa: F403
from stepcheck.proofs import __all__ as __all__
