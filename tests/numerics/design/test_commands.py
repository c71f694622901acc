import doctest
import importlib
import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from numerics import design

ARRAY = "--elements 27 --spacing 2 --fractional-bandwidth 0.1"


def test_pattern_prints_its_figures_without_a_file(run, tmp_path):
    text = run(f"pattern {ARRAY}")
    assert all(part in text for part in ("true-time-delay", "0.9403°", "-13.29 dB", "30.00°", "-7.85 dB"))
    assert not list(tmp_path.iterdir())


def test_pattern_writes_each_kind_of_file(run, tmp_path):
    for name in ("a.PNG", "a.svg", "a.csv"):
        run(f"pattern {ARRAY} --approximation wb_int_aliased -o {name}")
    assert (tmp_path / "a.PNG").read_bytes().startswith(b"\x89PNG")
    assert ElementTree.parse(tmp_path / "a.svg").getroot().tag.endswith("svg")
    assert (tmp_path / "a.csv").read_text().splitlines()[0].endswith("narrowband_db,wb_int_aliased_db")


def test_physical_units_and_a_file_of_weights_give_the_same_array(run, tmp_path):
    (tmp_path / "w.csv").write_text("element;weight\n" + "".join(f"{n};0,5\n" for n in range(27)))
    physical = run("pattern --weights w.csv --carrier 29.9792458GHz --bandwidth 2.99792458GHz --spacing 20mm")
    assert physical.replace("given weights", "uniform taper") == run(f"pattern {ARRAY}")


def test_no_text_of_the_users_reaches_the_csv(run, tmp_path):
    (tmp_path / "=1+1.csv").write_text("=title\nweight\n1\n2\n1\n")
    run("pattern --weights =1+1.csv --spacing 0.5 --fractional-bandwidth 0.1 -o out.csv")
    assert "=" not in (tmp_path / "out.csv").read_text()


def test_accuracy_in_json_and_in_words(run):
    report, text = json.loads(run(f"accuracy {ARRAY} --du-max 0.2 --json")), run(f"accuracy {ARRAY}")
    assert report["schema"] == 1
    assert [formula["label"] for formula in report["formulas"]][-2:] == ["wb_int_approx", "wb_int_aliased"]
    for formula in report["formulas"]:
        assert 0 < formula["max_error"] < formula["certified_bound"] and abs(formula["at"]) <= 0.2
    assert "not met" in text and "aliases=3" in text
    assert "No closed form applies" in run(f"accuracy {ARRAY} --spectrum tones:0.3")


def test_bandwidth_takes_a_level_of_either_sign(run):
    command = "bandwidth --elements 27 --spacing 2 --json --lobe-db"
    report = json.loads(run(f"{command} -15"))
    assert report == json.loads(run(f"{command} 15"))
    assert report["schema"] == 1
    assert report["envelope"]["fractional_bandwidth"] < report["fractional_bandwidth"] < 0.25


def test_every_answer_names_its_quantity(run):
    search = "bandwidth --elements 27 --spacing 2 --lobe-db -15dB"
    for command in (f"pattern {ARRAY}", f"accuracy {ARRAY} --du-max 0.1", search):
        assert "matched-filter output at zero delay" in run(command)
    assert "power the lobes are at -8.18 dB" in run(search)
    for command in (f"pattern {ARRAY}", search):
        assert "Quantity: band-averaged power" in run(f"{command} --quantity power")
        assert json.loads(run(f"{command} --quantity power --json"))["quantity"] == "power"


def test_pattern_in_json(run, tmp_path):
    array = "--elements 64 --spacing λ/2 --fractional-bandwidth 20% --steering phase --steer -60deg"
    report = json.loads(run(f"pattern {array} --json --map map.svg --xlim -90 -30° --ylim -30dB 0"))
    assert (report["schema"], report["grating_lobes"], report["warnings"]) == (1, [], [])
    figures = "main_lobe_deg beamwidth_deg sidelobe_db peak_loss_db steered_loss_db directivity_dbi".split()
    assert [report[name] for name in figures] == pytest.approx(
        [-54.43, 18.79, -19.55, 13.74, 14.46, 18.06], abs=0.01
    )
    assert [edge["squint_deg"] for edge in report["band_edges"]] == pytest.approx([-14.21, 8.07], abs=0.01)
    assert all(part in run(f"pattern {array}") for part in ("13.74 dB", "-14.2°", "18.06 dBi"))
    assert ElementTree.parse(tmp_path / "map.svg").getroot().tag.endswith("svg")
    lobes = json.loads(run(f"pattern {ARRAY} --json"))["grating_lobes"]
    assert [lobe["angle_deg"] for lobe in lobes] == pytest.approx([90, 30, -30, -90])


def test_complex_weights_have_their_convention_stated(run, tmp_path):
    (tmp_path / "w.csv").write_text("phase_deg\n0\n-90\n-180\n-270\n")
    command = "pattern --weights w.csv --spacing 0.5 --fractional-bandwidth 0"
    assert all(part in run(command) for part in ("-30.00°", "paper's convention", "--convention transmit"))
    assert all(part in run(f"{command} --convention transmit") for part in (" 30.00°", "transmit convention"))
    assert "convention" not in run(f"pattern {ARRAY}")


@pytest.mark.parametrize(
    ("taper", "understood", "cure"),
    [
        ("taylor:40", "nbar = 40, sidelobes at -30 dB", "taylor:4,40"),
        ("taylor:35,5", "nbar = 35, sidelobes at -5 dB", "taylor:5,35"),
        ("taylor:5", "nbar = 5, sidelobes at -30 dB", None),
        ("taylor:4,-35", "nbar = 4, sidelobes at -35 dB", None),
        ("taylor:40dB", "nbar = 4, sidelobes at -40 dB", None),
        ("chebwin:30dB", "(sidelobes at -30 dB)", None),
    ],
)
def test_a_taper_is_said_back(taper, understood, cure, run):
    assert understood in run(f"pattern {ARRAY} --taper {taper}")
    assert f"write {cure}" in run.warnings if cure else not run.warnings


def test_bandwidth_in_words(run):
    text = run("bandwidth --elements 27 --spacing 2 --lobe-db -15 --carrier 10GHz")
    assert all(part in text for part in ("0.24994", "too optimistic", "2499.3"))
    hopeless = "bandwidth --elements 4 --spacing 1 --lobe-db -60"
    assert "out of reach" in run(hopeless) and "Best that can be had" in run(hopeless)
    assert json.loads(run(f"{hopeless} --json"))["fractional_bandwidth"] is None


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (f"pattern {ARRAY} --steer 100 -o old.csv", "steer"),
        (f"pattern {ARRAY} --approximation 99 -o old.csv", "99"),
        (f"pattern {ARRAY} -o out.pdf", ".png, .svg or .csv"),
        (f"pattern {ARRAY} -o missing/out.csv", "does not exist"),
        (f"pattern {ARRAY} --weights old.csv", "holds 2 weights"),
        (f"pattern {ARRAY} --weights none.csv", "none.csv"),
        (f"pattern {ARRAY} --taper old.csv", "--weights old.csv"),
        ("pattern --weights old.csv --spacing 1 --fractional-bandwidth 0 -o old.csv", "file of weights"),
        ("pattern --spacing 1 --fractional-bandwidth 0", "--elements"),
        ("pattern --elements 4 --spacing 5mm --fractional-bandwidth 0", "carrier"),
        ("pattern --elements 4 --spacing 1 --bandwidth 2GHz", "--carrier"),
        ("pattern --elements 4 --spacing 1 --bandwidth 2GHz --carrier 1GHz", "0 Hz"),
        ("pattern --elements 4 --spacing 1e9 --fractional-bandwidth 0", "in wavelengths"),
        ("pattern --elements 4 --fractional-bandwidth 0", "give --spacing"),
        ("pattern --weights old.csv --fractional-bandwidth 0", "add a column 'x'"),
        (f"pattern {ARRAY} --steer 30mm", "like -30, -30deg"),
        (f"pattern {ARRAY} --subarray-size 4", "do not divide"),
        (f"pattern {ARRAY} --subarray-size 0", "1 or more"),
        (f"pattern {ARRAY} --quantity power --approximation 16", "need the quantity 'matched'"),
        (f"pattern {ARRAY} --steering phase --steer 9 --approximation 16", "need true-time-delay"),
        (f"pattern {ARRAY} --map map.csv", ".png or .svg"),
        (f"pattern {ARRAY} --map a.png -o a.png", "its own file"),
        (f"pattern {ARRAY} --xlim 0 10", "for a picture"),
        (f"pattern {ARRAY} -o old.csv --map a.png --xlim 100 120", "none of the pattern"),
        (f"pattern {ARRAY} -o a.png --ylim 0 -40", "the lower first"),
        ("pattern --elements 4 --spacing 1 --fractional-bandwidth 0 --map a.png", "bandwidth above 0"),
        ("accuracy --elements 0 --spacing 1 --fractional-bandwidth 0.1", "elements"),
        ("accuracy --elements 4 --spacing 1 --fractional-bandwidth 10", "below 2"),
        (f"accuracy {ARRAY} --du-max 3", "at most 2"),
        ("bandwidth --elements 4 --spacing 1 --lobe-db nan", "lobe_db"),
        ("bandwidth --elements 4 --spacing 0 --lobe-db 15", "spacing"),
    ],
)
def test_bad_input_exits_2_and_touches_no_file(command, message, run, tmp_path):
    (tmp_path / "old.csv").write_text("1\n2\n")
    assert message in run(command, status=2)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("old.csv", "1\n2\n")]


def test_a_plain_pattern_loads_neither_sympy_nor_matplotlib():
    code = f"import sys, stepcheck.cli.program; stepcheck.cli.program.main('pattern {ARRAY}'.split());"
    code += "sys.exit(bool({'sympy', 'matplotlib'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0


@pytest.mark.parametrize("name", ["beam_pattern", "formula_accuracy", "required_bandwidth"])
def test_docstring_examples(name):
    failed, attempted = doctest.testmod(importlib.import_module(getattr(design, name).__module__))
    assert attempted and not failed
