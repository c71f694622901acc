"""Writing files so that a failure leaves no half-written file, and every earlier one as it was."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from stepcheck.errors import InputError

AnyPath = TypeVar("AnyPath", bound=str | os.PathLike[str])


def write_file(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write one file, whole or not at all. Text is written as UTF-8."""
    write_files({path: content})


def write_files(contents: Mapping[AnyPath, str | bytes], *, make_directories: bool = False) -> None:
    """Write all of the files or none. An earlier file keeps its permissions, and a link stays a link."""
    encoded = {
        Path(path): data.encode() if isinstance(data, str) else data for path, data in contents.items()
    }
    with ExitStack() as scratch, ExitStack() as undo:
        drafts = {}
        for path, data in encoded.items():
            with _errors_naming(path):
                if make_directories:
                    _make_directory(path.parent, undo)
                drafts[path] = None if _is_stream(path) else _draft(_target(path), data, undo)
        for path, draft in drafts.items():
            with _errors_naming(path):
                if draft is None:
                    path.write_bytes(encoded[path])
                else:
                    _replace(_target(path), draft, scratch, undo)
        undo.pop_all()


def _is_stream(path: Path) -> bool:
    """A pipe or a device, such as /dev/stdout, is written to and not replaced."""
    return path.exists() and not path.is_file() and not path.is_dir()


def _target(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _make_directory(directory: Path, undo: ExitStack) -> None:
    for missing in reversed([path for path in (directory, *directory.parents) if not path.exists()]):
        missing.mkdir(exist_ok=True)
        undo.callback(_remove, missing)


def _draft(target: Path, data: bytes, undo: ExitStack) -> Path:
    if target.is_dir():
        raise OSError(errno.EISDIR, "it is a directory")
    if not target.parent.exists():
        raise OSError(errno.ENOENT, "its directory does not exist")
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "it is read-only")
    draft = _spare_name(target)
    undo.callback(_remove, draft)
    with draft.open("xb") as file:
        if target.exists():
            shutil.copymode(target, draft)
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    return draft


def _replace(target: Path, draft: Path, scratch: ExitStack, undo: ExitStack) -> None:
    if not target.exists():
        undo.callback(_remove, target)
        os.replace(draft, target)
        return
    backup = _spare_name(target)
    with ExitStack() as unused:
        unused.callback(_remove, backup)
        _duplicate(target, backup)
        os.replace(draft, target)
        unused.pop_all()
    undo.callback(os.replace, backup, target)
    # After a failure the backup has been moved back, or else it is the only copy and must stay.
    scratch.push(lambda failure, *_: None if failure else _remove(backup))


def _duplicate(original: Path, copy: Path) -> None:
    try:
        os.link(original, copy)
    except OSError:  # FAT and some network drives have no hard links.
        shutil.copy2(original, copy)


def _spare_name(target: Path) -> Path:
    # Beside the target, because a rename is atomic only within one file system.
    return target.with_name(f".stepcheck-{secrets.token_hex(8)}.tmp")


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.rmdir() if path.is_dir() else path.unlink()


@contextmanager
def _errors_naming(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        raise InputError(f"cannot write {path}: {getattr(error, 'strerror', None) or error}") from None
