"""The conditions that a formula needs in order to mean anything. They are the least that will do."""

import re
from collections.abc import Iterable, Iterator

import sympy as sp

from stepcheck.claims.binders import Binder, is_bound, peel
from stepcheck.functions.registry import record_of

_COUNTER = re.compile(r"[i-nK-N](_.*|\d*)'*")


def is_counter(symbol: sp.Symbol) -> bool:
    """Is its letter one that authors use for a whole number, without saying so?"""
    return bool(_COUNTER.fullmatch(symbol.name))


def understood(parts: Iterable[sp.Basic], free: set[sp.Symbol]) -> list[sp.Basic]:
    """A number of terms and the order of a derivative are whole, and not negative."""
    conditions = (c for part in parts for c in _needed(part, ()))
    return [c for c in dict.fromkeys(conditions) if c is not sp.true and c.free_symbols <= free]


def _needed(expr: sp.Basic, outer: tuple[Binder, ...]) -> Iterator[sp.Basic]:
    if is_bound(expr):
        binder, body = peel(expr)
        yield from _of_range(binder, outer)
        yield from _needed(sp.Tuple(binder.low, binder.high), outer)
        yield from _needed(body, (*outer, binder))
        return
    if isinstance(expr, sp.Derivative):
        yield from (c for _, order in expr.variable_count for c in (*_whole(order, outer), order >= 0))
    if record := record_of(expr):
        for argument, domain in zip(expr.args, record.domain, strict=False):
            # P_ν has a meaning at any degree, so only the letter can say that a polynomial is meant.
            if domain.understood and (counters := _counters(argument, outer)) is not None:
                yield from (sp.Contains(symbol, sp.S.Integers) for symbol in counters)
                yield from [argument >= 0] * (domain.numbers != "whole" and bool(argument.free_symbols))
    for argument in expr.args:
        yield from _needed(argument, outer)


def _of_range(binder: Binder, outer: tuple[Binder, ...]) -> Iterator[sp.Basic]:
    if binder.is_integral:
        return
    # A counter that is not even declared real is ours to give a type.
    plain = (s for s in sp.Tuple(binder.low, binder.high).free_symbols if s.is_complex is None)
    yield from (sp.Contains(symbol, sp.S.Integers) for symbol in sp.ordered(plain) if is_counter(symbol))
    if binder.variable.is_integer and binder.low.is_finite is not False:
        yield from _whole(binder.low, outer)
    if binder.is_finite:
        yield from _whole(binder.length, outer)
        if binder.length.is_extended_real is not False:
            yield binder.length >= 0


def _at_first_term(expr: sp.Expr, outer: tuple[Binder, ...]) -> sp.Expr:
    for binder in reversed(outer):
        if not binder.is_integral and not binder.variable.is_integer:
            expr = expr.xreplace({binder.variable: binder.low})
    return expr


def _counters(degree: sp.Expr, outer: tuple[Binder, ...]) -> list[sp.Symbol] | None:
    """The letters that make `degree` whole if they are. None if it takes more than counters."""
    degree = _at_first_term(degree, outer)
    counters = [s for s in sp.ordered(degree.free_symbols) if is_counter(s) and not s.is_integer]
    return counters if degree.xreplace({s: sp.Dummy(integer=True) for s in counters}).is_integer else None


def _whole(expr: sp.Expr, outer: tuple[Binder, ...]) -> Iterator[sp.Basic]:
    terms = sp.Add.make_args(sp.expand(_at_first_term(expr, outer)))
    rest = sp.Add(*(term for term in terms if not term.is_integer))
    rest = -rest if rest.could_extract_minus_sign() else rest
    symbols = [symbol for symbol in sp.ordered(rest.free_symbols) if not symbol.is_integer]
    # Nobody who writes n² terms means n = √2, but r² terms may well be those within a radius r.
    if symbols and rest.is_polynomial(*symbols) and any(sp.degree(rest, s) > 1 for s in symbols):
        yield from (sp.Contains(symbol, sp.S.Integers) for symbol in symbols if is_counter(symbol))
    if rest.free_symbols:
        yield sp.Contains(rest, sp.S.Integers, evaluate=False)
