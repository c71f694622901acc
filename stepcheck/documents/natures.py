"""What the text says that a name is: "the matrix $A$", "$z \\in \\mathbb{C}$", "the trajectory $x(t)$"."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Literal, NamedTuple

from stepcheck.documents.heads import head_of
from stepcheck.latex import Document, Node, Unreadable, parse_expression
from stepcheck.latex.syntax.tree import Name, alone

#: An `array` is anything that is no number. `other` is a new meaning of which nothing is known.
Kind = Literal["real", "complex", "array", "random", "coordinates", "optimum", "function", "other"]


class Nature(NamedTuple):
    """`words` are the author's. A function has its `variables`."""

    kind: Kind
    words: str
    variables: tuple[str, ...] = ()
    is_guessed: bool = False


_ARRAYS = (
    r"\w*(?:matri(?:x|ces)|vectors?)|operators?|tensors?|quaternions?|spinors?|observables?|hessians?|"
    r"projectors?|permutations?|unitar(?:y|ies)|hermitian|self-adjoint|(?:semi-?)?definite|invertible|"
    r"non-?singular|orthogonal|group elements?|events?|subsets?|(?:grassmann|boolean)(?: \w+)?|"
    r"differentiation|rotations|transpos(?:e|ition)"
)
_PHRASES: dict[Kind, str] = {
    "array": rf"\b(?:{_ARRAYS})(?:$|,|[ -](?:\w+ing|\w+ed|potential|field)\b)",
    "random": r"\brandom\b|\bi\.?i\.?d\b|distributed",
    "real": r"\b(?:real|reals|scalars?|positive|non-?negative|integers?|magnitude|modulus|part)\b",
    "complex": r"\b(?:complex|imaginary|phasors?|impedances?|admittances?|wave ?functions?|transfer function|"
    r"(?:reflection|fourier|channel|fading) (?:coefficient|gain)s?|probability amplitudes?|"
    r"(?:laplace|transform) variable|analytic signal|(?:fourier|laplace|z)[- ]transform)\b",
}
_STOP = (
    r"(?:of|for|in|at|on|by|to|with|from|that|which|whose|where|when|if|then|and|or|is|are|has|have|let|as|"
    r"since|so|times|gives?|over|between|than)\b"
)
_WORD = rf"(?!{_STOP})[\w'-]+"
GROUP = re.compile(r"#\d+#(?:(?:,| and|, and| or) #\d+#)*")
BEFORE = re.compile(
    rf"(?<![\w'-])((?:(?:{_WORD}|#\d+#) ){{0,4}}{_WORD})(?:,? (?:denoted(?: by)?|called))? $", re.I
)
_AFTER = re.compile(
    rf",? (?:is|are|(?:may |can )?be|being|denotes?|represents?|stands? for|as)"
    rf"((?: (?:{_WORD}|#\d+#),?){{1,6}})",
    re.I,
)
_DEPENDS = re.compile(
    r",? (?:\w+ ){0,2}?(?:depends? on|functions? of|"
    r"(?:var(?:y|ies)|(?:change|drift|evolve|fluctuate|grow|decay|increase|decrease)s?) "
    r"(?:\w+ly )?(?:with|in|over)) "
    r"(?:the )?(?:\w+ ){0,2}?(?:#(\d+)#|time)"
)
_VARIES = re.compile(r"time[- ](?:dependent|varying)")
_PLANE = re.compile(r"\b([zsw])[- ](?:plane|domain|transform)", re.I)
_INDEXED = re.compile(
    r"coordinate|component|\bind[ei][xc]|tensor|vector|variant|metric|momentum|spacetime|"
    r"iterat|time (?:level|step)",
    re.I,
)
_OPTIMUM = re.compile(r"optim|minimi[sz]er|maximi[sz]er|equilibri|fixed point|steady|critical|saddle", re.I)
_USUAL_NAMES = {"amplitude": "A", "wave ?number": "k", "eigenvalue": "lambda", "frequency": "s"}
_LONGEST_NAME = 60


def with_numbered_formulas(text: str) -> tuple[str, list[str]]:
    """The text with #0#, #1#, … for its formulas, and those formulas."""
    sources = re.findall(r"\$([^$]*)\$", text)
    numbers = iter(range(len(sources)))
    return re.sub(r"\$[^$]*\$", lambda _: f"#{next(numbers)}#", text.replace("#", " ")), sources


def natures_in(text: str, document: Document) -> Iterator[tuple[str, Nature]]:
    """In the order of the text, so that a later statement can replace an earlier one."""
    words, sources = with_numbered_formulas(text)
    for plane in _PLANE.finditer(text.replace("$", "")):
        yield plane[1].lower(), Nature("complex", plane[0], is_guessed=True)
    for noun, name in _USUAL_NAMES.items():
        if unnamed := re.search(rf"\bcomplex {noun}(?![\w,]* #)", words):
            yield name, Nature("complex", unnamed[0], is_guessed=True)
    for group in GROUP.finditer(words):
        before, after = words[max(0, group.start() - 120) : group.start()], words[group.end() :][:120]
        around = f"{before.rpartition('. ')[2]} {after.partition('. ')[0]}"
        said = _described(before, after)
        if depends := _DEPENDS.match(after):
            variables = trees_in(sources[int(depends[1])], document) if depends[1] else ()
            said = Nature("function", "", tuple(v.text for v in variables) or ("t",))
        for number in re.findall(r"\d+", group[0]):
            yield from _of_formula(sources[int(number)], said, around, document)


def _described(before: str, after: str) -> Nature | None:
    leading, trailing = BEFORE.search(before), _AFTER.match(after)
    if leading and before[: leading.start()].endswith("number of "):
        leading = None
    if trailing and re.match(r" (?:or complex|and (?:a )?complex,? resp)", after[trailing.end() :]):
        return Nature("complex", "real or complex")
    if re.search(r"\b(?:not (?:necessarily |always )?|non-)real\b", (trailing or leading or [""])[0]):
        return Nature("complex", "not real")
    phrases = [re.sub(r"#\d+#,? ?", "", m[1]).strip(" ,") for m in (trailing, leading) if m]
    for phrase in phrases:
        for kind, pattern in _PHRASES.items():
            if found := re.search(pattern, phrase, re.IGNORECASE):
                return Nature(kind, phrase[found.start() :])
        if _VARIES.search(phrase):
            return Nature("function", phrase, ("t",))
    is_introduced = any(re.search(r"\b(?:the|an?) \w+$", phrase, re.IGNORECASE) for phrase in phrases)
    return Nature("other", "") if is_introduced else None


def _of_formula(
    source: str, said: Nature | None, around: str, document: Document
) -> Iterator[tuple[str, Nature]]:
    left, sign, right = [*re.split(r"(\\in(?![a-z])|∈|\\sim(?![a-z])|:?=)", source, maxsplit=1), "", ""][:3]
    if sign == r"\sim" and re.search(r"C\W*(?:mathcal\W*)?N", right):
        said = Nature("complex", f"${source}$")
    elif sign == r"\sim" and re.search(r"[A-Z].*\(", right):
        said = Nature("random", f"${source}$")
    elif sign in (r"\in", "∈") and (kind := _kind_of_set(right, document)):
        said = Nature(kind, f"${source}$")
    elif sign == "=" and re.fullmatch(r"\s*(?:\\\w*frac\W*)?(?:d|\\partial)\W+(?:d|\\partial) ?\w\W*", right):
        said = Nature("array", f"${source}$")
    trees = trees_in(left, document)
    # As in y = y(x).
    calls = [tree for tree in trees_in(right, document) if trees and _first(tree) == trees[0].text]
    for tree in (*trees, *calls):
        if isinstance(tree, Name):
            yield from [(tree.text, said)] if said else ()
        elif tree.kind == "star" and _OPTIMUM.search(around):
            yield _first(tree) + "*", Nature("optimum", f"${source}$")
        elif tree.kind == "power" and _is_upper_index(tree, around):
            yield _first(tree) + "^", Nature("coordinates", f"${source}$")
        elif tree.kind == "term" and (head := head_of(tree, None)) and head.parameters:
            yield head.key + "()", Nature("function", f"${source}$", head.parameters)
            yield from [(head.key, said)] if said and said.kind in ("array", "complex") else ()


def _is_upper_index(power: Node, around: str) -> bool:
    index = alone(power.children[1]).text
    return (
        _first(power) != "e" and index in ("mu", "nu", "alpha", *"01ijkna") and bool(_INDEXED.search(around))
    )


def _kind_of_set(source: str, document: Document) -> Kind | None:
    names = [tree.text for tree in trees_in(source, document) if tree.kind == "set"]
    if names and not re.search(r"[\w×]", re.sub(r"[>≥]0|\\(?:ge|geq|ast)|0", "", names[0][1:])):
        return "complex" if names[0][0] == "C" else "real"
    is_space = re.match(r"\s*(?:\\\w+\W*)?(?:[RC]\W*\^\W*\w|(?:S?[OU]|[GS]L|M_\w+)\W*\()", source)
    return "array" if names or is_space else None


def _first(tree: Node) -> str:
    return tree.children[0].text if tree.children else ""


def trees_in(source: str, document: Document) -> list[Node]:
    """The items of a list such as `A, B`."""
    trees = []
    for item in re.split(r"(?<!\\),(?![^(){}]*[)}])", source):
        with suppress(Unreadable):
            if 0 < len(item.strip()) <= _LONGEST_NAME:
                trees.append(alone(parse_expression(item, document=document)))
    return trees
