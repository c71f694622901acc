"""Named shapes as users write them: "hann", ("taylor", 4, 30) or "taylor:4,30"."""

from fractions import Fraction
from typing import Any

from stepcheck.errors import InputError


def is_named(value: Any) -> bool:
    return isinstance(value, str) or (
        isinstance(value, (tuple, list)) and len(value) > 0 and isinstance(value[0], str)
    )


def split_name(value: Any, argument: str) -> tuple[str, tuple[Any, ...]]:
    """The lower-case name and its parameters. Numbers in the text form are read exactly."""
    if not isinstance(value, str):
        return value[0].strip().lower(), tuple(value[1:])
    name, _, listed = value.partition(":")
    words = listed.split(",") if listed.strip() else []
    return name.strip().lower(), tuple(_number(word, f"{argument} {value!r}") for word in words)


def _number(word: str, where: str) -> int | Fraction:
    try:
        if len(word.lower().partition("e")[2].strip()) > 4:
            raise ValueError("an exponent this long would take minutes to expand")
        number = Fraction(word)
        float(number)
    except (ValueError, ZeroDivisionError, OverflowError):
        raise InputError(f"{where}: {word.strip()!r} is not a finite number") from None
    return number.numerator if number.denominator == 1 else number
