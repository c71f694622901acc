"""The conditions that the text puts on a definition, as in "$u[k] = 0$ for $k < 0$"."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from stepcheck.documents.heads import Head, head_of
from stepcheck.documents.mentions import letters_in, name_nodes
from stepcheck.latex import Document, Equation, Formula, Place, Relation, Unreadable, parse_condition

_IF = r"(?:for|if|when|whenever|provided|on|over|at|with|in)\b(?: [\w-]+){0,3}\W*"
_LEADS_IN = re.compile(rf"\b{_IF}$", re.IGNORECASE)
_LEADS_ON = re.compile(rf"[\s,(]*(?:(?:valid |only |which holds )?{_IF})?")
_WHERE = re.compile(r"\W*where\W*")
_AND = re.compile(r"[\s,]*(?P<word>and|or)?\s*(?:for|if|when)?\s*")
_THEN = re.compile(r"[\s,]*(?:(?:then|we|have|get|set|let|put|define|it|is|that|holds)\b\s*)*:?", re.I)
_RESTRICTING = r"\b(?:even|odd|negative|positive|large|small|other|near|outside|prime)\b"
# Words that restrict a definition with no formula to say how.
_IN_WORDS = re.compile(
    r"[\s,(]*(?:(?:otherwise|else(?:where)?|outside|unless|except|beyond)\b"
    rf"|(?:if|when|whenever)(?: [\w-]+){{4}}|(?:for|if|when|whenever|at|on|in)\b[^,.;]*{_RESTRICTING})"
)
_MOST_FORMULAS = 6


def conditions_in_text(document: Document) -> dict[Place, list[Formula]]:
    """By the place of the relation that they restrict."""
    inline = [item if isinstance(item, Equation) and item.is_inline else None for item in document.items]
    found = {}
    for index, item in enumerate(document.items):
        if not isinstance(item, Equation):
            continue
        before = _run(inline[max(0, index - _MOST_FORMULAS) : index][::-1])
        after = _run(inline[index + 1 : index + 1 + _MOST_FORMULAS])
        for relation in item.relations:
            if head := head_of(relation.left.tree, relation.right.tree):
                names = _names_that_vary(head, relation)
                found[relation.place] = [
                    *_leading(before, item, names),
                    *_trailing(item, after, names, bool(head.parameters)),
                ]
    return found


def _run(formulas: Sequence[Equation | None]) -> list[Equation]:
    return list(filter(None, takewhile(bool, formulas)))


def _names_that_vary(head: Head, relation: Relation) -> set[str]:
    indices = {letter for name in name_nodes(relation.left.tree) for letter in name.subscript_letters}
    return set(head.parameters) or letters_in(relation.right.tree) | indices


def _leading(before: list[Equation], equation: Equation, names: set[str]) -> Iterator[Formula]:
    """`before` has the nearest formula first."""
    if not _THEN.fullmatch(equation.before.text.rpartition("$")[2]):
        return
    for count, formula in enumerate(before, 1):
        if lead := _LEADS_IN.search(formula.before.text):
            yield from _condition(lead[0], before[:count][::-1], names)
        if lead or not _AND.fullmatch(formula.before.text):
            return


def _trailing(
    equation: Equation, after: list[Equation], names: set[str], is_function: bool
) -> Iterator[Formula]:
    words = equation.after.text.partition("$")[0]
    if is_function and (restriction := _IN_WORDS.match(words)):
        yield _unread(restriction[0], equation)
    elif after and (_LEADS_ON.fullmatch(words) or (is_function and _WHERE.fullmatch(words))):
        listed = [after[0], *takewhile(lambda formula: _AND.fullmatch(formula.before.text), after[1:])]
        yield from _condition(words, listed, names)


def _condition(lead: str, formulas: list[Equation], names: set[str]) -> Iterator[Formula]:
    """Without a word such as "for", an equation is the next definition and restricts nothing."""
    is_announced = bool(re.search(r"\b(?:for|if|when|whenever|at)\b", lead, re.IGNORECASE))
    source = ""
    for formula in takewhile(lambda formula: is_announced or not _is_equation(formula), formulas):
        parts = [*(s for r in formula.relations for s in (r.left, r.right)), *formula.expressions]
        parts = parts[:1] if _is_equation(formula) else parts
        mentioned = letters_in(*(part.tree for part in parts)) or set(re.findall("[A-Za-z]+", formula.source))
        if not mentioned & names or any(relation.sign == "∼" for relation in formula.relations):
            continue
        if re.search(_RESTRICTING, " ".join([lead, *formula.after.text.split()[:2]])):
            yield _unread(formula.source, formula)
        elif formula.relations and (not source or not _is_equation(formula) or "or" in formula.before.text):
            link = r" \text{ or } " if "or" in formula.before.text.split() else r" \text{ and } "
            source += link * bool(source) + formula.source
    if source:
        place = formulas[0].place
        try:
            yield Formula(source, place, parse_condition(source, place))
        except Unreadable as problem:
            yield Formula(source, place, problem=problem)


def _is_equation(formula: Equation) -> bool:
    is_list = "dots" in formula.source or ".." in formula.source
    return not is_list and any(relation.sign in ("=", ":=", "≡") for relation in formula.relations)


def _unread(words: str, equation: Equation) -> Formula:
    problem = Unreadable(f'the words "{words.strip()}" are not understood', equation.place)
    return Formula(words, equation.place, problem=problem)
