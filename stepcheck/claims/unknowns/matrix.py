"""An arbitrary vector or matrix with some properties, or an arbitrary sequence or function of such."""

import operator
import random
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

import sympy as sp
from flint import acb, acb_mat

from stepcheck.arithmetic.balls import Meter
from stepcheck.claims.matrices.names import MatrixName, fewest
from stepcheck.claims.matrices.nodes import Member
from stepcheck.claims.printing import number_text, plain
from stepcheck.claims.unknowns.coins import among
from stepcheck.claims.unknowns.unknown import Numbers, UnknownFunction
from stepcheck.errors import InputError

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

#: The most rows or columns that are drawn, unless a number says how many there are.
LARGEST_SIZE = 7
_PLAIN_SEEDS = 6
_SYMMETRIES = {"symmetric", "Hermitian", "skew-symmetric"}
_TRIANGLES = {"lower triangular", "upper triangular"}
#: No drawing has a property together with one of these others.
_APART = {
    "nonnegative diagonal": {"orthonormal", "idempotent", "skew-symmetric"},
    "orthonormal": {"Hermitian", "symmetric", "skew-symmetric", "idempotent", *_TRIANGLES},
    "idempotent": {"positive definite", "diagonal", "skew-symmetric", *_TRIANGLES},
    "skew-symmetric": {"Hermitian", "symmetric", *_TRIANGLES},
    **{triangle: _SYMMETRIES | _TRIANGLES - {triangle} for triangle in _TRIANGLES},
}


class Draw(NamedTuple):
    """The first seeds give small whole entries. With `is_shared`, matrices of one shape are nearly equal."""

    seed: int
    scale: float = 1
    is_shared: bool = False


class Drawn:
    """One drawing at one precision. Called with numbers, it gives that member of the family."""

    def __init__(self, properties: frozenset[str], salt: str, draw: Draw, shape: tuple[int, int]) -> None:
        self._properties, self._draw, self._shape = properties, draw, shape
        self._key = salt, draw.seed, draw.is_shared, *shape, "real" in properties
        self._last: deque[tuple[tuple[acb, ...], acb_mat]] = deque(maxlen=8)

    def __call__(self, *arguments: acb) -> acb_mat:
        for earlier, matrix in self._last:
            if earlier == arguments:
                return matrix
        entries = [acb(x) for x in _entries(*self._key, 0)]
        if arguments:
            # Each entry moves at a pace of its own, so that the members of a sequence are independent.
            phases = [acb(0)] * len(entries)
            for k, x in enumerate(arguments, 1):
                paces = _entries(self._key[0], 9, False, *self._shape, True, k)
                phases = [phase + (2 + pace) * x for phase, pace in zip(phases, paces, strict=True)]
            entries = [x * (1 + 2 * p.sin()) + p.cos() for x, p in zip(entries, phases, strict=True)]
        matrix = _with_properties(acb_mat(*self._shape, entries), self._properties, self._draw)
        self._last.append((arguments, matrix))
        return matrix


@dataclass(frozen=True)
class Matrix(UnknownFunction):
    """`function` is its MatrixName, and `support` its shape. A sample is a Draw."""

    #: The number of arguments, if it is a family.
    arity: int = 0
    is_costly = False

    @property
    def name(self) -> str:
        return str(self.function.name)

    @property
    def can_be_drawn(self) -> bool:
        own = self.function.properties
        if "diagonal" in own and "Hermitian" not in own and "idempotent" not in own:
            return not own & {"skew-symmetric", "a rotation"}
        is_complex_symmetric = "symmetric" in own and "real" not in own
        return not any(word in own and own & others for word, others in _APART.items()) and not (
            "idempotent" in own and is_complex_symmetric
        )

    def assumptions(self) -> Iterator[str]:
        (rows, columns), own = map(plain, self.support), self.function.properties
        words = [
            "real" if "real" in own else "complex",
            *(w for w in fewest(own) if w not in ("real", "square")),
        ]
        kind = f"vector of length {rows}" if columns == "1" else f"{rows} × {columns} matrix"
        if columns == "1":
            words = ["unit" if word == "orthonormal" else word for word in words]
        yield f"{self.name}{'(…)' * bool(self.arity)} is any {' '.join(words).replace('a rot', 'rot')} {kind}"

    def strategy(self) -> "SearchStrategy[Draw]":
        from hypothesis import strategies as st

        scales = among((1, 1, 1, 1, 1 / 8, 8, 1 / 64, 64))
        return st.builds(Draw, among(range(64)), scales)

    def plain(self, count: int = 0) -> Draw:
        return Draw(_PLAIN_SEEDS + count)

    def general(self, count: int = 0) -> Draw:
        return Draw(_PLAIN_SEEDS + count)

    def extremes(self, scales: Sequence[int]) -> list[Draw]:
        sizes = (1, 1 / 1024, 1024, -1)
        return [
            Draw(_PLAIN_SEEDS + k, size, shared) for k in (0, 1) for size in sizes for shared in (True, False)
        ]

    def from_lead(self, value: Any) -> Draw:
        raise InputError(f"A lead cannot choose the matrix {self.name}; use `given`.")

    def allows(self, sample: Draw, numbers: Numbers) -> bool:
        sizes = zip(self.support, self._shape(numbers), strict=True)
        return all(1 <= value <= (64 if size.is_Integer else LARGEST_SIZE) for size, value in sizes)

    def simpler(self, sample: Draw) -> Iterator[Draw]:
        is_plain = sample == Draw(sample.seed) and sample.seed < _PLAIN_SEEDS
        return map(Draw, range(0 if is_plain else _PLAIN_SEEDS))

    def printed(self, sample: Draw, numbers: Numbers) -> tuple[str, str]:
        drawn = self.data(sample, numbers, Meter())
        if not self.arity:
            return self.name, matrix_text(drawn())
        members = (f"{matrix_text(drawn(*[acb(k)] * self.arity))} at {k}" for k in (1, 2))
        return f"{self.name}(…)", f"{', '.join(members)}, …"

    def data(self, sample: Draw, numbers: Numbers, meter: Meter) -> Drawn:
        rows, columns = self._shape(numbers)
        meter.charge(rows * columns)
        return Drawn(self.function.properties, self.name, sample, (rows, columns))

    def _shape(self, numbers: Numbers) -> tuple[int, ...]:
        return tuple(int(size.xreplace(numbers)) for size in self.support)


def matrices_in(sides: sp.Tuple) -> tuple[Matrix, ...]:
    arities = {member.args[0]: len(member.args) - 1 for member in sides.atoms(Member)}
    names = sorted((x for x in sides.free_symbols if isinstance(x, MatrixName)), key=str)
    return tuple(Matrix(x, (x.rows, x.columns), arity=arities.get(x, 0)) for x in names)


def matrix_text(matrix: acb_mat, digits: int = 10) -> str:
    rows = (", ".join(number_text(entry, digits) for entry in row) for row in matrix.tolist())
    return f"[{'; '.join(rows)}]"


@lru_cache(maxsize=4096)
def _entries(
    salt: str, seed: int, is_shared: bool, rows: int, columns: int, is_real: bool, part: int
) -> tuple[complex, ...]:
    """Exact in binary."""
    own, common = random.Random(f"{salt} {seed} {part}"), random.Random(seed)

    def number() -> float:
        if seed < _PLAIN_SEEDS:
            return own.choice((1, 2, -1, 0, 1, 3, -2))
        near = (2 * own.randrange(-2048, 2048) + 1) / 4096
        return common.randrange(-64, 64) / 64 + near / 64 if is_shared else near

    return tuple(complex(number(), 0 if is_real else number()) for _ in range(rows * columns))


def _with_properties(free: acb_mat, own: frozenset[str], draw: Draw) -> acb_mat:
    rows, columns = free.nrows(), free.ncols()
    # A rank below the full one is drawn now and then.
    rank = rows if draw.seed % 4 != 3 and "idempotent" not in own else 1 + draw.seed // 2 % rows

    def kept(matrix: acb_mat, test: Any) -> acb_mat:
        entries = (x if test(i, j) else 0 for i, row in enumerate(matrix.tolist()) for j, x in enumerate(row))
        return acb_mat(rows, columns, list(entries))

    def first_columns(matrix: acb_mat, count: int) -> acb_mat:
        return acb_mat([row[:count] for row in matrix.tolist()])

    def adjoint(matrix: acb_mat) -> acb_mat:
        return matrix.transpose().conjugate()

    if "nonnegative diagonal" in own:
        free = kept(acb_mat(rows, columns, list(map(abs, free.entries()))), operator.eq)
        return free * abs(draw.scale)
    if "diagonal" in own or own & _TRIANGLES:
        below, above = "upper triangular" not in own, "lower triangular" not in own
        free = kept(free, lambda i, j: i == j or ("diagonal" not in own and (below if i > j else above)))
    if "orthonormal" in own:
        square = acb_mat([[*row, *[0] * (rows - columns)] for row in free.tolist()])
        skew = square - adjoint(square)
        unitary = (1 - skew) * (1 + skew).inv(nonstop=True)  # Cayley's transform gives only rotations.
        signs = [-1 if j == 0 and draw.seed % 2 and "a rotation" not in own else 1 for j in range(columns)]
        return acb_mat([[x * sign for x, sign in zip(row, signs, strict=False)] for row in unitary.tolist()])
    if "idempotent" in own:
        left = first_columns(free, rank)
        right = adjoint(left) if "Hermitian" in own else first_columns(free.transpose(), rank).transpose()
        return left * (right * left).inv(nonstop=True) * right
    if "positive definite" in own:
        return (free * adjoint(free) + (1 if draw.seed < _PLAIN_SEEDS else 1 / 16)) * abs(draw.scale)
    if "positive semidefinite" in own:
        return first_columns(free, rank) * adjoint(first_columns(free, rank)) * abs(draw.scale)
    if own & _SYMMETRIES:
        mirror = adjoint(free) if "Hermitian" in own else free.transpose()
        free = free - mirror if "skew-symmetric" in own else free + mirror
    return free * draw.scale
