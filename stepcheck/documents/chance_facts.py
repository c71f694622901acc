"""The moments and the distributions that a document has stated, in the symbols of one relation."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import cast

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.matrices.nodes import Identity, Member, has_matrices, is_matrix
from stepcheck.claims.probability.laws import COMPLEX_NORMAL, NORMAL, Family, Law, family_of, laws_of
from stepcheck.claims.probability.model import Fact, as_members, indices_of, members_in, name_of, stem_of
from stepcheck.claims.probability.nodes import Covariance, Mean, Moment, has_statistics, names_in
from stepcheck.claims.probability.products import terms_of
from stepcheck.documents.chance_customs import letter_in
from stepcheck.documents.chance_words import SOME_INDICES, Said, key_of
from stepcheck.documents.entries import Entry
from stepcheck.documents.matrices import matrices_in
from stepcheck.documents.mentions import is_quantifier, name_nodes
from stepcheck.latex import Node, Scope, Unreadable, translate
from stepcheck.latex.syntax.tree import Name, alone, core

_OTHER_LAWS = re.compile(
    r"discrete(?! random)|integers|truncated|folded|half-|non-?central|shifted|circle", re.I
)
_MOMENT = re.compile(r"E|[Vv]ar|[Cc]ov|\\langle")
_INDEXED = re.compile(r".+_([ijkmnt]|[i-n],?[i-n])")
#: These bring in a model, where "if" and "solve" do not.
_ASSUMING = re.compile(r"such that|satisf|assum|suppos|where|condition|constraint", re.I)
_VALUES = {"zero mean": 0, "white": 0, "unit variance": 1}


class Statements:
    """`sides` are the relation's, in which a label X_i has become a member of its sequence."""

    def __init__(self, entry: Entry, sides: sp.Tuple) -> None:
        # Of two facts the later holds, but one that only names a moment gives way to any other.
        every = sorted((*entry.setting.chance, *_displayed(entry)), key=lambda own: not own.is_naming)
        letters = {letter_in(name) for name in names_in(sides)} - set("ijkmt")
        self.said = [own for own in every if _may_concern(own, letters)]
        self._scope = Scope(matrices=matrices_in(entry, {}), usage=entry.usage, is_of_chance=True)
        self._scope.functions = {x.name: None for x in sides.atoms(AppliedUndef) if x.name[-1] not in "_]"}
        self._own = {x.name: x for x in sides.free_symbols}
        self._has_matrices, self._names = has_matrices(sides), names_in(sides)
        self.sides, self._stems = sides, set[str]()
        stems = {name for name in self._names if name.endswith("_")}
        for said in self.said if sides.has(Moment) else ():
            with suppress(Unreadable):
                stems |= self._sequences(said)
        self._stems = stems
        self.sides = as_members(sides, stems) if sides.has(Moment) else sides

    def _sequences(self, said: Said) -> set[str]:
        """Those that it speaks of, and those of their values: the p_k of E|s_k|² = p_k."""
        stems = {key for key in self.keys(said.names) if key.endswith("_")}
        trees = said.trees if said.kind in ("equation", "law", "mean", "variance") else ()
        subjects = {key for tree in said.names if (key := key_of(tree))}
        if said.kind == "equation":
            subjects = names_in(*sp.Tuple(*map(self.value, trees)).atoms(Moment))
        indices = {found[1] for name in subjects if (found := _INDEXED.fullmatch(name))}
        indices |= {a + b for a in indices for b in indices}
        names = (x for tree in trees for x in tree.walk() if isinstance(x, Name))
        return stems | {x.stem for x in names if x.subscript.replace(",", "") in indices}

    def keys(self, trees: Sequence[Node]) -> frozenset[str]:
        """X_i, and X_1, …, X_n, speak of the whole sequence; and x may speak of x[n] or of a vector x(t)."""
        keys = {key for tree in trees if (key := key_of(tree))}
        stems = {stem_of(key) for key in keys if _INDEXED.fullmatch(key)}
        stems |= {stem_of(key) for key in keys if any(alone(tree).kind == "dots" for tree in trees)}
        keys = {re.sub(r"(?<=_)\(?[a-z][+-]\d\)?$", "", key) for key in keys}
        keys = {stem_of(key) if stem_of(key) in stems else key for key in keys}
        forms = ((key, key + "()", key + "[]") for key in keys)
        return frozenset(next((x for x in own if x in self._names), own[0]) for own in forms)

    def value(self, tree: Node) -> sp.Expr:
        """With the relation's own symbols, which may be complex or matrices."""
        value = translate(tree, self._scope).value
        value = value.xreplace({x: self._own[x.name] for x in value.free_symbols if x.name in self._own})
        units = (
            x for x in value.free_symbols if self._has_matrices and re.fullmatch(r"I(bold)?(_.+)?", x.name)
        )
        sizes = {x: self._own.get(x.name.partition("_")[2]) for x in units}
        value = value.xreplace({x: Identity(size) if size else Identity() for x, size in sizes.items()})
        value = as_members(value, self._stems)
        own = {x.name: x for x in self.sides.atoms(MatrixName)} if self._stems else {}
        return value.xreplace({x: own[x.name] for x in value.atoms(MatrixName) if x.name in own})

    def facts(self, said: Said, keys: frozenset[str]) -> Iterator[Fact]:
        if said.kind == "equation":
            moment, value = map(self.value, said.trees)
            if _is_given_a_name(value, moment):
                moment, value = value, moment
            if isinstance(moment, Moment) and not has_statistics(value):
                yield Fact(moment, value, said.words)
        elif said.kind in _VALUES or (said.kind in ("mean", "variance", "deviation") and said.trees):
            value = sp.S(_VALUES[said.kind]) if said.kind in _VALUES else self.value(said.trees[0])
            value = value**2 if said.kind == "deviation" else value
            kind = Mean if said.kind in ("mean", "zero mean", "white") else Covariance
            white = self.keys([tree for own in self.said if own.kind == "white" for tree in own.names])
            for key in keys:
                if (x := self.variable(key, said.names)) is None:
                    continue
                if value == 0 or is_matrix(x) == is_matrix(value):
                    yield Fact(kind.of(x), value)
                elif is_matrix(x) and kind is Covariance and key in white:
                    yield Fact(kind.of(x), value * Identity())

    def variable(self, key: str, trees: Sequence[Node] = ()) -> sp.Expr | None:
        """As the text names it, or else as the relation has it. A member is a general one."""
        written = [self.value(tree) for tree in trees if key in self.keys([tree])]
        found = (*written, *members_in(self.sides), *sp.ordered(self.sides.free_symbols))
        x = next((x for x in found if name_of(x) == key), None)
        if not isinstance(x, AppliedUndef | Member) or (x in written and all(k.is_Symbol for k in x.args)):
            return x
        general = sp.symbols("k l m n", real=True)[: len(indices_of(x))]
        return x.func(*x.args[: -len(general)], *general)

    def laws(self, said: Said) -> tuple[Law, ...]:
        if said.kind == "normal" and said.names:
            return self._normal(said)
        if said.kind == "named":
            family, words = family_of(said.words.split()[0].title()), said.words
            is_turned = len(said.trees) > 1 and bool(re.match(r"\w+ (?:rate|scale|mean|\w+ probab)", words))
            if family is None or len(said.trees) != family.count or is_turned:
                return ()
            if "mean" in words and family.title not in ("exponential", "Poisson", "Bernoulli"):
                return ()
            return laws_of(family, list(map(self.value, said.trees)), words.replace("mean", "scale"))
        law = law_in(said.trees[0]) if said.kind == "law" and not _OTHER_LAWS.search(said.words) else None
        if law is None:
            return ()
        first, *others = map(self.value, law[1])
        x = next((self.variable(key) for key in self.keys(said.names)), None)
        if isinstance(x, MatrixName) and first.is_Symbol and first.name not in self._own:
            first = MatrixName(first.name, x.rows, x.columns, x.properties)  # The mean of a vector is one.
        return laws_of(law[0], [first, *others], said.words)

    def _normal(self, said: Said) -> tuple[Law, ...]:
        """Its parameters are the moments that are stated of the same names."""
        family: Family = COMPLEX_NORMAL if "complex" in said.words or "circular" in said.words else NORMAL
        values = {Mean: sp.S.Zero, Covariance: sp.S.One} if "standard normal" in said.words else {}
        for other in self.said:
            values |= (
                {type(f.moment): f.value for f in self.facts(other, self.keys(said.names))}
                if other.names == said.names
                else {}
            )
        if len(values) < 2 or has_matrices(*values.values()):
            return ()
        return laws_of(family, [values[Mean], values[Covariance]], "variance")[:1]


def _may_concern(said: Said, letters: set[str]) -> bool:
    """Formulas are costly to read, so what is said of other variables is left alone."""
    is_general = said.kind == "noise" or not (said.names or said.kind == "equation")
    return is_general or any(letter_in(x.text) in letters for x in name_nodes(*said.names, *said.trees))


def law_in(tree: Node) -> tuple[Family, tuple[Node, ...]] | None:
    """The family and the parameters of what stands after ∼."""
    whole = alone(tree)
    head, *rest = whole.children if whole.kind == "term" else (whole,)
    name, nodes = core(head), rest[0].children if rest and rest[0].text in ("()", "[]", "[)") else ()
    if not isinstance(name, Name) or len(rest) > 1:
        return None
    is_chi = name.letter == "chi" and head.kind == "power"
    family = family_of("chi2" if is_chi else name.letter) if name.text != "N_Cbb" else COMPLEX_NORMAL
    nodes = nodes or name.children
    if family is None or len(nodes) != family.count or (head is not name and not is_chi):
        return None
    return family, nodes


def _is_given_a_name(moment: sp.Expr, name: sp.Expr) -> bool:
    """As in σ² = Var(X), or in R(τ) = E[x(t)x(t − τ)], which says that t does not matter."""
    if not isinstance(moment, Moment) or has_statistics(name) or name.is_number:
        return False
    return len(terms_of(sp.Mul(*moment.operands))) == 1 and bool(
        members_in(moment) or name.is_Pow or name.is_Mul
    )


def _displayed(entry: Entry) -> Iterator[Said]:
    """Earlier lines that give a moment's value, but not those of its own chain, or of what it works out."""
    for line in entry.around.earlier:
        first, right = line.first.relation, line.relation.right
        if line.scene != entry.scene or line.is_inline or line.first is entry.first:
            continue
        is_assumed = not line.cues.condition or _ASSUMING.match(line.cues.condition)
        is_general = all(is_quantifier(c) or "≠" in c.source for c in first.conditions)
        is_general &= not any(SOME_INDICES.fullmatch(formula.source) for formula in line.cues.formulas)
        is_equation = first.left.tree and right.tree and {first.sign, line.relation.sign} <= {"=", ":="}
        if line.cues.denial or not (is_assumed and is_general and is_equation):
            continue
        is_stated = _MOMENT.search(first.left.source) and not line.following
        is_named = _MOMENT.search(right.source) and line is line.first
        if (is_stated or is_named) and entry.first.relation.left.source not in (
            first.left.source,
            right.source,
        ):
            words = f"({line.relation.number})" if line.relation.number else f"line {first.place.line}"
            trees = cast(tuple[Node, ...], (first.left.tree, right.tree))
            yield Said("equation", (), trees, words, is_naming=not is_stated)
