"""The definitions in force at a place in a document. An example's value hides one only for a while."""

from collections.abc import Callable, Collection

from stepcheck.documents.entries import Definition, reached_from
from stepcheck.documents.mentions import names_in


class InForce:
    """`definitions` is replaced and never changed, so that an entry can keep it."""

    def __init__(self) -> None:
        self.definitions: dict[str, Definition] = {}
        self._general: dict[str, Definition] = {}
        self._latest: dict[tuple[str, bool], Definition] = {}

    def define(self, definition: Definition) -> None:
        key = definition.head.key
        if (old := self._latest.get((key, definition.is_example))) and old.place != definition.place:
            old.is_only = definition.is_only = old.is_only and _sources(old) == _sources(definition)
        self._latest[key, definition.is_example] = definition
        if not definition.is_example:
            self._general[key] = definition
        self._put(definition)

    def end_examples(self, has_ended: Callable[[Definition], bool] = lambda _: True) -> None:
        ended = [key for key, old in self.definitions.items() if old.is_example and has_ended(old)]
        self.definitions = {key: old for key, old in self.definitions.items() if key not in ended}
        for key in ended:
            if (general := self._general.get(key)) and not self._in_a_circle_with(general):
                self._put(general)

    def forget(self, keys: Collection[str]) -> None:
        self.definitions = {key: old for key, old in self.definitions.items() if key not in keys}
        self._general = {key: old for key, old in self._general.items() if key not in keys}

    def _put(self, definition: Definition) -> None:
        circular = self._in_a_circle_with(definition)
        kept = {key: old for key, old in self.definitions.items() if key not in circular}
        self.definitions = kept | {definition.head.key: definition}

    def _in_a_circle_with(self, definition: Definition) -> set[str]:
        used = names_in(*(body.tree for body in definition.bodies[:1])) & self.definitions.keys()
        return {name for name in used if definition.head.key in reached_from([name], self.definitions)}


def _sources(definition: Definition) -> list[str]:
    return [body.source for body in definition.bodies[:1]]
