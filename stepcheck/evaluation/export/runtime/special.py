"""What exported Python needs beyond arithmetic/doubles.py, chiefly to do without extended precision."""

from typing import Any

import numpy as np

from stepcheck.arithmetic.phases import exact_product


def product_mod2(first: Any, *others: Any) -> Any:
    """The product less the nearest even number. A phase of thousands of turns keeps its digits this way."""
    high, low = first, 0.0
    for factor in others:
        high, error = exact_product(high, factor)
        low = low * factor + error
    return (high - 2 * np.rint(np.real(high) / 2)) + low


def product_minus(a: Any, b: Any, c: Any) -> Any:
    """a*b - c, accurate even where the two nearly cancel."""
    product, error = exact_product(a, b)
    return (product - c) + error


def minus_one_to(n: Any) -> Any:
    """(-1)**n for a whole n"""
    return 1 - 2 * (n % 2)
