"""Loads a derivation from a Python file. The file is run as code."""

import io
import os
import sys
import threading
import tokenize
import traceback
import types
from contextlib import redirect_stdout, suppress
from pathlib import Path

from stepcheck.claims.derivation import Derivation, joined
from stepcheck.claims.neighbours import as_script, namesake_at_fault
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
    try:
        code = compile(source, str(path), "exec", dont_inherit=True)
        try:
            return _executed(code, path)
        except (ImportError, AttributeError) as error:
            # A neighbour that lacks what is asked of it may only share its name with a package of ours.
            if package := namesake_at_fault(error, path):
                with suppress(ImportError, AttributeError):
                    return _executed(code, path, ours=package)
            raise
    except SyntaxError as error:
        raise InputError(f"{error.filename or path}:{error.lineno or 1}: SyntaxError: {error.msg}") from None
    except (Exception, SystemExit) as error:
        kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
        raise InputError(f"{_place(error, path)}: {kind}{error}") from None


def _executed(code: types.CodeType, path: Path, ours: str | None = None) -> dict[str, object]:
    module = types.ModuleType(_MODULE_NAME)
    module.__file__ = str(path)
    with _turn, as_script(module, path, ours), redirect_stdout(sys.stderr):
        exec(code, vars(module))
    return vars(module)


def _place(error: BaseException, path: Path) -> str:
    """The innermost line that belongs to the file, or to a module beside it."""
    folder = path.resolve().parent
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        file = Path(frame.filename)
        if file == path or (file.is_file() and file.resolve().parent == folder):
            return f"{frame.filename}:{frame.lineno}"
    return str(path)
