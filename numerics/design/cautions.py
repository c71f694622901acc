"""Warnings about input that is valid, but may not mean what its writer meant."""

import warnings


class InputWarning(UserWarning):
    """The commands print these to standard error."""


def caution(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)
