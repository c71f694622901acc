"""Rigorous enclosures of SymPy expressions, in python-flint's ball arithmetic."""

from stepcheck.evaluation.balls.compiler import Program

__all__ = ["Program"]
