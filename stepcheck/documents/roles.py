"""Whether a relation that fails for some values was claimed for all of them."""

from dataclasses import replace

import sympy as sp

from stepcheck.documents import forms
from stepcheck.documents.entries import Definition, Entry
from stepcheck.documents.heads import head_of
from stepcheck.documents.meanings import Meaning, is_quantifier
from stepcheck.documents.mentions import has_binder, letters_in, lone_name
from stepcheck.documents.probe import Probe
from stepcheck.documents.slips import is_slip
from stepcheck.documents.steps import unknowns_in
from stepcheck.documents.wording import may_mean_else

_TO_SOLVE = "it has the form of an equation to solve, or of a condition"
_LAW = "it ties together quantities that are otherwise free, as a law, a model or a condition does"


def objection(entry: Entry, meaning: Meaning) -> str | None:
    """Why its failure may be no error of the author's; None if it is one."""
    if entry.hints.claim:
        return None
    return (
        _from_ranges(meaning)
        or _from_text(entry, meaning)
        or _from_definitions(entry, meaning)
        or _from_form(entry, meaning)
    )


def is_firm(definition: Definition, entry: Entry) -> bool:
    """Can it be relied on that the name still means this?"""
    is_partial = any(letters_in(c.tree) & set(definition.head.parameters) for c in definition.conditions)
    return definition.is_current_at(entry) and definition.origin != "trailing" and not is_partial


def has_balanced_sides(meaning: Meaning) -> bool:
    return bool(meaning.step.lhs.free_symbols == meaning.step.rhs.free_symbols)


def _is_rewriting(entry: Entry, meaning: Meaning) -> bool:
    """A later link of a chain that keeps its variables, or works out a sum or an integral in some of them."""
    left, right = meaning.step.lhs, meaning.step.rhs
    is_worked_out = forms.has_calculus(left) and not forms.has_calculus(right) and not unknowns_in(left)
    is_kept = is_worked_out and len(right.free_symbols) > 1 and right.free_symbols <= left.free_symbols
    return entry.previous is not None and (has_balanced_sides(meaning) or is_kept)


def _from_ranges(meaning: Meaning) -> str | None:
    return next((doubt.message for doubt in meaning.doubts if doubt.kind == "range"), None)


def _from_text(entry: Entry, meaning: Meaning) -> str | None:
    relation, step = entry.relation, meaning.step
    if entry.cues.denial:
        return f'the text calls it into question ("{entry.cues.denial}")'
    names = {symbol.name for symbol in sp.Tuple(step.lhs, step.rhs).free_symbols}
    is_set_equal = entry.cues.condition and not entry.cues.is_weak and forms.are_unlike(step.lhs, step.rhs)
    if (_is_rewriting(entry, meaning) and not is_set_equal) or not (
        names or meaning.used or relation.premises
    ):
        return None
    if any(not p.position and not head_of(p.left.tree, p.right.tree) for p in relation.premises):
        return "it rests on the statement before the arrow"
    if any(map(is_quantifier, relation.conditions)) and not entry.cues.condition:
        return None
    is_computed = has_binder(relation.left.tree) or has_binder(relation.right.tree)
    is_overruled = (is_computed and has_balanced_sides(meaning)) or (
        entry.cues.is_weak and step.kind == "identity" and is_slip(meaning.probe)
    )
    if entry.cues.condition and not is_overruled:
        return f'the text presents it as a condition or an equation ("{entry.cues.condition}")'
    if entry.solved_for in names and not is_computed:
        return f"the next line solves it for {entry.solved_for}"
    return None


def _from_definitions(entry: Entry, meaning: Meaning) -> str | None:
    if meaning.unknown:
        return f"it uses {meaning.unknown[0]}, which could not be written out"
    doubtful = [d for d in meaning.used if not is_firm(d, entry)]
    if not doubtful or (
        all(d.is_only and d.origin == "display" for d in doubtful) and is_slip(meaning.probe)
    ):
        return None
    return may_mean_else(doubtful[0])


def _from_form(entry: Entry, meaning: Meaning) -> str | None:
    step = meaning.step
    if unknowns := unknowns_in(sp.Tuple(step.lhs, step.rhs)):
        return _about_functions(entry, meaning, unknowns)
    if _is_rewriting(entry, meaning) or not (step.lhs.free_symbols or step.rhs.free_symbols):
        return None
    if any(map(is_quantifier, entry.relation.conditions)):
        return None
    return (_about_inequality if step.kind == "inequality" else _about_equation)(entry, meaning)


def _about_functions(entry: Entry, meaning: Meaning, unknowns: set[str]) -> str | None:
    step = meaning.step
    if all("arbitrary" in entry.hints.functions.get(name, ()) for name in unknowns):
        return None
    is_rule = unknowns_in(step.lhs) == unknowns_in(step.rhs) and has_balanced_sides(meaning)
    if is_rule and step.kind == "identity" and is_slip(meaning.probe):
        return None
    names = " and ".join(sorted(name.removesuffix("[]").removesuffix("_") for name in unknowns))
    return f"it does not hold for every {names}, so it may be a law or a property of the one meant here"


def _about_equation(entry: Entry, meaning: Meaning) -> str | None:
    relation, left, right = entry.relation, meaning.step.lhs, meaning.step.rhs
    if not has_balanced_sides(meaning):
        if _extra_variables_cancel(meaning):
            return None
        is_nested = left.free_symbols < right.free_symbols or right.free_symbols < left.free_symbols
        is_simple = forms.is_polynomial(left - right) and not (left.free_symbols and right.free_symbols)
        if is_nested and not is_simple and is_slip(meaning.probe):
            return None
        return _LAW if len((left - right).free_symbols) > 1 else _TO_SOLVE
    is_bare = any(
        lone_name(side) in {s.name for s in left.free_symbols} for side in (relation.left, relation.right)
    )
    is_plain = not meaning.used and forms.is_plain(relation.left.tree) and forms.is_plain(relation.right.tree)
    if is_plain or (is_bare and not forms.has_calculus(left - right)):
        is_polynomial = forms.is_polynomial(left) and forms.is_polynomial(right)
        return None if not (is_plain and is_polynomial) and is_slip(meaning.probe) else _TO_SOLVE
    # SymPy turns sin(x + π/2) into cos x, so only the source shows that an angle was shifted.
    is_shifted = any(sign in side.source for side in (relation.left, relation.right) for sign in "+-")
    if forms.are_two_waves(left, right) and not (is_shifted or meaning.used or is_slip(meaning.probe)):
        return _TO_SOLVE
    if (left - right).is_number or not forms.are_unlike(left, right):
        return None
    is_expanded = all(forms.is_polynomial(side) and side.is_Add for side in (left, right))
    return None if is_slip(meaning.probe, may_be_trivial=not is_expanded) else _TO_SOLVE


def _extra_variables_cancel(meaning: Meaning) -> bool:
    """Then, as in sin²x + cos²x = 2, there is nothing to solve for."""
    step = meaning.step
    for side, other in ((step.lhs, step.rhs), (step.rhs, step.lhs)):
        if extra := side.free_symbols - other.free_symbols:
            twins = {symbol: sp.Symbol(f"{symbol.name}'", **symbol.assumptions0) for symbol in extra}
            assume = (*step.assume, *sp.Tuple(*step.assume).xreplace(twins))
            probe = Probe(replace(step, lhs=side, rhs=side.xreplace(twins), assume=assume))
            if not probe.holds_widely:
                return False
    return True


def _about_inequality(entry: Entry, meaning: Meaning) -> str | None:
    left, right = meaning.step.lhs, meaning.step.rhs
    gap = left - right
    is_unrestricted = len(gap.free_symbols) == 1 and not (meaning.step.assume or forms.has_calculus(gap))
    if is_unrestricted and forms.changes_sign(gap, *gap.free_symbols):
        return "it has the form of a condition"
    if has_balanced_sides(meaning) and not forms.is_linear(gap):
        is_solvable = forms.is_algebraic(gap) and (
            len(gap.free_symbols) == 1 or forms.are_unlike(left, right)
        )
        if not is_solvable or sp.factor(gap).is_nonnegative:
            return None
    is_assumed = gap.free_symbols <= sp.Tuple(*meaning.step.assume).free_symbols
    is_nested = left.free_symbols <= right.free_symbols or right.free_symbols <= left.free_symbols
    is_simple = forms.is_polynomial(gap) or all(forms.is_monomial(side) for side in (left, right))
    return None if is_assumed and is_nested and not is_simple else "it has the form of a condition"
