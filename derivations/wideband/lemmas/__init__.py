"""Ours: the lemmas behind the error bounds. docs/paper/bounds.md says how they fit together."""

from importlib import import_module

for _topic in ("sums", "means", "sine_integral", "pairs", "envelope"):
    import_module(f"{__name__}.{_topic}")
