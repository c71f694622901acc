"""The rules that proofs are made of. Each checks its side conditions; docs/rules.md lists them."""

from stepcheck.proofs.calculus import antiderivative, exponential_integral
from stepcheck.proofs.fourier import fourier_inversion, orthogonality
from stepcheck.proofs.lemma import by
from stepcheck.proofs.linear import linearity, swap
from stepcheck.proofs.substitution import change_variable, parity, restrict_to_support
from stepcheck.proofs.sums import geometric_sum, telescope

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
