"""Fixed points of moderate size that cover each variable's ranges and special values, whatever the seed."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import sympy as sp

from stepcheck.judging.search.domain import Domain, Point


def _numbers(text: str) -> tuple[sp.Expr, ...]:
    return tuple(map(sp.Rational, text.split()))


# Each row gives the variables their values in turn.
_REAL_ROWS = tuple(
    map(
        _numbers,
        (
            "0.73 1.37 0.41 1.83 0.59 2.3 1.13",
            "0.83 0.61 0.43 0.31 0.19 0.13 0.11",
            "1.21 1.57 1.93 2.21 2.59 2.87 3.07",
            "2.9 2.3 1.7 1.3 1.19 1.11 1.07",
            "0.17 0.29 0.47 0.67 0.79 0.89 0.97",
            "-0.63 -0.27 -0.81 -0.39 -0.53 -0.21 -0.91",
            "-1.9 -2.7 -1.3 -2.2 -1.6 -1.1 -2.9",
        ),
    )
)
_INTEGER_ROWS = tuple(
    map(_numbers, ("3 2 4 5", "5 3 2 1", "2 4 5 7", "4 1 3 2", "1 3 6 2", "6 5 1 3", "-3 -2 -4 -1"))
)
_REAL_VALUES = _numbers("-0.37 0.23 2.6 -1.7 4.1 -4.3 7.3 0 1 -1")
_INTEGER_VALUES = _numbers("0 1 2 -1 -2 7 8")
_IMAGINARY_PARTS = _numbers("0.31 -0.47 0.13 4.3 -0.19 1.7 -3.9")
_MOST_PAIRS = 10


def sweep(domain: Domain, more_values: Sequence[sp.Expr] = ()) -> list[Point]:
    """Ordinary points come first. `more_values` are given to each real variable in turn too."""
    # Each choice of functions is compiled anew, so there are many only if nothing else varies.
    variants = 2 if domain.claim.variables else len(_REAL_ROWS)
    points: dict[object, Point] = {}
    for count, (wishes, firm) in enumerate(_wishes(domain, more_values)):
        if point := domain.nearest(wishes, firm, count, domain.general(count % variants)):
            points.setdefault(point.key, point)
    return list(points.values())


def _wishes(
    domain: Domain, more_values: Sequence[sp.Expr]
) -> Iterator[tuple[dict[sp.Symbol, sp.Expr], tuple[sp.Symbol, ...]]]:
    """Values for all variables, and the variables that must have just those."""
    symbols = [variable.symbol for variable in domain.claim.variables]
    rows = [row_of(symbols, number) for number in range(len(_REAL_ROWS))]
    yield from ((row, ()) for row in rows)
    for symbol in symbols:
        for count, value in enumerate(
            _INTEGER_VALUES if symbol.is_integer else (*_REAL_VALUES, *more_values)
        ):
            is_special = value.is_integer or value in more_values
            shift = 0 if symbol.is_real or is_special else sp.I * _IMAGINARY_PARTS[count % 7]
            yield {**rows[count % 2], symbol: value + shift}, (symbol,)
    alike = [(a, b) for a, b in combinations(symbols, 2) if bool(a.is_integer) == bool(b.is_integer)]
    for a, b in alike[:_MOST_PAIRS]:
        yield from (({**rows[0], b: sign * rows[0][a]}, (a, b)) for sign in (1, -1))


def row_of(symbols: Sequence[sp.Symbol], number: int) -> dict[sp.Symbol, sp.Expr]:
    """Ordinary values, all different."""
    row = {}
    for is_integer, values in ((True, _INTEGER_ROWS[number]), (False, _REAL_ROWS[number])):
        for place, symbol in enumerate(s for s in symbols if bool(s.is_integer) == is_integer):
            lap, column = divmod(place, len(values))
            row[symbol] = values[column] + (lap if is_integer else sp.Rational(lap, 71))
            if not symbol.is_real:
                row[symbol] += sp.I * _IMAGINARY_PARTS[(number + 2 * place) % 7]
    return row
