"""Which earlier lines a relation may follow from, and how they read beside it."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from weakref import WeakKeyDictionary

from stepcheck.documents.entries import Entry, reached_from
from stepcheck.documents.introductions import EQUALS
from stepcheck.documents.meanings import Meaning, meanings
from stepcheck.documents.mentions import has_remainder, is_number, letters_in, name_nodes, names_in
from stepcheck.documents.neighbours import opens_item
from stepcheck.documents.premises.floats import NO_VALUE
from stepcheck.documents.prose import any_of
from stepcheck.documents.reads import search
from stepcheck.documents.steps import ORDERS
from stepcheck.documents.substitution import Version
from stepcheck.errors import InputError
from stepcheck.latex import Relation
from stepcheck.latex.scope import Convention

Premise = tuple[Entry, Meaning]

_MARKS = re.compile(r"(?<=.)hat|\*|_(?:MLE?|MAP|O?LS|opt|max|min)\b")
CONSTANT = re.compile(r"(?i:const(?:ant)?s?|cst|cte)[.']*(?:_\d)?")
_CASE = any_of(r"under|if|when\w*|cases?|with(?:out)?|for")
_CONTRAST = any_of(r"otherwise|whereas|while|contrast|present|absent|alternative\w*|other")
_MOST, _MOST_DISTANT = 14, 4
#: An older definition is looked at only if the relation leads to its name.
_RECENT_DEFINITIONS = 100
READ: WeakKeyDictionary[Entry, list[tuple[object, Meaning | None]]] = WeakKeyDictionary()


@search
def candidates_for(entry: Entry) -> list[Entry]:
    """Those that the text points to, then the nearest that share its names or theirs."""
    around = entry.around
    explanations = () if around.explained else around.explanations
    near = (line for line in reversed(around.earlier) if _is_in_scope(line, entry))
    reached = reached_from(names_in(entry.relation.left.tree, entry.relation.right.tree), entry.definitions)
    latest = enumerate([*entry.definitions.items()][::-1])
    defining = (
        d.entry for age, (key, d) in latest if d.entry and (age < _RECENT_DEFINITIONS or key in reached)
    )
    is_step = around.lead.step or around.lead.consequence or entry.previous
    distant = [line for line in reversed(around.earlier) if is_step and is_distant(line, entry)]
    pointed = (*reversed(around.cited), *reversed(around.explained), *explanations)
    bounds = [line for line in (*pointed, *chain_before(entry)) if is_bound(line) and is_bound(entry)]
    pool = [
        line
        for line in dict.fromkeys((*pointed, *near, *defining, *distant[:_MOST_DISTANT]))
        if line is not entry
        and (is_equation(line) or line in bounds or _is_alike(line, entry))
        and not (line.cues.denial or _is_replaced(line, entry) or _is_unproved(line, entry))
    ]
    if (own := _own_name(entry)) and not any(own & letters_of(as_stated(line)) for line in pool):
        return []
    chosen, names = [line for line in pool if line in pointed][:_MOST], letters_of(entry.relation)
    names |= {plain for name in names for plain in _plain_forms(name, around.lead.is_steady)}
    while True:
        names = names.union(*(letters_of(as_stated(line)) for line in chosen))
        more = [line for line in pool if line not in chosen and letters_of(as_stated(line)) & names]
        if not more or len(chosen) == _MOST:
            return chosen
        chosen += more[: max(1, (_MOST - len(chosen)) * 2 // 3)]


def _own_name(entry: Entry) -> set[str]:
    """What a definition is of. Nothing bears on it if no other line has that."""
    is_displayed = entry.defines and entry.defines.origin == "display"
    name = next(name_nodes(entry.relation.left.tree), None) if is_displayed else None
    return {name.text, name.stem, *_plain_forms(name.text, entry.around.lead.is_steady)} if name else set()


def unmarked(name: str) -> str:
    """The θ of θ̂, θ* and θ_ML."""
    return _MARKS.sub("", name)


def _plain_forms(name: str, is_steady: bool) -> set[str]:
    """What it may be the optimum, the rate of change or the steady state of."""
    plain = unmarked(re.sub("(?<=.)(?:d?dot|bar)|_ss", "", name))
    return {plain, plain + "_"} if plain != name or is_steady else set()


def is_equation(line: Entry) -> bool:
    relation = as_stated(line)
    is_exact = relation.sign in EQUALS and not line.is_approximate
    return is_exact and not relation.problem and bool(letters_of(relation))


def is_relative(line: Entry) -> bool:
    """Is it true only up to a constant factor or term?"""
    names = name_nodes(line.relation.left.tree, line.relation.right.tree)
    return line.relation.sign == "∝" or any(CONSTANT.fullmatch(name.text) for name in names)


def is_loose(line: Entry) -> bool:
    """Is it written with ∝, or with a plain ≈? Either is read as an equation."""
    relation = line.relation
    is_plain = not (has_remainder(relation.left.tree) or has_remainder(relation.right.tree))
    return relation.sign in ("∝", "≈") and is_plain and not relation.problem and bool(letters_of(relation))


def _is_alike(line: Entry, entry: Entry) -> bool:
    """An approximation is a premise only of another, and likewise a proportion."""
    return is_loose(line) and (is_relative(entry) if is_relative(line) else entry.relation.sign == "≈")


def is_bound(line: Entry) -> bool:
    """An inequality between names. The search takes it at its edge, where it is an equation."""
    relation = line.relation
    return relation.sign in ORDERS and not relation.problem and len(letters_of(relation)) > 1


@search
def chain_before(entry: Entry) -> list[Entry]:
    """The links of the last chain that was displayed."""
    lines = [line for line in (*entry.around.earlier, *entry.around.beside) if not line.is_inline]
    return [line for line in lines if line.first is lines[-1].first]


def may_be_rewriting(line: Entry) -> bool:
    """Is it a later link of a chain, or has it much the same names on both sides?"""
    left, right = letters_in(line.relation.left.tree), letters_in(line.relation.right.tree)
    return (bool(left) and 2 * len(left & right) >= len(left | right)) or bool(line.previous and left & right)


def is_value(line: Entry) -> bool:
    """Of a name; or in the text, as S/N = 100, of any formula. With 0 or 1 it may be a constraint."""
    defined, right = line.first.defines, line.relation.right
    is_figure = line.is_inline and line.relation.sign == "=" and right.source not in ("0", "1")
    return (not defined.head.parameters if defined else is_figure) and is_number(right.tree)


def as_stated(line: Entry) -> Relation:
    """In a = b = c, the second link says that a = c. Where a cannot be read, it says that b = c."""
    link, left = line, line.relation.left
    while (
        line.relation.sign in EQUALS
        and link.previous
        and link.previous.relation.sign in EQUALS
        and not link.previous.is_approximate
    ):
        link = link.previous
        left = left if link.relation.left.problem else link.relation.left
    defined = line.first.defines
    return replace(
        line.relation, left=left, conditions=defined.conditions if defined else line.relation.conditions
    )


def letters_of(relation: Relation) -> set[str]:
    """A member of a sequence shares its stem with the others."""
    names = list(name_nodes(relation.left.tree, relation.right.tree))
    return {name.text for name in names} - {"pi", "e", "i", "j"} | {
        name.stem for name in names if name.subscript_letters & set("ijklmnt")
    }


def read_beside(
    entry: Entry, line: Entry, relation: Relation, version: Version | None, sinc: Convention | None
) -> Iterator[Meaning]:
    """With what `entry` knows of the names. With no `version`, only the hints' definitions are written in."""
    return meanings(_beside(entry, line, relation, version), version or Version(symbols=False), sinc)


def read_as_premise(
    entry: Entry, line: Entry, version: Version | None, sinc: Convention | None
) -> Meaning | None:
    """Its likeliest meaning if it has one, which is mostly the same for the next relation too."""
    beside = _beside(entry, line, as_stated(line), version)
    in_force = [(definition, definition.is_current_at(entry)) for definition in beside.definitions.values()]
    given, known = (in_force, beside.hints, version, sinc), READ.setdefault(line, [])
    if all(key != given for key, _ in known):
        meaning = None
        with suppress(InputError, *NO_VALUE):
            meaning = next(meanings(beside, version or Version(symbols=False), sinc))
        known.append((given, meaning))
    return next(meaning for key, meaning in known if key == given)


def _beside(entry: Entry, line: Entry, relation: Relation, version: Version | None) -> Entry:
    formulas = (relation.left, relation.right, *relation.conditions, *line.cues.assumptions)
    trees = (formula.tree for formula in (*formulas, *entry.hints.formulas))
    names = reached_from(names_in(*trees), entry.definitions)
    definitions = {key: definition for key, definition in entry.definitions.items() if key in names}
    applied = [key for key in _functions_defined_by((entry, line.first)) if key in names]
    for key, definition in list(definitions.items()):
        if version is None and definition.head.parameters and definition.origin != "hint":
            del definitions[key]
            applied += [key] * (definition.is_current_at(entry) and not key.endswith("_"))
    functions = {**dict.fromkeys(applied, frozenset[str]()), **entry.hints.functions}
    return replace(
        line,
        relation=replace(relation, sign="=") if relation.sign in (*EQUALS, "∝", "≈") else relation,
        defines=None,
        definitions=definitions,
        hints=replace(entry.hints, functions=functions),
        topic=entry.topic,
    )


def _functions_defined_by(lines: Iterable[Entry]) -> Iterator[str]:
    heads = (line.defines.head for line in lines if line.defines)
    return (head.key for head in heads if head.parameters and not head.key.endswith("_"))


def _is_replaced(line: Entry, entry: Entry) -> bool:
    """Has the name that it defines been given a new meaning, and not just been restated?"""
    old = line.first.defines
    new = entry.definitions.get(old.head.key) if old else None
    if old and entry.defines and old.head == entry.defines.head and opens_item(entry):
        return True
    if old is None or new is None or new.place == old.place or line in entry.around.cited:
        return False
    if new.entry and _is_other_case(new.entry, line.first):
        return True
    is_later = line not in entry.around.explanations and not (
        old.is_example and new.place.line < old.place.line
    )
    return is_later and (old.is_value or (new.topic != old.topic and not (new.entry and _goes_on(new.entry))))


def _is_other_case(new: Entry, old: Entry) -> bool:
    words = new.around.lead.words
    is_second = _CASE.search(words) and _CASE.search(old.around.lead.words)
    return bool(is_second or _CONTRAST.search(words))


def _is_unproved(line: Entry, entry: Entry) -> bool:
    """The neighbours leave out a theorem until its proof ends, but it may have defined a name."""
    return line.around.lead.is_to_prove and line.section == entry.section and line not in entry.around.earlier


def is_distant(line: Entry, entry: Entry) -> bool:
    """Is it a law from just before the last heading or two? A step may follow from it, but need not."""
    is_law = not (line.is_inline or line.first.defines or line in entry.around.cited)
    return is_law and 0 < entry.section - line.section <= 2 and bool(letters_in(line.relation.right.tree))


def _goes_on(line: Entry) -> bool:
    return bool(line.around.lead.step or line.cues.is_derived)


def _is_in_scope(line: Entry, entry: Entry) -> bool:
    """What is said in passing, as a value is, ends with its example; a displayed law, with its section."""
    is_passing = is_value(line) or (line.is_inline and not line.first.defines)
    return line.scene == entry.scene if is_passing else line.section == entry.section
