"""The conditions that the text puts on a definition, as in "$u[k] = 0$ for $k < 0$"."""

import re

from stepcheck.documents.heads import Head, head_of
from stepcheck.documents.mentions import letters_in
from stepcheck.latex import Document, Equation, Formula, Place, Unreadable, parse_condition

_IF = r"for|if|when|whenever|provided|on|over|at|with|in"
_LEADS_ON = re.compile(rf"\W*(?:valid |only |which holds )?(?:{_IF})\b(?P<words>(?: [\w-]+){{0,3}})\W*")
_LEADS_IN = re.compile(rf"\b(?:{_IF})\b(?P<words>(?: [\w-]+){{0,3}})\W*$", re.I)
_WHERE = re.compile(r"\W*where\W*", re.I)
_NEGATED = re.compile(r"\W*(?:for .{0,20})?(?:otherwise|else(?:where)?|outside|unless|except|beyond)\b")
_RESTRICTING = re.compile(r"\b(?:even|odd|negative|positive|large|small|other|near|outside|prime)\b", re.I)
_GOES_ON = re.compile(r"[\s,]*(?:(?:then|we|have|get|set|let|put|define|it|is|that|holds)\b\s*)*:?", re.I)


def conditions_in_text(document: Document) -> dict[Place, list[Formula]]:
    """By the place of the relation that they restrict."""
    inline = [item if isinstance(item, Equation) and item.is_inline else None for item in document.items]
    return {
        relation.place: _qualifiers(head, before, item, after)
        for before, item, after in zip([None, *inline], document.items, [*inline[1:], None], strict=False)
        if isinstance(item, Equation)
        for relation in item.relations
        if (head := head_of(relation.left.tree, relation.right.tree)) and head.parameters
    }


def _qualifiers(
    head: Head, before: Equation | None, equation: Equation, after: Equation | None
) -> list[Formula]:
    """Those on the parameters of `head`. `before` and `after` are the inline formulas next to `equation`."""
    leading, trailing = equation.before.text.rpartition("$")[2], equation.after.text.partition("$")[0]
    found = []
    if before and _GOES_ON.fullmatch(leading) and (lead := _LEADS_IN.search(before.before.text)):
        found += _condition(head, before, lead["words"])
    lead = _LEADS_ON.fullmatch(trailing)
    if after and (lead or _WHERE.fullmatch(trailing)):
        found += _condition(head, after, lead["words"] if lead else None)
    clause = re.split(r"(?<=\w)[,.;]", trailing)[0]
    if _NEGATED.match(trailing) or (_LEADS_ON.match(clause) and _RESTRICTING.search(clause)):
        found.append(_unread(clause, equation))
    return found


def _condition(head: Head, formula: Equation, words: str | None) -> list[Formula]:
    """After "where", for which there are no `words`, an equation explains a name and restricts nothing."""
    sides = [side for relation in formula.relations for side in (relation.left, relation.right)]
    parts = [*sides, *formula.expressions]
    if all(part.tree for part in parts) and not letters_in(*(p.tree for p in parts)) & set(head.parameters):
        return []
    if words is None and any(relation.sign in ("=", ":=", "≡") for relation in formula.relations):
        return []
    if _RESTRICTING.search(f"{words} {' '.join(formula.after.text.split()[:2])}"):
        return [_unread(formula.source, formula)]
    if not formula.relations:
        return []
    try:
        return [Formula(formula.source, formula.place, parse_condition(formula.source, formula.place))]
    except Unreadable as problem:
        return [Formula(formula.source, formula.place, problem=problem)] if words is not None else []


def _unread(words: str, equation: Equation) -> Formula:
    problem = Unreadable(f'the words "{words.strip()}" are not understood', equation.place)
    return Formula(words, equation.place, problem=problem)
