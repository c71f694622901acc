"""The derivation in Wachowiak, Bourdoux and Pollin, "Analysis and Approximation of a Spatially Wideband
Antenna Array Factor". Each module listed below records one topic's steps as they are printed, in the
paper's order, with their corrections. The last four hold steps of our own, and `lemmas` follows them.

Apart from the formulas stand `notation`, the symbols; `error_bounds` and `bound_proofs`, our bounds and their
proofs; `leads`, the points that the search is given; and `wording`, what we say of each step.
"""

from importlib import import_module

from derivations.wideband.lemmas.notation import lemmas as _lemmas
from derivations.wideband.notation import paper
from stepcheck.claims.derivation import extend as _extend

__all__ = ["paper"]

for _topic in (
    "signal_model",
    "dirichlet_kernel",
    "autocorrelation",
    "si_closed_forms",
    "variant_convolution",
    "spectral_windows",
    "rect_kernel",
    "envelope_integral",
    "prose_claims",
    "added_kernels",
    "added_patterns",
    "fast_path",
    "steering",
):
    import_module(f"{__name__}.{_topic}")
_extend(paper, _lemmas)
