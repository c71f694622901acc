"""The exact wideband array factor in near-linear time. docs/paper/array-factor.md gives the method."""

from numerics.fast.entry import array_factor

__all__ = ["array_factor"]
