"""Signs that a relation is not about numbers. Each is a doubt that no other reading can settle."""

import re
from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise

from stepcheck.documents.entries import Definition, Entry
from stepcheck.documents.implied import nodes_of
from stepcheck.documents.matrices import declared_in
from stepcheck.documents.mentions import letters_in, name_nodes
from stepcheck.documents.probability import is_of_chance
from stepcheck.latex import Doubt, Node, usage_of
from stepcheck.latex.syntax.looks import is_vector
from stepcheck.latex.syntax.probability import statistic_of
from stepcheck.latex.syntax.scalars import counting_letters
from stepcheck.latex.syntax.signals import STARS
from stepcheck.latex.syntax.tree import Name, alone, core
from stepcheck.latex.syntax.usage import CONSTANTS

_OF_ARRAYS = re.compile(r"\b(?:matri(?:x|ces)|operators?|\w*commut\w+|quaternions?|tensors?|vectors)\b", re.I)
_FOR_ARRAYS = re.compile(
    r"\bfor (?:[\w-]+ ){0,3}(?:matrices|operators|vectors|quaternions|tensors)\b|\b(?:non-?|anti-?)commut\w+|"
    r"\b(?:operators|matrices|vectors) (?:obey|satisfy)|"
    r"\bcommutator|\bquaternion|\bgrassmann|\b(?:dot|cross|inner|outer|scalar|vector|wedge|triple) product",
    re.I,
)
_OF_NUMBERS = re.compile(r"\b(?:real|complex|whole|natural) numbers|\b(?:reals|scalars|integers)\b", re.I)
_SPINS = ("sigma", "tau", "gamma", "L", "S", "J")
_STATISTICS = ("E", "V", "D", "M", "P")
_VARIATIONS = ("delta", "Delta", "d", "D")
_NOT_READ = "and only numbers are read"


def suspicions(entry: Entry, used: Iterable[Definition]) -> Iterator[Doubt]:
    """A name that a hint or a condition makes a number is beyond suspicion."""
    relation, declared = entry.relation, declared_in(entry)
    yield from declared.doubts
    if declared.usual.names:
        return
    usage = usage_of(relation.left.tree, relation.right.tree)
    stated = letters_in(*(formula.tree for formula in entry.hints.assumptions))
    numbers = stated | entry.setting.names("real") | usage.indices | usage.integrated | CONSTANTS
    nodes = nodes_of(entry)
    names = {node.text: node for node in nodes if isinstance(node, Name) and node.text not in numbers}
    factors = {text: name for text, name in names.items() if text in usage.variables}
    bodies = [body.tree for definition in used for body in definition.bodies[:1] if body.tree]
    reached = {name.text: name for name in name_nodes(*bodies) if name.text not in numbers} | names
    phases = _in_phases([*nodes, *(node for body in bodies for node in body.walk())])
    signs = [*_said(entry, reached, phases), *_operators(entry, factors), *_statistics(entry, names, nodes)]
    if not _OF_NUMBERS.search(entry.setting.words):
        scalars = entry.setting.names("complex")
        signs += _idle_order(entry, {text: name for text, name in factors.items() if text not in scalars})
    if _has_statistic(nodes, is_of_chance(entry)):  # Its sets are events, and E[X]E[Y] is not of operators.
        signs = [sign for sign in signs if re.search(r'"[^"]*(?:matri|vector|operator)[^"]*"', sign)]
    for message in signs[:1]:
        yield Doubt("no number", "", message, relation.place)
    if _has_unexplained_bar(entry, nodes, stated):
        message = r"a bar may be a mean; for a conjugate, add the hint `% stepcheck: assume … \in \mathbb{C}`"
        yield Doubt("unexplained bar", "", message, relation.place, options=2)


def _has_statistic(nodes: list[Node], is_spoken_of: bool) -> bool:
    pairs = (pair for node in nodes if node.kind == "term" for pair in pairwise(map(core, node.children)))
    return any(
        isinstance(a, Name) and b.kind == "bracket" and statistic_of(a, b, is_spoken_of) for a, b in pairs
    )


def _said(entry: Entry, names: dict[str, Name], phases: set[str]) -> Iterator[str]:
    """One small letter is soon used again for something else."""
    setting = entry.setting
    said = setting.of((name for name in names.values() if not is_vector(name)), "array")
    arrays = sorted(said)  # The reader itself refuses to compute with a bold name.
    if not any(node.kind == "times" for node in nodes_of(entry)):  # The k of kx is one component.
        arrays = [name for name in arrays if name != "k"]
    numbers = phases - setting.recent | _beside_numerals(entry)
    for name in arrays:
        if name in numbers and re.fullmatch("vectors?", said[name].words, re.I):
            continue
        if name in setting.recent or len(arrays) > 1 or name[0].isupper():
            yield f'the text has "{said[name].words}" for {name}, {_NOT_READ}'
    capitals = [name for name in names.values() if _is_capital(name)]
    found = _FOR_ARRAYS.search(setting.words) if len(names) > 1 or "uaternion" in setting.words else None
    if found := found or (_OF_ARRAYS.search(setting.words) if len(capitals) > 1 else None):
        yield f'it seems to be about matrices, vectors or operators ("{found[0]}"), {_NOT_READ}'
    if "capitals" in setting.fields and len(capitals) > 1:
        yield f'its capitals may be matrices ("{setting.fields["capitals"]}"), {_NOT_READ}'
    if "matrices" in setting.fields and _multiplies_capitals(entry, capitals):
        yield f'its capitals may be the "{setting.fields["matrices"]}" of this section, {_NOT_READ}'
    bars = [node for node in nodes_of(entry) if node.text == "||" and any(map(_is_capital, name_nodes(node)))]
    if bars and (found := re.search(r"determinant|cardinality", setting.words)):
        yield f"the bars may mean a {found[0]}, which is not read"
    word = setting.fields.get("other arithmetic", "")
    if word and word in setting.words and not entry.hints.claim:
        yield f'the text speaks of another arithmetic ("{word.strip("(_")}"), which is not read'
    if "summation convention" in setting.fields and any(map(_repeats_an_index, nodes_of(entry))):
        yield "a repeated index may be summed over, which is not read"


def _beside_numerals(entry: Entry) -> set[str]:
    """The θ of 1 − θ is no vector, or is one whose entries are taken one by one."""
    sums = (node.children for node in nodes_of(entry) if node.kind == "sum")
    rows = ([alone(x.children[-1] if x.kind == "signed" else x) for x in terms] for terms in sums)
    return {x.text for row in rows if any(y.text == "1" for y in row) for x in row if isinstance(x, Name)}


def _multiplies_capitals(entry: Entry, capitals: list[Name]) -> bool:
    """Two that could be matrices: they neither count nor divide, and the author has no bold for those."""
    habits, nodes = entry.setting.habits, nodes_of(entry)
    free = {name.text for name in capitals} - counting_letters([nodes]) - habits.numbers
    for node in nodes:
        if node.kind == "fraction":
            free -= letters_in(node.children[1])
    products = (
        [own for item in node.children if (own := letters_in(item) & free)]
        for node in nodes
        if node.kind == "term" and not habits.has_bold
    )
    return any(len(factors) > 1 and len(set().union(*factors)) > 1 for factors in products)


def _in_phases(nodes: list[Node]) -> set[str]:
    """The f and t of exp(2πift). A dot or bars there may make a number of vectors."""
    phases = [node.children[1] for node in nodes if node.kind == "power" and node.children[0].text == "e"]
    for items in (node.children for node in nodes if node.kind == "term"):
        for index, item in enumerate(items[:-1]):
            if item.kind == "function" and item.children[0].text in ("exp", "sin", "cos"):
                phases.append(items[index + 1])
    if any(part.kind == "times" or part.text == "||" for phase in phases for part in phase.walk()):
        return set()
    return {name for phase in phases if letters_in(phase) & {"i", "j"} for name in letters_in(phase)}


def _operators(entry: Entry, factors: dict[str, Name]) -> Iterator[str]:
    fields, names = entry.setting.fields, factors.values()
    found = [name for name in names if "hat" in name.accents]
    if "phasors" not in fields:
        yield from (f"{n.text} seems to be a vector, {_NOT_READ}" for n in names if "underline" in n.accents)
    if "quantum" in fields:
        spins = [n for n in names if n.letter in _SPINS and n.subscript.strip("()") in tuple("xyz123+-ijk")]
        pairs = [name for name in names if name.letter in ("x", "q", "p") and not name.accents]
        is_canonical = len({name.letter == "p" for name in pairs}) > 1 and _is_near(entry, "quantum")
        is_wave = any(node.kind in ("function", "integral") or node.text == "e" for node in nodes_of(entry))
        found += spins + pairs * (is_canonical and not is_wave)
    elif "estimates" in fields or sum(len(name.letter) == 1 or name.letter == "sigma" for name in found) < 2:
        return
    if found:
        yield f"{found[0].text} seems to be an operator or a vector, {_NOT_READ}"


def _statistics(entry: Entry, names: dict[str, Name], nodes: list[Node]) -> Iterator[str]:
    """A letter such as E or δ before a bracket, which the reader takes for a factor."""
    is_random = bool(entry.setting.names("random") & names.keys()) or _is_near(entry, "means")
    of_change = re.search(
        r"variation|change|increment|differen|perturb|derivative", entry.setting.words, re.I
    )
    heads = _STATISTICS * is_random + _VARIATIONS * bool(of_change)
    usage = entry.relation.usage
    for head in heads:
        is_used_so = head in usage.applied or (head == "E" and entry.setting.names("random") & names.keys())
        if head in names and head in usage.variables and is_used_so:
            yield f"{head} may be no factor, and act on what follows it"


def _idle_order(entry: Entry, factors: dict[str, Name]) -> Iterator[str]:
    """Nobody writes ab = ba, AB − BA, (AB)⁻¹ = A⁻¹B⁻¹ or P⁻¹AP of numbers."""
    left, right = entry.relation.left.tree, entry.relation.right.tree
    if len(factors) < 2 or left is None or right is None:
        return
    nodes, is_link = nodes_of(entry), bool(entry.previous or entry.following)
    capitals = {text for text, name in factors.items() if _is_capital(name) or "hat" in name.accents}
    message = "the order of its factors seems to matter, as for matrices or operators, which are not read"
    are_signals = entry.relation.usage.functions or "convolution" in entry.usage.conventions
    if are_signals and any(node.text in STARS for node in nodes):
        return
    if _is_reordered(left, right) and (len(capitals) > 1 or not is_link):
        yield message
    products = (item for node in nodes if node.kind == "term" and node.children[1:] for item in node.children)
    is_multiplied = any(_is_dot_product(core(item), factors) for item in products)
    if is_multiplied and sum(_is_dot_product(node, factors) for node in nodes) > 1:
        yield "its brackets seem to hold products of vectors, which are not read"
    for node in nodes:
        terms = [child.children[-1] if child.kind == "signed" else child for child in node.children]
        for a, b in combinations(terms, 2) if node.kind == "sum" and len(terms) < 20 else ():
            names = letters_in(a) & factors.keys()
            is_whole = len(terms) == 2 and _is_difference(node)
            if len(names) > 1 and _is_reordered(a, b) and (is_whole or len(names & capitals) > 1):
                yield message
        if node.kind == "term":
            row = [name for item in node.children for name in _lone_capital(item, capitals)]
            if any(row[i] == row[i + 2] != row[i + 1] for i in range(len(row) - 2)):
                yield message
    inverses = [node for node in nodes if node.kind == "power" and _is_inverse_of_product(node, capitals)]
    if {node.children[0].kind for node in inverses} == {"bracket", "name"}:
        yield message


def _is_dot_product(bracket: Node, factors: dict[str, Name]) -> bool:
    items = alone(bracket.children[0]).children if bracket.text == "()" else ()
    return len(items) == 3 and items[1].kind == "times" and all(item.text in factors for item in items[::2])


def _is_reordered(a: Node, b: Node) -> bool:
    return _shape(a, False) != _shape(b, False) and _shape(a, True) == _shape(b, True)


def _shape(node: Node, is_sorted: bool) -> str:
    """The place of a number or a constant in a product is nothing."""
    parts = [_shape(child, is_sorted) for child in node.children if child.kind != "times"]
    if node.kind == "term":
        items = [child for child in node.children if child.kind != "times"]
        if all(item.kind not in ("slash", "function", "derivative", "big") for item in items):
            fixed = [bool(letters_in(item) - CONSTANTS) and not is_sorted for item in items]
            pairs = list(zip(parts, fixed, strict=True))
            parts = sorted(p for p, stays in pairs if not stays) + [p for p, stays in pairs if stays]
    return f"{node.kind} {node.text}({','.join(parts)})"


def _is_difference(node: Node) -> bool:
    return any(child.kind == "signed" and child.children[0].text == "-" for child in node.children)


def _lone_capital(item: Node, capitals: set[str]) -> set[str]:
    inside = item.children[1] if item.kind == "power" and item.children[0].text == "e" else core(item)
    found = letters_in(inside) & capitals
    return found if len(found) == 1 and (inside is not core(item) or isinstance(inside, Name)) else set()


def _is_inverse_of_product(power: Node, capitals: set[str]) -> bool:
    base, exponent = power.children
    product = alone(base.children[0]) if base.kind == "bracket" else base
    items = product.children if product.kind == "term" else (product,)
    is_product = all(core(item).text in capitals for item in items)
    return is_product and [node.text for node in exponent.walk() if node.text] == ["-", "1"]


def _repeats_an_index(node: Node) -> bool:
    if node.kind != "term" or node.child("big"):
        return False
    names = [name for name in map(core, node.children) if isinstance(name, Name)]
    uppers = [item.children[1] for item in node.children if item.kind == "power"]
    indices = [name.text for name in name_nodes(*(child for n in names for child in n.children), *uppers)]
    return len(set(indices)) < len(indices)


def _has_unexplained_bar(entry: Entry, nodes: list[Node], stated: set[str]) -> bool:
    """With no sign of complex numbers in the relation or in the text."""
    setting, letters = entry.setting, {node.letter for node in nodes if isinstance(node, Name)}
    has_bar = any(
        node.kind == "overline" or {"bar", "overline"} & set(getattr(node, "accents", ())) for node in nodes
    )
    conditions = (node for c in entry.relation.conditions if c.tree for node in c.tree.walk())
    is_shown = any(node.text in ("Re", "Im", "arg", "||", "C") for node in (*nodes, *conditions))
    is_said = "conjugates" in (setting.bar, *setting.fields) or bool(setting.names("complex") & letters)
    is_complex = letters & ({"i", "j", "z", "zeta", "psi"} | stated) - entry.relation.usage.counters
    return has_bar and not (is_shown or is_said or is_complex)


def _is_capital(name: Name) -> bool:
    return len(name.letter) == 1 and name.letter.isupper()


def _is_near(entry: Entry, field: str) -> bool:
    word = entry.setting.fields.get(field)
    return word is not None and word in entry.setting.words
