"""The wideband array factor in mpmath, from the definitions (1)–(5).

This is a deliberate second copy. It reads a spectrum's raw data, and shares no formula with the SymPy
encoding or with the fast path, so that neither can vouch for itself.
"""

import numbers
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

from mpmath import mp

from numerics.spectra import Panels, Series, Spectrum, Tones, as_spectrum
from stepcheck.errors import InputError

Transform = Callable[[Any], Any]
_GUARD_BITS = 50


def wideband_array_factor(
    du: Any,
    *,
    weights: Sequence[Any],
    spacing: Any,
    fractional_bandwidth: Any,
    spectrum: Any,
    digits: int = 50,
) -> Any:
    """The sum (3) as an mpc, right to `digits` digits of Σ|w|. Every number given is taken as exact."""
    count = len(weights)
    if count == 0:
        raise InputError("weights must hold at least one number")
    with mp.workdps(digits):
        # A phase loses as many bits as it has before the point, and a recurrence as many as it has steps.
        lost = mp.mag(count * (1 + abs(_number(spacing) * _number(du))))
        with mp.extraprec(_GUARD_BITS + lost):
            # By (5), element m lags by -m·step wavelengths of the carrier.
            step = _number(spacing) * _number(du)
            transform = _transform(as_spectrum(spectrum))
            return _sum([_number(w) for w in weights], step, _number(fractional_bandwidth), transform)


def autocorrelation(spectrum: Any, s: Any) -> Any:
    """∫ density(x)·exp(j2πxs) dx at unit energy, as an mpc at the current precision."""
    with mp.extraprec(_GUARD_BITS + mp.mag(1 + abs(_number(s)))):
        value = _transform(as_spectrum(spectrum))(_number(s))
    return +mp.mpc(value)


def _sum(weights: list[Any], step: Any, bandwidth: Any, transform: Transform) -> Any:
    """Elements m and -m have conjugate factors, since the density is real."""
    count = len(weights)
    m = mp.mpf(count - 1) / 2
    carrier, inwards = mp.expjpi(2 * m * step), mp.expjpi(-2 * step)
    delay = step * bandwidth
    terms = [(weights[count // 2], 1)] if count % 2 else []
    for index in range(count // 2):
        if weights[index] or weights[-1 - index]:
            factor = carrier * transform((m - index) * delay)
            terms += [(weights[-1 - index], factor), (weights[index], factor.conjugate())]
        carrier *= inwards
    return mp.mpc(mp.fdot(terms))


def _number(value: Any) -> Any:
    if isinstance(value, numbers.Rational):
        return mp.mpf(int(value.numerator)) / int(value.denominator)
    return mp.convert(value)


def _transform(spectrum: Spectrum) -> Transform:
    if isinstance(spectrum, Series):
        return _series_transform(spectrum)
    if isinstance(spectrum, Tones):
        return _tones_transform(spectrum)
    if isinstance(spectrum, Panels):
        return _panels_transform(spectrum)
    raise InputError(f"spectrum: there is no reference for a {type(spectrum).__name__}")


def _series_transform(spectrum: Series) -> Transform:
    """cos(2πkx) gives (-1)ᵏ·s·sin(πs)/(π(s² - k²)), and sin(2πkx) gives the same with j·k for s."""
    energy = _number(spectrum.cosines[0])
    cosines = [(k, _number(c) / energy) for k, c in enumerate(spectrum.cosines) if c]
    sines = [(k, _number(c) / energy) for k, c in enumerate(spectrum.sines, 1) if c]

    def transform(s: Any) -> Any:
        if mp.isint(s):
            even = sum(c if k == 0 else c / 2 for k, c in cosines if k == abs(s))
            return mp.mpc(even, sum(mp.sign(s) * c / 2 for k, c in sines if k == abs(s)))
        even = s * sum((-c if k % 2 else c) / ((s - k) * (s + k)) for k, c in cosines)
        odd = sum((-k if k % 2 else k) * c / ((s - k) * (s + k)) for k, c in sines)
        return mp.sinpi(s) / mp.pi * (mp.mpc(even, odd) if sines else even)

    return transform


def _tones_transform(spectrum: Tones) -> Transform:
    gaps = {Fraction(b) - Fraction(a) for a, b in pairwise(spectrum.positions)}
    if len(gaps) == 1 and len(set(spectrum.powers)) == 1:
        centre = (Fraction(spectrum.positions[0]) + Fraction(spectrum.positions[-1])) / 2
        return _comb_transform(len(spectrum.positions), _number(gaps.pop()), _number(centre))
    powers = [_number(power) for power in spectrum.powers]
    doubled = [2 * _number(position) for position in spectrum.positions]
    energy = mp.fsum(powers)
    return lambda s: mp.fdot(powers, [mp.expjpi(position * s) for position in doubled]) / energy


def _comb_transform(count: int, gap: Any, centre: Any) -> Transform:
    """Equal tones at equal gaps make a geometric series."""

    def transform(s: Any) -> Any:
        whole = mp.nint(gap * s)
        rest = gap * s - whole
        kernel = mp.sinpi(count * rest) / (count * mp.sinpi(rest)) if rest else mp.one
        kernel = -kernel if int(whole) * (count - 1) % 2 else kernel
        return kernel * mp.expjpi(2 * centre * s) if centre else kernel

    return transform


def _panels_transform(spectrum: Panels) -> Transform:
    """The Legendre polynomial of degree n, times exp(jzt), integrates to 2·jⁿ·j_n(z)."""
    panels = []
    for (left, right), row in zip(
        pairwise(Fraction(edge) for edge in spectrum.edges), spectrum.coefficients, strict=True
    ):
        width = _number(right - left)
        moments = [width * _number(c) * mp.j**n for n, c in enumerate(row)]
        panels.append((_number(left + right), width, moments))
    energy = mp.fsum(moments[0].real for _, _, moments in panels)

    def transform(s: Any) -> Any:
        terms = [
            (mp.expjpi(twice_centre * s), mp.fdot(moments, _spherical_bessels(len(moments), width * s)))
            for twice_centre, width, moments in panels
            if any(moments)
        ]
        return mp.fdot(terms) / energy

    return transform


def _spherical_bessels(count: int, half_turns: Any) -> list[Any]:
    """j_0 to j_(count-1) at π·half_turns."""
    if not half_turns:
        return [mp.one] + [mp.zero] * (count - 1)
    # Each step upwards can multiply the error by 1 + (2n + 1)/z.
    with mp.extraprec(count * (2 + max(0, mp.mag(count / half_turns)))):
        inverse = 1 / (mp.pi * half_turns)
        values = [value * inverse for value in mp.cospi_sinpi(half_turns)]
        for n in range(count - 1):
            values.append((2 * n + 1) * inverse * values[-1] - values[-2])
    return values[1:]
