from itertools import combinations
from pathlib import Path

import pytest
from matplotlib.image import imread

from numerics import figures
from numerics.figures import catalogue
from numerics.figures.rendering import render_all
from stepcheck import InputError
from stepcheck.cli import main

DOCS = Path(__file__).parents[3] / "docs" / "paper"
FILES = ["figure-08.png", "figure-08.svg", "error-43.png", "error-43.svg"]


@pytest.fixture
def two_figures(monkeypatch):
    monkeypatch.setattr(
        catalogue, "PLATES", {name: catalogue.find(name) for name in ("figure-08", "error-43")}
    )


def test_the_papers_figures_come_first_and_answer_to_their_numbers():
    assert figures.names()[:12] == [f"figure-{number:02}" for number in range(1, 13)]
    assert figures.caption(9) == figures.caption("9") == figures.caption("figure-09")
    assert figures.draw(8).texts[0].get_text().startswith("Figure 8: ")


@pytest.mark.parametrize("name", [0, 13, -1, "", "fig", None, True])
def test_an_unknown_name_is_told_the_known_ones(name):
    with pytest.raises(InputError, match="from 1 to 12, or one of figure-01, "):
        figures.draw(name)


def test_captions_state_our_choices():
    assert all("Our choice" in figures.caption(number) for number in range(1, 13))
    assert all("|S|² as in (37)" in figures.caption(number) for number in (1, 6, 8))


@pytest.mark.parametrize("name", figures.names())
def test_nothing_is_cut_off_or_overprinted(data, name):
    figure = catalogue.find(name).draw(data(name))
    renderer = figure.canvas.get_renderer()
    boxes = [part.get_tightbbox(renderer) for part in (*figure.texts, *figure.legends, *figure.axes)]
    assert all(figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max) for box in boxes)
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))
    if name.startswith("figure-"):
        assert (figure.axes[-1].get_ylabel() == "Error (dB)") == (name != "figure-08")


def test_the_command_writes_the_same_bytes_as_one_process_draws(two_figures, tmp_path, capsys):
    directory = tmp_path / "new" / "figures"
    assert main(["figures", "-o", str(directory)]) == 0
    assert capsys.readouterr().out.splitlines() == [str(directory / name) for name in FILES]
    assert {path.name: path.read_bytes() for path in directory.iterdir()} == render_all(parallel=False)
    assert imread(directory / "figure-08.png").shape[1] == 800
    assert (directory / "error-43.svg").stat().st_size < 100_000


def test_a_failure_keeps_the_earlier_files(two_figures, tmp_path, capsys):
    (tmp_path / FILES[0]).write_bytes(b"earlier")
    (tmp_path / FILES[-1]).mkdir()
    assert main(["figures", "-o", str(tmp_path)]) == 2
    assert "error-43.svg: it is a directory" in capsys.readouterr().err
    assert {path.name for path in tmp_path.iterdir()} == {FILES[0], FILES[-1]}
    assert (tmp_path / FILES[0]).read_bytes() == b"earlier"


@pytest.mark.parametrize("below", ["", "figures"])
def test_a_file_in_place_of_the_directory_is_refused(tmp_path, capsys, below):
    (tmp_path / "taken").write_text("earlier")
    assert main(["figures", "-o", str(tmp_path / "taken" / below)]) == 2
    assert "taken is not a directory" in capsys.readouterr().err


def test_the_manual_lists_every_figure_and_its_picture_is_small():
    manual = (DOCS / "figures.md").read_text(encoding="utf-8")
    assert [name for name in figures.names() if f"`{name}`" not in manual] == []
    assert (DOCS / "images" / "grating-lobes.png").stat().st_size < 120_000
