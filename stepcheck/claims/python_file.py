"""Loads a derivation from a Python file. The file is run as code."""

import io
import os
import sys
import threading
import tokenize
import traceback
import types
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from pathlib import Path

from stepcheck.claims.derivation import Derivation, joined
from stepcheck.errors import InputError
from stepcheck.files.reading import read_text

_MODULE_NAME = "__derivation__"
# A file runs with its own sys.path, sys.argv and sys.stdout, so threads take turns.
_turn = threading.RLock()


def load_derivation(path: str | os.PathLike[str]) -> Derivation:
    """The steps of every Derivation that the file leaves in a global variable."""
    path = Path(path)
    names = _run(_source(path), path)
    found = dict.fromkeys(value for value in names.values() if isinstance(value, Derivation))
    # A derivation that ships with stepcheck has no file, and is here only because it was imported.
    own = [derivation for derivation in found if any(step.file for step in derivation.steps)]
    if not own:
        raise InputError(f"{path} has no steps. Put a Derivation in a global variable, and add steps to it.")
    return joined(own, path.name)


def _source(path: Path) -> str:
    text = read_text(path)
    with suppress(SyntaxError, UnicodeError, OSError):
        data = path.read_bytes()
        encoding, _ = tokenize.detect_encoding(io.BytesIO(data).readline)
        if not encoding.startswith("utf-8"):
            return data.decode(encoding)
    return text


def _run(source: str, path: Path) -> dict[str, object]:
    module = types.ModuleType(_MODULE_NAME)
    module.__file__ = str(path)
    try:
        with _turn, _as_script(module, path), redirect_stdout(sys.stderr):
            exec(compile(source, str(path), "exec", dont_inherit=True), vars(module))
    except SyntaxError as error:
        raise InputError(f"{error.filename or path}:{error.lineno or 1}: SyntaxError: {error.msg}") from None
    except (Exception, SystemExit) as error:
        kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
        raise InputError(f"{_place(error, path)}: {kind}{error}") from None
    return vars(module)


def _place(error: BaseException, path: Path) -> str:
    """The innermost line that belongs to the file, or to a module beside it."""
    folder = path.resolve().parent
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        file = Path(frame.filename)
        if file == path or (file.is_file() and file.resolve().parent == folder):
            return f"{frame.filename}:{frame.lineno}"
    return str(path)


@contextmanager
def _as_script(module: types.ModuleType, path: Path) -> Iterator[None]:
    """Lets the file import its siblings, and forgets them afterwards so that a second load starts afresh."""
    folder = path.resolve().parent
    before = set(sys.modules), sys.path[:], sys.argv, sys.dont_write_bytecode
    sys.modules[_MODULE_NAME] = module
    sys.path.insert(0, str(folder))
    sys.argv, sys.dont_write_bytecode = [str(path)], True
    try:
        yield
    finally:
        loaded, sys.path[:], sys.argv, sys.dont_write_bytecode = before
        for name in set(sys.modules) - loaded:
            if name == _MODULE_NAME or _is_sibling(name, folder):
                del sys.modules[name]


def _is_sibling(name: str, folder: Path) -> bool:
    top = name.partition(".")[0]
    if top in ("derivations", "numerics", "stepcheck"):
        return False
    file = Path(getattr(sys.modules[name], "__file__", None) or "")
    return file == folder / f"{top}.py" or file.is_relative_to(folder / top)
