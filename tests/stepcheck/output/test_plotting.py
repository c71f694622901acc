import subprocess
import sys

import pytest

from stepcheck import InputError
from stepcheck.output.plotting import FLOOR_DB, decibels, figure_bytes, new_figure


def small_figure():
    figure = new_figure(size=(2, 1.5))
    figure.axes[0].plot([0, 1, 3])
    return figure


def test_decibels_are_of_the_magnitude_and_silent_at_zero():
    assert decibels([2, -0.2, 0.02j, 0], 2) == pytest.approx([0, -20, -40, FLOOR_DB])


@pytest.mark.parametrize(("suffix", "start"), [(".png", b"\x89PNG"), (".SVG", b"<?xml")])
def test_files_are_the_same_every_time(suffix, start):
    first = figure_bytes(small_figure(), suffix)
    assert first.startswith(start)
    assert first == figure_bytes(small_figure(), suffix)


def test_other_kinds_of_file_are_refused():
    with pytest.raises(InputError, match="use .png or .svg"):
        figure_bytes(small_figure(), ".jpg")


def test_a_figure_displays_in_a_notebook_without_pyplot():
    script = (
        "import sys; from stepcheck.output.plotting import new_figure;"
        "assert new_figure()._repr_png_()[1:4] == b'PNG'; assert 'matplotlib.pyplot' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
