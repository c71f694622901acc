"""Which names of one relation are vectors and matrices, and how surely."""

import re
from collections.abc import Mapping
from contextlib import suppress
from copy import copy
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, islice

from stepcheck.claims.matrices.fitting import fits
from stepcheck.documents.entries import Definition, Entry
from stepcheck.documents.matrix_traits import Traits
from stepcheck.documents.mentions import name_nodes, names_in
from stepcheck.latex import Doubt, Scope, Unreadable, readings
from stepcheck.latex.scope import Matrices
from stepcheck.latex.syntax.letters import Letters
from stepcheck.latex.syntax.looks import Kind, by_its_look, family, is_an_index, is_capital, is_vector
from stepcheck.latex.syntax.tree import Name, alone, core

_OF_MATRICES = re.compile(r"\bmatri(?:x|ces)\b", re.I)
_FOR_MATRICES = re.compile(r"\bfor (?:[\w-]+ ){0,3}matrices\b", re.I)
_TIED = re.compile(
    r"\bcommut\w+|\beigen\w+|singular[- ]value|\bSVD\b|\borthogonal(?:ity\b| to\b)|perpendicular|"
    r"\bdiagonali[sz]\w+|\bcholesky|\bQR\b|normal equations?|first[- ]order condition",
    re.I,
)
_MOST_UNSURE = 4
_MOST_TRIALS = 10
_ORDERS = frozenset("ijklmnpqrstu") | {"ell"}


class Declared(Traits):
    """`usual` is the likeliest choice of matrices among the names of a relation."""

    def __init__(self, entry: Entry) -> None:
        super().__init__(entry)
        self._numbers: dict[str, Kind] = {}
        self.usual = self.chosen({})
        if self.usual.names and not self._fits(self.usual):
            self._demote()

    def chosen(self, choices: Mapping[Doubt, int]) -> Matrices:
        self._choices = choices
        letters = self._letters(self._numbers)
        if set(letters.kinds.values()) <= {"number"}:
            return Matrices(has_primes=self._habits.has_primes, words=self._habits.words)
        unsure = sorted(key for key in letters.unsure if letters.kinds.get(key, "number") != "number")
        if len(unsure) > _MOST_UNSURE:
            self._warn("letters", "which of its letters are matrices is not said")
        shown = {key: key.rstrip("_,") for key in unsure[:_MOST_UNSURE]}
        numbers = [k for k, x in shown.items() if self._choose(k, f"{x} is no number", f"{x} is a number")]
        letters = self._letters(self._numbers | dict.fromkeys(numbers, "number")) if numbers else letters
        kinds = {
            text: kind for text, x in self._names.items() if (kind := self._kind(x, letters)) != "number"
        }
        names = {text: self._matrix(text, kind, letters) for text, kind in kinds.items()}
        if names and (tied := _TIED.search(self._entry.setting.words)):
            self._warn("ties", f'the text may tie its matrices to one another ("{tied[0]}")')
        powers = (node.children for node in self._nodes if node.kind == "power")
        is_iterated = any(kinds.get(x.text) == "column" and is_an_index(upper) for x, upper in powers)
        words = {"iterates"} if is_iterated else set()
        words |= {"determinant bars"} if "determinant" in self._entry.setting.words else set()
        return Matrices(
            names,
            {text: whole for text in self._names.keys() - names if (whole := self._whole(text, kinds))},
            frozenset(text for text in names if self._is_identity(text)),
            frozenset(text for text in names if family(self._names[text]) in letters.starred),
            self._habits.has_primes,
            self._habits.words | words,
        )

    @property
    def kinds(self) -> dict[str, Kind]:
        """Of its plain letters that are matrices, by family."""
        plain = {text: x for text, x in self.usual.names.items() if not is_vector(self._names[text])}
        return {
            family(self._names[text]): "column" if x.columns == 1 else "row" if x.rows == 1 else "matrix"
            for text, x in plain.items()
        }

    def _fits(self, matrices: Matrices) -> bool:
        entry = self._entry
        functions = [key for key, definition in entry.definitions.items() if definition.head.parameters]
        scope = Scope(
            functions=dict.fromkeys(functions), usage=entry.usage, has_open_ranges=True, matrices=matrices
        )
        with suppress(Unreadable):
            reading = next(readings(entry.relation, scope))
            return fits(reading.left, reading.right)
        return not self._numbers

    def _demote(self) -> None:
        """The fewest plain letters that must be numbers for the shapes to agree."""
        letters, own = self._letters({}), name_nodes(*self._chains[0][:2])
        plain = {family(x) for x in own if x.text.rstrip("'") in self.usual.names and not is_vector(x)}
        sized = {
            family(self._names[text]) for text, said in self._said.items() if said.sizes and said.is_recent
        }
        loose = sorted(plain - letters.transposed - sized, key=lambda key: (key not in letters.unsure, key))
        groups = (group for size in (1, 2, 3) for group in combinations(loose, size))
        for group in (*islice(groups, _MOST_TRIALS), ()):
            self._numbers, self.doubts = dict.fromkeys(group, "number"), {}
            self.usual = self.chosen({})
            if self._fits(self.usual):
                break
        if self._numbers:
            self._warn(
                "numbers",
                f"{min(self._numbers).rstrip('_,')} is read as a number only since no shape fits it",
            )

    def _letters(self, settled: Mapping[str, Kind]) -> Letters:
        """A plain "vector" shows no more than a bold one would: the k of e^{ikx} is called one."""
        setting, known = self._entry.setting, dict[str, Kind]()
        said = {family(self._names[text]): own for text, own in self._said.items() if own.kind}
        inverses = (
            node for node in self._nodes if node.kind == "power" and alone(node.children[1]).kind == "signed"
        )
        inverted = {family(x) for x in name_nodes(*(node.children[0] for node in inverses)) if is_capital(x)}
        said = {
            key: own
            for key, own in said.items()
            if own.kind != "column" or key not in inverted or "bold" in key
        }
        for key, own in said.items():
            is_sure = own.is_recent and (own.kind != "column" or own.sizes or own.properties)
            known |= (
                {key: own.kind}
                if own.kind and (is_sure or (own.kind == "matrix" and key[0].isupper()))
                else {}
            )
        hinted = (formula.tree for formula in self._entry.hints.assumptions if formula.tree)
        reals = (
            tree
            for tree in hinted
            if any(node.text in ("R", "C") and node.kind == "set" for node in tree.walk())
        )
        known |= {family(x): "number" for x in name_nodes(*reals) if not is_vector(x)}
        known.update((key, "column") for key in self._in_space())
        known.update(settled)
        letters = self._habits.letters(known)
        letters.likely = {**letters.likely, **{key: own.kind for key, own in said.items() if own.kind}}
        capitals = {x.text for x in name_nodes(*self._chains[0]) if is_capital(x) and len(x.letter) == 1}
        is_spoken_of = len(capitals) > 1 and bool(
            _OF_MATRICES.search(setting.words) or "capitals" in setting.fields
        )
        letters.read(self._chains, is_forced=is_spoken_of and not self._habits.has_bold)
        if _FOR_MATRICES.search(setting.words):
            letters.unsure -= {key for key in letters.unsure if key[0].isupper()}
        return letters

    def _in_space(self) -> set[str]:
        """Bold capitals that are fields or forces: they meet only in a dot or a cross."""
        habits = self._habits
        if habits.has_primes or habits.words & {"matrices", "transpose"}:
            return set()
        nodes = self._nodes
        bold = [x for x in nodes if isinstance(x, Name) and is_vector(x)]
        terms = (
            [x for x in node.children if x.kind == "times" or any(map(is_vector, name_nodes(x)))]
            for node in nodes
            if node.kind == "term"
        )
        pairs = [(a.kind, b.kind) for items in terms for a, b in zip(items, items[1:], strict=False)]
        is_multiplied = any("times" not in pair for pair in pairs)
        has_inverse = any(
            node.kind == "power" and alone(node.children[1]).kind == "signed" and core(node) in bold
            for node in nodes
        )
        is_square = has_inverse or any(
            node.kind == "function_name" and node.text in ("tr", "det") for node in nodes
        )
        return set() if is_multiplied or is_square or not pairs else {family(x) for x in bold}

    def _kind(self, name: Name, letters: Letters) -> Kind:
        said = self._said.get(name.text.rstrip("'"))
        if said and said.kind == "column" and [alone(size).text for size in said.sizes[:-1]] == ["1"]:
            return "row"
        if said and said.kind in ("row", "matrix") and is_vector(name):
            return said.kind
        return letters.kinds.get(family(name)) or (by_its_look(name) if is_vector(name) else "number")

    def _whole(self, text: str, kinds: Mapping[str, Kind]) -> Name | None:
        """The vector or matrix of which a subscripted letter is an entry, if the relation has both."""
        name = self._names[text]
        indices = [alone(child) for child in name.children]
        if is_vector(name) or name.stem in self._entry.definitions or text in self._entry.definitions:
            return None
        if not all(
            x.kind != "name" or x.text in _ORDERS | self._entry.relation.usage.indices for x in indices
        ):
            return None
        for other, kind in kinds.items():
            whole = self._names[other]
            is_alike = whole.letter == name.letter or (
                kind == "matrix" and whole.letter.lower() == name.letter
            )
            is_whole = not whole.subscript and whole.accents in (name.accents, ("vec", *name.accents))
            bodies = self._entry.definitions[other].bodies if other in self._entry.definitions else ()
            is_arbitrary = name.stem not in names_in(*(body.tree for body in bodies))
            if is_alike and is_whole and is_arbitrary and len(indices) == (2 if kind == "matrix" else 1):
                return whole if not whole.primes else Name(**{**vars(whole), "text": other, "primes": 0})
        return None


@lru_cache(maxsize=256)
def declared_in(entry: Entry) -> Declared:
    return Declared(entry)


def with_kinds(entry: Entry, kinds: Mapping[str, Kind]) -> Entry:
    """The same entry, unless it has one of these letters as something else."""
    own, setting = declared_in(entry).kinds, entry.setting
    written = set(map(family, name_nodes(entry.first.relation.left.tree, entry.relation.right.tree)))
    if all(own.get(key) == kinds[key] for key in written & kinds.keys()):
        return entry
    return replace(entry, setting=replace(setting, habits=replace(setting.habits, shared=kinds)))


def only_names_columns(definition: Definition, matrices: Matrices) -> bool:
    """To write in U = [u₁, …, uₙ] would lose that U is unitary."""
    own = matrices.names.get(definition.head.key)
    is_dotted = any(
        node.kind == "dots" for body in definition.bodies[:1] if body.tree for node in body.tree.walk()
    )
    return own is not None and "orthonormal" in own.properties and own.columns != 1 and is_dotted


def matrices_in(entry: Entry, choices: Mapping[Doubt, int]) -> Matrices:
    own = frozenset(choice for choice in choices.items() if choice[0].kind == "matrix")
    return _chosen_in(declared_in(entry), own) if own else declared_in(entry).usual


@lru_cache(maxsize=256)
def _chosen_in(declared: Declared, choices: frozenset[tuple[Doubt, int]]) -> Matrices:
    trial = copy(declared)
    trial.doubts = {}
    return trial.chosen(dict(choices))
