"""Named tapers and spectra, as the callers of exported Python write them."""

from fractions import Fraction
from typing import Any

SYNONYMS = {
    **dict.fromkeys(["boxcar", "box", "flat", "ones", "rect", "rectangular"], "uniform"),
    **dict.fromkeys(["chebyshev", "dolph-chebyshev"], "chebwin"),
    "hanning": "hann",
    "cosine_sum": "general_cosine",
}


def split_name(value: Any, argument: str) -> Any:
    """The name and parameters of "taylor:4,30" or ("taylor", 4, 30). The name is None if there is none."""
    if isinstance(value, str):
        name, _, listed = value.partition(":")
        parameters = [read_number(word, argument) for word in listed.split(",")] if listed.strip() else []
    elif isinstance(value, (tuple, list)) and value and isinstance(value[0], str):
        name, *parameters = value
    else:
        return None, []
    name = name.strip().lower()
    return SYNONYMS.get(name, name), parameters


def read_number(word: str, argument: str) -> float:
    """A decimal, or a fraction such as -1/2."""
    try:
        number = float(Fraction(word) if "/" in word else word)
        return int(number) if number == int(number) else number
    except (ValueError, ArithmeticError):
        raise ValueError(f"{argument}: {word.strip()!r} is not a finite number") from None
