import errno
import os

import pytest

from stepcheck.errors import InputError
from stepcheck.files.writing import write_file, write_files

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links, modes and pipes")
DISK_FULL = OSError(errno.ENOSPC, "No space left on device")


def contents(directory):
    return {path.name: path.is_dir() or path.read_bytes() for path in directory.rglob("*")}


def fail_once(monkeypatch, name, call, error):
    original, calls = getattr(os, name), []

    def flaky(*arguments):
        calls.append(arguments)
        if len(calls) == call:
            raise error
        return original(*arguments)

    monkeypatch.setattr(os, name, flaky)


def test_text_and_bytes_are_written_and_nothing_else_is_left(tmp_path):
    (tmp_path / "old").write_text("before")
    write_files({tmp_path / "old": "λ\n", str(tmp_path / "a/b/new"): b"\x00"}, make_directories=True)
    assert contents(tmp_path) == {"old": "λ\n".encode(), "a": True, "b": True, "new": b"\x00"}


@pytest.mark.parametrize("name", ["fsync", "replace"])
@pytest.mark.parametrize("call", [1, 2, 3])
@pytest.mark.parametrize(
    ("error", "raised"), [(DISK_FULL, InputError), (KeyboardInterrupt(), KeyboardInterrupt)]
)
def test_a_failure_at_any_point_leaves_everything_as_it_was(tmp_path, monkeypatch, name, call, error, raised):
    (tmp_path / "first").write_text("one")
    (tmp_path / "last").write_text("two")
    fail_once(monkeypatch, name, call, error)
    with pytest.raises(raised):
        write_files({tmp_path / path: "new" for path in ("first", "made/new", "last")}, make_directories=True)
    assert contents(tmp_path) == {"first": b"one", "last": b"two"}


def test_earlier_files_come_back_without_hard_links(tmp_path, monkeypatch):
    (tmp_path / "first").write_text("one")
    fail_once(monkeypatch, "link", 1, OSError(errno.EPERM, "Operation not permitted"))
    fail_once(monkeypatch, "replace", 2, DISK_FULL)
    with pytest.raises(InputError, match="second: No space"):
        write_files({tmp_path / "first": "new", tmp_path / "second": "new"})
    assert contents(tmp_path) == {"first": b"one"}


@pytest.mark.parametrize(
    ("path", "cause"), [("missing/out", "directory does not exist"), ("", "is a directory")]
)
def test_a_bad_path_names_the_cause(tmp_path, path, cause):
    with pytest.raises(InputError, match=cause):
        write_files({tmp_path / "good": "new", tmp_path / path: "new"})
    assert contents(tmp_path) == {}


@posix_only
def test_links_and_permissions_survive(tmp_path):
    (tmp_path / "real").touch(mode=0o600)
    (tmp_path / "link").symlink_to("real")
    write_file(tmp_path / "link", "new")
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "real").read_text() == "new"
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o600


@posix_only
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)) as reader:
        write_file(tmp_path / "pipe", "through")
        assert reader.read() == "through"
