"""The rules that proofs are made of. Each checks its side conditions; docs/rules.md lists them."""

from derivations.rules.calculus import antiderivative, exponential_integral
from derivations.rules.fourier import fourier_inversion, orthogonality
from derivations.rules.lemma import by
from derivations.rules.linear import linearity, swap
from derivations.rules.substitution import change_variable, parity, restrict_to_support
from derivations.rules.sums import geometric_sum, telescope

__all__ = [
    "antiderivative",
    "by",
    "change_variable",
    "exponential_integral",
    "fourier_inversion",
    "geometric_sum",
    "linearity",
    "orthogonality",
    "parity",
    "restrict_to_support",
    "swap",
    "telescope",
]
