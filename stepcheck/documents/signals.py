"""How a whole document writes its signals: its steps, and its definitions of the transforms."""

import re
from collections.abc import Iterator, Sequence

from stepcheck.documents.mentions import letters_in, name_nodes
from stepcheck.functions.written.signals import IN_SIGNAL_THEORY, STEPS, TRIANGLE
from stepcheck.latex import Equation, Node, Relation, usage_of
from stepcheck.latex.scope import Signals, TransformDefinition
from stepcheck.latex.syntax.operators import call_in, operator_at, operators_in, signal_of
from stepcheck.latex.syntax.tree import Name, alone, core, mentions
from stepcheck.latex.syntax.usage import arguments_after

_WORDS = {
    "F": r"fourier|\\mathcal\W?F\}?\\\{",
    "L": r"laplace[- ]?(?:trans|dom|ber)|de laplace",
    "Z": r"\bz\W{0,3}transf",
}
_CONVOLUTION = r"convol[uv]|faltung"
_INVARIANT = r"\bL[TSZ]I\b|[Ll]inear,? (?:and )?(?:[Tt]ime|[Ss]hift)[- ][Ii]nvariant"
_SIGNS = re.compile(r"\\delta\[|Sha|FT|\\mathcal\{[FLZ]\}(?:\^\{-1\})?\\\{|\\circledast|[)\]] ?\*")
_STEP = r"(?:unit[- ]step|step function|heaviside|sprungfunktion|einheitssprung|escalón|échelon)"


def signals_of(equations: Sequence[Equation], text: str) -> Signals:
    relations = [relation for equation in equations for relation in equation.relations]
    trees = [side.tree for relation in relations for side in (relation.left, relation.right) if side.tree]
    words = {kind for kind, pattern in _WORDS.items() if re.search(pattern, text, re.I)}
    operators = (operator_at(*place) for tree in trees for place in operators_in(tree))
    words |= {o.kind for o in operators if o and o.name.style and o.name.place == o.bracket.place}  # Pairs.
    speaks = bool(re.search(_CONVOLUTION, text, re.I))
    words |= {"convolution"} if speaks else set()
    words |= {"linear"} if re.search(r"(?:linear|aperiodic)\w* (?:conv|falt)", text, re.I) else set()
    words |= {"correlation"} if words and re.search("[ck]orrela", text, re.I) else set()
    words |= {"LTI"} if re.search(_INVARIANT, text) else set()
    sources = " ".join(relation.source for relation in relations)
    if not (words or _SIGNS.search(sources)):
        return Signals()
    titles = {STEPS[letter] for letter in _steps(relations, text)}
    titles |= set() if re.search("sine integral", text, re.I) else set(IN_SIGNAL_THEORY)
    titles |= {TRIANGLE} if "\\rect" in sources and "F" in words else set()
    said = rf"{_CONVOLUTION}[^.]{{0,80}}\\star|\\star[^.]{{0,80}}(?:{_CONVOLUTION})"
    return Signals(
        frozenset(words),
        frozenset(titles | ({"convolution"} & words)),
        tuple(found for equation in equations for found in _definitions(equation)),
        star_convolves=speaks and ("correlation" not in words or bool(re.search(said, text, re.I))),
        has_periodic_convolution=bool(
            re.search(r"(?:periodic|circular|cyclic|zyklische)\w* (?:conv|falt)", text, re.I)
        ),
        has_imaginary_arguments=bool(re.search(r"[A-Z]\((?:j|\\mathrm\{j\}) ?\\omega\)", sources)),
        has_twiddles=bool(re.search(r"DFT|FFT|twiddle|discrete fourier", text + sources, re.I))
        and not any(re.fullmatch(r"W_\{\w\}", r.left.source) for r in relations),
    )


def _steps(relations: Sequence[Relation], text: str) -> Iterator[str]:
    """A letter that the text calls a step; or that gates a known signal, and has no transform of its own."""
    functions = set().union(*(relation.usage.applied for relation in relations))
    names = list(name_nodes(*(side.tree for r in relations for side in (r.left, r.right))))
    functions |= {name.letter.capitalize() for name in names if name.primes or name.accents}
    gating = {letter for relation in relations for letter in _gates(relation)}
    for letter in STEPS:
        named = rf"{_STEP}\W+(?:\w+\W+){{0,2}}\$\\?{letter}\b"
        named += rf"|\$\\?{letter}[(\[][^$]*\$ (?:is|denotes) the {_STEP}"
        if re.search(named, text, re.I) or (letter in gating and letter.capitalize() not in functions):
            yield letter


def _gates(relation: Relation) -> Iterator[str]:
    sides = [side.tree for side in (relation.left, relation.right) if side.tree]
    nodes = [node for side in sides for node in side.walk()]
    others = {name.removesuffix("[]") for name in relation.usage.functions} - {*STEPS, "delta"}
    is_known = sum(_has_operator(side) for side in sides) == 1 or (
        not others and any(node.text == "*" for node in nodes)
    )
    is_known &= not any(node.kind in ("derivative", "integral", "big") for node in nodes)
    # Under a sign, u is as a rule an input. But a step is what makes a range from −∞ start at 0.
    is_cut = bool(re.search(r"-\\infty\}.* = .*(?:_\{|= )0\}\^\{\+?\\infty", relation.source))
    integrated = {id(n) for big in nodes if big.kind == "integral" and not is_cut for n in big.walk()}
    terms = (n.children for n in nodes if n.kind == "term" and id(n) not in integrated)
    for items in (items for items in terms if is_cut or not any(item.kind == "big" for item in items)):
        for index, name in enumerate(items):
            bracket = arguments_after(items, index) if name.text in STEPS else None
            times = letters_in(bracket) & {"t", "n", "k"}
            decays = any(_is_decay(item, time) for item in items for time in times)
            yield from [name.text] * bool(times and (is_known or decays))


def _has_operator(side: Node) -> bool:
    return any(core(items[index + 1]).text == "{}" for items, index in operators_in(side))


def _is_decay(item: Node, time: str) -> bool:
    """u(t)·exp(jωt) is a modulated envelope."""
    return item.kind == "power" and mentions(item.children[1], time) and not letters_in(item) & {"i", "j"}


def _definitions(equation: Equation) -> Iterator[TransformDefinition]:
    """Displays that give a transform of an arbitrary signal as its integral or sum."""
    for relation in equation.relations:
        left, right = relation.left.tree, relation.right.tree
        for head, body in ((left, right), (right, left)):
            if not (head and body and relation.sign in ("=", ":=", "≡")) or alone(body).kind == "sum":
                continue
            if not any(node.kind in ("integral", "leading_integral", "big") for node in body.walk()):
                continue
            called = {name.removesuffix("[]") for name in usage_of(body).applied}
            items, call = alone(head).children if alone(head).kind == "term" else (), call_in(head)
            operator = operator_at(items, 0) if 1 < len(items) < 4 else None
            if operator and (own := plain_signal(operator.operand)) and called == {own}:
                yield TransformDefinition(body, operator.is_inverse, relation.place)
            elif call and not operator:
                names = (n for n in body.walk() if isinstance(n, Name) and n.text in called)
                is_inverse = [signal_of(name) for name in names] == [call[0].text]
                if is_inverse or called == {signal_of(call[0])}:
                    yield TransformDefinition(body, is_inverse, None)


def plain_signal(operand: Node) -> str | None:
    """The x of x, x(t) or X(jω)."""
    call = call_in(operand)
    if call is None:
        return alone(operand).text if isinstance(alone(operand), Name) else None
    is_plain = len(letters_in(call[1]) - {"i", "j"}) == 1 and not any(
        n.kind in ("sign", "number") for n in call[1].walk()
    )
    return (
        call[0].text
        if is_plain and call[0].text not in (*STEPS, "delta", "tri", "si", "Sha") and not call[0].primes
        else None
    )
