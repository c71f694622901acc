import pytest

from stepcheck.latex import read_document


@pytest.fixture
def read(tmp_path):
    def read(text, name="main.tex"):
        path = tmp_path / name
        path.write_text(text, encoding="utf-8")
        return read_document(path)

    return read
