import codecs

import pytest

from stepcheck.errors import InputError
from stepcheck.files import reading
from stepcheck.files.reading import read_text

TEXT = "André: 2 × 3 = 6 – done\nsecond line\n"


def saved(tmp_path, data):
    path = tmp_path / "file.tex"
    path.write_bytes(data)
    return path


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_encoding_and_line_ending_gives_the_same_text(tmp_path, encoding, ending):
    assert read_text(saved(tmp_path, TEXT.replace("\n", ending).encode(encoding))) == TEXT


def test_a_latin_1_line_pasted_into_utf_8_garbles_neither(tmp_path):
    assert read_text(saved(tmp_path, "π\n".encode() + "2 × 3\n".encode("latin-1"))) == "π\n2 × 3\n"


def test_an_empty_file_is_empty_text(tmp_path):
    assert read_text(saved(tmp_path, b"")) == ""


@pytest.mark.parametrize(
    "data", [bytes(range(256)), b"%PDF-1.7\n", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", codecs.BOM_UTF16_LE + b"a"]
)
def test_binary_files_are_refused(tmp_path, data):
    with pytest.raises(InputError, match="binary"):
        read_text(saved(tmp_path, data))


def test_missing_files_and_directories_are_named(tmp_path):
    with pytest.raises(InputError, match="nothing.tex does not exist"):
        read_text(tmp_path / "nothing.tex")
    with pytest.raises(InputError, match="is a directory"):
        read_text(tmp_path)


def test_oversize_files_are_refused(tmp_path):
    with pytest.raises(InputError, match="limit of 10 MB"):
        read_text(saved(tmp_path, b"x" * (reading.MAX_BYTES + 1)))
