"""What the headings in a file of weights mean, and how the columns combine."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from numerics.design.layout import last_place
from numerics.design.quantities import LENGTH_UNITS
from stepcheck.errors import InputError

HEADINGS = (
    "'weight', 'real,imag', 'amplitude,phase_deg', 'amplitude_db,phase_rad', 'attenuation_db', 'power_w', "
    "'element,weight' or 'x,weight'"
)

_WEIGHT = "w weight weights taper amplitude amplitudes amp mag magnitude abs gain value values coefficient "
_WEIGHT += "coefficients coef coeff excitation complex linear lin "
_PHASE = "phase phases angle arg phi φ shift "
_ELEMENT = "element elements elem antenna port channel index idx number no nr id m n # "
_AXES = "x y z xpos ypos zpos posx posy posz "
_PLACE = "position positions pos location "
# These may be of a phase or a level too, so they name positions only beside an axis or a unit of length.
_DISTANCE = "offset offsets distance distances dist coordinate coord "
# For each role: the words of which its heading has at least one, and the words that it may have besides.
_ROLES = {
    "index": (_ELEMENT, ""),
    "position": (_AXES + _PLACE, _ELEMENT + _DISTANCE + " ".join(LENGTH_UNITS)),
    "weight": (_WEIGHT, _ELEMENT),
    "real": ("re real", _WEIGHT + _ELEMENT + "part"),
    "imaginary": ("im imag imaginary", _WEIGHT + _ELEMENT + "part"),
    "decibels": ("db", _WEIGHT + _ELEMENT),
    "degrees": ("deg degree degrees °", _PHASE + _WEIGHT + _ELEMENT),
    "radians": ("rad radian radians", _PHASE + _WEIGHT + _ELEMENT),
    "phase": (_PHASE, _WEIGHT + _ELEMENT),
}
# These need a word for the quantity and one for its unit, since "power" alone could be in watts or in dB.
_MEASURED = (
    ("attenuation", "attenuation atten att attenuator loss", "db"),
    ("power", "power pwr p", "w mw kw μw uw watt watts linear lin"),
    ("decibels", "power pwr p", "db dbm dbw"),
)
VALUE_ROLES = frozenset([*_ROLES, "attenuation", "power"]) - {"index", "position"}
_SIZES = {"weight", "decibels", "attenuation", "power"}
# However few digits are written, two forms of a weight must agree to this share of the largest.
_MOST_ROUNDING = 0.03


def words_of(heading: str) -> set[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=dB|[A-Z][a-z])", " ", heading)
    return set(re.findall(r"[^\W_]+|[°#]", spaced.lower()))


def role_of(heading: str) -> str | None:
    """None unless every word is known, so that the title "Taylor 30 dB taper" is not read as decibels."""
    words = words_of(heading)
    for role, names, units in _MEASURED:
        known = set(f"{names} {units} {_ELEMENT}".split())
        if words & set(names.split()) and words & set(units.split()) and words <= known:
            return role
    for role, (needed, allowed) in _ROLES.items():
        if words & set(needed.split()) and words <= set(f"{needed} {allowed}".split()):
            return role
    return None


def is_length(heading: str) -> bool:
    """Whether it ends in a unit of length. The m of "tau_m" and the in of "delay in" are none."""
    match = re.search(r"(?:[(\[]\s*(\w+)\s*[)\]]|(?:^|[\s_])([^\W_]+))$", heading.lower())
    if not match or (match[2] in ("m", "in") and not is_distance(heading)):
        return False
    return (match[1] or match[2]) in LENGTH_UNITS


def is_distance(heading: str) -> bool:
    return not words_of(heading).isdisjoint((_AXES + _PLACE + _DISTANCE).split())


def combine(columns: dict[str, NDArray[Any]]) -> NDArray[Any]:
    """The weights, in the order of the elements, from columns keyed by role."""
    with np.errstate(over="ignore", invalid="ignore"):
        weights = _weights({role: column for role, column in columns.items() if role in VALUE_ROLES})
    if not np.isfinite(weights).all():
        raise InputError("a weight is too large")
    weights = weights[element_order(columns)]
    return weights if weights.imag.any() else weights.real.copy()


def element_order(columns: dict[str, NDArray[Any]]) -> NDArray[np.intp]:
    return _order(columns["index"].real) if "index" in columns else np.arange(len([*columns.values()][0]))


def _weights(columns: dict[str, NDArray[Any]]) -> NDArray[Any]:
    roles = sorted(columns)
    if roles == ["weight"]:
        return columns["weight"]
    if any(column.imag.any() for column in columns.values()):
        raise InputError("complex numbers must stand alone, in a column headed 'weight'")
    columns = {role: column.real for role, column in columns.items()}
    if roles == ["real"] or {"real", "imaginary"} <= set(roles):
        weights = columns.pop("real") + 1j * columns.pop("imaginary", 0)
        for role, column in columns.items():
            _check_agrees(weights, role, column)
        return weights
    if "phase" in columns:
        raise InputError("the phase could be in degrees or radians; head it 'phase_deg' or 'phase_rad'")
    sizes, phases = _SIZES & set(roles), {"degrees", "radians"} & set(roles)
    if len(sizes) > 1 or len(phases) > 1 or len(sizes | phases) < len(roles):
        raise InputError(f"the columns ({', '.join(roles)}) do not give one weight a row; use {HEADINGS}")
    return np.prod([_factor(role, column) for role, column in columns.items()], axis=0)


def _factor(role: str, column: NDArray[Any]) -> NDArray[Any]:
    """What a column of sizes or of phases multiplies the weights by."""
    if role == "power" and column.min() < 0:
        raise InputError(f"a power of {column.min():g} is negative; if it is in dB, head it 'power_db'")
    if role == "attenuation" and column.min() < 0 and column.max() <= 0:
        raise InputError(
            "the attenuations are negative, so they may be gains; drop the signs, or head them 'gain_db'"
        )
    match role:
        case "decibels" | "attenuation":
            return 10 ** ((column if role == "decibels" else -column) / 20)
        case "degrees" | "radians":
            return np.exp(1j * (column if role == "radians" else np.deg2rad(column)))
    return np.sqrt(column) if role == "power" else column


def _check_agrees(weights: NDArray[Any], role: str, column: NDArray[Any]) -> None:
    """A size or a phase beside the real and imaginary parts may differ from them only by rounding."""
    sizes, misses = np.abs(weights), []
    for reading in ("degrees", "radians") if role == "phase" else (role,):
        factor = _factor(reading, column)
        step = np.abs(_factor(reading, column + last_place(column)) - factor)
        error, slack = (factor - sizes, step) if role in _SIZES else (sizes * factor - weights, sizes * step)
        slack = slack + last_place(weights.real) + last_place(weights.imag) + 1e-6 * sizes.max()
        misses.append(np.flatnonzero(np.abs(error) > np.minimum(slack, _MOST_ROUNDING * sizes.max())))
    if all(rows.size for rows in misses):
        row = max(rows[0] for rows in misses)
        raise InputError(
            f"in row {row + 1}, the {'magnitude' if role in _SIZES else 'phase'} {column[row]:g} does not "
            f"agree with the real and imaginary parts, {weights[row]:g}; keep the columns that are right"
        )


def _order(indices: NDArray[Any]) -> NDArray[np.intp]:
    order = np.argsort(indices)
    (faults,) = np.nonzero(np.diff(indices[order]) != 1)
    if faults.size:
        before, after = indices[order][faults[0] : faults[0] + 2]
        raise InputError(f"the element numbers go from {before:g} to {after:g}; list each element once")
    return order
