"""Which names vary with the index of a definition: after γ_k = p_k/σ², the γ_j has p_j."""

from stepcheck.documents.entries import Definition, Entry, reached_from
from stepcheck.documents.mentions import name_nodes, names_in
from stepcheck.latex import Node, usage_of


def varying_stems(entry: Entry) -> set[str]:
    """While a definition is used at its own letter alone, they stay the plain names that they look like."""
    indexed = {key: d for key, d in entry.definitions.items() if key.endswith(("_", "_[]", "^")) and d.bodies}
    if not indexed:
        return set()
    trees = [entry.relation.left.tree, entry.relation.right.tree]
    keys = reached_from(names_in(*trees), entry.definitions) & entry.definitions.keys()
    trees += [body.tree for key in keys for body in entry.definitions[key].bodies[:1]]
    used = [indexed[key] for key in keys & indexed.keys()]
    if not any(_is_moved(definition, trees) for definition in used):
        return set()
    return {
        name.stem
        for definition in used
        for name in name_nodes(*(body.tree for body in definition.bodies))
        if name.children and name.subscript_letters & _indices(definition)
    }


def _indices(definition: Definition) -> set[str]:
    key, parameters = definition.head
    return set(parameters if key.endswith("^") else parameters[:1])


def _is_moved(definition: Definition, trees: list[Node | None]) -> bool:
    key, own = definition.head.key.removesuffix("[]"), _indices(definition)
    if key.endswith("^") or own & usage_of(*trees).indices:
        return True
    return any(name.stem == key and name.subscript not in own for name in name_nodes(*trees))
