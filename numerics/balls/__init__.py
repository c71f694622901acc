"""Rigorous enclosures of SymPy expressions, in python-flint's ball arithmetic."""

from numerics.balls.compiler import Program
from numerics.balls.state import Meter, TooCostly, Unsupported, as_ball, precision, to_mpmath

__all__ = ["Meter", "Program", "TooCostly", "Unsupported", "as_ball", "precision", "to_mpmath"]
