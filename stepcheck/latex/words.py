"""A compact way to write the reader's word lists."""


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())
