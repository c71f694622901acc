"""Compares squint, directivity and the sign of the weights with phased-array-modeling.

    pip install -e '.[benchmark]'
    python benchmarks/steering.py

The exit status is 1 if a figure that should agree does not.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import phased_array as peer  # type: ignore[import-not-found,unused-ignore]

from numerics.design import beam_pattern, read_positions, read_weights

CARRIER = 299_792_458.0  # so that a metre is a wavelength
K = 2 * np.pi

#: What is compared, our value, the peer's, and how far apart they may be. None marks a known difference.
Row = tuple[str, float, float, float | None]


def line(elements: int, spacing: float) -> Any:
    return peer.create_rectangular_array(elements, 1, dx=spacing, dy=spacing)


def squints() -> Iterator[Row]:
    geometry = line(64, 0.5)
    subarrays = peer.create_rectangular_subarrays(64, 1, 8, 1, dx=0.5, dy=0.5)
    ways = {"phase": {"steering": "phase"}, "ttd": {}, "hybrid": {"subarray_size": 8}}
    edges = CARRIER * np.array([0.9, 1.1])
    for mode, way in ways.items():
        ours = beam_pattern(elements=64, spacing=0.5, fractional_bandwidth=0.2, steer=60, **way)
        theirs = peer.compute_beam_squint(
            geometry.x, geometry.y, 60, 0, CARRIER, edges, mode, subarrays, 6001
        )
        for edge, squint in zip(ours.band_edges, theirs["squint"], strict=True):
            name = f"Squint of 64 at 60°, {mode}, at {edge.frequency:g} fc (°)"
            yield name, edge.squint, squint, None if mode == "hybrid" else 0.005
    # The peer's own hybrid weights, with the phase shifters left as they are set at the carrier.
    parts = peer.compute_subarray_weights_hybrid(geometry, subarrays, 60, 0, CARRIER)
    delays, theta = parts["subarray_delays"][subarrays.subarray_assignments], np.linspace(59, 61, 2001)
    for edge, frequency in zip(ours.band_edges, edges, strict=True):
        weights = np.exp(1j * (2 * np.pi * frequency * delays + parts["element_phases"]))
        field = cut(geometry.x, weights, theta, edge.frequency)
        name = f"The same, phase shifters held, at {edge.frequency:g} fc (°)"
        yield name, edge.squint, theta[field.argmax()] - 60, 0.001


def cut(x: np.ndarray, weights: np.ndarray, degrees: np.ndarray, scale: float = 1) -> np.ndarray:
    return np.abs(
        peer.array_factor_vectorized(np.radians(degrees), 0 * degrees, x, 0 * x, weights, K * scale)
    )


def directivities() -> Iterator[Row]:
    cases = {
        "16 at d = ½": (line(16, 0.5).x, 0),
        "16 at d = 0.7, steered to 40°": (line(16, 0.7).x, 40),
        "10 at d = ¼, endfire": (line(10, 0.25).x, 90),
        "x = 0, 0.3, 1.7, 3, steered to 20°": (np.array([0, 0.3, 1.7, 3]), 20),
    }
    for name, (x, steer) in cases.items():
        ours = beam_pattern(positions=x, fractional_bandwidth=0, steer=steer)
        weights = peer.steering_vector(K, x, 0 * x, steer, 0)
        yield f"Directivity, {name} (dBi)", ours.directivity_dbi, directivity(x, weights, np.pi), 0.001
    yield (
        "The last, over the front hemisphere (dBi)",
        ours.directivity_dbi,
        directivity(x, weights, np.pi / 2),
        None,
    )


def directivity(x: np.ndarray, weights: np.ndarray, last_theta: float) -> float:
    theta, phi = np.meshgrid(np.linspace(0, last_theta, 361), np.linspace(0, K, 361), indexing="ij")
    field = peer.array_factor_vectorized(theta, phi, x, 0 * x, weights, K)
    return 10 * np.log10(peer.compute_directivity(theta, phi, field))


def signs() -> Iterator[Row]:
    """Through a file that the peer writes."""
    geometry, theta = line(16, 0.5), np.linspace(-90, 90, 18_001)
    weights = peer.steering_vector(K, geometry.x, geometry.y, 30, 0)
    theirs = theta[cut(geometry.x, weights, theta).argmax()]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "weights.csv")
        peer.export_weights_csv(geometry, weights, str(path), metadata={"steered to": "30 deg"})
        array = {
            "elements": None,
            "spacing": None,
            "taper": read_weights(path),
            "positions": read_positions(path),
        }
    for convention, tolerance in (("transmit", 0.005), ("paper", None)):
        ours = beam_pattern(**array, fractional_bandwidth=0, convention=convention)
        yield f"Beam of its exported weights, {convention} (°)", ours.main_lobe.angle, theirs, tolerance


def main() -> int:
    print("| Figure | Ours | Peer | |\n|---|---|---|---|")
    missed = False
    for name, ours, theirs, tolerance in (*squints(), *directivities(), *signs()):
        agrees = tolerance is not None and abs(ours - theirs) <= tolerance
        missed |= tolerance is not None and not agrees
        outcome = "agrees" if agrees else "differs" if tolerance is None else "MISSED"
        print(f"| {name} | {ours:z.3f} | {theirs:z.3f} | {outcome} |")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
