"""Answers to an array designer's questions; see docs/paper/array-design.md.

The names below are the public interface. They load on first use.
"""

from typing import TYPE_CHECKING

from stepcheck.lazy import on_first_use

if TYPE_CHECKING:
    from numerics.design.accuracy import formula_accuracy
    from numerics.design.bandwidth import required_bandwidth
    from numerics.design.pattern import beam_pattern
    from numerics.design.weights_file import read_positions, read_weights

__all__ = ["beam_pattern", "formula_accuracy", "read_positions", "read_weights", "required_bandwidth"]

__getattr__ = on_first_use(
    __name__,
    {
        "numerics.design.accuracy": "formula_accuracy",
        "numerics.design.bandwidth": "required_bandwidth",
        "numerics.design.pattern": "beam_pattern",
        "numerics.design.weights_file": "read_positions read_weights",
    },
)


def __dir__() -> list[str]:
    return __all__
