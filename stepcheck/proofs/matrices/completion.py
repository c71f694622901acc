"""Proves an identity of matrices from others, by Buchberger's algorithm for words, cut short."""

from collections.abc import Iterator
from itertools import product

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.claim import Claim
from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.matrices.names import MatrixName
from stepcheck.errors import ProofError
from stepcheck.proofs.facts import Facts
from stepcheck.proofs.linear import vanishes
from stepcheck.proofs.matrices.algebra import Algebra, with_common_indices
from stepcheck.proofs.matrices.words import Polynomial, Word, added, scaled

_ROUNDS = 3
_MOST_RULES = 60
_LONGEST_RULE = 7
_MOST_CLEARINGS = 2


def from_premises(claim: Claim) -> tuple[list[str], list[sp.Expr]]:
    """The left side holds `Together` what is to be 0, and then what is known to be.

    Gives the rules that were used, and the numbers that must not be 0. Raises ProofError.
    """
    goal, *premises = with_common_indices(claim.lhs).args
    facts = Facts(claim)
    algebra = _Completion(set(), {inverse.args[0] for inverse in claim.lhs.atoms(n.Inverse)})
    for _ in range(_ROUNDS):
        # They are read afresh, so that traces and inverses are named in the latest normal form.
        for premise in premises:
            algebra.learn(algebra.matrix(premise), is_stated=True)
        if algebra.is_zero(algebra.matrix(goal), facts, _MOST_CLEARINGS):
            return [*algebra.used, "noncommutative elimination"], list(algebra.divided_by)
        if not algebra.complete():
            break
    raise ProofError("no proof was found")


class _Completion(Algebra):
    """Each equation that it learns rewrites its longest word. One with no word settles a number."""

    def __init__(self, divisors: set[sp.Symbol], invertible: set[sp.Basic]) -> None:
        super().__init__(divisors, invertible)
        self.divided_by: dict[sp.Expr, None] = {}
        self._values: list[tuple[sp.Expr, sp.Expr]] = []
        self._paired: set[tuple[Word, ...]] = set()

    def is_zero(self, polynomial: Polynomial, facts: Facts, clearings: int) -> bool:
        rest = {w: c for w, c in self._normal(polynomial).items() if not vanishes(c, facts)}
        if not rest or not clearings:
            return not rest
        return any(self.is_zero(cleared, facts, clearings - 1) for cleared in self.cleared(rest))

    def learn(self, zero: Polynomial, *, is_stated: bool = False) -> None:
        """With its transpose and its conjugate."""
        flips = product((False, True), repeat=2) if is_stated else ()
        for version in [self.flipped(zero, *flip) for flip in flips] or [zero]:
            rest = self._normal(version)
            lead = max(rest, key=lambda word: (len(word), word), default=None)
            if lead == ():
                self._settle(rest[()])
            elif lead and (is_stated or len(lead) <= _LONGEST_RULE) and self._may_divide_by(rest[lead]):
                if len(rest) == len(lead) == 1 and isinstance(self._bases[lead[0].number].key, MatrixName):
                    raise ProofError("the premises leave a matrix no value but 0")
                factor = rest.pop(lead)
                self._rules[lead] = scaled(rest, -1 / factor)

    def complete(self) -> bool:
        """A word that two rules rewrite gives a new equation. Says whether any was learnt."""
        before = len(self._rules) + len(self._values)
        pairs = sorted(
            set(product(self._rules, repeat=2)) - self._paired, key=lambda p: (len(p[0] + p[1]), p)
        )
        for pair in pairs:
            if len(self._rules) > _MOST_RULES:
                break
            self._paired.add(pair)
            for difference in self._overlaps(*pair):
                self.learn(difference)
        return len(self._rules) + len(self._values) > before

    def _overlaps(self, first: Word, second: Word) -> Iterator[Polynomial]:
        """Where the second starts within the first."""
        for start in range(len(first)):
            shared = first[start : start + len(second)]
            if shared == second[: len(shared)] and (start or first != second):
                beyond, after = second[len(shared) :], first[start + len(shared) :]
                one = {word + beyond: c for word, c in self._rules[first].items()}
                other = {first[:start] + word + after: -c for word, c in self._rules[second].items()}
                yield added([one, other])

    def _normal(self, polynomial: Polynomial) -> Polynomial:
        terms = {word: self._settled(c) for word, c in self.times(polynomial).items()}
        return {word: c for word, c in terms.items() if c != 0}

    def _settled(self, number: sp.Expr) -> sp.Expr:
        for name, value in self._values:
            number = number.xreplace({name: value})
        return sp.expand(number)

    def _settle(self, zero: sp.Expr) -> None:
        """Solves it for a name in which it is linear."""
        if zero.is_number:
            raise ProofError("the premises contradict each other")
        for name in sp.ordered(x for x in zero.atoms(sp.Symbol, AppliedUndef) if not x.is_integer):
            rest, term = zero.as_independent(name, as_Add=True)
            slope = sp.expand(term / name)
            if not slope.has(name) and (rest.is_nonzero or self._may_divide_by(slope)):
                self._values.append((name, -rest / slope))
                return

    def _may_divide_by(self, factor: sp.Expr) -> bool:
        """Under premises nothing extends by continuity, so each divisor becomes an assumption."""
        powers = (part.as_base_exp() for part in sp.Mul.make_args(factor))
        unsure = [base for base, power in powers if base.is_zero is not False and not power.is_negative]
        names = sp.Tuple(*unsure).atoms(sp.Symbol, AppliedUndef)
        if not all(x.is_Symbol and not x.name.startswith(("#", "·")) for x in names):
            return False
        self.divided_by |= dict.fromkeys(unsure)
        return True
