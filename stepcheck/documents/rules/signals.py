"""Rules for convolutions and transforms."""

import re
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import binders_in
from stepcheck.claims.printing import plain
from stepcheck.documents.case import Case
from stepcheck.documents.distributions import has_signals
from stepcheck.documents.entries import Entry
from stepcheck.documents.exact import judge_meaning
from stepcheck.documents.meanings import Finding, Meaning
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.documents.signals import plain_signal
from stepcheck.documents.slips import slip_of
from stepcheck.documents.spectra import across_domains
from stepcheck.documents.steps import name_of, unknowns_in
from stepcheck.documents.wording import suspected
from stepcheck.latex.syntax.operators import call_in, operator_at
from stepcheck.latex.syntax.tree import Node, alone

_PROPERTY = re.compile(
    r"\b(?:even|odd|(?:anti-?)?symmetr\w+|periodi\w+|band-?limited|hermitian|imaginary|"
    r"real|reell\w*|[ck]ausal\w*|(?:un)?gerade\w*|eigenf\w+)\b",
    re.I,
)
_OF_COMPLEX = re.compile(r"\^\{\*\}|\\(?:overline|bar|angle|arg|Re|Im|lvert)|\|")


@rule(
    Role.GIVEN,
    "it {} a transform",
    defined=[
        r"\[ \mathcal{F}\{x(t)\} = \int_{-\infty}^{\infty} x(t) e^{-j\omega t} dt \]",
        r"\[ X(s) = 1/s \] \[ x(t) \leftrightarrow X(s) \]",
    ],
)
def transform_definition(case: Case) -> Match:
    entry, relation = case.entry, case.entry.relation
    if entry.hints.claim or relation.sign not in ("=", "≡"):
        return False
    if any(own.place == relation.place for own in entry.setting.habits.signals.definitions):
        return "defines"
    sides = relation.left.tree, relation.right.tree
    pairs = [(a, b) for a, b in (sides, sides[::-1]) if a and b]
    return any(_is_plain_transform(a) and plain_signal(b) and call_in(b) for a, b in pairs) and "names"


def _is_plain_transform(side: Node) -> bool:
    items = alone(side).children if alone(side).kind == "term" else ()
    operator = operator_at(items, 0) if len(items) == 2 else None
    is_marked = operator is not None and bool(operator.name.style) and operator.bracket.text == "{}"
    return is_marked and operator is not None and plain_signal(operator.operand) not in (None, "t", "n", "k")


@rule(
    Role.STEP,
    "it is the transform of an earlier line, or its inverse",
    holds=[r"\[ y[n] = a y[n-1] + x[n] \] \[ Y(z) (1 - a z^{-1}) = X(z) \]"],
)
def transformed_line(case: Case) -> Match:
    """One that fails is suspect if it comes straight after that line, and one small change mends it."""
    for line, meaning in across_domains(case.entry, case.sinc):
        slip = _is_next(line, case.entry) and meaning.probe.fails and slip_of(meaning.probe)
        if slip or meaning.probe.holds:
            found = replace(judge_meaning(meaning, case.settings), follows_from=(name_of(line),))
            if found.holds:
                return Finding(meaning, found)
            if slip and found.verdict == "refuted":
                reason = f"it is not the transform of {name_of(line)}, but would be with {slip}"
                return Finding(meaning, suspected(replace(found, reason=reason)))
    return None


@rule(
    Role.STEP,
    "it sets out partial fractions, and there are constants with which it holds",
    holds=[r"\[ \frac{1}{s(s+2)} = \frac{A}{s} + \frac{B}{s+2} \]"],
)
def partial_fractions(case: Case) -> Match:
    entry = case.entry
    if entry.relation.sign != "=" or entry.defines or entry.relation.right.source.count("frac") < 2:
        return False
    values = _residues(*case.sides)
    if not values or any(name.name in entry.definitions for name in values):
        return False
    solved = replace(case.main, step=replace(case.main.step, rhs=case.sides[1].subs(values)))
    found = judge_meaning(solved, case.settings)
    taken = (f"{name} = {plain(value)}" for name, value in values.items())
    return found.holds and Finding(solved, replace(found, assumes=(*found.assumes, *taken)))


def _residues(whole: sp.Expr, parts: sp.Expr) -> dict[sp.Symbol, sp.Expr]:
    """The values of the names that only the numerators of the `parts` have, if there are any that fit."""
    constants, gap = list(sp.ordered(parts.free_symbols - whole.free_symbols)), whole - parts
    variable = next((x for x in sp.ordered(whole.free_symbols) if x.name in ("s", "z")), None)
    if len(constants) < 2 or variable is None or not gap.is_commutative or unknowns_in(gap):
        return {}
    if not gap.is_rational_function(variable) or any(parts.diff(c).has(*constants) for c in constants):
        return {}
    equations = sp.numer(gap.together()).as_poly(variable).coeffs()
    return next(iter(sp.solve(equations, constants, dict=True)), {})


def _is_next(line: Entry, entry: Entry) -> bool:
    """The Fourier transforms have too many conventions, and initial values would add terms."""
    shown = (other.first for other in entry.around.earlier[::-1] if not other.is_inline)
    is_last = next((first for first in shown if first is not entry.first), None) is line.first
    is_last &= line.topic == entry.topic
    is_sided = {"s", "z"} & (entry.relation.usage.variables | line.relation.usage.variables)
    return bool(is_last and is_sided and not re.search(r"nitial|Anfangs|\(0\W*\)", entry.setting.words))


@rule(
    Role.PREMISE,
    "it does not hold for every signal, and may be about one {}",
    undecided=[r"For an odd signal, \[ x[-n] * \delta[n] = -x[n] \]"],
)
def signal_property(case: Case) -> Match:
    relation = case.entry.relation
    if not (has_signals(case.main.doubts) and unknowns_in(sp.Tuple(*case.sides))):
        return False
    if said := _PROPERTY.search(case.entry.setting.words):
        return f'that the text describes ("{said[0]}")'
    if bool(_OF_COMPLEX.search(relation.left.source)) != bool(_OF_COMPLEX.search(relation.right.source)):
        return "that is real"
    terms = (term for side in case.sides for term in sp.Add.make_args(side))
    is_sided = re.search(r"\\mathcal\{[LZ]\}", relation.source)
    return bool(is_sided) and not all(map(unknowns_in, terms)) and "with these initial values"


@rule(
    Role.CLAIM,
    "it works out a transform or a convolution of known signals, or is a rule for a signal and its transform",
    refuted=[r"\[ \mathcal{L}\{e^{-2t}\} = \frac{1}{s-2} \]"],
)
def worked_out_transform(case: Case) -> Match:
    main = case.main
    if _is_misscaled_inverse(main):
        return True
    if not has_signals(main.doubts) or main.step.kind != "identity":
        return False
    left, right = case.sides
    if unknowns_in(sp.Tuple(left, right)):
        has_twins = any(doubt.subject.startswith("twin") for doubt in main.doubts)
        # An inverse transform that leaves no integral behind should have given the signal back.
        is_inverted = "\\int" in main.step.source and not (left - right).has(sp.Integral, sp.Sum)
        return (has_twins or is_inverted or "\\delta" in main.step.source) and main.has_same_names
    return bool(main.has_balanced_sides or right.free_symbols < left.free_symbols) and right != 0


def _is_misscaled_inverse(main: Meaning) -> bool:
    """With the author's DFT written in, it gives the signal back, but N times over or one Nth of it."""
    left, right = main.step.lhs, main.step.rhs
    if not (main.used and isinstance(left, AppliedUndef) and right.has(sp.exp) and right.has(left.func)):
        return False
    lengths = {binder.length for binder in binders_in(right) if binder.is_finite_sum}
    return any(main.probe.would_hold(left * length**power, right) for length in lengths for power in (1, -1))
