"""What a claim must hold for, whichever is chosen. Each kind is one subclass of `Unknown`."""

from stepcheck.claims.unknowns.density import Density
from stepcheck.claims.unknowns.function import SmoothFunction
from stepcheck.claims.unknowns.number import Number
from stepcheck.claims.unknowns.unknown import Unknown, UnknownFunction
from stepcheck.claims.unknowns.weights import Weights

__all__ = ["Density", "Number", "SmoothFunction", "Unknown", "UnknownFunction", "Weights"]
