"""The regime that the text gives a relation. A wrong one would refute a right line, so in doubt none."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from stepcheck.documents import phrases
from stepcheck.documents.clauses import divide, is_plain, names_a_limit
from stepcheck.documents.mentions import has_remainder, letters_in
from stepcheck.documents.phrases import ANY, FORMULA, marked
from stepcheck.documents.prose import any_of, sentences
from stepcheck.latex import Equation, Formula, Place, Relation, Unreadable, parse_condition
from stepcheck.latex.words import words as words_of

_MOST_FORMULAS = 24
_LIMIT_SIGNS = frozenset("≪≫→≈")
_ONE_STEP = re.compile(r"\b(first|second|last|final) (?:step|line|approximation|equality)\b")
_ANNOUNCES = any_of(
    r"approximately|approximated (?:by|as)|approximate(?: \S+){1,4} (?:by|as)\b|(?:in|to|under|using|with) "
    r"(?:the|an?|this)(?: [\w-]+){0,3} approximation|to (?:\w+|next-to-leading)[- ]order|"
    r"(?:neglect|ignor|dropp|discard)ing(?: [\w-]+){0,3} terms?|lineari[sz]ing|keeping only"
)
_VAGUE = any_of(r"small|large|high|low|weak|strong|near|close|far|narrow\w*|paraxial|slow\w*|thin|long|short")
_HELD_FIXED = re.compile(
    rf"(?:fixed|constant|finite) ({FORMULA})|({FORMULA}) (?:is |held |kept |remains )*(?:fixed|const|finite)"
)
_DIRECT = words_of(
    """for when if as in the limit of at with since assuming provided that valid small large very sufficiently
    is are and we have get obtain find then this becomes reduces to one has order first second much than
    smaller larger close near values holds"""
)
_WORD = re.compile(r"(?!(?:[a-z]{2}|[A-Z]+)$)[A-Za-z][a-z-]+[,.)]*|as|at|if|in|is|of|to|we|up")


@dataclass(frozen=True)
class Stated:
    """`limits` and `ranges` are the relation's own. `nearby` are the paragraph's other limits, and `unnamed`
    quotes a further condition that is only in words. `announcement` quotes what makes an = approximate.
    `in_words` are the conditions beside the relation that were read as English, and not as formulas.
    `is_direct` says that the words do nothing but give the one chain of the display its limit.
    """

    in_words: tuple[Formula, ...] = ()
    limits: tuple[Formula, ...] = ()
    ranges: tuple[Formula, ...] = ()
    nearby: tuple[Formula, ...] = ()
    unnamed: str = ""
    order: int | None = None
    announcement: str = ""
    is_asymptotic: bool = False
    is_direct: bool = True

    @property
    def is_in_so_many_words(self) -> bool:
        """Is the announcement more than a limit?"""
        return bool(_ANNOUNCES.search(self.announcement))


def stated_for(relation: Relation, display: Equation, previous: Equation | None) -> Stated:
    worded = {c: _with_formulas(c.source) for c in (*relation.conditions, *relation.regime) if c.problem}
    understood = [c for c, words in worded.items() if names_a_limit(words) or _ANNOUNCES.search(words)]
    beside = [*(worded[c] for c in understood), *map(_with_formulas, relation.remarks)]
    clauses = [c for c in (*beside, *_clauses_about(relation, display, previous)) if is_plain(c)]
    words, letters = " ; ".join(clauses), letters_in(relation.left.tree, relation.right.tree)
    for name in (name for name in letters if len(name) > 2 and name.isupper()):
        words = re.sub(rf"(?<=[ -]){re.escape(name)}\b(?![^⟦]*⟧)", rf"⟦\\mathrm{{{name}}}⟧", words)
    own = [c for c in (*relation.regime, *relation.conditions) if is_limit(c)]
    limits: list[Formula] = []
    for sources in (phrases.limits_in(words), phrases.implied_limits(words)):
        taken = letters_in(*(limit.tree for limit in (*own, *limits)))
        found = filter(is_limit, _parsed(sources, relation))
        limits += [limit for limit in found if (letters_in(limit.tree) or {"e"}) - taken]
    if not own and not limits:
        limits = _parsed(phrases.customary_limits(words, letters), relation)
    paragraph = marked(f"{display.before.text} {display.after.text}")
    others = (c for r in display.relations for c in (*r.regime, *r.conditions))
    is_alone = not any(map(is_approximate, display.relations))
    is_single = sum(not r.position for r in display.relations) == 1
    announced = _ANNOUNCES.search(words)
    quoted = announced[0] if announced else next((limit.source for limit in (*own, *limits)), "")
    return Stated(
        in_words=tuple(understood),
        limits=tuple(limits),
        ranges=_ranges(words, relation),
        nearby=tuple(filter(is_limit, (*_parsed(phrases.limits_in(paragraph), relation), *others))),
        unnamed=_unnamed(words, letters),
        order=phrases.order_in(words),
        announcement=quoted if is_alone and relation.sign == "=" else "",
        is_direct=bool(own)
        or (is_single and set(re.findall("[a-z]+", re.sub(FORMULA, "", words).lower())) <= _DIRECT),
        is_asymptotic="asymptotic" in f"{words} {sentences(display.before.text)[-1]}".lower(),
    )


def is_approximate(relation: Relation) -> bool:
    """By its own form."""
    has_rest = has_remainder(relation.left.tree) or has_remainder(relation.right.tree)
    return relation.sign in ("≈", "∼") or (relation.sign == "=" and has_rest)


def is_limit(condition: Formula) -> bool:
    return bool(_signs(condition) & _LIMIT_SIGNS)


def _signs(condition: Formula) -> set[str]:
    chains = condition.tree.children if condition.tree else ()
    return {node.text for chain in chains for node in chain.children if node.kind == "relation"}


def _clauses_about(relation: Relation, display: Equation, previous: Equation | None) -> list[str]:
    is_shared = previous is not None and previous.after.text == display.before.text
    is_rival = previous is not None and any(map(is_approximate, previous.relations))
    before = divide(display.before.text, previous if is_shared else None, is_rival).of_second
    after = divide(display.after.text, display, any(map(is_approximate, display.relations))).of_first
    links = [r.place for r in display.relations if is_approximate(r)] or [relation.place]
    steps = {"first": links[:1], "second": links[1:2], "last": links[-1:], "final": links[-1:]}
    return [
        clause
        for clause in (before, after)
        if len(links) == 1 or not (step := _ONE_STEP.search(clause)) or relation.place in steps[step[1]]
    ]


def _unnamed(words: str, letters: set[str]) -> str:
    """As in "for large N and near broadside", or "with ⟦Np⟧ fixed"."""
    for match in _HELD_FIXED.finditer(words):
        if (
            len(re.findall(r"\\[A-Za-z]+|[A-Za-z]", re.sub(r"_(?:\{[^}]*\}|.)", "", match[1] or match[2])))
            > 1
        ):
            return re.sub("[⟦⟧]", "", match[0])
    parts = re.split(r"\band\b", words)
    parts = [part for part in parts if not any(phrases.customary_limits(part, letters))]
    vague = (_VAGUE.search(re.sub(FORMULA, "", part)) for part in parts if not names_a_limit(part))
    return next((match[0] for match in vague if match), "")


def _ranges(words: str, relation: Relation) -> tuple[Formula, ...]:
    formulas = _parsed((formula[1:-1] for formula in re.findall(FORMULA, words)), relation)
    written = [f for f in formulas if _signs(f) and _signs(f) <= set("<≤>≥∈")]
    return (*written, *_parsed(phrases.ranges_in(words), relation))


def _parsed(sources: Iterable[str], relation: Relation) -> list[Formula]:
    found = []
    for source in list(dict.fromkeys(sources))[:_MOST_FORMULAS]:
        with suppress(Unreadable):
            found.append(_formula(source.replace(ANY, _only_variable(relation)), relation.place))
    return found


def _formula(source: str, place: Place) -> Formula:
    return Formula(source, place, parse_condition(source, place))


def _only_variable(relation: Relation) -> str:
    """In LaTeX; nothing that can be parsed if there are several."""
    names = letters_in(relation.right.tree)
    if len(names) != 1 or len(letters_in(relation.left.tree) - names - relation.usage.functions) > 1:
        return "?"
    letter, _, subscript = names.pop().partition("_")
    return "\\" * (len(letter) > 1) + letter + f"_{{{subscript}}}" * bool(subscript)


def _with_formulas(source: str) -> str:
    """A display's words come with no dollar signs."""
    source = re.sub(r"^\(\s*(?=[a-z]{2})(.*?)\)?$", r"\1", source)
    text = " ".join(part if _WORD.fullmatch(part) else f"⟦{part}⟧" for part in source.split())
    return text.replace("⟧ ⟦", " ")
