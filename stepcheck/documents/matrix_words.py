"""What the text says of a vector or a matrix: "the $m \\times n$ matrix $A$", "$Q$ is orthogonal"."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from stepcheck.documents.attribution import PASSING, mentions_in, sentences_of
from stepcheck.documents.decompositions import DECOMPOSITION, factor_properties
from stepcheck.documents.natures import trees_in, with_numbered_formulas
from stepcheck.latex import Document, Node, Unreadable, parse_expression
from stepcheck.latex.syntax.looks import Kind, mark_of
from stepcheck.latex.syntax.tree import Name, alone, core


@dataclass(frozen=True)
class Said:
    """`by_nature` are the properties of its kind, which outlast the section. `odd` is one not drawn.

    No proof rests on those that it `perhaps` has, and no alarm on their lack. `passing` ones hold for one
    display, and `denied` ones put what was said before in doubt.
    """

    kind: Kind | None = None
    sizes: tuple[Node, ...] = ()
    field: str = ""
    properties: frozenset[str] = frozenset()
    by_nature: frozenset[str] = frozenset()
    odd: str = ""
    is_identity: bool = False
    #: It is introduced afresh, as by "let A be a matrix".
    is_new: bool = False
    is_recent: bool = True
    perhaps: frozenset[str] = frozenset()
    passing: frozenset[str] = frozenset()
    denied: frozenset[str] = frozenset()

    def after(self, old: "Said | None") -> "Said":
        if old is None or (self.is_new and not old.is_recent):
            return self
        is_kept = not (self.is_new and self.kind)
        kept = old.properties if old.is_recent and is_kept else frozenset[str]()
        doubted = kept if self.denied & (kept | {"symmetric", "Hermitian"}) else frozenset[str]()
        return Said(
            self.kind or old.kind,
            self.sizes or (old.sizes if old.is_recent else ()),
            self.field or old.field,
            self.properties | (kept - doubted),
            self.by_nature | (old.by_nature if is_kept else frozenset()),
            self.odd or old.odd,
            self.is_identity or (old.is_identity and not self.kind),
            perhaps=self.perhaps
            | doubted
            | (old.perhaps | old.properties - kept if is_kept else frozenset()),
            passing=self.passing | old.passing,
        )

    def in_doubt(self) -> "Said":
        perhaps = self.perhaps | self.properties | self.by_nature
        return replace(self, properties=frozenset(), by_nature=frozenset(), perhaps=perhaps, is_new=False)


_KINDS: dict[Kind, str] = {
    "row": r"\brow[- ]vectors?$",
    "column": r"vectors?$",
    "matrix": r"(?:matri(?:x|ces)|\bhessian|\bjacobian|definite|\bhermitian|\bunitary|\bnon-?singular)$",
    "number": r"\b(?:scalars?|numbers?|integers?|eigenvalues?)$",
}
_PROJECTION = r"\bprojection matri|\bprojector|\bhat matri|annihilator"
_PROPERTIES = {
    "square": r"\bsquare\b(?![- ]root)",
    "skew-symmetric": r"(?:skew|anti)[- ]?symmetric",
    "symmetric": r"(?<!skew[- ])(?<!anti[- ])\bsymmetric",
    "Hermitian": r"(?<!skew[- ])(?<!anti[- ])\bhermitian|self-adjoint|" + _PROJECTION,
    "positive definite": r"positive[- ]definite|\bSPD\b|\bp\.d\b",
    "positive semidefinite": r"positive[- ]semi[- ]?definite|non-?negative[- ]definite|\bPSD\b",
    "diagonal": r"(?<!block[- ])(?<!off[- ])\bdiagonal\b(?! (?:entr|elem))",
    "lower triangular": r"lower[- ]triangular",
    "upper triangular": r"upper[- ]triangular",
    "idempotent": "idempotent|" + _PROJECTION,
    "orthonormal": r"orthonormal columns|semi-?(?:unitary|orthogonal)|"
    r"\bunit(?:[- ](?:norm|length))? (?:\w+ )?\w*vector",
    "unitary": r"(?<!semi-)\bunitary",
    "orthogonal": r"(?<!semi-)\b(?:orthogonal|orthonormal)\b(?! (?:projec|col|row|compl))",
    "a rotation": r"\brotation matri",
}
_BY_NATURE = {
    "positive definite": r"(?<!cross[- ])\b(?:auto)?(?:co-?variance|correlation|precision)s?\b|"
    r"\bvariance (?:matri|tens)",
    "positive semidefinite": r"\b(?:gram|gramian|kernel|information) matri",
    "symmetric": r"\bhessian",
}
_ODD = re.compile(
    r"toeplitz|circulant|hankel|stochastic|transition|permutation|selection|\bDFT\b|fourier|steering|"
    r"eigenvector|singular vector|\bbasis|normali[sz]ed|rank[- ](?:one|\W?1)|block|\bnormal matri|"
    r"nilpotent|negative|pauli|centering|incidence|adjacency|laplacian|\bones\b|\bzeros?\b(?![- ]mean)|"
    r"indicator|one-hot|probabilit|\bresiduals?\b|skew[- ]hermitian|cholesky|square[- ]root|inverse",
    re.I,
)
#: Words that make another property of the one that they stand with.
_QUALIFIED = re.compile(
    r"\b(?:(?!strictly|only|necessarily|simply|respectively)\w+ly|almost|block|conjugate|oblique|camera|"
    r"random(?= proj)|often|sometimes|tri|bi|anti(?=.diag)|centro|per|pseudo|quasi|para|near)[- ]"
    r"(?:(?:positive|upper|lower|semi)[- ])*[\w-]+(?: matri)?|"
    r"\b(?:zero|unit|constant|positive|main|dominant|its) diagonal\b(?! matri)|"
    r"[\w-]+(?: definite)? or (?!complex|real)[\w -]+|"
    r"[\w-]+(?:-like| (?:parts?|blocks?(?![- ][dlstu])|"
    r"basis|factors?|sub\w+|pattern|structure|loading|dominant))\b",
    re.I,
)
_DENIAL = re.compile(
    r"\b(?:not|neither|nor|never|no longer)\b(?:(?! but| and| matri)[\w -])*|\bnon-?\w+", re.I
)
_GENERAL = re.compile(r"\b(?:in general|otherwise|general case)\b", re.I)
_PREDICATE = re.compile(r"\b(?:is|are|be|being|both|all|latter|former|symmetry)\b", re.I)
_NEGATED = re.compile(
    r"\b(?:not|non-|neither|nor|never)(?: ?necessarily| ?always| an?)? ?[\w-]+(?: definite)?", re.I
)
_NEW = re.compile(r"\b(?:let|any|every|all|each|an?|given|consider)\b[\w #,-]{0,40}$", re.I)
# The K of "K vectors" counts them, and is no size.
_SIZE = re.compile(r"#(\d+)#(?! (?:(?!dimension|element)\w+ )*vectors)")
_BARE_SIZE = re.compile(r"(?<=# )(?:is|are|be|of (?:size|dimension)s?) #(\d+)#(?=[,.;]| and\b|$)")
_SPACE = re.compile(r"([RC])(.+)")


def said_in(text: str, document: Document, *, leads_in: bool = False) -> Iterator[tuple[str, Said]]:
    """The name "" stands for every matrix. With `leads_in`, the last sentence is that of a display."""
    words, sources = with_numbered_formulas(text)
    words = re.sub(r"columns of (#\d+#) are orthonormal", r"\1 has orthonormal columns", words)
    words = _BARE_SIZE.sub(lambda found: _with_noun(found, sources), words)
    sentences, earlier = sentences_of(re.sub(r"[()]", "", words)), list[str]()
    reach = 2 if re.match(r"Then|In th(?:is|at) case", sentences[-1]) else 1
    for place, sentence in enumerate(sentences):
        is_passing, is_here = PASSING.search(sentence), leads_in and place >= len(sentences) - reach
        if _GENERAL.search(sentence):
            yield "", Said(denied=frozenset(_PROPERTIES))
        for number in re.findall(r"#(\d+)#", sentence) if DECOMPOSITION.search(sentence) else ():
            yield from factors_in(sources[int(number)], text, document)
        placed, refused = set[str](), set[str]()
        for number, phrases, is_sure, before in mentions_in(sentence):
            sizes = [sources[int(k)] for phrase in phrases for k in re.findall(_SIZE, phrase)]
            said = _described([re.sub(r"#\d+#[-,]? ?", "", phrase).strip() for phrase in phrases])
            said = replace(said, sizes=_sizes(sizes[0], document, said.kind) if len(sizes) == 1 else ())
            placed |= said.properties | said.perhaps
            refused |= said.denied
            is_new = bool(_NEW.search(before))
            for name, own in said_by(sources[number], document, replace(said, is_new=is_new)):
                if not is_sure:
                    own = replace(own.in_doubt(), denied=own.properties)
                elif is_passing and own.properties:
                    passing = own.properties if is_here else frozenset()
                    own = replace(own.in_doubt(), by_nature=own.by_nature, passing=passing)
                yield name, own
        # What no name took, as in "both are symmetric", may be said of any that is near.
        loose = _described([sentence.replace("symmetry", "symmetric")])
        perhaps = (loose.properties | loose.perhaps) - placed - {"square"}
        own_sources = [sources[int(k)] for k in re.findall(r"#(\d+)#", sentence)]
        if (perhaps or loose.denied - refused) and _PREDICATE.search(sentence):
            said = Said(perhaps=perhaps, denied=loose.denied - refused)
            is_vague = not own_sources or re.search(r"\b(?:it|they|both|all|these)\b", sentence, re.I)
            near = [*own_sources, *(earlier if is_vague else ())]
            yield from (pair for source in near for pair in said_by(source, document, said))
            yield from [("", said)] * (not near or bool(re.search(r"\ball\b", sentence, re.I)))
        earlier = own_sources


def _with_noun(phrase: re.Match[str], sources: list[str]) -> str:
    """To say that A is n × n is to say that it is a matrix."""
    size = re.fullmatch(r"(.*[a-zA-Z].*)\\times(.+)", sources[int(phrase[1])].strip(" ()"))
    noun = "vector" if size and size[2].strip() == "1" else "matrix"
    return f"{'are' if phrase[0].startswith('are') else 'is'} #{phrase[1]}# {noun}" if size else phrase[0]


def said_by(source: str, document: Document, said: Said = Said()) -> Iterator[tuple[str, Said]]:  # noqa: B008
    """By one formula, such as A ∈ ℝ^{m×n} or A ≻ 0, together with the words around it."""
    left, sign, right = [
        *re.split(r"(\\in\b|∈|\\succ(?:eq|curlyeq)?\b|:?=|\\sim\b)", source, maxsplit=1),
        "",
        "",
    ][:3]
    if sign in (r"\in", "∈"):
        said = _in_space(right, document, said)
    elif sign.startswith(r"\succ") and re.fullmatch(r"\W*(?:\\\w+\W*)?0\W*", right):
        word = "positive definite" if sign == r"\succ" else "positive semidefinite"
        said = replace(said, kind="matrix", properties=said.properties | {word})
    trees = trees_in(left, document) if said != Said(is_new=said.is_new) or sign == "=" else []
    for tree in trees:
        name = tree.children[0] if tree.kind == "term" and tree.children[-1].kind == "bracket" else tree
        if sign == "=" and (found := _own_transpose(tree, trees_in(right, document))):
            yield found[0], Said(properties=frozenset(found[1:]))
        elif isinstance(name, Name) and said != Said(is_new=said.is_new):
            yield name.text, said


def _own_transpose(left: Node, right: list[Node]) -> tuple[str, str] | None:
    """A = Aᵀ or QᵀQ = I."""
    for a, b in ((left, right[0]), (right[0], left)) if len(right) == 1 else ():
        items = a.children if a.kind == "term" else (a,)
        marks = [mark_of(item.children[1]) if item.kind == "power" else ("", False) for item in items]
        name = core(items[0])
        if not isinstance(name, Name) or any(core(item).text != name.text for item in items):
            continue
        is_marked = [bool(mark) and not inverts for mark, inverts in marks]
        if is_marked == [True] and b.text == name.text:
            return name.text, "symmetric" if marks[0][0] in ("T", "top") else "Hermitian"
        if (
            is_marked == [True, False]
            and items[1].kind == "name"
            and getattr(b, "letter", b.text) in ("I", "1")
        ):
            return name.text, "orthonormal"
    return None


def _described(phrases: list[str]) -> Said:
    heads = [re.split(r",? (?:and|with|or)\b| \w+(?:ing|ed)$", phrase)[0] for phrase in phrases]
    kinds = (kind for head in heads for kind, pattern in _KINDS.items() if re.search(pattern, head, re.I))
    kind, words = next(kinds, None), _NEGATED.sub("", " ".join(phrases))
    whole = ", ".join(phrases)
    stated = _DENIAL.sub("", whole)
    properties, possible = (_found(_PROPERTIES, part) for part in (_QUALIFIED.sub("", stated), stated))
    by_nature, denied = _found(_BY_NATURE, stated), _found(_PROPERTIES, whole) - possible
    denied |= _PROPERTIES.keys() if re.search(r"\b(?:arbitrary|general|generic)\b", whole) else set()
    field = "complex" if re.search(r"\bcomplex\b", words) else "real" if re.search(r"\breal\b", words) else ""
    odd = _ODD.search(re.sub("|".join(_PROPERTIES.values()), "", words, flags=re.I))
    is_identity = bool(re.search(r"\bidentity\b|\bunit matri", words, re.I))
    said = Said(kind, (), field, properties, by_nature, odd[0] if odd else "", is_identity)
    return replace(said, perhaps=possible - properties, denied=denied)


def _found(table: dict[str, str], words: str) -> frozenset[str]:
    return frozenset(word for word, pattern in table.items() if re.search(pattern, words, re.I))


def _in_space(source: str, document: Document, said: Said) -> Said:
    spaces = [_SPACE.fullmatch(tree.text) for tree in trees_in(source, document) if tree.kind == "set"]
    if cone := re.search(r"(?:\\math\w+\W*|\\)S\W[^+]*(\+*)", source):
        word = ("symmetric", "positive semidefinite", "positive definite")[min(2, len(cone[1]))]
        is_sphere = "-" in source or said.kind == "column"
        return (
            said
            if is_sphere
            else replace(said, kind="matrix", field="real", properties=said.properties | {word})
        )
    if not spaces or not spaces[0] or re.fullmatch(r"[\W0]*|\\\w+\W*0?", spaces[0][2]):
        return said
    marks, size = re.fullmatch(r"(\+*)(.*)", spaces[0][2]).groups()  # type: ignore[union-attr]
    parts = [part.strip() for part in size.split(r"\times")]
    kind: Kind = "column" if parts[1:] in ([], ["1"]) else "row" if parts[0] == "1" else "matrix"
    field = "real" if spaces[0][1] == "R" else "complex"
    odd = said.odd or "positive entries" * bool(marks) or "a tensor" * (len(parts) > 2)
    return replace(said, kind=kind, field=field, sizes=_sizes(size, document, kind), odd=odd)


def _sizes(source: str, document: Document, kind: Kind | None) -> tuple[Node, ...]:
    """Of "m × n". One size alone is the length of a vector."""
    with suppress(Unreadable):
        whole = alone(parse_expression(source, document=document))
        while whole.kind == "bracket" and len(whole.children) == 1:
            whole = alone(whole.children[0])
        items = whole.children if whole.kind == "term" else ()
        cuts = [k for k, item in enumerate(items) if item.text == "\\times"]
        if len(cuts) == 1:
            return tuple(replace(whole, children=part) for part in (items[: cuts[0]], items[cuts[0] + 1 :]))
        return (whole,) if kind == "column" and not cuts else ()
    return ()


def factors_in(source: str, words: str, document: Document) -> Iterator[tuple[str, Said]]:
    for name, properties in factor_properties(source, words, document):
        yield name, Said("matrix", properties=properties)
