"""The paper's figures, numbered in the order of its source: which parameters it gives, and which are ours."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from numerics.figures import curves, draw_kernels, draw_patterns
from numerics.figures.plate import Heading, Plate
from numerics.figures.setting import of_aperture

_WINDOWS = {"uniform": "Uniform", "hann": "Hann", "blackman": "Blackman"}
_TAPERS = {"uniform": "Uniform", "hamming": "Hamming", "hann": "Hann"}
_SPECTRA = "the windows, which shape |S|² as in (37) and not the amplitude"
_EVEN = "Δu from 0 to 1, since the pattern is even"
_BROADSIDE = f"broadside; {_EVEN}"
_CONVOLVED = f"(34) is integrated over |uτ| ≤ {curves.CUT}; {_EVEN}"
_CUT_ONLY = "The convolution is exact, so its error here comes wholly from cutting the integral."
_SUMMITS = (
    "Shading marks where the pattern stands above the envelope (44). A triangle is the top of a lobe that "
    "overlaps no other, with its height over the envelope's value at the lobe's position, u_g = k/d."
)


def _listed(values: Iterable[float]) -> str:
    return ", ".join(f"{value:g}" for value in values)


def _plate(
    number: int, title: str, data: Callable[[], Any], drawing: Any, *, given: str, ours: str, reading: str
) -> Plate:
    heading = Heading(f"Figure {number}: {title}", f"From the paper: {given}. Our choice: {ours}.")
    return Plate(f"figure-{number:02}", heading, reading, data, drawing)


_NARROW_BANDS = (0.02, 0.1, 0.3)
_WIDE_BANDS = (0.2, 0.5, 1)

_DENSE_ARRAYS = (
    _plate(
        1,
        "a spectral window reshapes the sidelobes",
        lambda: [
            curves.closed_form(f"{name} spectrum", of_aperture(50, 0.5, 0.1, spectrum=window), 17)
            for window, name in _WINDOWS.items()
        ],
        draw_patterns.comparisons,
        given="D = 50 λ, d = 0.5 λ, Bf = 0.1, equal weights",
        ours=f"{_SPECTRA}; {_BROADSIDE}",
        reading="The main lobe is all but the same in each row. Under a window, the bandwidth takes less off "
        "the near sidelobes.",
    ),
    _plate(
        2,
        "a taper trades beamwidth for sidelobes",
        lambda: [
            curves.closed_form(f"{name} taper", of_aperture(50, 0.5, 0.1, taper=window), 19)
            for window, name in _TAPERS.items()
        ],
        draw_patterns.comparisons,
        given="D = 50 λ, d = 0.5 λ, Bf = 0.1, a flat spectrum",
        ours=f"the tapers, SciPy's symmetric ones; {_BROADSIDE}",
        reading="A taper widens the main lobe and lowers the sidelobes. It also moves the error of (19) into "
        "the main lobe, and enlarges it.",
    ),
    _plate(
        3,
        "bandwidth lowers a dense array's far sidelobes",
        lambda: [
            curves.closed_form(f"Bf = {band}", of_aperture(50, 0.5, band), 20) for band in _NARROW_BANDS
        ],
        draw_patterns.comparisons,
        given="D = 50 λ, d = 0.5 λ, equal weights, a flat spectrum",
        ours=f"Bf = {_listed(_NARROW_BANDS)}; {_BROADSIDE}",
        reading="The error of (20) grows as the square of the bandwidth. It stays small against the peak, "
        "but at Bf = 0.3 it misses some weak sidelobes by several dB.",
    ),
    _plate(
        4,
        "the continuous aperture at large bandwidths",
        lambda: [curves.closed_form(f"Bf = {band}", of_aperture(30, 0.25, band), 22) for band in _WIDE_BANDS],
        draw_patterns.comparisons,
        given="D = 30 λ, d = 0.25 λ, equal weights, a flat spectrum",
        ours=f"Bf = {_listed(_WIDE_BANDS)}; (22) as corrected; {_BROADSIDE}",
        reading="The error of (22) stays level while the sidelobes fall, so it matters most towards endfire, "
        "where it is just under 1 dB of a sidelobe.",
    ),
)

_SPARSE = "D = 52 λ, d = 2 λ"
_ALIASED_ANGLES = (0.2, 0.6, 1)
_KERNEL_ANGLES = (0.1, 0.5, 0.9)
_CONVOLVED_ANGLES = (0.2, 0.5, 0.9)


def _parts_of_the_convolution() -> tuple[curves.Comparison, list[curves.Kernel]]:
    setting = of_aperture(52, 2, 0.1)
    kernels = [curves.kernel(f"Δu = {du}", setting, du, 0, 1) for du in _CONVOLVED_ANGLES]
    return curves.convolution("(c) Their convolution", setting), kernels


_KERNELS = (
    _plate(
        5,
        "the discrete kernel has aliases, and the continuous one has none",
        lambda: [
            curves.kernel(f"Δu = {du}", of_aperture(52, 2, 0.5), du, -0.25, 1.5) for du in _ALIASED_ANGLES
        ],
        draw_kernels.with_aliases,
        given=f"{_SPARSE}, Bf = 0.5, a flat spectrum, broadside",
        ours=f"Δu = {_listed(_ALIASED_ANGLES)}; kernels as fractions of M·d, their height at Δu = 0",
        reading="The sum (28) repeats every 1/d in uτ. At Δu = 1 its copies meet and leave no gap.",
    ),
    _plate(
        6,
        "a spectral window concentrates the kernel",
        lambda: [
            curves.kernel(
                f"{name} spectrum", of_aperture(52, 2, 0.1, spectrum=window), du, du - 0.18, du + 0.18
            )
            for window, name in _WINDOWS.items()
            for du in _KERNEL_ANGLES
        ],
        draw_kernels.with_windows,
        given="D = 52 λ, Bf = 0.1, broadside",
        ours=f"d = 2 λ; Δu = {_listed(_KERNEL_ANGLES)}, each kernel drawn near its own centre and against "
        f"M·d, its height at Δu = 0; {_SPECTRA}",
        reading="The kernel (40) grows wider and lower away from the beam, and less so under a window. A "
        "window lowers its sidelobes only once it is several beamwidths wide, as at Δu = 0.9. The error is "
        "taken against the sum (28).",
    ),
    _plate(
        7,
        "the wideband pattern as a convolution",
        _parts_of_the_convolution,
        draw_kernels.convolution,
        given=f"{_SPARSE}, Bf = 0.1, a flat spectrum, broadside",
        ours=f"equal weights; kernels at Δu = {_listed(_CONVOLVED_ANGLES)}; {_CONVOLVED}",
        reading=f"Each point of (c) is the integral of (a) times that point's own kernel. {_CUT_ONLY}",
    ),
)

_LOBE_BANDS = (0.1, 0.3)
_APERTURES = (50, 100, 150)
_PRODUCTS = (1, 3, 10, 30)

_SPARSE_ARRAYS = (
    _plate(
        8,
        "a spectral window raises the grating lobes",
        lambda: [
            curves.pattern(f"{name} spectrum", of_aperture(52, 2, 0.1, spectrum=window))
            for window, name in _WINDOWS.items()
        ],
        draw_patterns.overlaid,
        given=f"{_SPARSE}, Bf = 0.1, broadside",
        ours=f"equal weights; {_SPECTRA}; {_EVEN}",
        reading="All curves are the exact sum (23). The flat spectrum is the best of these three, though not "
        "of all spectra: one with more power at the band's edges can do better.",
    ),
    _plate(
        9,
        "bandwidth smears the grating lobes",
        lambda: [curves.sparse(f"Bf = {band}", of_aperture(52, 2, band)) for band in _LOBE_BANDS],
        draw_patterns.with_envelopes,
        given=f"{_SPARSE}, a flat spectrum, broadside",
        ours=f"Bf = {_listed(_LOBE_BANDS)}; equal weights; {_CONVOLVED}",
        reading=f"{_CUT_ONLY} {_SUMMITS}",
    ),
    _plate(
        10,
        "a longer aperture lowers the grating lobes",
        lambda: [curves.sparse(f"D = {length} λ", of_aperture(length, 5, 0.2)) for length in _APERTURES],
        draw_patterns.with_envelopes,
        given="d = 5 λ, Bf = 0.2, a flat spectrum, broadside",
        ours=f"D = {_listed(_APERTURES)} λ; equal weights; {_CONVOLVED}",
        reading=f"{_CUT_ONLY} {_SUMMITS}",
    ),
    _plate(
        11,
        "the envelope fails where the smeared lobes overlap",
        lambda: [curves.sparse("Bf = 0.5", of_aperture(50, 5, 0.5))],
        draw_patterns.with_envelope,
        given="D = 50 λ, d = 5 λ, Bf = 0.5 (from its text), a flat spectrum, broadside",
        ours=f"equal weights; {_CONVOLVED}",
        reading=f"Neighbouring lobes add up to a floor that (44) leaves out. {_CUT_ONLY} {_SUMMITS}",
    ),
    _plate(
        12,
        "the envelope depends on the product of aperture and bandwidth",
        lambda: [
            curves.envelope(
                f"D·Bf = {product} λ",
                of_aperture(500, 10, product / 500),
                np.sin(np.linspace(0, np.pi / 2, 361)),
            )
            for product in _PRODUCTS
        ],
        draw_patterns.envelopes,
        given="a flat spectrum, broadside",
        ours=f"D·Bf = {_listed(_PRODUCTS)} λ; an array of D = 500 λ, d = 10 λ and equal weights, whose "
        "lobes are the markers",
        reading="The envelope (44) gives the level at each lobe's position, u_g = k/d. It is no upper bound: "
        "a smeared lobe is higher elsewhere.",
    ),
)

PAPER_PLATES = (*_DENSE_ARRAYS, *_KERNELS, *_SPARSE_ARRAYS)
