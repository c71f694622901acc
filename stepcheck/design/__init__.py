"""Answers to an array designer's questions; see docs/design.md.

The names below are the public interface. They load on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from stepcheck.design.accuracy import formula_accuracy
    from stepcheck.design.bandwidth import required_bandwidth
    from stepcheck.design.pattern import beam_pattern
    from stepcheck.design.weights_file import read_weights

__all__ = ["beam_pattern", "formula_accuracy", "read_weights", "required_bandwidth"]

_HOMES = {
    "beam_pattern": "pattern",
    "formula_accuracy": "accuracy",
    "read_weights": "weights_file",
    "required_bandwidth": "bandwidth",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
