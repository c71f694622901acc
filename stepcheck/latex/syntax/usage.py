"""How a formula uses its names. This is the evidence for what each name is."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from stepcheck.latex.syntax.indices import Span, implied_index, outside_sums, spans_in
from stepcheck.latex.syntax.looks import unsigned
from stepcheck.latex.syntax.tree import Name, Node, alone, core, mentions

CONSTANTS = frozenset({"pi", "e", "i", "j"})


@dataclass
class Usage:
    """Sets of names. In square brackets a name is applied as `x[]`, and with a subscript as `x_`."""

    variables: set[str] = field(default_factory=set)  # Stand with no bracket after them.
    applied: set[str] = field(default_factory=set)  # Stand before a bracket: a call or a product.
    functions: set[str] = field(default_factory=set)  # Applied as no factor would be: h(t), g(a, b).
    sequences: set[str] = field(default_factory=set)  # Indexed by a sum's index or a formula: x_{n+1}.
    indices: set[str] = field(default_factory=set)  # Run by a sum or a product.
    counters: set[str] = field(default_factory=set)  # Stand in a subscript, a factorial or a limit.
    integrated: set[str] = field(default_factory=set)
    complex: set[str] = field(default_factory=set)  # Conjugated, or alone under Re, Im or arg.
    dependent: set[tuple[str, str]] = field(default_factory=set)  # The y and x of dy/dx.
    constants: set[str] = field(default_factory=set)  # e as a base, and i or j in its exponent.
    barred: set[str] = field(default_factory=set)  # Complex only if a bar is a conjugate.
    called: set[str] = field(default_factory=set)  # Before a bracket that looks like an argument: g(2t).
    called_on_names: set[str] = field(default_factory=set)  # Before a lone name in brackets.
    spellings: set[tuple[str, str]] = field(default_factory=set)  # A name, and its font or its spelling.
    conventions: set[str] = field(default_factory=set)  # Letters with their standard meaning, and the like.
    spans: set[Span] = field(default_factory=set)  # Of its sums and products.
    varying: set[tuple[str, str]] = field(default_factory=set)  # The V and θ of ∇_θ V(s).
    free: set[str] = field(default_factory=set)  # In a subscript that no sum reaches.
    arguments: set[tuple[str, str]] = field(default_factory=set)  # The x and t of x(t).

    def __or__(self, other: "Usage") -> "Usage":
        return Usage(**{key: names | getattr(other, key) for key, names in vars(self).items()})


def usage_of(*trees: Node | None) -> Usage:
    usage = Usage(spans=set(spans_in([tree for tree in trees if tree])))
    usage.free = {x for tree in trees if tree for name in outside_sums(tree) for x in name.subscript_letters}
    nodes = [node for tree in trees if tree for node in tree.walk()]
    in_subscripts = {id(part) for node in nodes if isinstance(node, Name) for part in _below(node.children)}
    for node in nodes:
        if node.kind == "term" and id(node) not in in_subscripts:
            _note_term(node.children, usage)
        elif node.kind == "big" and node.children[0].text != "lim":
            _note_range(node, usage)
        elif node.kind in ("integral", "leading_integral"):
            usage.integrated.add(node.children[-1].text)
        elif node.kind == "star" and isinstance(node.children[0], Name):
            usage.complex.add(node.children[0].text)
        elif node.kind in ("factorial", "binomial"):
            usage.counters |= {alone(child).text for child in node.children if isinstance(alone(child), Name)}
        elif node.kind == "function_name":
            usage.spellings.add((node.text, node.doubt.subject if node.doubt else node.text))
        elif node.kind == "overline":
            _note_conjugated(node.children[0], usage)
        elif node.kind == "power" and node.children[0].text == "e":
            usage.constants |= {"e"} | {unit for unit in "ij" if mentions(node.children[1], unit)}
        elif has_upper_index(node):
            usage.sequences.add(node.children[0].text.partition("_")[0] + "^")
    for node in nodes:
        if node.kind in ("sum", "term") and any(
            alone(unsigned(child)).kind == "dots" for child in node.children
        ):
            _note_run(node, usage)
        if isinstance(node, Name):
            _note_name(node, usage)
    usage.called |= _shifted([node.children for node in nodes if node.kind == "term"])
    return usage


def has_upper_index(node: Node) -> bool:
    """As x^{(i)}, w^{[k+1]} and g^{(i,j)} have. Nobody brackets an exponent so."""
    if node.kind != "power" or not isinstance(node.children[0], Name) or node.children[0].text in ("e", "pi"):
        return False
    upper = alone(node.children[1])
    if upper.kind != "bracket" or upper.text not in ("()", "[]"):
        return False
    return (
        upper.text == "[]" or len(upper.children) > 1 or alone(upper.children[0]).kind in ("name", "number")
    )


def index_of(big: Node) -> Name | None:
    """The k of k = 1, of k ∈ S, of 0 ≤ k < n, of k → 0, or of k alone."""
    lower = big.child("lower")
    if lower is None:
        return None
    chain = lower.children[0].children[0].children
    if len(chain) == 1 and big.child("upper") and big.children[0].text != "lim":
        candidate = alone(chain[0])
        return candidate if isinstance(candidate, Name) and candidate.text in "ijklmn" else None
    candidate = alone(chain[2] if len(chain) == 5 else chain[0])
    return candidate if isinstance(candidate, Name) else None


def arguments_after(items: tuple[Node, ...], index: int) -> Node | None:
    """The round or square bracket that follows the name at `index`, if it could hold its arguments."""
    item = items[index]
    if index + 1 == len(items) or not isinstance(core(item), Name) or item.kind in ("factorial", "degrees"):
        return None
    bracket = core(items[index + 1])
    return bracket if bracket.kind == "bracket" and bracket.text in ("()", "[]") else None


def function_name(name: Name, bracket: Node) -> str:
    return name.text.rstrip("'") + ("[]" if bracket.text == "[]" else "")


def is_compound(index: Node) -> bool:
    """Is this index a formula in some letter, as n + 1 and 2n are?"""
    single = alone(index)
    if single.kind == "term" and single.children[0].kind != "number":
        return False
    return single.kind in ("sum", "signed", "term") and any(isinstance(node, Name) for node in single.walk())


def _below(nodes: Iterable[Node]) -> Iterator[Node]:
    return (part for node in nodes for part in node.walk())


def _note_term(items: tuple[Node, ...], usage: Usage) -> None:
    for index, item in enumerate(items):
        name, following = core(item), items[index + 1 : index + 2]
        if isinstance(name, Name):
            _note_factor(name, item, arguments_after(items, index), usage)
            if bracket := arguments_after(items, index):
                _note_call(name, item, bracket, following[0] is bracket, usage)
        elif item.kind == "big" and len(item.children) == 1 and item.children[0].text in ("sum", "prod"):
            usage.indices |= {implied_index(items[index + 1 :]) or ""} - {""}
        elif item.kind == "function" and following:
            _note_function(item.children[0].text, following[0], usage)
        elif item.kind == "derivative":
            _note_derivative(item, items[index + 1 :], usage)


def _note_derivative(derivative: Node, operand: tuple[Node, ...], usage: Usage) -> None:
    """Nobody differentiates a lone name or call, or its logarithm, unless it depends on the variable."""
    variables = [by.children[0].text for by in derivative.children if by.kind == "by"]
    if operand and operand[0].kind == "function" and operand[0].children[0].text in ("log", "ln"):
        operand = operand[1:]
    name = operand[0] if operand else None
    if not isinstance(name, Name) or name.text in variables:
        return
    if (bracket := arguments_after(operand, 0)) and _is_argument_list(bracket):
        usage.varying |= {(name.text, x) for x in variables if not any(mentions(y, x) for y in operand[1:])}
    elif len(operand) == 1:
        usage.dependent |= {(name.text, x) for x in variables}
        usage.varying |= {(name.stem, x) for x in variables if name.children and not x.startswith(name.stem)}


def _note_factor(name: Name, item: Node, bracket: Node | None, usage: Usage) -> None:
    if name.text in CONSTANTS and not (
        bracket and name.text != "pi" and _is_argument_list(bracket) and item is name
    ):
        return
    if bracket is None:
        usage.variables.add(name.text)
        return
    usage.applied.add(function_name(name, bracket))
    usage.conventions |= {name.letter + "|"} if "|" in bracket.marks else set()
    if _is_argument_list(bracket):
        usage.functions.add(function_name(name, bracket))


def may_head_a_call(head: Node) -> bool:
    """f^2(x), f^{(n)}(x) and P_n^m(x) are calls; x^n(...) hardly is."""
    if head.kind != "power" or alone(head.children[1]).kind in ("number", "bracket", "signed"):
        return True
    return isinstance(name := head.children[0], Name) and bool(name.subscript) and name.letter[0].isupper()


def _note_call(name: Name, head: Node, bracket: Node, is_bare: bool, usage: Usage) -> None:
    if not may_head_a_call(head):
        return
    if alone(bracket.children[0]).kind == "name":
        usage.called_on_names.add(function_name(name, bracket))
        usage.arguments.add((function_name(name, bracket), alone(bracket.children[0]).text))
    if _looks_like_call(name, bracket, is_bare):
        usage.called.add(function_name(name, bracket))


def _shifted(terms: list[tuple[Node, ...]]) -> set[str]:
    """A capital or a Greek letter before two brackets in the same letters: Φ(x + 1) beside Φ(x + 2)."""
    brackets: dict[tuple[str, frozenset[str]], set[Node]] = {}
    for items in terms:
        for index, name in enumerate(items):
            if isinstance(name, Name) and (bracket := arguments_after(items, index)):
                letters = frozenset(node.text for node in bracket.walk() if isinstance(node, Name))
                brackets.setdefault((function_name(name, bracket), letters), set()).add(bracket)
    return {
        key for (key, _), found in brackets.items() if len(found) > 1 and not re.match(r"[a-z](?![a-z])", key)
    }


def _looks_like_call(name: Name, bracket: Node, is_bare: bool) -> bool:
    if name.style or name.primes or name.letter in ("f", "g", "h"):
        return not name.subscript or name.letter != "f" or bool(name.primes)
    inside = alone(bracket.children[0])
    if bracket.text == "[]":
        return all(node.kind in ("sum", "signed", "sign", "term", "name", "number") for node in inside.walk())
    if name.letter in ("x", "y", "u", "w") and any(mentions(inside, time) for time in ("t", "n", "tau")):
        return True
    # Brackets that a product would not need.
    return inside.kind != "sum" and is_bare


def _is_argument_list(bracket: Node) -> bool:
    """Nobody brackets a lone name or number to multiply by it."""
    return len(bracket.children) > 1 or alone(bracket.children[0]).kind in ("name", "number", "infinity")


def _note_function(function: str, argument: Node, usage: Usage) -> None:
    if function in ("Re", "Im", "arg"):
        _note_conjugated(argument.children[0] if argument.kind == "bracket" else argument, usage)
    elif function == "exp":
        usage.constants |= {unit for unit in "ij" if mentions(argument, unit)}
    elif function == "sinc" and any(mentions(argument, name) for name in ("pi", "omega", "Omega")):
        usage.conventions.add("normalized sinc" if _divides_by_pi(argument) else "unnormalized sinc")


def _divides_by_pi(argument: Node) -> bool:
    below = [node.children[1] for node in argument.walk() if node.kind == "fraction"]
    for items in (node.children for node in argument.walk() if node.child("slash")):
        below += items[[item.kind for item in items].index("slash") :]
    return any(mentions(node, "pi") for node in below)


def _note_conjugated(operand: Node, usage: Usage) -> None:
    """With no imaginary unit in sight, the names themselves must be what is complex."""
    if not (mentions(operand, "i") or mentions(operand, "j")):
        usage.complex |= {node.text for node in operand.walk() if isinstance(node, Name)} & _bases(operand)


def _bases(operand: Node) -> set[str]:
    exponents = [
        node.children[1] for node in operand.walk() if node.kind == "power" and node.children[0].text != "e"
    ]
    terms = [node.children for node in operand.walk() if node.kind == "term"]
    brackets = (arguments_after(items, index) for items in terms for index in range(len(items)))
    arguments = [bracket for bracket in brackets if bracket and _is_argument_list(bracket)]
    inner = {node.text for node in _below([*exponents, *arguments])}
    return {node.text for node in operand.walk()} - inner - CONSTANTS


def _note_range(big: Node, usage: Usage) -> None:
    if index := index_of(big):
        usage.indices.add(index.text)
    elif (lower := big.child("lower")) and (pair := alone(lower.children[0].children[0].children[0])).marks:
        usage.indices |= {alone(part).text for part in pair.children}  # As in (i, j) ∈ E.
    usage.counters |= {node.text for node in _below(big.children[1:]) if isinstance(node, Name)}


def _note_run(run: Node, usage: Usage) -> None:
    """In x_1 + … + x_n, x is a sequence."""
    members = [node for node in run.walk() if isinstance(node, Name) and node.children]
    numbered = {name.stem for name in members if name.subscript[-1].isdigit()}
    usage.sequences |= numbered & {name.stem for name in members if name.subscript_letters}


def _note_name(name: Name, usage: Usage) -> None:
    usage.counters |= name.subscript_letters
    usage.spellings.add((name.text, name.style))
    if name.children and (name.subscript_letters & usage.indices or any(map(is_compound, name.children))):
        usage.sequences.add(name.stem)
    if name.accents[-1:] in (("bar",), ("overline",)):
        plain = without_last_accent(name).text
        if name.accents[-1] == "overline" or plain in usage.variables:
            usage.barred |= {plain} - usage.complex
            usage.complex.add(plain)


def without_last_accent(name: Name) -> Name:
    accent = name.accents[-1].replace("overline", "bar")
    head, mark, tail = name.text.partition("_")
    before, _, after = head.rpartition(accent)
    return replace(name, text=before + after + mark + tail, accents=name.accents[:-1])
