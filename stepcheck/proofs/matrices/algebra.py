"""Writes a formula with matrices as words, and its traces and determinants as names of numbers."""

import sympy as sp

from stepcheck.claims.binders import map_arguments
from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.matrices.nodes import has_matrices, is_matrix
from stepcheck.claims.matrices.shapes import shape_of
from stepcheck.errors import ProofError
from stepcheck.proofs.matrices.words import (
    IDENTITY,
    Base,
    Letter,
    Polynomial,
    Word,
    Words,
    added,
    frozen,
    scaled,
)

_HIGHEST_POWER = 8


class Algebra(Words):
    def number(self, expr: sp.Basic) -> sp.Basic:
        """With a name of its own for each trace, determinant and product of a row and a column."""
        if not has_matrices(expr):
            return expr
        if is_matrix(expr) or isinstance(expr, sp.Integral | sp.Limit | sp.Derivative):
            raise ProofError("no proof was found")
        if not isinstance(expr, n.Operation):
            return map_arguments(expr, self.number)
        inside, rows = self.matrix(expr.args[0]), shape_of(expr.args[0])[0]
        if isinstance(expr, n.Scalar | n.Trace):
            return self._trace(inside, rows)
        if isinstance(expr, n.Determinant):
            return self._determinant(inside, rows)
        is_euclidean = isinstance(expr, n.InducedNorm) and expr.args[1] == 2 and any(n.form(expr.args[0]))
        if isinstance(expr, n.Norm) or is_euclidean:
            return sp.sqrt(sp.expand(self._trace(self.times(inside, self.flipped(inside, True, True)), rows)))
        key = expr.func, frozen(inside), shape_of(expr.args[0]), *map(self.number, expr.args[1:])
        return self._named(key, self._variables(inside) | sp.Tuple(*expr.args[1:]).free_symbols, expr.is_real)

    def matrix(self, expr: sp.Expr) -> Polynomial:
        if not is_matrix(expr):
            return scaled(IDENTITY, self.number(expr))
        if expr.is_Add:
            return added(map(self.matrix, expr.args))
        if expr.is_Mul:
            return self.times(*map(self.matrix, expr.args))
        if expr.is_Pow and expr.exp.is_Integer and abs(expr.exp) <= _HIGHEST_POWER:
            base = expr.base if expr.exp > 0 else n.Inverse(expr.base)
            return self.times(*[self.matrix(base)] * abs(expr.exp))
        if isinstance(expr, n.Transposed | n.Adjoint | n.Conjugated):
            inside = self.matrix(expr.args[0])
            return self.flipped(
                inside, not isinstance(expr, n.Conjugated), not isinstance(expr, n.Transposed)
            )
        if isinstance(expr, n.Inverse):
            return self._inverse(self.matrix(expr.args[0]), shape_of(expr)[0])
        if isinstance(expr, n.Identity) or (isinstance(expr, n.Filled) and expr.args[0] == 0):
            return IDENTITY if isinstance(expr, n.Identity) else {}
        if isinstance(expr, sp.Sum) and not sp.Tuple(*expr.limits).has(sp.oo, -sp.oo):
            return added(self._summed(w, c, expr) for w, c in self.matrix(expr.function).items())
        return self._opaque(expr)

    def _opaque(self, expr: sp.Expr) -> Polynomial:
        name = expr.args[0] if isinstance(expr, n.Member) else expr
        own = (
            name.properties if isinstance(name, MatrixName) else frozenset({"real"} if _is_ones(expr) else ())
        )
        variables = frozenset(symbol for symbol in expr.free_symbols if not is_matrix(symbol))
        letter, is_new = self._letter(Base(expr, shape_of(expr), own, variables))
        x: Polynomial = {(letter,): sp.S.One}
        if is_new:
            h = self.flipped(x, True, True)
            laws = [(x, x, x)] * ("idempotent" in own) + [(h, x, IDENTITY)] * ("orthonormal" in own)
            for left, right, value in laws + [(x, h, IDENTITY)] * ("unitary" in own):
                for flip in ((False, False), (True, False), (False, True), (True, True)):
                    words = (
                        next(iter(self.flipped(p, *flip))) for p in (left, right)[:: -1 if flip[0] else 1]
                    )
                    self._rules[sum(words, ())] = self.flipped(value, *flip)
            if _is_ones(expr) and shape_of(expr)[1] == 1:
                self._rules[(*next(iter(h)), letter)] = scaled(IDENTITY, shape_of(expr)[0])
        return self.times(x)

    def _summed(self, word: Word, coefficient: sp.Expr, whole: sp.Sum) -> Polynomial:
        """What does not vary, at either end of the word, leaves the sum."""
        indices = set(whole.variables)
        moving = [k for k, letter in enumerate(word) if self._bases[letter.number].variables & indices]
        if not moving:
            return {word: sp.Sum(coefficient, *whole.limits)}
        factor, coefficient = coefficient.as_independent(*indices, as_Add=False)
        before, middle, after = word[: moving[0]], word[moving[0] : moving[-1] + 1], word[moving[-1] + 1 :]
        inside = {middle: coefficient}
        variables = (self._variables(inside) | sp.Tuple(*whole.limits).free_symbols) - frozenset(
            k for k in indices if not any(end.has(k) for limit in whole.limits for end in limit[1:])
        )
        shape = self._shape(middle[0])[0], self._shape(middle[-1])[1]
        letter = self._letter(Base((frozen(inside), whole.limits), shape, frozenset(), variables))[0]
        return scaled(self._reduced((*before, letter, *after)), factor)

    def _trace(self, polynomial: Polynomial, size: sp.Expr) -> sp.Expr:
        terms = []
        for word, coefficient in polynomial.items():
            turns = (word[k:] + word[:k] for k in range(1, len(word)))
            turn = next((own for own in turns if self._reduced(own) != {own: 1}), None)
            value = self._trace(self._reduced(turn), self._shape(turn[0])[0]) if turn else None
            terms.append(coefficient * (value if turn else self._cyclic(word) if word else size))
        return sp.Add(*terms)

    def _determinant(self, polynomial: Polynomial, size: sp.Expr) -> sp.Expr:
        self.used["rules for determinants"] = None
        if len(polynomial) <= 1:
            word, factor = next(iter(polynomial.items()), ((), sp.S.Zero))
            if self._is_square(word):
                return factor**size * sp.Mul(*(self._of_letter(letter, size) for letter in word))
        for word, factor in sorted(polynomial.items()) if len(polynomial) == 2 else ():
            is_regular = all(self._is_invertible(letter) for letter in word) and self._may_divide_by(factor)
            if is_regular and self._is_square(word):
                rest = {own: c for own, c in polynomial.items() if own != word}
                others = self.times(self._inverse({word: factor}, size), rest)
                if len(others) == 1:
                    return self._determinant({word: factor}, size) * self._sylvester(*others.popitem(), size)
        least = min((polynomial, self.flipped(polynomial, True, False)), key=sorted)
        return self._named(("det", frozen(least), size), self._variables(least), False)

    def _is_invertible(self, letter: Letter) -> bool:
        base = self._bases[letter.number]
        is_said = bool(base.properties & {"positive definite", "unitary"})
        return is_said or base.inverted is not None or base.key in self._invertible

    def _of_letter(self, letter: Letter, size: sp.Expr) -> sp.Expr:
        base = self._bases[letter.number]
        if base.inverted is not None:
            return 1 / self._determinant(base.inverted, size)
        value = self._named(
            ("det", letter.number), base.variables, bool(base.properties & {"real", "Hermitian"})
        )
        return sp.conjugate(value) if letter.is_conjugated else value

    def _sylvester(self, word: Word, factor: sp.Expr, size: sp.Expr) -> sp.Expr:
        """det(I + factor·word), which is the same for every turn of the word."""
        self.used["Sylvester's determinant identity"] = None
        if not word or any(1 in self._shape(letter) for letter in word):
            return 1 + factor * self._trace({word: sp.S.One}, size) if word else (1 + factor) ** size
        return self._named((self._cyclic(word, "spectrum"), factor), self._variables({word: factor}), False)


def with_common_indices(expr: sp.Basic, depth: int = 0) -> sp.Basic:
    """The index of a sum is named by the number of those around it, so that like terms are like words."""
    if not expr.has(sp.Sum) or not has_matrices(expr):
        return expr
    indices = expr.variables if isinstance(expr, sp.Sum) else []
    expr = expr.xreplace({k: sp.Symbol(f"·{depth + i}", integer=True) for i, k in enumerate(indices)})
    return map_arguments(expr, lambda part: with_common_indices(part, depth + len(indices)))


def _is_ones(expr: sp.Expr) -> bool:
    return isinstance(expr, n.Filled) and expr.args[0] == 1
