"""A normal form for matrices: sums of words in letters that do not commute, with numbers in front."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import reduce
from typing import Any, NamedTuple

import sympy as sp

from stepcheck.errors import ProofError

_MOST_WORK = 20_000


class Letter(NamedTuple):
    """`number` is its place in the algebra's list of matrices."""

    number: int
    is_transposed: bool = False
    is_conjugated: bool = False


Word = tuple[Letter, ...]
Polynomial = dict[Word, sp.Expr]
IDENTITY: Polynomial = {(): sp.S.One}


class Base(NamedTuple):
    """What a letter stands for. `inverted` is set if it is the inverse of that polynomial."""

    key: Any
    shape: tuple[sp.Expr, sp.Expr]
    properties: frozenset[str]
    variables: frozenset[sp.Symbol]
    inverted: Polynomial | None = None


def added(polynomials: Iterable[Polynomial]) -> Polynomial:
    terms = defaultdict(list)
    for polynomial in polynomials:
        for word, coefficient in polynomial.items():
            terms[word].append(coefficient)
    return {word: total for word, parts in terms.items() if (total := sp.Add(*parts)) != 0}


def scaled(polynomial: Polynomial, factor: sp.Expr) -> Polynomial:
    return {word: factor * coefficient for word, coefficient in polynomial.items()} if factor != 0 else {}


class Words:
    """Every rewriting keeps the value wherever the inverses that were met exist.

    `divisors` are the symbols by which it may divide, since the identity extends to where they vanish.
    """

    def __init__(self, divisors: set[sp.Symbol], invertible: set[sp.Basic]) -> None:
        self.used: dict[str, None] = {}
        self._divisors, self._invertible = divisors, invertible
        self._bases: list[Base] = []
        self._rules: dict[Word, Polynomial] = {}
        self._numbers: dict[Any, sp.Expr] = {}
        self._work = 0

    def times(self, *factors: Polynomial) -> Polynomial:
        def pair(left: Polynomial, right: Polynomial) -> Polynomial:
            return added(
                scaled(self._reduced(u + v), a * b) for u, a in left.items() for v, b in right.items()
            )

        return reduce(pair, factors, IDENTITY)

    def flipped(self, polynomial: Polynomial, transposes: bool, conjugates: bool) -> Polynomial:
        terms = []
        for word, coefficient in polynomial.items():
            letters = (self._flipped(x, transposes, conjugates) for x in (word[::-1] if transposes else word))
            terms.append(
                scaled(self.times(*letters), sp.conjugate(coefficient) if conjugates else coefficient)
            )
        return added(terms)

    def cleared(self, polynomial: Polynomial) -> Iterator[Polynomial]:
        """Times each matrix whose inverse begins or ends one of its words. That is 0 only if it is."""
        for end in (0, -1):
            for letter in sorted({word[end] for word in polynomial if word}, reverse=True):
                if inverted := self._bases[letter.number].inverted:
                    yield self.times(inverted, polynomial) if end == 0 else self.times(polynomial, inverted)

    def _shape(self, letter: Letter) -> tuple[sp.Expr, sp.Expr]:
        return self._bases[letter.number].shape[:: -1 if letter.is_transposed else 1]

    def _is_square(self, word: Word) -> bool:
        return all(rows == columns for rows, columns in map(self._shape, word))

    def _variables(self, polynomial: Polynomial) -> frozenset[sp.Symbol]:
        own = (self._bases[letter.number].variables for word in polynomial for letter in word)
        return frozenset().union(*own, *(c.free_symbols for c in polynomial.values()))

    def _letter(self, base: Base) -> tuple[Letter, bool]:
        """And whether it is new."""
        keys = [(known.key, known.shape) for known in self._bases]
        if is_new := (base.key, base.shape) not in keys:
            self._bases.append(base)
        return Letter(len(keys) if is_new else keys.index((base.key, base.shape))), is_new

    def _flipped(self, letter: Letter, transposes: bool, conjugates: bool) -> Polynomial:
        base = self._bases[letter.number]
        if base.inverted is not None:
            return self._inverse(self.flipped(base.inverted, transposes, conjugates), base.shape[0])
        t, c, own = letter.is_transposed != transposes, letter.is_conjugated != conjugates, base.properties
        if "nonnegative diagonal" in own and base.shape[0] == base.shape[1]:
            t = False
        sign = -1 if t and "skew-symmetric" in own else 1
        if t and own & {"symmetric", "skew-symmetric", "Hermitian"}:
            t, c = False, c != ("Hermitian" in own)
        return {(Letter(letter.number, t, c and "real" not in own),): sp.Integer(sign)}

    def _reduced(self, word: Word) -> Polynomial:
        self._work += 1
        if self._work > _MOST_WORK:
            raise ProofError("no proof was found")
        for old, new in list(self._rules.items()):
            for k in range(len(word) - len(old) + 1):
                if word[k : k + len(old)] == old:
                    return added(
                        scaled(self._reduced(word[:k] + own + word[k + len(old) :]), c)
                        for own, c in new.items()
                    )
        start = None
        for k, (rows, columns) in enumerate(map(self._shape, word)):
            start = k if rows == 1 else start
            if columns == 1 and start is not None:
                return scaled(self._reduced(word[:start] + word[k + 1 :]), self._cyclic(word[start : k + 1]))
        return {word: sp.S.One}

    def _inverse(self, polynomial: Polynomial, size: sp.Expr) -> Polynomial:
        if not polynomial:
            raise ProofError("no proof was found")
        self.used["rules for inverses"] = None
        lead = max(polynomial, key=lambda word: (len(word), word))
        factor = polynomial[lead]
        if len(polynomial) == 1 and self._is_square(lead) and (len(lead) != 1 or factor != 1):
            inverses = (self._inverse({(letter,): sp.S.One}, size) for letter in reversed(lead))
            return scaled(self.times(*inverses), 1 / factor)
        if len(polynomial) == 1 and len(lead) == 1:
            base = self._bases[lead[0].number]
            if base.inverted is not None or "unitary" in base.properties:
                return base.inverted or self.flipped(polynomial, True, True)
        may_divide = self._may_divide_by(factor)
        if may_divide and factor != 1:
            return scaled(self._inverse(scaled(polynomial, 1 / factor), size), 1 / factor)
        base = Base(frozen(polynomial), (size, size), frozenset(), self._variables(polynomial), polynomial)
        letter, is_new = self._letter(base)
        if is_new and may_divide:
            rest = {word: -c for word, c in polynomial.items() if word != lead}
            self._rules[(*lead, letter)] = added([IDENTITY, {(*w, letter): c for w, c in rest.items()}])
            self._rules[(letter, *lead)] = added([IDENTITY, {(letter, *w): c for w, c in rest.items()}])
        return {(letter,): sp.S.One}

    def _may_divide_by(self, factor: sp.Expr) -> bool:
        bases = (part.as_base_exp()[0] for part in sp.Mul.make_args(factor))
        return all(base.is_zero is False or base in self._divisors for base in bases)

    def _cyclic(self, word: Word, kind: str = "trace") -> sp.Expr:
        """A number that stays the same if the word is turned round or transposed."""
        self.used["cyclic traces" if self._shape(word[0])[0] != 1 else "products that are numbers"] = None

        def least(conjugates: bool) -> list[tuple[Word, sp.Expr]]:
            forms = []
            for transposes in (False, True):
                letters = [self._flipped(x, transposes, conjugates) for x in word[:: -1 if transposes else 1]]
                if all(len(p) == 1 and len(next(iter(p))) == 1 for p in letters):
                    own, sign = (
                        sum((next(iter(p)) for p in letters), ()),
                        sp.Mul(*(c for p in letters for c in p.values())),
                    )
                    forms += [(own[k:] + own[:k], sign) for k in range(len(own))]
            return [(own, sign) for own, sign in forms if own == min(own for own, _ in forms)]

        (own, sign), *twins = least(False)
        if kind == "trace" and any(other == -sign for _, other in twins):
            return sp.S.Zero
        (mirror, mirrored_sign), *_ = least(True) or [((), 1)]
        if kind != "trace" and (sign, mirrored_sign) != (1, 1):
            raise ProofError("no proof was found")
        variables = self._variables({own: sp.S.One})
        if mirror and mirror < own:
            return sp.conjugate(mirrored_sign * self._named((kind, mirror), variables, False))
        return sign * self._named(
            (kind, own), variables, mirror == own and mirrored_sign == sign and sign.is_real
        )

    def _named(self, key: Any, variables: Iterable[sp.Symbol], is_real: bool | None) -> sp.Expr:
        """A function of the variables, since a sum around it may run over one."""
        if key not in self._numbers:
            name, facts = f"#{len(self._numbers)}", {"real" if is_real else "complex": True}
            at = [x for x in sp.ordered(variables) if not x.name.startswith("#")]
            self._numbers[key] = sp.Function(name, **facts)(*at) if at else sp.Symbol(name, **facts)
        return self._numbers[key]


def frozen(polynomial: Polynomial) -> frozenset[tuple[Word, sp.Expr]]:
    return frozenset(polynomial.items())
