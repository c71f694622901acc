"""The chain rule among names that show no arguments, as back-propagation writes it."""

from collections.abc import Sequence

from stepcheck.claims.matrices.nodes import has_matrices
from stepcheck.documents.case import Case
from stepcheck.documents.entries import Entry, reached_from
from stepcheck.documents.meanings import Finding
from stepcheck.documents.mentions import has_binder, names_in
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.judging.verdicts import Judgement
from stepcheck.latex.syntax.tree import Name, Node, alone
from stepcheck.latex.syntax.usage import index_of

#: The names from L down to w, and the indices that are summed over.
Path = tuple[tuple[Name, ...], frozenset[str]]


@rule(
    Role.STEP,
    "it is the chain rule",
    holds=[r"\[ \frac{dL}{dw} = \frac{\partial L}{\partial y} \frac{dy}{dw} \]"],
)
def chain_rule(case: Case) -> Match:
    """The line says by which ways L depends on w. The definitions must know of no other."""
    relation = case.entry.relation
    ends = relation.sign == "=" and relation.left.tree and _quotient(relation.left.tree)
    if not ends or not relation.right.tree or has_matrices(*case.sides):
        return False
    terms = relation.right.tree.children
    added = (term.children[1] if term.children[0].text == "+" else term for term in terms)
    paths = [path for term in added if (path := _path(term.children, *ends))]
    ways = {tuple(name.text for name in names[1:-1]) for names, _ in paths}
    if len(ways) != len(terms) or not any(ways) or _has_another_way(paths, case.entry):
        return False
    through = " and ".join(sorted(", ".join(way) or "itself" for way in ways))
    words = f"{ends[0].text} depends on {ends[1].text} only through {through}"
    found = Judgement("identity", "proved", "it is the chain rule", proof=("chain rule",), assumes=(words,))
    return Finding(case.main, found)


def _quotient(node: Node) -> tuple[Name, Name] | None:
    """The y and x of ∂y/∂x."""
    match alone(node).children:
        case (Node(kind="derivative", children=(_, Node(children=(Name() as x,)))), Name() as y):
            return y, x
    return None


def _path(items: Sequence[Node], top: Name, bottom: Name) -> Path | None:
    sums = [item for item in items if item.kind == "big" and item.children[0].text == "sum"]
    links = [_quotient(item) for item in items if item.kind != "times" and item not in sums]
    below, names = {link[0].text: link[1] for link in links if link}, [top]
    while names[-1].text in below:
        names.append(below.pop(names[-1].text))
    summed = frozenset(index.text if (index := index_of(big)) else "" for big in sums)
    letters = {letter for name in names[1:-1] for letter in name.subscript_letters}
    inner = letters - top.subscript_letters - bottom.subscript_letters
    is_whole = len({name.text for name in names}) == len(links) + 1 and names[-1].text == bottom.text
    return (tuple(names), summed) if is_whole and summed == inner & (summed | set("ijklmn")) else None


def _has_another_way(paths: Sequence[Path], entry: Entry) -> bool:
    bottom = paths[0][0][-1]
    for names, summed in paths:
        for name in names[:-1]:
            definition = entry.definitions.get(name.text) or entry.definitions.get(name.stem)
            body = definition.bodies[0].tree if definition and definition.bodies else None
            following = [b for own, _ in paths for a, b in zip(own, own[1:], strict=False) if a == name]
            passed = {key for b in following for key in (b.text, b.stem)}
            others = {key: old for key, old in entry.definitions.items() if key not in passed}
            if (reached_from(names_in(body) - passed, others) - passed) & {bottom.text, bottom.stem}:
                return True
            # Each output of a softmax depends on every input, so one of them is not enough.
            is_one_of_many = name is not names[0] and name.subscript_letters and not summed
            if is_one_of_many and has_binder(body) and name.subscript_letters >= bottom.subscript_letters:
                return True
    return False
