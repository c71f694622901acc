"""Compares our enclosure of the worst error with Sollya's, and then goes on to two and three variables.

    apt-get install sollya
    python benchmarks/sollya.py

Times are processor time. Sollya's is that of its process, less that of one which does nothing. `supnorm` is
used for a polynomial or a relative error, and `infnorm` for the rest and where `supnorm` gives up.
The exit status is 1 if a target is missed.
"""

import resource
import shutil
import subprocess
import sys
import time
from typing import Any, NamedTuple

import sympy as sp
from sympy import Rational as R
from sympy import asin, atan, cos, erf, exp, log, pi, sin, sqrt, tan, tanh
from sympy.core.cache import clear_cache

from stepcheck.evaluation.ranges import worst_error

x, y, z = sp.symbols("x y z", real=True)

AGREEMENT, SECONDS, SECONDS_IN_MORE = 0.01, 0.5, 5


class Case(NamedTuple):
    """A whole number as the `approximation` asks Sollya for the minimax polynomial of that degree."""

    name: str
    function: sp.Expr
    approximation: Any
    low: Any
    high: Any
    is_relative: bool = False


def taylor(function: sp.Expr, degree: int) -> sp.Expr:
    return function.series(x, 0, degree + 1).removeO()


ONE_VARIABLE = [
    Case("Taylor 1, sin", sin(x), x, -1, 1),
    Case("Taylor 7, sin, relative, 0/0", sin(x), taylor(sin(x), 7), -1, 1, True),
    Case("Taylor 10, exp, relative", exp(x), taylor(exp(x), 10), R(-1, 2), R(1, 2), True),
    Case("Taylor 2, √(1+x)", sqrt(1 + x), taylor(sqrt(1 + x), 2), R(-1, 2), R(1, 2)),
    Case("Taylor 4, ln(1+x), relative, 0/0", log(1 + x), taylor(log(1 + x), 4), R(-1, 4), R(1, 4), True),
    Case("Taylor 5, eˣ−1, relative, 0/0", exp(x) - 1, taylor(exp(x) - 1, 5), -1, 1, True),
    Case("Taylor 7, atan, relative, 0/0", atan(x), taylor(atan(x), 7), R(-1, 2), R(1, 2), True),
    Case("minimax 5, exp", exp(x), 5, -1, 1),
    Case("minimax 12, exp, relative", exp(x), 12, 0, 1, True),
    Case("minimax 9, atan", atan(x), 9, 0, 1),
    Case("minimax 8, log", log(x), 8, 1, 2),
    Case("minimax 15, erf", erf(x), 15, 0, 3),
    Case("minimax 7, asin", asin(x), 7, 0, R(3, 4)),
    Case("Padé 2/2, exp, relative", exp(x), (12 + 6 * x + x**2) / (12 - 6 * x + x**2), -1, 1, True),
    Case("Padé 3/2, tan, relative, 0/0", tan(x), x * (15 - x**2) / (15 - 6 * x**2), -1, 1, True),
    Case("Padé 1/1, ln(1+x)", log(1 + x), 2 * x / (2 + x), 0, 1),
    Case("Bhāskara's sine", sin(x), 16 * x * (pi - x) / (5 * pi**2 - 4 * x * (pi - x)), 0, 3),
    Case("fast arctangent", atan(x), pi / 4 * x + R(273, 1000) * x * (1 - x), 0, 1),
    Case("soft clipper", tanh(x), x * (27 + x**2) / (27 + 9 * x**2), -3, 3),
    Case("erf by tanh", erf(x), tanh(2 / sqrt(pi) * (x + R(11, 123) * x**3)), 0, 4),
]

#: Here `supnorm` gives up and the enclosure of `infnorm` is wide, so that only its lower end can be compared.
BEYOND_SOLLYA = [
    Case("Taylor 4, 1−cos, relative, 0/0", 1 - cos(x), taylor(1 - cos(x), 4), -2, 2, True),
    Case("Taylor 4, x/(eˣ−1), 0/0", x / (exp(x) - 1), taylor(x / (exp(x) - 1), 4), -1, 1),
    Case("Taylor 2, (1−cos x)/x², 0/0", (1 - cos(x)) / x**2, R(1, 2) - x**2 / 24, -2, 2),
]

_TENTH = (R(-1, 10), R(1, 10))
MORE_VARIABLES = [
    (
        "Fresnel distance",
        sqrt(1 + x**2 - 2 * x * sin(y)) - (1 - x * sin(y) + x**2 * cos(y) ** 2 / 2),
        {x: (0, R(1, 10)), y: (-2, 2)},
    ),
    (
        "far-field distance over x², 0/0",
        (sqrt(1 + x**2 - 2 * x * sin(y)) - 1 + x * sin(y)) / x**2,
        {x: (0, R(1, 2)), y: (-1, 1)},
    ),
    ("binomial", (1 + x) ** y - 1 - x * y, {x: (R(-1, 4), R(1, 4)), y: (-2, 3)}),
    ("phasor, complex", exp(sp.I * x * sin(y)) - 1 - sp.I * x * y, {x: (0, 1), y: (-1, 1)}),
    (
        "Fresnel distance in a plane",
        sqrt(1 + x**2 + y**2 - 2 * x * sin(z)) - (1 - x * sin(z) + (x**2 * cos(z) ** 2 + y**2) / 2),
        {x: _TENTH, y: _TENTH, z: (-2, 2)},
    ),
    (
        "small spherical triangle",
        cos(x) * cos(y) + sin(x) * sin(y) * cos(z) - (1 - (x**2 + y**2 - 2 * x * y * cos(z)) / 2),
        {x: (0, R(1, 2)), y: (0, R(1, 2)), z: (0, pi)},
    ),
    (
        "relative errors add",
        (1 + x) * sqrt(1 + y) / (1 + z) - (1 + x + y / 2 - z),
        dict.fromkeys((x, y, z), _TENTH),
    ),
]


def sollya(script: str) -> tuple[str, float]:
    """What it prints, and its processor time."""

    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    before = used()
    text = f"verbosity = 0!; {script}; quit;"
    run = subprocess.run(["sollya"], input=text, capture_output=True, text=True, timeout=300, check=True)
    return run.stdout, used() - before


def in_sollya(expr: Any) -> str:
    return str(expr).replace("**", "^")


def minimax(case: Case) -> sp.Expr:
    goal = f"{in_sollya(case.function)}, {case.approximation}, [{case.low}; {case.high}]"
    mode = "relative" if case.is_relative else "absolute"
    script = f"p = fpminimax({goal.replace(', [', ', [|DD...|], [')}, {mode}); display = dyadic!"
    printed, _ = sollya(f"{script}; for k from 0 to {case.approximation} do print(coeff(p, k))")
    terms = (line.partition("b") for line in printed.split())
    return sp.Add(
        *(int(digits) * R(2) ** int(power or 0) * x**k for k, (digits, _, power) in enumerate(terms))
    )


def theirs(case: Case, idle: float) -> tuple[str, float, float, float]:
    """The command, the ends of its enclosure, and its time."""
    f, p, span = in_sollya(case.function), in_sollya(case.approximation), f"[{case.low}; {case.high}]"
    commands = [f"infnorm({f'({p}) / ({f}) - 1' if case.is_relative else f'({p}) - ({f})'}, {span})"]
    if case.is_relative and not case.approximation.is_polynomial(x):
        above, below = case.approximation.as_numer_denom()
        commands.insert(
            0, f"supnorm({in_sollya(above)}, {in_sollya(below * case.function)}, {span}, relative, 2^-10)"
        )
    elif case.approximation.is_polynomial(x) and not case.approximation.has(pi):
        commands.insert(
            0, f"supnorm({p}, {f}, {span}, {'relative' if case.is_relative else 'absolute'}, 2^-10)"
        )
    for command in commands:
        printed, seconds = sollya(f"r = {command}; print(inf(r), sup(r))")
        if "error" not in printed:
            break
    low, high = map(float, printed.replace("infty", "inf").replace("error", "nan").split())
    return command.partition("(")[0], low, high, max(seconds - idle, 0)


def ours(error: sp.Expr, box: dict[sp.Symbol, Any], tolerance: float) -> tuple[float, float, float]:
    clear_cache()
    start = time.process_time()
    low, high, _ = worst_error(error, box, tolerance)
    return float(low), float(high), time.process_time() - start


def _mark(is_met: bool) -> str:
    return "" if is_met else "  MISSED"


def main() -> int:
    if shutil.which("sollya") is None:
        sys.exit("Sollya is not installed. On Debian: apt-get install sollya")
    idle, missed = min(sollya("1")[1] for _ in range(3)), 0
    print(f"{'':34}{'ours':>24}{'s':>6}{'':9}{'Sollya':>24}{'s':>6}{'apart':>9}")
    for case in ONE_VARIABLE + BEYOND_SOLLYA:
        is_wide = case in BEYOND_SOLLYA
        case = case._replace(approximation=minimax(case)) if isinstance(case.approximation, int) else case
        error = (case.approximation - case.function) / (case.function if case.is_relative else 1)
        low, high, seconds = ours(error, {x: (case.low, case.high)}, 2**-10)
        command, their_low, their_high, their_seconds = theirs(case, idle)
        apart = max(abs(low / their_low - 1), abs(high / (their_low if is_wide else their_high) - 1))
        overlaps = low <= their_high * (1 + 1e-12) and their_low <= high * (1 + 1e-12)
        is_met = overlaps and apart <= AGREEMENT and seconds <= SECONDS
        missed += not is_met
        print(
            f"{case.name:34}{low:12.4e}{high:12.4e}{seconds:6.2f}{command:>9}{their_low:12.4e}{their_high:12.4e}"
            f"{their_seconds:6.2f}{apart:9.3%}{_mark(is_met)}"
        )
    print()
    for name, error, box in MORE_VARIABLES:
        low, high, seconds = ours(error, box, AGREEMENT / 2)
        is_met = high <= low * (1 + AGREEMENT) and seconds <= SECONDS_IN_MORE
        missed += not is_met
        print(f"{name:34}{low:12.4e}{high:12.4e}{seconds:6.2f}  {len(box)} variables{_mark(is_met)}")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
