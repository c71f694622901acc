"""How a whole document writes its vectors and matrices."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from stepcheck.claims.typeset import unit_of
from stepcheck.documents.mentions import name_nodes
from stepcheck.documents.natures import trees_in
from stepcheck.documents.signals import signals_of
from stepcheck.latex import Document, Equation, Node
from stepcheck.latex.scope import Signals
from stepcheck.latex.syntax.letters import Letters
from stepcheck.latex.syntax.looks import Kind, family, is_capital, is_vector, mark_of
from stepcheck.latex.syntax.scalars import counting_letters
from stepcheck.latex.syntax.tree import Name, core

_WORDS = {
    "pseudoinverse": r"pseudo-?inverse|moore|generali[sz]ed inverse",
    "covariance": r"covariance",
    "singular values": r"singular[- ]value|\bSVD\b",
    "eigenvalues": r"eigen|spectral (?:decomp|theorem)",
    "eigenvalues of a product": r"eigen[- ]?values?\b[^.]{0,60} of [^.$]{0,40}\$[^$]*['^]",
    "matrices": r"\bmatri(?:x|ces)\b",
    "determinant bars": r"(?:\|\||\\\||\\l?Vert|\\det)[^.]{0,60}\b(?:is|denotes) the determinant|"
    r"(?s:\A(?!.*\bnorms?\b).*determinant)",
    "optima": r"optim(?:al|um)|(?:max|min)imi[sz]|steady[- ]state|equilibri|fixed[- ]point",
    "complex numbers": r"conjuga(?:te(?! prior| gradient)|d)|complex(?:-| (?:n|v|a|e|s|c|b|G|p))|imaginar|"
    r"hermitian|phasor|fourier|mathbb\W*C\b",
}
_PART = re.compile(r"\b(column|row|eigenvalue|singular value)s?\b(?![- ]vector)")
_NORMAL = re.compile(r"N\}? ?\((?:[^()]|\([^()]*\))*,([^(),]+)\)")


@dataclass(frozen=True)
class Habits:
    """`likely` are the kinds that plain letters have wherever that is plain. The sets are of families.

    `words` has "adjoint" if the adjoint has a mark of its own, "transpose" likewise, and the keys of _WORDS.
    """

    likely: Mapping[str, Kind] = field(default_factory=dict)
    has_primes: bool = False
    has_bold: bool = False
    numbers: frozenset[str] = frozenset()
    conjugated: frozenset[str] = frozenset()
    covariances: frozenset[str] = frozenset()
    words: frozenset[str] = frozenset()
    signals: Signals = field(default_factory=Signals)
    unit: str = "i"
    #: The kinds that letters have in the lines with which one is combined.
    shared: Mapping[str, Kind] = field(default_factory=dict)
    #: What the text calls the members of a sequence, by its stem, such as "column" or "eigenvalue".
    parts: Mapping[str, frozenset[str]] = field(default_factory=dict)

    def letters(self, known: Mapping[str, Kind]) -> Letters:
        return Letters({**self.shared, **known}, self.likely, self.has_primes, self.has_bold, self.numbers)


def habits_of(document: Document) -> Habits:
    equations = [item for item in document.items if isinstance(item, Equation)]
    chains = [chain for equation in equations for chain in _chains(equation)]
    nodes = [node for chain in chains for side in chain for node in side.walk()]
    text = " ".join({own: None for e in document.equations for passage in e.passages for own in passage})
    text += " ".join(e.after.text for e in document.equations[-1:])
    words = {key for key, pattern in _WORDS.items() if re.search(pattern, text, re.I)}
    terms = [node.children for node in nodes if node.kind == "term"]
    marks = {_mark(item) for items in terms for item in items if len(items) > 1 or is_vector_node(core(item))}
    words |= {"adjoint"} if marks & {"H", "herm"} else set()
    words |= {"transpose"} if marks & {"T", "top", "H", "herm"} else set()
    primed = sum(_is_transposing_prime(a, b) for items in terms for a, b in pairwise(items))
    has_primes = primed > 0 and ("transpose" not in words or primed > 2)
    has_bold = any(isinstance(x, Name) and x.style == "bold" and is_capital(x) for x in nodes)
    numbers = counting_letters(chains)
    found: dict[str, set[Kind]] = defaultdict(set)
    conjugated: set[str] = set()
    for chain in chains:
        letters = Letters({}, {}, has_primes, has_bold, numbers).read([chain])
        conjugated |= letters.conjugated
        for key in letters.kinds.keys() - letters.unsure:
            found[key].add(letters.kinds[key])
    likely = {key: next(iter(kinds)) for key, kinds in found.items() if len(kinds) == 1}
    likely = {
        key: kind for key, kind in likely.items() if kind == ("matrix" if key[0].isupper() else "column")
    }
    sources = (relation.source for equation in equations for relation in equation.relations)
    spreads = (
        tree for source in sources for last in _NORMAL.findall(source) for tree in trees_in(last, document)
    )
    covariances = frozenset(family(name) for tree in spreads if isinstance(name := core(tree), Name))
    return Habits(
        likely,
        has_primes,
        has_bold,
        numbers,
        frozenset(conjugated),
        covariances,
        frozenset(words),
        signals_of(equations, text),
        unit_of(" ".join(equation.source for equation in equations)),
        parts=_parts_in(text, document),
    )


def _parts_in(text: str, document: Document) -> dict[str, frozenset[str]]:
    """Each formula goes with the nearest such word in its sentence."""
    found: dict[str, frozenset[str]] = defaultdict(frozenset)
    for sentence in filter(_PART.search, text.split(". ")):
        for formula in re.finditer(r"\$([^$]*)\$", sentence):
            gaps = {
                max(w.start() - formula.end(), formula.start() - w.end()): w for w in _PART.finditer(sentence)
            }
            first = re.split(r"=|>|\\(?:[gl]eq?|in)\b", formula[1])[0]
            for name in name_nodes(*trees_in(first, document)):
                found[name.stem.replace("'", "")] |= {gaps[min(gaps)][1]}
    return dict(found)


def is_vector_node(node: Node) -> bool:
    return isinstance(node, Name) and is_vector(node)


def _chains(equation: Equation) -> Iterator[Sequence[Node]]:
    for relation in equation.relations:
        sides = [side.tree for side in (relation.left, relation.right) if side.tree]
        yield from [sides] if relation.sign in ("=", ":=", "≡", "≈") else ([side] for side in sides)
    yield from ([formula.tree] for formula in equation.expressions if formula.tree)


def _mark(item: Node) -> str:
    mark = mark_of(item.children[1])[0] if item.kind == "power" else ""
    is_plain_power = mark in ("T", "H") and not any(
        is_vector(x) or is_capital(x) for x in name_nodes(item.children[0])
    )
    return "" if is_plain_power else mark


def _is_transposing_prime(first: Node, second: Node) -> bool:
    """X′X, x′A and (…)′V are products of matrices, while f′g and x′y may well not be."""
    following = core(second)
    if first.kind == "prime" and first.children[0].kind == "bracket":
        inside = list(name_nodes(first.children[0]))
        return following.kind in ("name", "bracket") and any(is_vector(x) or is_capital(x) for x in inside)
    if not (isinstance(first, Name) and first.primes == 1 and isinstance(following, Name)):
        return False
    is_gram = following.text == first.text[:-1] and first.letter not in tuple("fgyuvw")
    is_met = (
        is_vector(following)
        or (is_capital(following) and second.kind == "power")
        or following.letter == "beta"
    )
    return is_gram or (
        is_met and first.letter not in tuple("fg") and (is_vector(first) or not is_vector(following))
    )
