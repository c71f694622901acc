"""Which letters of a formula are vectors and matrices, to judge by how they are written and used."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from stepcheck.latex.syntax.looks import (
    INNER_PRODUCT,
    NORM,
    WRITTEN_OUT,
    Kind,
    by_its_look,
    family,
    family_in,
    is_capital,
    is_gradient,
    is_list,
    is_numeral,
    is_spectral,
    is_vector,
    mark_of,
    names_of,
    operands_in,
)
from stepcheck.latex.syntax.probability import statistic_of
from stepcheck.latex.syntax.scalars import numbers_in
from stepcheck.latex.syntax.tree import Name, Node, alone, core
from stepcheck.latex.syntax.usage import arguments_after
from stepcheck.latex.syntax.vocabulary import OF_FIELDS, OF_MATRICES
from stepcheck.latex.words import words

#: What a place asks of a letter of which nothing is known. With "capital", only a capital becomes a matrix.
Wanted = Kind | Literal["capital"] | None
_TURNED: dict[Kind | None, Kind | None] = {"column": "row", "row": "column"}
#: Letters that are numbers as a rule, even after a matrix.
_NUMBERS = words("t n i j k pi e rho sigma lambda tau eta Δt")
_PASSES = 6


@dataclass
class Letters:
    """`known` is what the text declares, and `likely` what other formulas show. Both are by family.

    `kinds` are found by `read`. Those in `unsure` rest on a letter's case or its place alone.
    """

    known: Mapping[str, Kind] = field(default_factory=dict)
    likely: Mapping[str, Kind] = field(default_factory=dict)
    #: A prime transposes.
    has_primes: bool = False
    #: The author sets matrices in bold, so a plain letter is a number unless it cannot be.
    has_bold: bool = False
    #: Letters that count or measure elsewhere.
    numbers: frozenset[str] = frozenset()
    kinds: dict[str, Kind] = field(default_factory=dict)
    unsure: set[str] = field(default_factory=set)
    #: Those under a transpose, those right under one, those under an adjoint, and those whose star is one.
    marked: set[str] = field(default_factory=set)
    transposed: set[str] = field(default_factory=set)
    conjugated: set[str] = field(default_factory=set)
    starred: set[str] = field(default_factory=set)

    def read(self, chains: Sequence[Sequence[Node]], *, is_forced: bool = False) -> "Letters":
        """Each chain is of sides that are equal. One with no sign of a matrix is passed over."""
        numbers = [set(numbers_in(chain)) for chain in chains]
        terms = [node.children for chain in chains for node in operands_in(chain) if node.kind == "term"]
        pairs = [(x, arguments_after(items, k)) for items in terms for k, x in enumerate(items)]
        self._called = {
            x.text for x, bracket in pairs if bracket and alone(bracket.children[0]).kind == "name"
        }
        # A vector that is only passed to a function, as in d(𝐩), makes no matrix of the letters around it.
        lists = (bracket.children for x, bracket in pairs if bracket and isinstance(x, Name))
        passed = {
            id(x)
            for arguments in lists
            for x in map(alone, arguments)
            if isinstance(x, Name) and not is_capital(x)
        }
        own = (x for side in chains[0] for x in names_of(side) if not is_vector(x)) if chains else ()
        self.kinds |= {family(x): "number" for x in own if family(x) in numbers[0]}
        for turn in range(_PASSES):
            before, self._found = dict(self.kinds), dict[object, Kind | None]()
            for place, chain in enumerate(chains):
                self._own = numbers[place]
                self._has_fields = any(node.text in OF_FIELDS for node in operands_in(chain))
                signs = [id(node) for node in operands_in(chain) if self._shows_a_matrix(node)]
                if (is_forced and not place) or signs:
                    self._guesses = turn > 0 and (is_forced or not passed.issuperset(signs))
                    self._alike(chain, "capital" if is_forced and not place else None)
            if (turn > 1 or not self._found) and self.kinds == before:
                break
        return self

    def _shows_a_matrix(self, node: Node) -> bool:
        if isinstance(node, Name):
            return is_vector(node) or self._kind_so_far(node) not in (None, "number")
        if node.kind == "function":
            return node.children[0].text in (*OF_MATRICES.values(), "∇", "∇×")
        if node.kind == "bracket":
            return node.text in (NORM, WRITTEN_OUT) or (
                node.text == INNER_PRODUCT and len(node.children) == 2
            )
        if node.kind == "power":
            return _is_resolvent(node) and not self.has_bold
        if node.kind != "term":
            return False
        items = [item for item in node.children if item.kind != "times"]
        kinds = [self.likely.get(family(x)) if isinstance(x := core(item), Name) else None for item in items]
        is_product = any(a == "matrix" and b in ("matrix", "column") for a, b in pairwise(kinds))
        is_product |= any(_is_extreme(a, b) for a, b in pairwise(items) if b.kind == "bracket")
        return is_product or any(self._transposes(item, items[k + 1 : k + 2]) for k, item in enumerate(items))

    def _transposes(self, item: Node, following: Sequence[Node]) -> bool:
        """Is this factor plainly transposed, even if it is not known to be a matrix?"""
        if item.kind not in ("power", "prime") and not (isinstance(item, Name) and item.primes):
            return False
        operand = item.children[0] if item.kind in ("power", "prime") else item
        names = [node for node in operands_in([operand]) if isinstance(node, Name)]
        is_followed = any(core(x).kind in ("name", "bracket") for x in following)
        is_likely = any(
            self.likely.get(family(x)) or self._kind_so_far(x) not in (None, "number") for x in names
        )
        if item.kind == "prime" or (isinstance(item, Name) and item.primes == 1):
            is_call = any(core(x).kind == "bracket" for x in following) and not any(map(is_capital, names))
            return self.has_primes and (is_likely or (is_followed and not is_call))
        mark = mark_of(item.children[1])[0] if item.kind == "power" else ""
        if mark == "dagger":
            return is_likely or any(is_capital(x) and not x.accents for x in names)
        if mark not in ("T", "H"):
            return bool(mark)
        if is_likely or is_list(operand):
            return True
        has_constant = operand.kind == "bracket" and any(
            alone(term).kind == "number" for term in operand.children[0].children
        )
        is_exponent = mark in self._own | self.numbers or has_constant or operand.text in ("e", "pi")
        is_shown = is_followed or any(map(is_capital, names)) or bool(self.transposed)
        return bool(names) and not is_exponent and is_shown

    def _kind_so_far(self, name: Name) -> Kind | None:
        key = family(name)
        return self.kinds.get(key) or (None if key in self._own else self.known.get(key))

    def _name(self, name: Name, wanted: Wanted) -> Kind | None:
        key = family(name)
        kind = self._kind_so_far(name) or (by_its_look(name) if is_vector(name) else None)
        is_free = kind is None and key not in self._own and name.text not in ("pi", "i", "j")
        if is_free and wanted not in (None, "capital"):
            kind = "matrix" if is_capital(name) or wanted == "matrix" else "column"
        elif is_free and key in self.likely and (wanted or self._guesses) and name.letter != "I":
            kind = "matrix" if is_capital(name) and self.likely[key] != "number" else self.likely[key]
            self.unsure |= {key} - self.marked
        elif is_free and is_capital(name) and key not in self.numbers and not key.endswith(","):
            is_set_apart = name.style in ("upright", "bb") and len(name.letter) == 1 and name.letter != "E"
            if is_set_apart or (wanted and not name.style and (name.letter == "I" or not self.has_bold)):
                kind = "matrix"
                self.unsure |= {key} - {"I", "I_"}
        if kind == "matrix" and self._has_fields and not self._kind_so_far(name):
            kind = "column" if is_vector(name) or wanted == "column" else None  # As E and B are.
        if kind:
            self.kinds[key] = kind
        return kind

    def _alike(self, terms: Sequence[Node], wanted: Wanted) -> Kind | None:
        """Terms that are added or equated. What one of them is, the others are."""
        found = [self._kind(term, None) for term in terms]
        order: tuple[Kind, ...] = ("column", "row", "number", "matrix")
        kind = next((kind for kind in order if kind in found), None)
        has_number = len(terms) > 1 and any(is_numeral(term) and term.kind != "sum" for term in terms)
        asked = wanted if kind is None or kind == wanted else "capital" if kind == "matrix" else kind
        for term in map(alone, terms) if kind == "number" and not has_number else ():
            is_call = term.kind == "term" and len(term.children) == 2 and arguments_after(term.children, 0)
            name = term.children[0] if is_call and self._is_call(*term.children) else term
            if isinstance(name, Name) and not is_vector(name):
                self.kinds.setdefault(family(name), "number")
        if asked not in (None, "number") and not (has_number and kind is None):
            found = [
                own if own == asked else self._kind(x, asked) for x, own in zip(terms, found, strict=True)
            ]
        return next((kind for kind in order if kind in found), None)

    def _kind(self, node: Node, wanted: Wanted, following: Sequence[Node] = ()) -> Kind | None:
        """None if nothing in it is known to be a matrix. Then its last name becomes what is `wanted`."""
        # A sum asks twice of each term, which would double the work at each level of brackets.
        key = id(node), wanted, len(self.kinds)
        if key not in self._found:
            self._found[key] = self._kind_of(node, wanted, following)
        return self._found[key]

    def _kind_of(self, node: Node, wanted: Wanted, following: Sequence[Node]) -> Kind | None:
        children = node.children
        if self._transposes(node, following) or self._stars(node, following):
            operand = node if isinstance(node, Name) else children[0]
            names = {family(x) for x in operands_in([operand]) if isinstance(x, Name)}
            self.marked |= names
            self.unsure -= names if core(operand).kind == "name" else set()
            self.transposed |= names if core(operand).kind == "name" else set()
            self.starred |= names if node.kind == "star" else set()
            is_adjoint = node.kind == "power" and mark_of(children[1])[0] in ("herm", "H")
            self.conjugated |= names if is_adjoint or node.kind == "star" else set()
            kind = self._name(node, "column") if isinstance(node, Name) else self._kind(operand, "column")
            return _TURNED.get(kind, kind)
        if isinstance(node, Name):
            return self._name(node, wanted)
        if node.kind == "sum":
            return self._alike(children, wanted)
        if node.kind == "term":
            return self._term(children, wanted)
        if node.kind == "bracket":
            return self._bracket(node, wanted)
        if node.kind == "power":
            self._kind(children[1], None)
            is_raised = alone(children[1]).kind == "number" and alone(children[1]).text not in ("0", "1")
            if [part.text for part in children[1].walk() if part.text] == ["-", "1"] and self._guesses:
                wanted = "matrix" if wanted == "matrix" else "capital"
            is_number = children[0].text == "e" or (is_raised and wanted in ("column", "row"))
            return self._kind(children[0], None if is_number else wanted)
        if node.kind in ("signed", "integral"):
            return self._kind(children[-1 if node.kind == "signed" else -2], wanted)
        if node.kind in ("group", "fraction", "star", "side", "overline", "prime", "between"):
            for other in children[1:] if node.kind == "fraction" else ():
                self._kind(other, None)
            kind = self._kind(children[0], None if node.kind == "between" else wanted)
            return "number" if kind and node.kind == "between" and not node.child("upper") else kind
        for child in children if node.kind in ("root", "cases", "case") else ():
            self._kind(child, None)
        return None

    def _stars(self, node: Node, following: Sequence[Node]) -> bool:
        """A star marks an optimum, unless it turns a vector to meet another, or stands on a matrix."""
        kind = self._kind(node.children[0], None) if node.kind == "star" else None
        is_followed = any(core(x).kind in ("name", "bracket") for x in following)
        is_on_a_name = kind and core(node).kind == "name"
        return bool(kind and kind != "number") and (
            is_followed or not is_on_a_name or family_in(node) <= self.starred
        )

    def _bracket(self, node: Node, wanted: Wanted) -> Kind | None:
        if is_list(node):
            is_square = node.text == WRITTEN_OUT and ";" in node.marks and "," in node.marks
            has_blocks = is_square and all(
                any(map(is_capital, names_of(x))) or is_numeral(x) for x in node.children
            )
            kinds = {
                self._kind(child, "capital" if has_blocks and wanted == "matrix" else None)
                for child in node.children
            }
            is_row = ";" not in node.marks and node.text != "()" and not kinds & {"column", "matrix"}
            is_column = ("," not in node.marks or node.text == "()") and not kinds & {"row", "matrix"}
            return "row" if is_row else "column" if is_column else "matrix"
        if node.text in (NORM, INNER_PRODUCT):
            for child in node.children:
                self._kind(child, "column")
            return "number"
        if node.text == "||":
            wanted = "capital" if self._guesses else None
        kinds_inside = [self._kind(child, wanted) for child in node.children]
        return "number" if node.text == "||" and kinds_inside[0] else kinds_inside[0]

    def _term(self, items: Sequence[Node], wanted: Wanted) -> Kind | None:
        factors = list(self._factors(items))
        kinds = [kind for _, kind in factors]
        capitals = [any(map(is_capital, names_of(item))) and item.kind != "fraction" for item, _ in factors]
        is_among_matrices = (
            wanted in ("capital", "matrix") or set(kinds) - {None, "number"} or sum(capitals) > 1
        )
        for k, (item, kind) in enumerate(factors) if self._guesses and is_among_matrices else ():
            is_last = _product(kinds[:k]) == "column" and not any(kinds[k:])
            kinds[k] = kind or (self._kind(item, "capital") if capitals[k] and not is_last else None)
        for k, (item, _) in enumerate(factors):
            before, name = _product(kinds[:k]), core(item)
            if (
                kinds[k]
                or not self._guesses
                or not (item is name or item.kind == "power")
                or name.text in _NUMBERS
            ):
                continue
            is_met = before == "row" or (before == "matrix" and not self.has_bold)
            is_outer = not before and k + 1 < len(kinds) and kinds[k + 1] == "row" == _product(kinds[k + 1 :])
            if is_met and not any(kinds[k + 1 : k + 2]) or (is_outer and wanted == "matrix"):
                kinds[k] = self._kind(item, "column")
                self.unsure |= family_in(item) - self.marked if before != "row" else set()
        for k, (item, _) in enumerate(factors):  # Nobody puts a number in the midst of matrices.
            if kinds[k] == "matrix" and all(
                _product(part) not in (None, "number") for part in (kinds[:k], kinds[k + 1 :])
            ):
                self.unsure -= family_in(item) if core(item).kind == "name" else set()
        whole = _product(kinds)
        is_short = whole is None or (whole == "matrix" and wanted == "column")
        open_ones = [k for k, kind in enumerate(kinds) if not kind and not any(kinds[k:])]
        for k in reversed(open_ones) if wanted not in (None, "number", "capital") and is_short else ():
            if found := self._kind(factors[k][0], wanted):
                kinds[k] = found
                break
        is_open = any(is_large and not kind for is_large, kind in zip(capitals, kinds, strict=True))
        # The σ² of σ²I leaves the kind of the whole to I.
        return None if is_open and set(kinds) <= {None, "number"} else _product(kinds)

    def _factors(self, items: Sequence[Node]) -> Iterator[tuple[Node, Kind | None]]:
        index = 0
        while index < len(items):
            item, following, index = items[index], items[index + 1 : index + 2], index + 1
            if item.kind == "function" and following:
                name, index = item.children[0].text, index + (following[0].kind != "function")
                is_own = name in OF_MATRICES.values()
                is_listed = len(core(following[0]).children) > 1 and core(following[0]).kind == "bracket"
                kind = self._kind(
                    following[0], "matrix" if is_own and name != "diag" and not is_listed else None
                )
                if name == "diag" and not is_listed:
                    kind = self._kind(following[0], "column")
                made: dict[str, Kind | None] = {"vec": "column", "exp": kind, "Re": kind, "Im": kind}
                made["diag"] = "column" if kind == "matrix" and not is_listed else "matrix"
                made |= {"∇": "matrix" if kind == "column" else "column", "∇×": "column", "∇²": kind}
                made["∂"] = None
                if made.get(name) == "column" and [x.text for x in items[index : index + 1]] == ["\\cdot"]:
                    made[name] = "row"
                yield item, made.get(name, "number" if kind else None)
            elif item.kind == "derivative":
                by = [self._kind(node.children[0], None) for node in item.children if node.kind == "by"]
                if any(by):
                    inner = self._term(items[index:], None)
                    yield item, "matrix" if len(by) > 1 or item.child("upper") or inner == "column" else by[0]
                    return
            elif (bracket := arguments_after(tuple(items), index - 1)) and self._is_call(item, bracket):
                for argument in bracket.children:
                    self._kind(argument, "capital" if _is_extreme(item, bracket) else None)
                index += 1
                kind = (
                    self._kind_so_far(item)
                    if isinstance(item, Name) and not is_vector(item)
                    else self._kind(item, None, items[index : index + 1])
                )
                if following[0] is not bracket and self._transposes(following[0], items[index : index + 1]):
                    kind = _TURNED.get(kind := self._kind(item, "column"), kind)
                yield item, kind
            elif item.kind == "slash":
                index += 1
            elif item.kind not in ("big", "number", "leading_integral", "times"):
                kind, is_dotted = (
                    self._kind(item, None, following),
                    following and following[0].text == "\\cdot",
                )
                if is_dotted and kind == "column" and is_gradient(items[index + 1]):  # u·∇v is as v is.
                    yield item, self._kind(items[index + 2], None) or "number"
                    index += 3
                    continue
                meets_one = is_dotted and kind == "column" == self._kind(items[index + 1], None)
                yield item, "row" if meets_one else kind

    def _is_call(self, head: Node, bracket: Node) -> bool:
        inside, name = alone(bracket.children[0]), core(head)
        is_function = (
            name.text in ("f", "g", "p", "E", "ell", "phi", "O", *self._called) and head is name
        ) or (isinstance(name, Name) and statistic_of(name, bracket))
        is_word = isinstance(name, Name) and name.style in ("upright", "operator") and len(name.letter) > 2
        is_function = is_function or is_word
        is_shifted = inside.kind == "sum" and alone(inside.children[0]).text == "t"
        return (
            bool(is_function)
            or _is_extreme(head, bracket)
            or is_shifted
            or len(bracket.children) > 1
            or inside.kind in ("name", "number")
        )


def _is_extreme(head: Node, bracket: Node) -> bool:
    """As λ_max(A) is."""
    return is_spectral(head, bracket) and head.text.endswith(("_max", "_min"))


def _is_resolvent(power: Node) -> bool:
    """As (I − βA)⁻¹ and (sI − A)⁻¹ are."""
    base, exponent = power.children
    is_inverse = [part.text for part in exponent.walk() if part.text] == ["-", "1"]
    capitals = {name.letter for name in names_of(base) if is_capital(name)}
    return (
        is_inverse and base.kind == "bracket" and alone(base.children[0]).kind == "sum" and capitals > {"I"}
    )


def _product(kinds: Iterable[Kind | None]) -> Kind | None:
    whole: Kind | None = None
    for kind in filter(None, kinds):
        if whole in (None, "number"):
            whole = kind
        elif whole == "row":
            whole = "number" if kind == "column" else "row"
        elif kind != "number":
            whole = "column" if kind == "column" else "matrix"
    return whole
