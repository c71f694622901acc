"""Lets a user's Python file import the modules beside it, also those that share a name with ours."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType

from stepcheck import paper


@contextmanager
def as_script(module: ModuleType, path: Path, ours: str | None = None) -> Iterator[None]:
    """Forgets the neighbours afterwards, so that a second load starts afresh.

    A neighbour comes before a package of ours, unless that is named as `ours`.
    """
    folder = path.resolve().parent
    if ours is not None:
        import_module(ours)
    before = set(sys.modules), sys.path[:], sys.argv, sys.dont_write_bytecode
    try:
        with ExitStack() as stack:
            for name, spec in _namesakes(folder).items():
                if name != ours:
                    stack.enter_context(_giving_way(name, spec))
            sys.modules[module.__name__] = module
            sys.path.insert(0, str(folder))
            sys.argv, sys.dont_write_bytecode = [str(path)], True
            yield
    finally:
        loaded, sys.path[:], sys.argv, sys.dont_write_bytecode = before
        for name in set(sys.modules) - loaded:
            if name == module.__name__ or _is_neighbour(name, folder):
                del sys.modules[name]


def namesake_at_fault(error: ImportError | AttributeError, path: Path) -> str | None:
    """The name of ours that a neighbour of `path` has too, if that is what lacked something."""
    asked = error.name if isinstance(error, ImportError) else getattr(error.obj, "__name__", None)
    package = str(asked).partition(".")[0]
    return package if package in _namesakes(path.resolve().parent) else None


def _namesakes(folder: Path) -> dict[str, ModuleSpec]:
    specs = {name: PathFinder.find_spec(name, [str(folder)]) for name in paper.PACKAGES}
    return {name: spec for name, spec in specs.items() if spec and not paper.is_ours(spec.origin)}


@contextmanager
def _giving_way(package: str, spec: ModuleSpec) -> Iterator[None]:
    def taken_out() -> dict[str, ModuleType]:
        return {
            name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] == package
        }

    is_loaded = spec.origin and getattr(sys.modules.get(package), "__file__", None) == spec.origin
    aside = {} if is_loaded else taken_out()
    if spec.origin is None:
        # A folder with no __init__.py would lose to a package of that name anywhere on the path.
        sys.modules[package] = ModuleType(package)
        sys.modules[package].__path__ = list(spec.submodule_search_locations or ())
    try:
        yield
    finally:
        if not is_loaded:
            taken_out()
        sys.modules.update(aside)


def _is_neighbour(name: str, folder: Path) -> bool:
    top, file = name.partition(".")[0], getattr(sys.modules[name], "__file__", None)
    if not file or paper.is_ours(file):
        return False
    return Path(file) == folder / f"{top}.py" or Path(file).is_relative_to(folder / top)
