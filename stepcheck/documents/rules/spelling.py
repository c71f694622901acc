"""Rules that need only a line's spelling, and so serve where it could not be read or settled."""

import re
from collections.abc import Callable, Iterator
from functools import wraps

from stepcheck.documents.case import Case
from stepcheck.documents.entries import Entry
from stepcheck.documents.reads import search
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.documents.sketches.indices import faults_in
from stepcheck.documents.sketches.letters import stray_letters
from stepcheck.documents.sketches.odds import miscopied
from stepcheck.documents.sketches.omissions import omission_in
from stepcheck.documents.sketches.operators import changes_a_scope
from stepcheck.documents.sketches.patterns import broken_patterns
from stepcheck.documents.sketches.renamings import half_renamed
from stepcheck.documents.sketches.restatements import misstated
from stepcheck.documents.sketches.retyping import Given, mend_of, written_in, wrong_bracket, wrong_letter
from stepcheck.documents.sketches.sheet import Sheet, Side
from stepcheck.documents.sketches.terms import lost_operators
from stepcheck.documents.sketches.values import Tokens, agree, is_name, tokens_of

_SHORTEST = 8
_MOST_GIVEN = 6
#: What stays the same when a part is scaled or squared, and derivatives, which are far from factors.
_LOOSE = re.compile(
    r"arg|O\}?\(|const|dots|sign|sgn|rank|frac\{(\\partial|d|\\mathrm\{d)|nabla\S{0,16}?\^\{2"
)


@rule(Role.SUSPECT, "{}", undecided=[r"\[ \sup_x ((f(x) - a)^2) = \sup_x (f(x)^2 + 2 a f(x) + a^2) \]"])
def mistyped_link(case: Case) -> Match:
    found = _slip_in(case.entry)
    return found and not _is_reported(case.entry.previous) and found


def _slip_in(entry: Entry) -> str | None:
    (left, right), before, after = _sides(entry), entry.previous, entry.following
    if _is_algebra(entry) or (before and agree(_sides(before)[0], right)):
        return None
    if entry.relation.sign != "=" or entry.is_approximate or (entry.cues.condition and not (before or after)):
        return None
    is_plain = min(len(left), len(right)) >= _SHORTEST and not _LOOSE.search(entry.relation.source)
    is_plain = is_plain and not changes_a_scope(left, right)
    for given in _givens(entry)[: None if before or after else 1] if is_plain else ():
        for wrong, other, hand in ((right, left, "right"), (left, right, "left")):
            is_dropped = hand == "left" and 3 * len(right) < 2 * len(left)  # Its terms may vanish.
            if not is_dropped and (slip := mend_of(wrong, other, given)):
                return f"it would be plain algebra with {slip.words} on the {hand}"
    if is_plain and (slip := omission_in(right, left)):
        return f"it would be plain algebra with {slip.words} on the right"
    slip = (wrong_letter(right, left) or wrong_bracket(right, left)) if before or after else None
    return f"a part seems miscopied: the side before has {slip.words}" if slip else None


@rule(
    Role.SUSPECT,
    "{}",
    undecided=[r"\[ L = \sup_x (a x - \frac12 b x^2) \] Recall that \[ L = \sup_x (a x + \frac12 b x^2) \]"],
)
def mistyped_copy(case: Case) -> Match:
    entry = case.entry
    found = None if entry.around.lead.hedge and not entry.previous else _restatement(entry)
    return found and not _is_algebra(entry) and found


@rule(
    Role.SUSPECT,
    "{}",
    undecided=[r"\[ y_m = \sum_{m=1}^M a_{k} x_k^m \]", r"\[ x(t) = \sum_{k=-\infty}^{-\infty} c_k t^k \]"],
)
def stray_index(case: Case) -> Match:
    """In w_i = z_i / Σ_i z_i the index is both bound and free too, but no other is left without a value."""
    entry, (left, right) = case.entry, _sides(case.entry)
    beside = [c.source for c in entry.relation.conditions] + [e.source for e in entry.cues.formulas]
    known = tokens_of(" = ".join(beside))
    faults = [*faults_in(right, (*_sides(entry.first)[0], "=", *left, "=", *known))]
    return next(iter(faults or (() if entry.previous else faults_in(left, (*right, "=", *known)))), None)


@rule(
    Role.SUSPECT,
    "{}",
    undecided=[r"\[ p(x \mid z) = \mathcal{N}(z; m(z), 1) \]", r"\[ H(f) = a f \] \[ h(t) = \sin(a f) \]"],
)
def stray_letter(case: Case) -> Match:
    return _stray_letter(case.entry)


@rule(
    Role.SUSPECT,
    "{}",
    undecided=[r"\[ g = \frac{f_{j+1} - f_{j+1}}{2h} \]", r"\[ y = b_0 + b_2 x + b_2 z + b_3 x z \]"],
)
def broken_pattern(case: Case) -> Match:
    return _broken_pattern(case.entry)


@rule(Role.SUSPECT, "{}", undecided=[r"\[ H = g_1 u(a_1) v(b_1) + g_2 u(a_1) v(b_2) \]"])
def near_copy(case: Case) -> Match:
    found = _half_renamed(case.entry) or _near_copy(case.entry)
    return found and not _is_reported(case.entry.previous) and found


@rule(Role.SUSPECT, "{}", undecided=[r"\[ m = \sum_x x \, q(x) \, dx \]"])
def lost_operator(case: Case) -> Match:
    return _lost_operator(case.entry)


def _is_reported(link: Entry | None) -> bool:
    """The next link then differs from it because it is right."""
    return link is not None and any(check(link) for check in (_slip_in, _broken_pattern, _stray_letter))


def _on_sheet(check: Callable[[Side, Sheet], Iterator[str]]) -> Callable[[Entry], str | None]:
    """A search for what the check first finds in the right side, or in a left one that starts a chain."""

    @wraps(check)
    def first_found(entry: Entry) -> str | None:
        sheet = entry.around.sheet
        right = sheet.right_of.get(entry.relation.place) if sheet else None
        if sheet is None or right is None or right.tokens != _sides(entry)[1]:
            return None
        sides = (right, right.chain[0]) if right.position == 1 else (right,)
        return next((found for side in sides for found in check(side, sheet)), None)

    return search(first_found)


_restatement, _near_copy = _on_sheet(misstated), _on_sheet(miscopied)
_half_renamed, _lost_operator = _on_sheet(half_renamed), _on_sheet(lost_operators)
_stray_letter, _broken_pattern = _on_sheet(stray_letters), _on_sheet(broken_patterns)


def _sides(entry: Entry) -> tuple[Tokens, Tokens]:
    return tokens_of(entry.relation.left.source), tokens_of(entry.relation.right.source)


def _is_algebra(entry: Entry) -> bool:
    left, right = _sides(entry)
    return any(agree(written_in(left, given), written_in(right, given), 3) for given in _givens(entry))


@search
def _givens(entry: Entry) -> list[Given]:
    """No earlier equation; then each whose left side is part of just one side of this; then all of those."""
    found, sides = dict[Tokens, Tokens](), _sides(entry)
    for line in (*entry.around.cited, *entry.around.explanations, *reversed(entry.around.earlier)):
        if line.relation.sign in ("=", ":=") and line.scene == entry.scene and not line.following:
            old, new = _sides(line.first)[0], _sides(line)[1]
            is_part = any(map(is_name, old)) and old not in sides and line.first is not entry.first
            if is_part and sum(written_in(side, [(old, new)]) != side for side in sides) == 1:
                found.setdefault(old, new)
    pairs = [*found.items()][:_MOST_GIVEN]
    return [[], *([pair] for pair in pairs), *[pairs] * (len(pairs) > 1)]
