"""The exact wideband array factor in near-linear time. The method is described in docs/array-factor.md."""

from numerics.fast.entry import array_factor

__all__ = ["array_factor"]
