"""The conditions that the text lays down for what follows, as "Let $x > 0$." does."""

import re
from contextlib import suppress
from enum import IntEnum
from itertools import combinations
from typing import NamedTuple

from stepcheck.documents.mentions import is_quantifier, letters_in
from stepcheck.documents.prose import any_of, declarations, sentences, starts_new_scene
from stepcheck.latex import Equation, Formula, Place, Unreadable, parse_condition

_ASSUMING = r"let|suppose|assum(?:e|ing)|fix|throughout"
_OF_A_CASE = r"if|when|whenever|cases?|first"
_ENDING = (
    r"for(?! simplicity| now)|then|so|hence|thus|therefore|on|at|over|us|all|every|set|which|since|because|"
    r"in(?! what| the following| addition| th\w+ (?:section|paper))|\w+side|within|between|along|from|until|"
    r"region|domain|interval|range|while"
)
#: What is assumed, up to the first word that may start something else.
_CLAUSE = re.compile(
    rf"(?:\b(?:{_ASSUMING})|(?-i:^(?:If|When|Case|(?:In|Consider) (?:the )?case)))\b"
    rf"(?P<said>(?:\$[^$]*\$|(?!\b(?:{_ENDING}|if|when\w*)\b)[^$;])*)",
    re.I,
)
_UNSURE = any_of(r"or|not|no|never|cannot|whether|unless|contradiction|contrary|would|were")
_GOES_ON = re.compile(r"\W*(?:(?:and|so|hence|thus|[Tt]hen|[Ii]n th(?:is|at) case)\b(?!.*\bgeneral)|$)")
_ANEW = re.compile(
    r"\b(?:let|any|all|every|real|negative|small|large)(?: \w+)? (\$[^$]*\$(?:(?:,| and) \$[^$]*\$)*)", re.I
)
_SIGN = re.compile(r"[<>=≤≥≠∈]|\\(?:[lgn]eq?(?:slant)?|in|ll|gg|to)(?![a-z])")
#: Bounds and sets of real numbers. The letters for constants are soon used as such again.
_CARRIED = re.compile(r"(?!.*(?:=|\\times|\\ll|\\gg|\\to(?![a-z])|\{C\}|\{[RZ]\}\^\{?\w)).*")
_CONSTANTS = {"i", "j", "e", "d"}
#: After these a bound is a result, a region or a case, and no part of the setting.
_NO_SETTING = any_of(r"if|when\w*|cases?|then|so|hence|thus|therefore|(?<!such )that|gives?|implies|region")
_PLAIN_BOUND = re.compile(r"(?!.*(?:\\ne|≠|[A-Za-z][(\[]|\b[ij]\b))")
#: A bound on one of these marks a piece of a function, once it has been an argument.
_RUNNING = {*"fknstxyz", "omega"}
_WIDER = any_of(r"(?<!non-)negative|(?:either|any|both) signs?|(?:all|any|every|whole) real|generally")
_BOUNDING = any_of(
    r"all (?:\w+ ){1,4}positive|positive(?![- ](?:semi|definite))(?: \w+s)?|rates?|scale|standard deviation|"
    r"time constant|width|stable|decay\w*|converg\w+"
)


class _Reach(IntEnum):
    CLAUSE = 0
    PARAGRAPH = 1
    SECTION = 2
    DOCUMENT = 3


class _Said(NamedTuple):
    """It hides what was said of its `subjects` before. With no `condition` it does only that."""

    subjects: set[str]
    condition: Formula | None
    reach: _Reach


class Standing:
    """Where the words leave a doubt, nothing is assumed."""

    def __init__(self) -> None:
        self._said: list[list[_Said]] = []  # By sentence.
        self._mentioned: list[Formula] = []
        self._arguments: set[str] = set()
        self.bounding = ""

    def at(self, display: Equation, own: tuple[Formula, ...]) -> tuple[Formula, ...]:
        """Reads the text since the last display. `own` are the conditions in its sentence."""
        for index, passage in enumerate(display.passages):
            for count, paragraph in enumerate(passage):
                if index or count:
                    self._end(_Reach.PARAGRAPH if count else _Reach.SECTION)
                for sentence in sentences(paragraph):
                    self._read(sentence, display)
        beside = (*own, *(c for relation in display.relations for c in relation.conditions))
        hidden, found = {name for formula in beside for name in _subjects(formula)}, list[Formula]()
        for said in reversed(self._said):
            found[:0] = [c for _, c, _ in said if c and not letters_in(c.tree) & hidden]
            hidden |= {name for each in said for name in each.subjects}
        return tuple(found)

    def in_passing(self, display: Equation, stated: tuple[Formula, ...]) -> list[Formula]:
        """The bounds of its example, as in "with scale $b > 0$". An inequality may only repeat one."""
        beside = [c for relation in display.relations for c in relation.conditions]
        if any(map(is_quantifier, beside)) or any(r.sign not in ("=", ":=", "≡") for r in display.relations):
            return []
        hidden = {name for formula in (*stated, *beside) for name in _subjects(formula)}
        hidden |= {x for a, b in combinations(self._mentioned, 2) for x in _in_two_cases(a, b)}
        letters = letters_in(*(side.tree for r in display.relations for side in (r.left, r.right)))
        # A bound on an argument is not assumed, but it may be the one that a step needs.
        pieces = (
            f"${f.source}$" for f in self._mentioned if _subjects(f) & self._arguments & letters - hidden
        )
        self.bounding = self.bounding or next(pieces, "")
        return [formula for formula in self._mentioned if not _subjects(formula) & (hidden | self._arguments)]

    def _mention(self, sentence: str, said: list[_Said], others: list[Formula], display: Equation) -> None:
        relations = (r for equation in (display, *display.before.formulas) for r in equation.relations)
        self._arguments |= {x for relation in relations for _, x in relation.usage.arguments} & _RUNNING
        setting = {f.source for f in _formulas(_NO_SETTING.split(sentence)[0], display)} if others else ()
        new = [f for f in others if f.source in setting]
        changed = {name for own in said if own.reach > _Reach.CLAUSE for name in own.subjects}
        self._mentioned = [f for f in self._mentioned[-12:] if not _subjects(f) & changed]
        self._mentioned += [f for f in new if _CARRIED.match(f.source) and _PLAIN_BOUND.match(f.source)]

    def _end(self, reach: _Reach) -> None:
        if reach is _Reach.SECTION:
            self._mentioned, self.bounding = [], ""
        self._said = [kept for said in self._said if (kept := [s for s in said if s.reach > reach])]

    def _read(self, sentence: str, display: Equation) -> None:
        words = re.sub(r"\$[^$]*\$", "$", sentence)
        if starts_new_scene(words) or any_of("otherwise|conversely|in general").search(words):
            self._end(_Reach.SECTION)
        elif not _GOES_ON.match(words):  # The case is over, but what held before it may not be back.
            self._said = [
                [s if s.reach else _Said(s.subjects, None, _Reach.PARAGRAPH) for s in said]
                for said in self._said
            ]
        is_unsure = _UNSURE.search(words)
        if _WIDER.search(words):
            self._mentioned, self.bounding = [], ""
        elif not is_unsure and "positive" not in self.bounding and (vague := _BOUNDING.search(words)):
            self.bounding = vague[0].lower()
        clauses = [] if is_unsure else [clause["said"] for clause in _CLAUSE.finditer(sentence)]
        reach, said = _reach_of(words), []
        arguments = set(re.findall(r"\w(?:\\left)?[(\[]\\?(\w+)", " ".join(clauses)))  # "f(t) = 1, t > 0"
        for formula in (f for clause in clauses for f in _formulas(clause, display)):
            is_carried = _CARRIED.match(formula.source) and not letters_in(formula.tree) & _CONSTANTS
            is_carried = is_carried and not _subjects(formula) & arguments
            said.append(_Said(_subjects(formula), formula if is_carried else None, reach))
        known = {s.condition.source for each in (*self._said, said) for s in each if s.condition}
        others = [f for f in _formulas(sentence, display) if f.source not in known]
        for name in re.findall(r"\$([^$]+)\$", " ".join(_ANEW.findall(sentence))):
            anew = [] if _SIGN.search(name) else _parsed(rf"{name} \in \mathbb{{R}}", display.place)
            said += [_Said(_subjects(formula), None, max(reach, _Reach.PARAGRAPH)) for formula in anew]
        self._mention(sentence, said, [] if is_unsure else others, display)
        said += [_Said(_subjects(formula), None, _Reach.PARAGRAPH) for formula in others]
        if self._said and clauses and any_of(r"also|further\w*|moreover|in addition").search(words):
            self._said[-1] += said
        elif said:
            self._said.append(said)


def _in_two_cases(a: Formula, b: Formula) -> set[str]:
    """The x of x > 0 and x < 0, but not of x > 0 and x ≥ 1."""
    is_above = {bool(re.search(r"<|\\le", f.source)) for f in (a, b) if "\\in" not in f.source}
    return _subjects(a) & _subjects(b) if len(is_above) > 1 else set()


def _reach_of(words: str) -> _Reach:
    if not any_of(_ASSUMING).search(words):
        return _Reach.PARAGRAPH if any_of("consider|case \\w").search(words) else _Reach.CLAUSE
    if any_of(_OF_A_CASE).search(words):
        return _Reach.PARAGRAPH
    is_lasting = any_of("throughout").search(words) and not any_of(r"\w*section|proof|example").search(words)
    return _Reach.DOCUMENT if is_lasting else _Reach.SECTION


def _formulas(text: str, display: Equation) -> list[Formula]:
    sources = filter(_SIGN.search, re.findall(r"\$([^$]+)\$", text))
    in_words = declarations(re.sub(r"positive[- ](?:semi|definite)", "", text), display)
    return [*(f for source in sources for f in _parsed(source, display.place)), *in_words]


def _parsed(source: str, place: Place) -> list[Formula]:
    with suppress(Unreadable):
        return [Formula(source, place, parse_condition(source, place))]
    return []


def _subjects(formula: Formula) -> set[str]:
    """The t of 0 < t < T, and nothing of f(x) = x²."""
    if re.match(r"[^=<>]*[(\[][^=<>]*=", formula.source):
        return set()
    chains = formula.tree.children if formula.tree else ()
    sides = ([names for side in chain.children if (names := letters_in(side))] for chain in chains)
    return {name for own in sides for names in own[:-1] or own for name in names}
