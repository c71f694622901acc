"""What the headings in a file of weights mean, and how the columns combine."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stepcheck.errors import InputError

HEADINGS = "'weight', 'real,imag', 'amplitude,phase_deg', 'amplitude_db,phase_rad' or 'element,weight'"

_WEIGHT = "w weight weights taper amplitude amplitudes amp mag magnitude abs gain value values coefficient "
_WEIGHT += "coefficients coef coeff excitation complex linear lin "
_PHASE = "phase phases angle arg phi φ shift "
_ELEMENT = "element elements elem antenna index idx number no nr id m n # "
# For each role: the words of which its heading has at least one, and the words that it may have besides.
_ROLES = {
    "index": (_ELEMENT, ""),
    "position": ("x y z position pos", _ELEMENT + "mm cm λ lambda wavelengths"),
    "weight": (_WEIGHT, _ELEMENT),
    "real": ("re real", _WEIGHT + _ELEMENT + "part"),
    "imaginary": ("im imag imaginary", _WEIGHT + _ELEMENT + "part"),
    "decibels": ("db", _WEIGHT + _ELEMENT),
    "degrees": ("deg degree degrees °", _PHASE + _WEIGHT + _ELEMENT),
    "radians": ("rad radian radians", _PHASE + _WEIGHT + _ELEMENT),
    "phase": (_PHASE, _WEIGHT + _ELEMENT),
}
VALUE_ROLES = frozenset(_ROLES) - {"index", "position"}


def role_of(heading: str) -> str | None:
    """None unless every word is known, so that the title "Taylor 30 dB taper" is not read as decibels."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=dB|[A-Z][a-z])", " ", heading)
    words = set(re.findall(r"[^\W_]+|[°#]", spaced.lower()))
    for role, (needed, allowed) in _ROLES.items():
        if words & set(needed.split()) and words <= set(f"{needed} {allowed}".split()):
            return role
    return None


def combine(columns: dict[str, NDArray[Any]]) -> NDArray[Any]:
    """The weights, in the order of the elements, from columns keyed by role."""
    if "phase" in columns:
        raise InputError("the phase could be in degrees or radians; head it 'phase_deg' or 'phase_rad'")
    with np.errstate(over="ignore", invalid="ignore"):
        weights = _weights({role: column for role, column in columns.items() if role in VALUE_ROLES})
    if not np.isfinite(weights).all():
        raise InputError("a weight is too large")
    if "index" in columns:
        weights = weights[_order(columns["index"].real)]
    return weights if weights.imag.any() else weights.real.copy()


def _weights(columns: dict[str, NDArray[Any]]) -> NDArray[Any]:
    roles = sorted(columns)
    if roles != ["weight"] and any(column.imag.any() for column in columns.values()):
        raise InputError("complex numbers must stand alone, in a column headed 'weight'")
    if roles in (["real"], ["imaginary", "real"]):
        return columns["real"] + 1j * columns.get("imaginary", 0)
    sizes, phases = {"weight", "decibels"} & set(roles), {"degrees", "radians"} & set(roles)
    if len(sizes) > 1 or len(phases) > 1 or len(sizes | phases) < len(roles):
        raise InputError(f"the columns ({', '.join(roles)}) do not give one weight a row; use {HEADINGS}")
    size = columns.get("weight", 10 ** (columns.get("decibels", np.zeros(1)).real / 20))
    return size * np.exp(1j * columns.get("radians", np.deg2rad(columns.get("degrees", np.zeros(1)).real)))


def _order(indices: NDArray[Any]) -> NDArray[np.intp]:
    order = np.argsort(indices)
    (faults,) = np.nonzero(np.diff(indices[order]) != 1)
    if faults.size:
        before, after = indices[order][faults[0] : faults[0] + 2]
        raise InputError(f"the element numbers go from {before:g} to {after:g}; list each element once")
    return order
