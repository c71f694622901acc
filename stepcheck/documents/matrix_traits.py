"""The shape and the properties of each matrix of a relation, from what the text has said."""

import re
from collections.abc import Mapping
from contextlib import suppress

import sympy as sp

from stepcheck.claims.matrices.names import MatrixName, implied
from stepcheck.claims.unknowns.matrix import LARGEST_SIZE
from stepcheck.documents.entries import Entry, reached_from
from stepcheck.documents.matrix_words import Said
from stepcheck.documents.mentions import name_nodes, names_in
from stepcheck.latex import Doubt, Node, Unreadable, translate
from stepcheck.latex.syntax.letters import Letters
from stepcheck.latex.syntax.looks import Kind, family, mark_of
from stepcheck.latex.syntax.tree import Name


class Traits:
    """`doubts` are the other ways in which the names of a relation may be meant."""

    def __init__(self, entry: Entry) -> None:
        self._entry, self._habits = entry, entry.setting.habits
        self._chains = _chains(entry)
        self._names = {x.text.rstrip("'"): x for sides in self._chains for x in name_nodes(*sides)}
        self._nodes = [node for sides in self._chains for side in sides for node in side.walk()]
        self._said = {text: said for text, x in self._names.items() if (said := self._said_of(x))}
        self.doubts: dict[Doubt, None] = {}
        self._choices: Mapping[Doubt, int] = {}

    def _said_of(self, name: Name) -> Said | None:
        """What is said of $A_k$ is said of A_1."""
        others = [name.stem.rstrip("'") + index for index in "ijklmnt" if name.subscript]
        return next(
            filter(None, map(self._entry.setting.matrices.get, (name.text.rstrip("'"), *others))), None
        )

    def _matrix(self, text: str, kind: Kind, letters: Letters) -> MatrixName:
        name, said = self._names[text], self._said.get(text, Said())
        words = set(said.by_nature)
        is_covariance = name.letter == "Sigma" and self._habits.words & {"covariance", "singular values"} == {
            "covariance"
        }
        words |= {"positive definite"} if is_covariance or family(name) in self._habits.covariances else set()
        # The R_xy and Σ_12 of two variables need not even be square.
        is_cross = re.fullmatch(r"([a-z\d]),?(?!\1)[a-z\d]", name.subscript.replace("bold", ""))
        doubted = words & {"positive definite"} if is_cross else set()
        words = (words - doubted) | said.passing | (said.properties if said.is_recent else frozenset())
        perhaps = said.properties | said.perhaps | doubted
        if kind == "matrix" and (of_all := self._entry.setting.matrices.get("")) and of_all.is_recent:
            perhaps |= of_all.perhaps
        if perhaps := perhaps - implied(words):
            where = "the text may mean" if said.is_recent else "in an earlier section"
            for group in [perhaps] if said.properties >= perhaps else [{own} for own in sorted(perhaps)]:
                other = f"{text} is {' and '.join(sorted(group))}, as {where}"
                words |= group if self._choose(other, f"{text} is any matrix", other) else set()
        odd = said.odd or (
            "a unit vector" if name.letter == "e" and name.subscript and kind == "column" else ""
        )
        if kind != "matrix":
            odd = odd or ("orthogonal" if words & {"orthogonal"} else "")
            words &= {"orthonormal"}
        if kind == "column" and "hat" in name.accents and self._is_geometry():
            words.add("orthonormal")
            hats = {x.text for x in self._names.values() if "hat" in x.accents}
            odd = odd or ("at right angles" if len(hats) > 1 else "")
        if odd and text not in self._entry.definitions:
            self._warn(text, f'the text may say more of {text} ("{odd}") than is drawn')
        if name.letter in ("Sigma", "S") and "diagonal" in words and "singular values" in self._habits.words:
            words.add("nonnegative diagonal")
        if "nonnegative diagonal" in words:  # Singular values need not fill a square.
            words.discard("diagonal")
        sizes = [*map(self._size, said.sizes), None, None] if self._has_sizes(said) else [None, None]
        rows, columns = (sizes[0], 1) if kind == "column" else (1, sizes[1]) if kind == "row" else sizes[:2]
        if rows is not None and columns is not None and rows != columns:
            words &= {"orthonormal", "nonnegative diagonal"}
        return MatrixName(text, rows, columns, words | ({"real"} if self._is_real(text, letters) else set()))

    def _is_geometry(self) -> bool:
        """There a hat marks a unit vector, and no estimate."""
        has_product = any(node.text in ("\\cdot", "\\times") for node in self._nodes)
        return (
            has_product
            and "estimates" not in self._entry.setting.fields
            and "transpose" not in self._habits.words
        )

    def _has_sizes(self, said: Said) -> bool:
        """Those of an earlier section count only if this relation has them too."""
        return said.is_recent or bool(names_in(*said.sizes) & self._names.keys())

    def _size(self, tree: Node) -> sp.Expr | None:
        """None for one that is too large to draw, or that the document ties to others."""
        if any(key in self._entry.definitions for key in names_in(tree)):
            return None
        with suppress(Unreadable):
            size = translate(tree).value
            is_plain = size.is_polynomial() and not size.has(sp.I, sp.E, sp.pi, MatrixName)
            return size if is_plain and (size.free_symbols or size in range(1, LARGEST_SIZE + 1)) else None
        return None

    def _is_real(self, text: str, letters: Letters) -> bool:
        name, said = self._names[text], self._said.get(text, Said())
        if said.field or family(name) in letters.conjugated:
            return said.field == "real"
        nodes = self._nodes
        marks = {mark_of(node.children[1])[0] for node in nodes if node.kind == "power"}
        is_adjoint = "dagger" in marks and not self._habits.words & {"pseudoinverse", "adjoint"}
        has_parts = any(node.kind == "function_name" and node.text in ("Re", "Im") for node in nodes)
        is_said = said.properties & {"Hermitian", "unitary"} and "idempotent" not in said.properties
        if is_adjoint or has_parts or is_said:
            return False
        is_implied = family(name) in self._habits.conjugated or self._entry.relation.usage.constants & {
            "i",
            "j",
        }
        if letters.conjugated or is_implied:
            return self._choose(
                "real", "its vectors and matrices are complex", "those with no ᴴ or * are real"
            )
        return True

    def _is_identity(self, text: str) -> bool:
        name, said = self._names[text], self._said.get(text, Said())
        is_other = said.kind == "column" or bool(said.by_nature) or bool(name.accents)
        return said.is_identity or (name.letter == "I" and not is_other)

    def _choose(self, subject: str, usual: str, other: str) -> bool:
        message = f"usually {usual}, but possibly {other}"
        doubt = Doubt("matrix", subject, message, self._entry.relation.place, 2, usual, (other,))
        self.doubts.setdefault(doubt)
        return bool(self._choices.get(doubt))

    def _warn(self, subject: str, message: str) -> None:
        self.doubts.setdefault(Doubt("matrix", subject + "?", message, self._entry.relation.place))


def _chains(entry: Entry) -> list[list[Node]]:
    """The sides of its own chain, then those of each definition that it reaches."""
    links, link = [], entry.first
    while link is not None:
        links.append(link.relation)
        link = link.following  # type: ignore[assignment]
    sides = [side for relation in (entry.relation, *links) for side in (relation.left, relation.right)]
    own = list({id(side.tree): side.tree for side in sides if side.tree}.values())
    chains = [own]
    for key in sorted(reached_from(names_in(*own), entry.definitions) & entry.definitions.keys()):
        definition = entry.definitions[key]
        if definition.is_current_at(entry) or key[0].isupper() or "bold" in key or definition.head.parameters:
            head = [definition.entry.relation.left] if definition.entry else []
            chains.append([side.tree for side in (*head, *definition.bodies[:1]) if side.tree])
    return chains
