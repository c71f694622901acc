"""Complex numbers as pairs of Z3 terms."""

from typing import Any, NamedTuple


class Parts(NamedTuple):
    """`im` is None for a number that is known to be real."""

    re: Any
    im: Any = None

    @property
    def imag(self) -> Any:
        return 0 * self.re if self.im is None else self.im

    @property
    def norm(self) -> Any:
        return self.re * self.re if self.im is None else self.re * self.re + self.im * self.im

    def plus(self, other: "Parts") -> "Parts":
        is_real = self.im is None and other.im is None
        return Parts(self.re + other.re, None if is_real else self.imag + other.imag)

    def times(self, other: "Parts") -> "Parts":
        if self.im is None:
            return Parts(self.re * other.re, None if other.im is None else self.re * other.im)
        if other.im is None:
            return other.times(self)
        return Parts(self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re)

    def equals(self, other: "Parts") -> Any:
        is_real = self.im is None and other.im is None
        return self.re == other.re if is_real else (self.re == other.re) & (self.imag == other.imag)

    def is_nonzero(self) -> Any:
        return self.re != 0 if self.im is None else (self.re != 0) | (self.im != 0)
