"""Operations on matrices. Sums, products and powers are SymPy's own, which keep the order of such factors.

A number commutes and a matrix does not. So a product of one row and one column is wrapped in `Scalar`, and
`product` does that. A size that is left out is inferred by `shapes`. Indices count from 1.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, ClassVar

import sympy as sp
from sympy.printing.precedence import PRECEDENCE

from stepcheck.claims.matrices.names import MatrixName


def is_matrix(expr: sp.Basic) -> bool:
    """SymPy does not know that a limit commutes, and then takes a product with one not to."""
    is_value = isinstance(expr, sp.Expr) and not isinstance(expr, sp.Lambda)
    return is_value and not expr.is_commutative and _holds_a_matrix(expr)


def _holds_a_matrix(expr: sp.Basic) -> bool:
    if isinstance(expr, MatrixName | Operation):
        return not expr.is_commutative
    return any(not part.is_commutative and _holds_a_matrix(part) for part in expr.args)


def has_matrices(*exprs: sp.Basic) -> bool:
    return any(expr.has(MatrixName, Operation) for expr in exprs)


@lru_cache(maxsize=4096)
def _texts_of(node: sp.Basic) -> dict[object, str]:
    """Products are put in order by how they print, so each is printed very often."""
    return {}


class Operation(sp.Function):
    """`text` and `tex` print it. In them {0} is an argument, and {a} the first one, bracketed if need be."""

    text: ClassVar[str]
    tex: ClassVar[str]
    #: What it comes to if its first argument is a number.
    of_number: ClassVar[Callable[..., sp.Expr] | None] = None
    #: Its value is real if its arguments are.
    keeps_real = True
    is_number = False

    @classmethod
    def eval(cls, *arguments: sp.Basic) -> sp.Expr | None:
        return cls.of_number(*arguments) if cls.of_number and not is_matrix(arguments[0]) else None

    def _sympystr(self, printer: Any) -> str:
        texts, style = _texts_of(self), (type(printer), *printer._settings.items())
        if style not in texts:
            texts[style] = self._printed(self.text, printer, "({})")
        return texts[style]

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = self._printed(self.tex, printer, r"\left({}\right)")
        return text if exp is None else rf"\left({text}\right)^{{{exp}}}"

    def _printed(self, template: str, printer: Any, brackets: str) -> str:
        parts = [printer._print(argument) for argument in self.args]
        closed = [
            part if argument.is_Atom or isinstance(argument, Member | Table) else brackets.format(part)
            for argument, part in zip(self.args, parts, strict=True)
        ]
        named = dict(zip("ab", closed, strict=False))
        return template.format(*parts, **named, all=", ".join(parts), rest=", ".join(parts[1:]))

    def _eval_derivative(self, x: sp.Symbol) -> sp.Expr:
        return sp.Derivative(self, x, evaluate=False) if self.has(x) else sp.S.Zero

    def _eval_evalf(self, bits: int) -> None:
        return None


class ToMatrix(Operation):
    is_commutative = False


class ToNumber(Operation):
    is_commutative = True

    def _eval_is_real(self) -> bool | None:
        numbers = (x.is_real or "real" in getattr(x, "properties", ()) for x in self.free_symbols)
        has_cut = any(not p.exp.is_integer for p in self.atoms(sp.Pow))
        are_own = all(getattr(call, "keeps_real", False) for call in self.atoms(sp.Function))
        return (all(numbers) and are_own and not has_cut and not self.has(sp.I)) or None


def _same(x: sp.Expr) -> sp.Expr:
    return x


class Transposed(ToMatrix):
    text, tex, of_number = "{a}ᵀ", r"{{{a}}}^{{\mathsf{{T}}}}", _same

    @classmethod
    def eval(cls, x: sp.Expr) -> sp.Expr | None:
        return x.args[0] if isinstance(x, Transposed) else super().eval(x)


class Adjoint(ToMatrix):
    text, tex, of_number = "{a}ᴴ", r"{{{a}}}^{{\mathsf{{H}}}}", sp.conjugate


class Conjugated(ToMatrix):
    text, tex, of_number = "conjugate({0})", r"\overline{{{0}}}", sp.conjugate


class Inverse(ToMatrix):
    """Not a power, so that A·A⁻¹ does not become the number 1."""

    text, tex, of_number = "{a}⁻¹", "{{{a}}}^{{-1}}", lambda x: 1 / x


class Pseudoinverse(ToMatrix):
    text, tex = "{a}⁺", "{{{a}}}^{{+}}"


class Exponential(ToMatrix):
    text, tex = "expm({0})", r"\exp\left({0}\right)"
    of_number = lambda x: Identity() if x == 0 else sp.exp(x)  # noqa: E731


class Identity(ToMatrix):
    """Identity() or Identity(size)."""

    text, tex = "𝐈", r"\mathbf{{I}}"


class Filled(ToMatrix):
    """Filled(number), Filled(number, columns) or Filled(number, columns, rows): all entries are the same."""

    text, tex = "[{0}]", r"\mathbf{{{0}}}"


class Member(ToMatrix):
    """Member(name, …): the value of an arbitrary sequence or function of matrices."""

    text, tex = "{0}({rest})", r"{0}\left({rest}\right)"


class Table(ToMatrix):
    """Table(row, …), where a row is a Tuple of numbers or of blocks."""

    def _sympystr(self, printer: Any) -> str:
        return f"[{'; '.join(', '.join(map(printer._print, row)) for row in self.args)}]"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        rows = r" \\ ".join(" & ".join(map(printer._print, row)) for row in self.args)
        return rf"\begin{{bmatrix}}{rows}\end{{bmatrix}}" + (f"^{{{exp}}}" if exp else "")


class Stack(ToMatrix):
    """Stack(Lambda(k, item), count): the items for k = 1, …, count, one under the other."""

    def _sympystr(self, printer: Any) -> str:
        return "[{}; …; {}]".format(*map(printer._print, self._ends))

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        first, last = map(printer._print, self._ends)
        return rf"\begin{{bmatrix}}{first} \\ \vdots \\ {last}\end{{bmatrix}}" + (
            f"^{{{exp}}}" if exp else ""
        )

    @property
    def _ends(self) -> tuple[sp.Expr, sp.Expr]:
        return at(self.args[0], sp.S.One), at(*self.args)


class Kronecker(ToMatrix):
    text, tex = "({a} ⊗ {b})", r"\left({a} \otimes {b}\right)"


class Hadamard(ToMatrix):
    text, tex = "({a} ⊙ {b})", r"\left({a} \odot {b}\right)"


class Cross(ToMatrix):
    text, tex = "({a} × {b})", r"\left({a} \times {b}\right)"


class Vec(ToMatrix):
    text, tex, of_number = "vec({0})", r"\operatorname{{vec}}\left({0}\right)", _same


class Diag(ToMatrix):
    """The diagonal matrix of a vector, or the diagonal of a matrix as a column."""

    text, tex, of_number = "diag({0})", r"\operatorname{{diag}}\left({0}\right)", _same


class Entrywise(ToMatrix):
    """Entrywise(matrix, Lambda)."""

    keeps_real = False
    text, tex = "entrywise({0}, {1})", r"\operatorname{{entrywise}}\left({all}\right)"
    of_number = lambda x, function: at(function, x)  # noqa: E731


class Gradient(ToMatrix):
    """Gradient(Lambda, point, sign). By a complex z it is Wirtinger's ∂/∂z, or ∂/∂z̄ if the sign is −1.

    That of a number has the shape of the point. That of a column is its Jacobian matrix.
    """

    def _printed(self, template: str, printer: Any, brackets: str) -> str:
        function, point, sign = self.args
        by, body = point if sign == 1 else Conjugated(point), at(function, point)
        return template.format(printer._print(by), printer._print(body))

    text, tex = "gradient({1}, {0})", r"\nabla_{{{0}}}\left({1}\right)"


class Slopes(ToMatrix):
    """Slopes(Lambda(direction, change)): a gradient once it is carried out. The change is linear."""

    text, tex = "slopes({0})", r"\operatorname{{slopes}}\left({0}\right)"


class Scalar(ToNumber):
    """The only entry of a matrix."""

    text, tex, of_number = "{a}", "{a}", _same


class Trace(ToNumber):
    text, tex, of_number = "tr({0})", r"\operatorname{{tr}}\left({0}\right)", _same


class Determinant(ToNumber):
    text, tex, of_number = "det({0})", r"\det\left({0}\right)", _same


class Rank(ToNumber):
    text, tex = "rank({0})", r"\operatorname{{rank}}\left({0}\right)"


class Eigenvalue(ToNumber):
    """Eigenvalue(matrix, k): the k-th largest."""

    text, tex, keeps_real = "λ_{b}({0})", r"\lambda_{{{1}}}\left({0}\right)", False


class SingularValue(ToNumber):
    """SingularValue(matrix, k): the k-th largest. Those beyond the last are 0."""

    text, tex = "σ_{b}({0})", r"\sigma_{{{1}}}\left({0}\right)"
    is_nonnegative = True


class Norm(ToNumber):
    """Norm(matrix): the root of the sum of its squares."""

    text, tex, of_number = "‖{0}‖", r"\left\|{0}\right\|", sp.Abs
    is_nonnegative = True


class InducedNorm(ToNumber):
    """InducedNorm(matrix, p). For a column it is the p-norm."""

    text, tex, of_number = "‖{0}‖_{b}", r"\left\|{0}\right\|_{{{1}}}", lambda x, p: sp.Abs(x)
    is_nonnegative = True


class Entry(ToNumber):
    """Entry(matrix, row, column), or Entry(vector, index)."""

    text, tex = "{a}[{rest}]", r"\left[{0}\right]_{{{rest}}}"
    of_number = lambda x, *indices: x  # noqa: E731


class Size(ToNumber):
    """Size(matrix, 0) is the number of its rows, and Size(matrix, 1) that of its columns."""

    text, tex = "size({all})", r"\operatorname{{size}}\left({all}\right)"
    is_integer = is_positive = True


class Argument(ToNumber):
    """A matrix that is passed to an arbitrary function, whose value is a number."""

    text, tex, of_number = "{0}", "{0}", _same
    is_real = True


class Digest(ToNumber):
    """Digest(matrix, k): the k-th of some real linear functions of its entries, which have no symmetry."""

    text, tex = "digest({all})", r"\operatorname{{digest}}\left({all}\right)"
    of_number = lambda x, k: x  # noqa: E731
    is_real = True


class Whole(ToNumber):
    """A side that is a matrix, as one number: a weighted sum of its entries."""

    text, tex = "{0}", "{0}"


class Together(ToNumber):
    """Formulas that are given their shapes at once. It has no value."""

    text = tex = "{all}"


def at(function: sp.Lambda, value: sp.Expr) -> sp.Expr:
    return function.expr.xreplace({function.variables[0]: value})


def form(expr: sp.Expr) -> tuple[bool, bool]:
    """Does it plainly have one row, and one column?"""
    if not is_matrix(expr):
        return True, True
    if isinstance(expr, MatrixName):
        return expr.rows == 1, expr.columns == 1
    if isinstance(expr, sp.Add | Hadamard | Cross | sp.Piecewise):
        parts = (part.expr for part in expr.args) if isinstance(expr, sp.Piecewise) else expr.args
        rows, columns = zip(*map(form, filter(is_matrix, parts)), (False, False), strict=True)
        return any(rows), any(columns)
    if expr.is_Mul:
        factors = list(filter(is_matrix, expr.args))
        return form(factors[0])[0], form(factors[-1])[1]
    if isinstance(expr, Transposed | Adjoint | Pseudoinverse):
        return form(expr.args[0])[::-1]
    if isinstance(expr, Kronecker):
        (a, b), (c, d) = map(form, expr.args)
        return a and c, b and d
    if isinstance(expr, Table):
        rows = expr.args
        is_row = len(rows) == 1 and any(form(item)[0] and item != 0 for item in rows[0])
        return is_row, len(rows[0]) == 1 and any(form(row[0])[1] and row[0] != 0 for row in rows)
    if isinstance(expr, Gradient | Slopes):
        function = expr.args[0]
        return (False, False) if is_matrix(function.expr) else form(function.variables[0])
    if isinstance(expr, Stack):
        return False, form(expr.args[0].expr)[1]
    if isinstance(expr, Filled):
        return expr.args[2:] == (1,), expr.args[1:2] == (1,)
    if isinstance(expr, Identity | Vec | Diag):
        return False, isinstance(expr, Vec) or (isinstance(expr, Diag) and not any(form(expr.args[0])))
    return form(expr.args[0])


def product(*factors: sp.Expr) -> sp.Expr:
    """Each run of factors from a row to a column is a number, and leaves the others as one."""
    numbers, word = [], list[sp.Expr]()
    for factor in (part for own in factors for part in sp.Mul.make_args(own)):
        if not is_matrix(factor):
            numbers.append(factor)
            continue
        word.append(factor)
        if form(factor)[1] and (starts := [i for i, part in enumerate(word) if form(part)[0]]):
            numbers.append(Scalar(sp.Mul(*word[starts[-1] :])))
            del word[starts[-1] :]
    return sp.Mul(*numbers, *word)


def conjugate(expr: sp.Expr) -> sp.Expr:
    return Conjugated(expr) if is_matrix(expr) else sp.conjugate(expr)


def power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    if exponent == 0:
        return Identity() + 0 * base
    return Inverse(base) ** -exponent if exponent.is_Number and exponent < 0 else base**exponent


def function_of(function: Callable[..., sp.Expr], arguments: Sequence[sp.Expr]) -> sp.Expr:
    """A function of numbers acts on each entry of a vector, and takes any other matrix to be 1 × 1."""
    first, x = arguments[0], sp.Dummy("x")
    if function is sp.conjugate:
        return conjugate(first)
    if function in (sp.re, sp.im):
        return (
            (first + Conjugated(first)) / 2 if function is sp.re else (first - Conjugated(first)) / (2 * sp.I)
        )
    if len(arguments) == 1 and sum(form(first)) == 1:
        return Entrywise(first, sp.Lambda(x, function(x)))
    return function(*map(Scalar, arguments))


def stack(index: sp.Dummy, item: sp.Expr, count: sp.Expr, *, across: bool = False) -> sp.Expr:
    stacked = Stack(sp.Lambda(index, Transposed(item) if across else item), count)
    return Transposed(stacked) if across else stacked


def gradient(body: sp.Expr, by: MatrixName, sign: int = 1) -> sp.Expr:
    moving = MatrixName(by.name + "·", by.rows, by.columns, by.properties & {"real"})
    return Gradient(sp.Lambda(moving, body.xreplace({by: moving})), by, sign)


Operation.precedence = PRECEDENCE["Func"]
