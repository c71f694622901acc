"""What the setting implies for the reading of one relation: which names are complex, and which vary."""

import re
from collections.abc import Iterator

from stepcheck.documents.customs import complex_letters
from stepcheck.documents.entries import Entry, reached_from
from stepcheck.documents.heads import head_of
from stepcheck.documents.mentions import has_binder, letters_in, name_nodes, names_in
from stepcheck.latex import Node, Usage
from stepcheck.latex.syntax.looks import is_vector
from stepcheck.latex.syntax.tree import Name, alone
from stepcheck.latex.syntax.usage import CONSTANTS, index_of, without_last_accent
from stepcheck.latex.syntax.vocabulary import EXTREMA

_FOR_COMPLEX = re.compile(r"\bfor (?:\w+ ){0,2}complex numbers(?! \$)", re.IGNORECASE)
_WAVES = ("z", "w", "psi", "Psi")


def implied_usage(entry: Entry) -> Usage:
    setting = entry.setting
    conventions = setting.names("optimum") | set(_with_upper_indices(entry))
    is_complex = _shows_complex(entry)
    is_mean = setting.bar_is_mean(is_complex) or (_bars_a_sequence(entry) and not is_complex)
    is_mean |= bars_its_variable(entry)
    conventions |= {"mean"} if is_mean else set()
    conventions |= {"conjugates"} & setting.fields.keys()
    return Usage(dependent=set(_dependences(entry)), conventions=conventions | starred_optima(entry))


def starred_optima(entry: Entry) -> set[str]:
    """In a text on optima and not on complex numbers, x* is a name."""
    is_real = entry.setting.habits.words & {"optima", "complex numbers", "adjoint"} == {"optima"}
    nodes = nodes_of(entry) if is_real and not _shows_complex(entry) else ()
    return {node.children[0].text + "*" for node in nodes if node.kind == "star"}


def _shows_complex(entry: Entry) -> bool:
    texts = {node.text for node in nodes_of(entry)} - entry.relation.usage.counters
    return bool(texts & {"i", "j", "Re", "Im"}) and not entry.relation.usage.sequences


def bars_its_variable(entry: Entry) -> bool:
    """As the mean γ̄ does in a density of γ, or under an integral over γ, with nothing complex in sight."""
    usage, setting = entry.relation.usage, entry.setting
    head = head_of(entry.relation.left.tree, entry.relation.right.tree)
    variables = {*usage.integrated, *(head.parameters if head else ())}
    barred = (variables & usage.barred) - {*_WAVES, "s", "zeta", *setting.names("complex")}
    return bool(barred) and not _shows_complex(entry) and "conjugates" not in (setting.bar, *setting.fields)


def conjugated_in_definitions(entry: Entry) -> set[str]:
    """After r = h s*, the s beside r is complex too. So is the h₂ in an r* that stands beside h₁*."""
    if entry.setting.habits.words & {"optima", "complex numbers"} == {"optima"}:
        return set()
    keys = reached_from(names_in(entry.relation.left.tree, entry.relation.right.tree), entry.definitions)
    found, own = set[str](), entry.relation.usage.complex - entry.relation.usage.barred
    stems = {node.stem for node in nodes_of(entry) if isinstance(node, Name) and node.text in own}
    for definition in (entry.definitions[key] for key in keys & entry.definitions.keys()):
        if definition.entry and definition.is_current_at(entry):
            usage = definition.entry.relation.usage
            found |= usage.complex - usage.barred - set(definition.head.parameters)
            inside = name_nodes(definition.entry.relation.right.tree) if definition.head.key in own else ()
            found |= {name.text for name in inside if name.subscript and name.stem in stems}
    return found


def _bars_a_sequence(entry: Entry) -> bool:
    """As x̄ does beside a sum of the x_i."""
    usage = entry.relation.usage
    barred = (n for n in nodes_of(entry) if isinstance(n, Name) and n.accents in (("bar",), ("overline",)))
    return any(n.letter + "_" in usage.sequences and not n.subscript_letters & usage.indices for n in barred)


def likely_complex(entry: Entry) -> dict[str, str]:
    """Each name with the evidence."""
    setting, names = entry.setting, [node for node in nodes_of(entry) if isinstance(node, Name)]
    undefined = (name for name in _in_squared_moduli(entry) if name not in entry.definitions)
    found = dict.fromkeys(undefined, "the square of its modulus is taken")
    is_general = "all complex" in setting.fields or _FOR_COMPLEX.search(setting.words)
    if is_general and not {name.text for name in names} & {"i", "j"}:
        others = {name.text for name in names} - CONSTANTS - set("kmnNt")
        found |= dict.fromkeys(others, "the text speaks of complex numbers")
    if "phasors" in setting.fields:
        marked = (name.text for name in names if {"tilde", "underline"} & set(name.accents))
        found |= dict.fromkeys(marked, "its accent may mark a phasor")
    found |= dict.fromkeys(complex_letters(entry), "the DLMF has it complex")
    said = {name: setting.natures[name] for name in setting.names("complex")} | setting.of(names, "complex")
    found |= {name: f'the text has "{nature.words}"' for name, nature in said.items()}
    return {name: why for name, why in found.items() if name not in setting.names("real")}


def nodes_of(entry: Entry) -> list[Node]:
    sides = entry.relation.left.tree, entry.relation.right.tree
    return [node for side in sides if side for node in side.walk()]


def _in_squared_moduli(entry: Entry) -> Iterator[str]:
    """Nobody writes |H|² for the square of a real H. Beside an i, a name is a part or an amplitude."""
    nodes = nodes_of(entry)
    letters = {node.text for node in nodes if isinstance(node, Name)}
    for node in nodes:
        if node.kind == "power" and node.children[0].text == "||" and alone(node.children[1]).text == "2":
            inside = letters_in(node.children[0])
            is_plain = not letters & {"i", "j"} and not any(map(is_vector, name_nodes(node.children[0])))
            for name in name_nodes(node.children[0]) if is_plain else ():
                is_wave = name.letter in _WAVES and not {"x", "y"} & letters
                if is_wave or (len(name.letter) == 1 and name.letter.isupper() and _are_capitals(inside)):
                    yield name.text


def _are_capitals(names: set[str]) -> bool:
    return all(name[0].isupper() and name[0] not in "KLMNT" for name in names)


def _with_upper_indices(entry: Entry) -> Iterator[str]:
    """In a later section, x² is a square again unless x⁰, x¹ or a lettered index stands beside it."""
    setting = entry.setting
    for node in nodes_of(entry):
        if node.kind == "power" and "upper indices" in setting.fields and letters_in(node.children[1]):
            yield node.children[0].text + "^"
        if node.kind == "power" and (key := node.children[0].text + "^") in setting.names("coordinates"):
            index = alone(node.children[1]).text
            if key in setting.recent or index in ("0", "1", "mu", "nu", "i", "j"):
                yield key


def _dependences(entry: Entry) -> Iterator[tuple[str, str]]:
    """The x and t of d(xt)/dt, after "$x(t)$", after x = t², or beside ẋ."""
    nodes = nodes_of(entry)
    is_total = "partial" not in entry.relation.source and "∂" not in entry.relation.source
    terms = (node.children for node in nodes if node.kind == "term")
    actions = [
        (item, variable, item.children[-2:-1] if item.kind == "integral" else items[index + 1 :])
        for items in terms
        for index, item in enumerate(items)
        for variable in _run_by(item)
    ]
    bare = entry.relation.usage.variables - {variable for _, variable, _ in actions}
    for item, variable, body in actions:
        is_derivative = item.kind == "derivative"
        inside = list(name_nodes(*body))
        labels = {id(label) for name in inside for label in name_nodes(*name.children)}
        operands = {name.text for name in inside if id(name) not in labels}
        for name in {name.text: name for name in inside}.values():
            is_frequency = name.text == "f" and variable == "t" and not is_derivative
            if name.text in bare and not is_frequency:
                is_differentiated = is_derivative and name.text in operands  # The f of E_f is not.
                found = _variables_of(name, entry, is_differentiated, is_total or not is_derivative)
                is_varied = is_differentiated or item.children[0].text in EXTREMA
                if variable in found or (is_varied and _is_defined_by(name, variable, entry)):
                    yield name.text, variable


def _is_defined_by(name: Name, variable: str, entry: Entry) -> bool:
    """Through other definitions, a sum over the sequence of w_j, or a name such as f_θ."""
    current = {key: d for key, d in entry.definitions.items() if d.is_current_at(entry)}
    stem = variable.partition("_")[0] + "_" * ("_" in variable)
    reached = reached_from([name.text], current) - {name.text}
    return any(key in (variable, stem) or key.endswith(f"_{variable}") for key in reached)


def _run_by(item: Node) -> list[str]:
    """The variables of a derivative, an integral, a sum or a limit."""
    if item.kind == "derivative":
        return [node.children[0].text for node in item.children if node.kind == "by"]
    if item.kind == "big":
        return [index.text] if (index := index_of(item)) else []
    return [item.children[-1].text] if item.kind in ("integral", "leading_integral") else []


def _variables_of(name: Name, entry: Entry, is_differentiated: bool, is_total: bool) -> set[str]:
    """A partial derivative holds x(t) fixed, but not u(x, t)."""
    setting, found = entry.setting, set[str]()
    nature = setting.natures.get(name.text + "()")
    is_in_force = nature and (is_differentiated or name.text + "()" in setting.recent)
    if nature and is_in_force and (is_total or nature.variables != ("t",)):
        found |= set(nature.variables)
    definition = entry.definitions.get(name.text)
    if definition and definition.is_current_at(entry):
        bodies = [body.tree for body in definition.bodies[:1] if not has_binder(body.tree)]
        found |= set(definition.head.parameters) or letters_in(*bodies)
    dotted = [n for n in nodes_of(entry) if isinstance(n, Name) and n.accents[-1:] in (("dot",), ("ddot",))]
    if is_total and (name in dotted or name.text in {without_last_accent(n).text for n in dotted}):
        found.add("t")
    return found
