"""Makes a mend into a change to the author's own LaTeX. Each is read back, and must give the mended side."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import islice
from os.path import commonprefix
from typing import cast

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.matrices.nodes import has_matrices
from stepcheck.claims.printing import plain
from stepcheck.claims.probability.nodes import Statistic
from stepcheck.claims.typeset import latex, unit_of
from stepcheck.documents.entries import Entry
from stepcheck.documents.meanings import MOST_READINGS, Meaning
from stepcheck.documents.mentions import name_nodes
from stepcheck.documents.units import units_in
from stepcheck.errors import InputError
from stepcheck.latex import Formula, Node, readings, translate
from stepcheck.latex.spans import LEXEME, Passage, Span
from stepcheck.latex.syntax.tree import Name, alone
from stepcheck.latex.translation.remainders import Dots

_MOST_TRIALS = 40
_MOST_NODES = 300
_TWO_SIGNS = re.compile(r"[+-]\s*[+-]")
_WHOLE_PARTS = ("name", "call", "fraction", "root", "power")


class Side:
    """One side of a relation, with its text. Values are compared by their names, after `view`."""

    def __init__(
        self, entry: Entry, meaning: Meaning, hand: str, passage: Passage, view: Callable[[sp.Expr], sp.Expr]
    ) -> None:
        self._entry, self._meaning, self._hand, self._passage = entry, meaning, hand, passage
        self._view = lambda expr: _by_name(view(expr))
        self._formula: Formula = getattr(entry.relation, hand)
        self.span = passage.span(cast(Node, self._formula.tree))

    def rewritten(self, old: sp.Expr, new: sp.Expr) -> tuple[Span, str, Formula] | None:
        """The least change that does to this side what takes `old` to `new`, and the side after it."""
        if self.span is None or (value := self._value(self._formula)) is None:
            return None
        if units_in(self._formula.tree):  # The step was judged without them, perhaps on another scale.
            return None
        old, new = self._view(old), self._view(new)
        # The step may lack what is written beside it, such as a remainder or a constant of integration.
        value, wanted = (old, new) if _are_equal(value, old) else (value, value - old + new)
        (start, end), text = self.span, self._passage.text
        edits = (_narrowed(text, *edit) for edit in self._edits(value, wanted))
        trials = {
            text[start:a] + put + text[b:end]: ((a, b), put)
            for (a, b), put in edits
            if start <= a <= b <= end
        }
        doubled = len(_TWO_SIGNS.findall(text, start, end))
        tidy = (trial for trial in trials.items() if len(_TWO_SIGNS.findall(trial[0])) <= doubled)
        ranked = sorted(tidy, key=lambda trial: _size(*trial[1]))
        # The longest write the whole side anew, and are the last resort.
        for side, (span, put) in [*ranked[:_MOST_TRIALS], *ranked[_MOST_TRIALS:][-4:]]:
            if (formula := self._passage.read(side)) and _are_equal(self._value(formula), wanted):
                return span, put, formula
        return None

    def _value(self, formula: Formula) -> sp.Expr | None:
        relation = replace(self._entry.relation, **{self._hand: formula})  # type: ignore[arg-type]
        with suppress(InputError):
            for reading in islice(readings(relation, self._meaning.scope), MOST_READINGS):
                if reading.choices == self._meaning.reading.choices:
                    return self._view(getattr(reading, self._hand))
        return None

    @cached_property
    def _nodes(self) -> dict[str, list[Node]]:
        """Each part by its value, and the names of the other side."""
        own = (node for node in cast(Node, self._formula.tree).walk() if alone(node) is node)
        return self._by_value((*own, *_names_of([self._entry])))

    @cached_property
    def _lent(self) -> dict[str, list[Node]]:
        """The names of the lines before, which lend their spelling."""
        return self._by_value(_names_of(self._entry.around.earlier[::-1]))

    def _by_value(self, nodes: Iterable[Node]) -> dict[str, list[Node]]:
        found: dict[str, list[Node]] = {}
        for node in islice(nodes, _MOST_NODES):
            with suppress(Exception):  # Many a node, such as a sign or a range, has no value of its own.
                value = translate(node, self._meaning.scope, self._meaning.reading.choices).value
                found.setdefault(plain(self._view(value)), []).append(node)
        return found

    def _spans(self, value: sp.Basic) -> list[Span]:
        start, end = cast(Span, self.span)
        spans = dict.fromkeys(filter(None, map(self._passage.span, self._nodes.get(plain(value), ())[:12])))
        return [(a, b) for a, b in spans if start <= a and b <= end]

    def _spelling(self, value: sp.Basic) -> str | None:
        span = None if value.is_Number else self._first_span(self._nodes.get(plain(value), ()))
        if span is None and value.is_Atom and not value.is_Number:
            span = self._first_span(self._lent.get(plain(value), ()))
        return span and " ".join(self._passage.text[slice(*span)].split())

    def _first_span(self, nodes: Iterable[Node]) -> Span | None:
        return next(filter(None, (self._passage.span(n) for n in nodes if n.kind in _WHOLE_PARTS)), None)

    def _latex(self, value: sp.Expr) -> str:
        text = latex(
            value, unit_of(self._entry.relation.source, self._entry.setting.habits.unit), self._spelling
        )
        text = re.sub(r"\{\\left\(([\w\\ +-]*?) ?\\right\)\}", r"(\1)", text)
        return re.sub(r"(?<=[\^_])\{(\w)\}(?!\w)", r"\1", re.sub(r"^- ", "-", " ".join(text.split())))

    def _edits(self, value: sp.Expr, wanted: sp.Expr) -> Iterator[tuple[Span, str]]:
        text, whole = self._passage.text, cast(Span, self.span)
        for mark in re.compile(r"(?<!\\)[+-]").finditer(text, *whole):
            yield from ((mark.span(), put) for put in (("-",) if mark[0] == "+" else ("", "+")))
        for old, new in _differences(value, wanted):
            for sign in (1, -1):
                spans = [whole] if (old, sign) == (value, 1) else self._spans(sign * old)
                for way in self._ways(sign * old, sign * new) if spans else ():
                    edits = [_tidy(text, span, way(text[slice(*span)])) for span in spans]
                    yield from edits
                    if len(edits) > 1:
                        yield _together(text, sorted(edits))

    def _ways(self, old: sp.Expr, new: sp.Expr) -> Iterator[Callable[[str], str]]:
        """Each takes the text of `old` to one that may be that of `new`."""
        forms = ["@", "{@}", r"\left(@\right)" if new.has(sp.Pow, sp.Sum, sp.Integral) else "(@)"]
        put = self._latex(new)
        yield from (lambda _, form=form: form.replace("@", put) for form in forms)
        if new in (0, 1):
            yield lambda _: ""
        forms = []
        if old != 0 and not (ratio := new * _inverse(old)).has(sp.nan, sp.zoo) and not has_matrices(ratio):
            # Nobody writes 2 · 3x, or x · x.
            merges = ratio.is_number and ratio != -1 and abs(old.as_coeff_Mul()[0]) != 1
            merges |= any(base.free_symbols for base in {*ratio.as_powers_dict()} & {*old.as_powers_dict()})
            factor = "-" if ratio == -1 else self._latex(ratio) + " "
            forms += [factor + "@", factor + r"\left(@\right)"] * (not ratio.is_Add and not merges)
        if (term := self._latex(new - old)) and (new - old).count_ops() <= new.count_ops():
            added = "@ - " + term[1:] if term.startswith("-") else "@ + " + term
            forms += [added, f"{{{added}}}", f"({added})"]
        yield from (lambda text, form=form: form.replace("@", text) for form in forms)


def _names_of(lines: Iterable[Entry]) -> Iterator[Name]:
    return name_nodes(*(side.tree for line in lines for side in (line.relation.left, line.relation.right)))


def _size(span: Span, put: str) -> int:
    return max(len(put), span[1] - span[0])


def _inverse(value: sp.Expr) -> sp.Expr:
    return sp.nan if has_matrices(value) and not value.is_commutative else 1 / value


def _differences(old: sp.Basic, new: sp.Basic) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """Pairs of parts, such that the second in place of the first may take `old` to `new`."""
    if old == new:
        return
    pairs: list[tuple[sp.Basic, sp.Basic]] = []
    if isinstance(old, sp.Expr) and isinstance(new, sp.Expr):
        yield old, new
        for kind in (kind for kind in (sp.Add, sp.Mul) if kind in (old.func, new.func)):
            before, after = kind.make_args(old), kind.make_args(new)
            gone, come = (kind(*(x for x in a if x not in b)) for a, b in ((before, after), (after, before)))
            pairs += [(gone, come)] * ((gone, come) != (old, new))
            if kind is sp.Mul and gone == 1 and len(before) > 1:  # A new factor may join an old one.
                pairs.append((before[0], before[0] * come))
        if old.is_commutative and new.is_commutative and 1 not in (sp.denom(old), sp.denom(new)):
            pairs += zip(sp.fraction(old), sp.fraction(new), strict=True)
    if old.func == new.func and len(old.args) == len(new.args) and not (old.is_Add or old.is_Mul):
        pairs += zip(old.args, new.args, strict=True)
    yield from dict.fromkeys(found for pair in pairs for found in _differences(*pair))


def _tidy(text: str, span: Span, put: str) -> tuple[Span, str]:
    """A sign before the span goes with a term that is deleted, and merges with one that is put in."""
    start, end = span
    sign = re.search(r"(\s*)([+-])(\s*)$", text[max(0, start - 9) : start])
    if sign and not put:
        start -= len(sign[0])
    elif sign and put.startswith("-"):
        start, put = start - len(sign[0]), f"{sign[1]}{'+' if sign[2] == '-' else '-'}{sign[3]}{put[1:]}"
    is_after_command = put[:1].isalpha() and re.search(r"\\[A-Za-z]+$", text[max(0, start - 30) : start])
    is_before_letter = text[end : end + 1].isalpha() and re.search(r"\\[A-Za-z]+$", put)
    return (start, end), " " * bool(is_after_command) + put + " " * bool(is_before_letter)


def _together(text: str, edits: list[tuple[Span, str]]) -> tuple[Span, str]:
    (start, end), whole = edits[0]
    for (a, b), put in edits[1:]:
        whole, end = (whole + text[end:a] + put, b) if a >= end else (whole, end)
    return (start, end), whole


def _narrowed(text: str, span: Span, put: str) -> tuple[Span, str]:
    """Without the symbols at either end that stay."""
    old, new = (re.findall(rf"{LEXEME.pattern}|\s", part) for part in (text[slice(*span)], put))
    head = list(commonprefix([old, new]))
    tail = commonprefix([old[len(head) :][::-1], new[len(head) :][::-1]])
    before, after = (len("".join(part)) for part in (head, tail))
    return (span[0] + before, span[1] - after), put[before : len(put) - after]


def _by_name(expr: sp.Expr) -> sp.Expr:
    """Two readings of one text differ in their bound variables, and in what is assumed of a name."""
    expr = expr.replace(Dots, lambda *_: sp.S.Zero)  # They change with the last term.
    names = (symbol for symbol in expr.atoms(sp.Symbol) if not isinstance(symbol, MatrixName))
    return expr.xreplace({symbol: sp.Symbol(symbol.name) for symbol in names})


def _are_equal(a: sp.Expr | None, b: sp.Expr) -> bool:
    """A step may hold more than it prints, such as what is random in an expectation."""
    if a is None or plain(a) == plain(b):
        return a is not None
    opaque = {part: sp.Symbol(plain(part)) for part in sp.Tuple(a, b).atoms(Statistic, AppliedUndef)}
    gap = None if has_matrices(a, b) else a.xreplace(opaque) - b.xreplace(opaque)
    return gap is not None and bool(sp.expand(gap, multinomial=False, power_exp=False) == 0)
