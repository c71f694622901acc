"""What the text has said that the reading of a relation leaves out, so that its verdict is in doubt."""

import re
from collections.abc import Iterable, Iterator

from stepcheck.documents.entries import Definition, Entry, reached_from
from stepcheck.documents.mentions import differentiated_by, names_in
from stepcheck.latex import Doubt, usage_of

#: For a field of the setting, the relations that it bears on. Finite arithmetic has only polynomials.
_AFFECTED = {
    "e as a name": r"(?<![A-Za-z\\])e(?![A-Za-z_]|\^\{[^{}]*[A-Za-z])",
    "π as a name": r"(?<![24j])(?<![_^]\{)\\pi(?![a-z_(^])",
    "finite arithmetic": r"^(?!.*(?:\\(?:frac|int|sqrt|log|ln|exp|sin|cos)|\d\.\d))",
}
_MOMENT = re.compile(r"\b(?:E|Var|Cov)\}? ?(?:[\[(]|\\\{)")


def caveats(entry: Entry, used: Iterable[Definition]) -> Iterator[Doubt]:
    fields, relation = entry.setting.fields, entry.relation
    for key, pattern in _AFFECTED.items():
        if key in fields and not entry.hints.claim and re.search(pattern, relation.source):
            yield Doubt("ring", key, f'the text has {key} ("{fields[key].strip("(")}")', relation.place)
    for name, variable in _hidden_dependences(entry, used):
        yield Doubt("dependence", "", f"the text says that {name} varies with {variable}", relation.place)


def _hidden_dependences(entry: Entry, used: Iterable[Definition]) -> Iterator[tuple[str, str]]:
    """The names that are read as constants: in a definition that is written in, and beside a moment."""
    setting, relation, known = entry.setting, entry.relation, entry.definitions
    functions = {key: setting.natures[key] for key in setting.recent & setting.names("function")}
    said = {key[:-2]: own.variables for key, own in functions.items() if not own.words.startswith("$")}
    if not said:
        return
    sides = relation.left.tree, relation.right.tree
    own = usage_of(*sides)
    if not said.keys() & dict(own.dependent).keys():  # They would be constants in a premise too.
        used = [known[key] for key in reached_from(names_in(*sides), known) & known.keys()]
    inner = usage_of(*(body.tree for d in used for body in d.bodies[:1])).variables
    running = own.integrated | (set() if "partial" in relation.source else differentiated_by(*sides))
    averaged = (own.variables | inner) - {"t"} if _MOMENT.search(relation.source) else set()
    for name in sorted(said.keys() - known.keys()):
        yield from (
            (name, x) for x in said[name] if (name in inner and x in running) or {name, x} <= averaged
        )
