"""Physical quantities as a designer types them: "28GHz", "5.4 mm", "0.5λ", "10%"."""

import math
import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction

from stepcheck.errors import InputError

SPEED_OF_LIGHT = 299_792_458.0

_HERTZ = {"Hz": "1", "kHz": "1e3", "MHz": "1e6", "GHz": "1e9", "THz": "1e12"}
_METRES = {"m": "1", "cm": "1e-2", "mm": "1e-3", "um": "1e-6", "μm": "1e-6", "in": "0.0254", "mil": "2.54e-5"}
_WAVELENGTHS = dict.fromkeys(("", "λ", "lambda", "wavelength", "wavelengths"), "1")
_RATIOS = {"": "1", "%": "1e-2"}
#: For a column of positions: metres in each unit, and None for the wavelength.
LENGTH_UNITS: dict[str, float | None] = {
    **{unit: float(metres) for unit, metres in _METRES.items()},
    **{
        prefix + word: metres
        for prefix, metres in (("", 1.0), ("centi", 1e-2), ("milli", 1e-3), ("micro", 1e-6))
        for word in ("metre", "metres", "meter", "meters")
    },
    **dict.fromkeys(("ft", "feet"), 0.3048),
    **dict.fromkeys(("inch", "inches"), 0.0254),
    **dict.fromkeys(filter(None, _WAVELENGTHS)),
}
_DEGREES = dict.fromkeys(("°", "o", "deg", "degree", "degrees"), 1.0)  # "o" is what º becomes
_ANGLES = _DEGREES | dict.fromkeys(("rad", "radian", "radians"), math.degrees(1))
_PART_OF_A_WAVELENGTH = re.compile(
    r"\s*([\d.]*)\s*[*·×]?\s*(?:λ|lambda)\s*(?:/\s*([\d.]+))?\s*", re.IGNORECASE
)
_QUANTITY = re.compile(r"([+-]?(?:\d+/\d+|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?))\s*([^\d\s.,/]*)")
# "28" is far more likely to be 28 GHz without its unit than 28 Hz.
_LEAST_BARE_HERTZ = 1e4


def parse_frequency(text: str, name: str = "frequency") -> float:
    """Hertz, from "28GHz" or "28e9". `name` is the argument that an error message names."""
    hertz = _scaled(text, name, {"": "1"} | _HERTZ)
    if not _split(text, name)[1] and 0 < hertz < _LEAST_BARE_HERTZ:
        raise InputError(f"{name} {text!r} needs a unit, as in {text.strip()}GHz or {text.strip()}Hz")
    return hertz


def parse_length(text: str, name: str = "length") -> float:
    """Metres, from "5.4mm"."""
    return _scaled(text, name, _METRES)


def parse_ratio(text: str, name: str = "fractional bandwidth") -> float:
    """A plain number, from "0.1", "1/10" or "10%"."""
    return _scaled(text, name, _RATIOS)


def parse_spacing(text: str, carrier: float | None = None, name: str = "spacing") -> float:
    """Wavelengths, from "0.5", "0.5λ" or "λ/2", or from a length and the carrier in hertz."""
    if part := _PART_OF_A_WAVELENGTH.fullmatch(text):
        try:
            return float(Fraction(part[1] or 1) / Fraction(part[2] or 1))
        except (ZeroDivisionError, OverflowError, ValueError):
            raise InputError(f"{name} {text!r} is not a finite part of a wavelength, such as λ/2") from None
    value = _scaled(text, name, _WAVELENGTHS | _METRES)
    if _split(text, name)[1] in _WAVELENGTHS:
        return value
    if not carrier:
        raise InputError(f"{name} {text!r} is a length, so it needs a carrier frequency above 0")
    return value * carrier / SPEED_OF_LIGHT


def parse_angle(text: str, name: str = "angle") -> float:
    """Degrees, from "-30", "-30deg", "30°" or "0.5rad"."""
    return _signed(text, name, _ANGLES, "-30, -30deg or 30°")


def parse_level(text: str, name: str = "level") -> float:
    """Decibels, from "-15" or "-15dB"."""
    return _signed(text, name, {"db": 1.0, "dbc": 1.0}, "-15 or -15dB")


def _signed(text: str, name: str, units: Mapping[str, float], examples: str) -> float:
    with suppress(ValueError):
        return float(text)
    with suppress(InputError, KeyError, ArithmeticError):
        number, unit = _split(text, name)
        return float(Fraction(number)) * (units[unit] if unit else 1)
    raise InputError(f"{name} {text!r} is not understood; write it like {examples}")


def _scaled(text: str, name: str, units: Mapping[str, str]) -> float:
    number, unit = _split(text, name)
    scales = {known.lower(): Fraction(scale) for known, scale in units.items()}
    if unit not in scales:
        fault = f"has the unknown unit {unit!r}" if unit else "needs a unit"
        raise InputError(f"{name} {text!r} {fault}; use {', '.join(filter(None, units))}")
    try:
        value = float(Fraction(number) * scales[unit])
    except (ZeroDivisionError, OverflowError, ValueError):
        value = math.inf
    if not 0 <= value < math.inf:
        raise InputError(f"{name} {text!r} must be finite and not negative")
    return value


def _split(text: str, name: str) -> tuple[str, str]:
    """The number, and the unit in lower case: nobody means millihertz by "mhz"."""
    match = _QUANTITY.fullmatch(
        unicodedata.normalize("NFKC", text).replace("−", "-").replace("⁄", "/").strip()
    )
    if match:
        return match[1], match[2].lower()
    advice = "write a decimal point, and no commas" if "," in text else "write it like 0.5, 5.4mm or 28GHz"
    raise InputError(f"{name} {text!r} is not a number with a unit; {advice}")
