"""Times numerics.array_factor beside its alternatives, and checks the targets.

    python benchmarks/array_factor.py

The contenders take turns, and each one's best time counts, so a busy machine affects them alike. The slow
ones are timed on a subset of the angles and scaled up. The exit status is 1 if a target is missed.
"""

import argparse
import math
import multiprocessing
import os
import platform
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib.util import find_spec

import finufft
import numpy as np

from numerics.fast import array_factor
from numerics.reference import wideband_array_factor
from numerics.spectra import as_spectrum

SPACING = 0.5
BANDWIDTH = 0.1
ACCURACY = 1e-10
SPECTRA = ("uniform", "hann")
SIZES = ((8, 181), (101, 10**4), (1001, 10**5), (10_001, 10**6), (100_000, 10**6))
SUBSET_TERMS = 2_000_000
BLOCK_TERMS = 1 << 14

Pattern = Callable[[np.ndarray], np.ndarray]


@dataclass(frozen=True)
class Case:
    elements: int
    angles: int
    spectrum: str

    def du(self) -> np.ndarray:
        return np.linspace(-1, 1, self.angles)

    def weights(self) -> np.ndarray:
        return np.full(self.elements, self.elements**-0.5)

    def positions(self) -> np.ndarray:
        return (np.arange(self.elements) - (self.elements - 1) / 2) * SPACING

    def ours(self, du: np.ndarray) -> np.ndarray:
        return array_factor(
            du,
            elements=self.elements,
            spacing=SPACING,
            fractional_bandwidth=BANDWIDTH,
            spectrum=self.spectrum,
        )

    def direct(self, du: np.ndarray) -> np.ndarray:
        """(23) as one would write it in NumPy, in blocks that fit the cache."""
        positions, weights = self.positions(), self.weights()
        rows = max(1, BLOCK_TERMS // self.elements)
        values = np.empty(du.size, complex)
        for begin in range(0, du.size, rows):
            turns = du[begin : begin + rows, None] * positions
            lag = BANDWIDTH * turns
            kernel = np.sinc(lag)
            if self.spectrum == "hann":
                kernel += (np.sinc(lag - 1) + np.sinc(lag + 1)) / 2
            values[begin : begin + rows] = np.einsum("ij,j->i", kernel * np.exp(2j * np.pi * turns), weights)
        return values

    def floor(self, threads: int) -> Pattern:
        """One narrowband NUFFT, at the loosest tolerance that keeps its error within ACCURACY."""
        weights = self.weights().astype(complex)
        return lambda du: finufft.nufft1d2(
            2 * np.pi * SPACING * du, weights, eps=ACCURACY / 10, nthreads=threads
        )

    def peer(self) -> tuple[Pattern, int]:
        """phased-array-modeling summed over as few Gauss–Legendre frequencies as reach ACCURACY."""
        from phased_array import array_factor_vectorized  # type: ignore[import-not-found,unused-ignore]

        nodes, shares = self.fewest_nodes()
        x, weights = self.positions(), self.weights()

        def pattern(du: np.ndarray) -> np.ndarray:
            theta = np.arcsin(du)
            return sum(
                share * array_factor_vectorized(theta, 0 * theta, x, 0 * x, weights, 2 * np.pi * scale)
                for scale, share in zip(1 + BANDWIDTH * nodes, shares, strict=True)
            )

        return pattern, nodes.size

    def fewest_nodes(self) -> tuple[np.ndarray, np.ndarray]:
        from scipy.special import roots_legendre

        lags = BANDWIDTH * self.positions()[-1] * np.linspace(0.9, 1, 20)
        exact = as_spectrum(self.spectrum).autocorrelation(lags)
        count = math.ceil(np.pi * lags[-1] / 2)
        while True:
            nodes, shares = roots_legendre(count)
            shares = shares / 2 * (1 + np.cos(np.pi * nodes) * (self.spectrum == "hann"))
            if np.abs(np.cos(np.pi * np.outer(lags, nodes)) @ shares - exact).max() <= ACCURACY:
                return nodes / 2, shares
            count += 1 + count // 100


class Uneven(Case):
    """Drawn at random over the same aperture."""

    def positions(self) -> np.ndarray:
        return np.random.default_rng(0).uniform(-0.5, 0.5, self.elements) * self.elements * SPACING

    def ours(self, du: np.ndarray) -> np.ndarray:
        return array_factor(
            du,
            elements=self.elements,
            spacing=None,
            positions=self.positions(),
            fractional_bandwidth=BANDWIDTH,
            spectrum=self.spectrum,
        )


def subset(du: np.ndarray, terms_per_angle: int) -> np.ndarray:
    count = min(du.size, max(1, SUBSET_TERMS // terms_per_angle))
    return np.linspace(0, du.size - 1, count).astype(int)


def measure(case: Case, rounds: int, with_peer: bool) -> dict[str, float]:
    """Seconds for each contender, and our error against mpmath as a fraction of Σ|w|."""
    du = case.du()
    contenders = {
        "ours": (case.ours, np.arange(du.size)),
        "direct": (case.direct, subset(du, case.elements)),
        "floor": (case.floor(threads=1), np.arange(du.size)),
        "threaded floor": (case.floor(threads=0), np.arange(du.size)),
    }
    if with_peer and case.elements < 10**5:
        pattern, nodes = case.peer()
        contenders["peer"] = (pattern, subset(du, case.elements * nodes))
    values = case.ours(du)
    times = dict.fromkeys(contenders, math.inf)
    for _ in range(rounds):
        for name, (pattern, chosen) in contenders.items():
            seconds, found = best_time(pattern, du[chosen])
            times[name] = min(times[name], seconds * du.size / chosen.size)
            if (
                name in ("direct", "peer")
                and np.abs(found - values[chosen]).max() > ACCURACY * case.weights().sum()
            ):
                sys.exit(f"{name} and array_factor disagree for {case}")
    return times | {"error": error(case, du, values)}


def best_time(
    pattern: Pattern, du: np.ndarray, clock: Callable[[], float] = time.perf_counter
) -> tuple[float, np.ndarray]:
    """Short calls are repeated for 30 ms, so that some escape interruption."""
    best, deadline = math.inf, time.perf_counter() + 0.03
    while True:
        start = clock()
        values = pattern(du)
        best = min(best, clock() - start)
        if time.perf_counter() > deadline:
            return best, values


def error(case: Case, du: np.ndarray, values: np.ndarray) -> float:
    weights = case.weights().tolist()
    array = {
        "weights": weights,
        "spacing": SPACING,
        "fractional_bandwidth": BANDWIDTH,
        "spectrum": case.spectrum,
    }
    return max(
        abs(values[index] - complex(wideband_array_factor(du[index], digits=16, **array))) / sum(weights)
        for index in (du.size // 7, du.size // 2 + 1, du.size - 1)
    )


def uneven(spectrum: str, rounds: int) -> tuple[float, float]:
    """For 1,001 uneven positions × 10⁵ angles: the speed over the direct sum in CPU time, and the error."""
    case = Uneven(*SIZES[2], spectrum)
    du = case.du()
    chosen = subset(du, case.elements)
    ours, direct = math.inf, math.inf
    for _ in range(rounds + 1):
        seconds, values = best_time(case.ours, du, time.process_time)
        ours = min(ours, seconds)
        seconds, expected = best_time(case.direct, du[chosen], time.process_time)
        direct = min(direct, seconds * du.size / chosen.size)
    return direct / ours, np.abs(values[chosen] - expected).max() / case.weights().sum()


def report_uneven(rounds: int) -> bool:
    """True if a target is missed."""
    missed = False
    for spectrum in SPECTRA:
        speed, difference = uneven(spectrum, rounds)
        is_met = speed >= 100 and difference <= ACCURACY
        missed |= not is_met
        print(
            f"{'met   ' if is_met else 'MISSED'} {spectrum}, 1,001 uneven × 10⁵, speed over the direct sum: "
            f"{speed:.0f} (at least 100), differing by {difference:.0e} (at most {ACCURACY:g})"
        )
    return missed


def peak_gigabytes(case: Case) -> float:
    """The peak resident memory of the process, after one call."""
    import resource

    case.ours(case.du())
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e9 if sys.platform == "darwin" else 1e9 / 1024
    )


def fresh_peak(case: Case) -> float:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(peak_gigabytes, (case,))


def row(case: Case, found: dict[str, float]) -> str:
    ours = found["ours"]
    cells = [
        f"{case.elements:,} × {case.angles:,}",
        case.spectrum,
        f"{1e3 * ours:.3g}",
        f"{found['direct'] / ours:,.1f}×",
        f"{found['peer'] / ours:,.0f}×" if "peer" in found else "–",
        f"{ours / found['floor']:.1f}×",
        f"{ours / found['threaded floor']:.1f}×",
        f"{found['error']:.0e}",
    ]
    return f"| {' | '.join(cells)} |"


def targets(results: list[dict[str, float]], gigabytes: float) -> list[tuple[str, float, float, float]]:
    """What is measured, its value, and the range that it should be in."""
    tiny, small, medium, large, _ = results
    floor = min(medium["floor"], medium["threaded floor"])
    return [
        ("1,001 × 10⁵, speed over the direct sum", medium["direct"] / medium["ours"], 400, math.inf),
        ("1,001 × 10⁵, time over the quicker floor", medium["ours"] / floor, 0, 4),
        ("101 × 10⁴, speed over the direct sum", small["direct"] / small["ours"], 20, math.inf),
        ("8 × 181, time over the direct sum", tiny["ours"] / tiny["direct"], 0, 1.5),
        ("time of 1,001 × 10⁵ over 101 × 10⁴", medium["ours"] / small["ours"], 0, 15),
        ("time of 10,001 × 10⁶ over 1,001 × 10⁵", large["ours"] / medium["ours"], 0, 15),
        ("10⁵ × 10⁶, peak memory in GB", gigabytes, 0, 1),
        ("worst error", max(found["error"] for found in results), 0, ACCURACY),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rounds", type=int, default=5, help="turns that each contender takes (default 5)")
    parser.add_argument("--uneven", action="store_true", help="time only the uneven positions")
    options = parser.parse_args()
    rounds = max(1, options.rounds)
    if options.uneven:
        return int(report_uneven(rounds))
    with_peer = find_spec("phased_array") is not None
    # First, because on Linux a child's peak starts from its parent's.
    peaks = {spectrum: fresh_peak(Case(*SIZES[-1], spectrum)) for spectrum in SPECTRA}
    print(
        f"{platform.machine()}, {os.cpu_count()} cores, NumPy {np.__version__}, FINUFFT {finufft.__version__}"
    )
    if not with_peer:
        print("phased-array-modeling is not installed; `pip install -e '.[benchmark]'` adds it.")
    print("\n| Elements × angles | Spectrum | ms | Faster than direct | Faster than peer ", end="")
    print("| Time over floor | Time over threaded floor | Error |\n" + "|---" * 8 + "|")
    results: dict[str, list[dict[str, float]]] = {spectrum: [] for spectrum in SPECTRA}
    for case in (Case(*size, spectrum) for size in SIZES for spectrum in SPECTRA):
        results[case.spectrum].append(measure(case, rounds, with_peer))
        print(row(case, results[case.spectrum][-1]), flush=True)
    print()
    missed = False
    for spectrum in SPECTRA:
        for name, value, least, most in targets(results[spectrum], peaks[spectrum]):
            is_met = least <= value <= most
            missed |= not is_met
            goal = f"at least {least:g}" if least else f"at most {most:g}"
            print(f"{'met   ' if is_met else 'MISSED'} {spectrum}, {name}: {value:.4g} ({goal})")
    return int(report_uneven(rounds) or missed)


if __name__ == "__main__":
    sys.exit(main())
