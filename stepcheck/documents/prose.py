"""What the English around a display says about it. Words alone never make a relation false."""

import re
from contextlib import suppress
from dataclasses import dataclass

from stepcheck.latex import Document, Equation, Formula, Prose, Unreadable, parse_condition
from stepcheck.latex.scope import Convention


def any_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{words})\b", re.IGNORECASE)


_NEW_TOPIC = any_of(
    r"examples?|exercises?|another|instead|consider|suppose|new|different|arbitrary|redefin\w+|let"
)
_NEW_SCENE = any_of(r"examples?|exercises?|another|instead|new|different|arbitrary|redefin\w+")
_DERIVED = any_of(
    r"therefore|thus|hence|so|gives?|yields?|becomes|simplif\w+|rewrit\w+|written|factor\w*|expand\w*|"
    r"equivalently|get|obtain|evaluat\w+|that is|which is|or"
)
_CONDITION = any_of(
    r"solv\w+|solutions?|roots|zeros|nulls?|such that|conditions?|constraints?|subject to|requir\w+|setting|"
    r"equat(?:e|ing)|curves?|implicit\w*|intersect\w*|only if|iff|occurs?|whether|impos\w+|"
    r"demanding|we demand"
)
# These stand before identities too.
_WEAK_CONDITION = any_of(
    r"satisf\w+|must|need|want|set|root|(?<!we )find|determine|(?:the|an?|this)(?: [\w-]+){0,2} equations?"
)
_OPEN_CLAUSE = re.compile(
    r"\b(?:if|when|whenever|where|unless|until|provided|which|suppose|assume)(?: that)?\W*$", re.I
)
# These draw a consequence, or tell of a function. "The x for which" sets a condition.
_ASIDE = re.compile(r"\b(?:from|(?:function|polynomial|integral)s?(?: \$[^$]*\$)?, (?:for|of)) which\W*$")
_PREMISE = any_of(r"if|when|whenever|suppos\w+|assum\w+|provided|case")
_SOLVED = re.compile(
    r"\W*(?:which |this |it |that )?(?:has|have|whose|with|is solved|holds only|only)\b.*", re.I
)
_DENIAL = any_of(
    r"false|wrong\w*|incorrect\w*|mistake\w*|erroneous\w*|contradiction|absurd|tempting|not true|nonsense"
)
_PROPERTY = any_of(
    r"m(?:in|ax)im\w+|extrem\w+|equilibri\w+|stationary|saddle|peak|mode|root|zero|vanish\w*|even|odd|"
    r"symmetr\w+|satisf\w+|obeys?|solutions?|equation of|slowly"
)
_QUALIFIER = re.compile(
    r"\W*(?:for|where|with|if|when|whenever|provided|valid|assuming|as long as|which holds)\b"
)
_NORMALIZED_SI = any_of("(?<!-)normali[sz]ed sine integral")
_KINDS = {
    "positive integer": r"\mathbb{Z}^+",
    "natural number": r"\mathbb{N}",
    "nonnegative integer": r"\mathbb{N}_0",
    "non-negative integer": r"\mathbb{N}_0",
    "integer": r"\mathbb{Z}",
    "positive": r"\mathbb{R}^+",
    "complex": r"\mathbb{C}",
}
#: What is whole, if a name is even or odd.
_PARITIES = {"even": "{}/2", "gerade": "{}/2", "odd": "({}+1)/2", "ungerade": "({}+1)/2"}
_KIND = f"(?P<kind>{'|'.join(_KINDS)})"
_NAMES = r"(?P<names>\$[^$=<>]{1,20}\$(?:(?:,| and|, and) \$[^$=<>]{1,20}\$)*)"
_DECLARATIONS = (
    re.compile(rf"{_NAMES} (?:is |are |be )?(?:an? |any )?{_KIND}"),
    re.compile(rf"{_NAMES} \((?:an? )?{_KIND}s?\)"),
    re.compile(rf"{_KIND}s?(?: (?:real|numbers?|constants?))* {_NAMES}"),
    re.compile(rf"(?<!non-)(?<!half-)\b(?P<kind>integer)(?:-valued)? (?!multipl|part)\w{{3,}} {_NAMES}"),
    re.compile(rf"\b(?P<kind>{'|'.join(_PARITIES)}) (?P<names>\$[k-nK-N]\$)"),
    re.compile(r"(?P<names>\$[k-nK-N]\$) (?:is |be )?(?P<kind>even|odd)\b"),
)


@dataclass(frozen=True)
class Cues:
    """`condition` and `denial` quote the words that suggest it. `formulas` are those in the sentence.

    `assumptions` are stated in it, and the `standing` ones before it. `bounding` words may stand for more.
    """

    condition: str = ""
    is_weak: bool = False
    denial: str = ""
    is_derived: bool = False
    is_silent: bool = False
    has_property: bool = False
    assumptions: tuple[Formula, ...] = ()
    formulas: tuple[Equation, ...] = ()
    trailing: tuple[Equation, ...] = ()
    standing: tuple[Formula, ...] = ()
    bounding: str = ""

    @property
    def asks_to_solve(self) -> bool:
        """Words such as "when" and "condition" bring in a regime as often as an equation."""
        is_plain = bool(self.condition) and not self.is_weak
        return is_plain and not (_PREMISE.fullmatch(self.condition) or self.condition.startswith("condition"))


def starts_new_topic(words: str) -> bool:
    return bool(_NEW_TOPIC.search(words))


def starts_new_scene(words: str) -> bool:
    """Words such as "suppose" start a topic, but may only bring in a regime for the same quantities."""
    return bool(_NEW_SCENE.search(words))


def cues_for(display: Equation) -> Cues:
    before, after = sentences(display.before.text)[-1], sentences(display.after.text)[0]
    qualifier = after if _QUALIFIER.match(after) else ""
    leading, trailing = _formulas_in(before, display.before), _formulas_in(qualifier, display.after)
    assumptions = (*_restrictions([*leading, *trailing]), *declarations(f"{before} {qualifier}", display))
    sequel = after if after[:1].islower() or _SOLVED.match(after) else ""
    premise = None if assumptions or any(e.relations for e in leading) else _PREMISE.search(before)
    plain = _CONDITION.search(f"{before} {sequel}") or _OPEN_CLAUSE.search(_ASIDE.sub("", before)) or premise
    condition = plain or _WEAK_CONDITION.search(f"{before} {sequel}")
    denial = _DENIAL.search(f"{before} {after}")
    return Cues(
        condition=condition[0].strip(" ,:") if condition else "",
        is_weak=bool(condition and not plain),
        denial=denial[0] if denial else "",
        is_derived=bool(_DERIVED.search(before)) and not starts_new_topic(before),
        is_silent=not before,
        has_property=bool(_PROPERTY.search(f"{display.before.text} {after}")),
        assumptions=assumptions,
        formulas=(*leading, *trailing),
        trailing=trailing,
    )


def stated_si(document: Document) -> Convention | None:
    around = (prose.text for display in document.equations for prose in (display.before, display.after))
    return "normalized" if any(map(_NORMALIZED_SI.search, around)) else None


def sentences(text: str) -> list[str]:
    hidden = re.sub(r"\$[^$]*\$", lambda formula: "$" * len(formula[0]), text)
    ends = [
        end.end() for end in re.finditer(r"(?<!e\.g)(?<!i\.e)(?<!\bcf)(?<!\bEq)[.?!] +(?=[A-Z$])", hidden)
    ]
    return [text[start:end].strip() for start, end in zip([0, *ends], [*ends, len(text)], strict=True)]


def _formulas_in(sentence: str, prose: Prose) -> tuple[Equation, ...]:
    return tuple(e for e in prose.formulas if f"${' '.join(e.source.split())}$" in sentence)


def _restrictions(inline: list[Equation]) -> list[Formula]:
    found = []
    for equation in inline:
        with suppress(Unreadable):
            tree = parse_condition(equation.source, equation.place)
            signs = {node.text for node in tree.walk() if node.kind == "relation"}
            is_list = signs == {"="} and any(node.kind == "dots" for node in tree.walk())
            if is_list or (signs and signs <= set("<≤>≥≠∈∉")):
                found.append(Formula(equation.source, equation.place, tree))
    return found


def declarations(words: str, display: Equation) -> list[Formula]:
    """Such as "$n$ is a positive integer" and "for complex $z$"."""
    found = []
    for match in (match for pattern in _DECLARATIONS for match in pattern.finditer(words)):
        for name in re.findall(r"\$([^$]+)\$", match["names"]):
            member = _PARITIES.get(match["kind"], "{}").format(name)
            source = rf"{member} \in {_KINDS.get(match['kind'], _KINDS['integer'])}"
            with suppress(Unreadable):
                found.append(Formula(source, display.place, parse_condition(source, display.place)))
    return found
