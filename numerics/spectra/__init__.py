"""Spectra: shapes of |S|² over x = f/B in [-1/2, 1/2]."""

from numerics.spectra.constructors import Spectrum, Tones, as_spectrum, cosine_sum, ofdm, sampled, tones
from stepcheck.arithmetic.distributions import Panels, Series

__all__ = ["Panels", "Series", "Spectrum", "Tones", "as_spectrum", "cosine_sum", "ofdm", "sampled", "tones"]
