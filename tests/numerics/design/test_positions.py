"""Positions in a file of weights."""

import json

import numpy as np
import pytest

from numerics.design import beam_pattern, read_positions, read_weights

CARRIER = "--carrier 29.9792458GHz"  # a wavelength of 10 mm
UNEVEN = "x,weight\n0,1\n0.5,1\n2,1\n3,1"


@pytest.fixture
def answer(run, tmp_path):
    def for_file(text, flags="", command="pattern --fractional-bandwidth 0", status=0):
        (tmp_path / "w.csv").write_text(text, encoding="utf-8")
        output = run(f"{command} --weights w.csv --json {flags}", status)
        return output if status else json.loads(output)

    return for_file


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        (UNEVEN, ""),
        ("Position (λ);Weight\n13;1\n10,5;1\n12;1\n10;1", ""),
        ("x (mm),weight\n0,1\n5,1\n20,1\n30,1", CARRIER),
        ("x_m,weight\n0,1\n0.005,1\n0.02,1\n0.03,1", CARRIER),
        ("x,weight\n0 cm,1\n0.5 cm,1\n2cm,1\n3 cm,1", CARRIER),
        ("Offset (mm),weight\n0,1\n5,1\n20,1\n30,1", CARRIER),
        ("Distance [cm] weight\n0 1\n0.5 1\n2 1\n3 1", CARRIER),
        ("xpos (mm),ypos (mm),weight\n0,0,1\n3,4,1\n12,16,1\n18,24,1", CARRIER),
        ("Position in m,weight\n0,1\n0.005,1\n0.02,1\n0.03,1", CARRIER),
        ("weight,distance from feed in millimetres\n1,0\n1,5\n1,20\n1,30", CARRIER),
        ("x,y,z,weight\n1,0,0,1\n1,0.5,0,1\n1,2,0,1\n1,3,0,1", ""),
        ("x,y,weight\n0,0,1\n0.3,0.4,1\n1.2,1.6,1\n1.8,2.4,1", ""),
    ],
)
def test_positions_are_used(text, flags, answer):
    report = answer(text, flags)
    assert report["beamwidth_deg"] == pytest.approx(12.17, abs=0.005) and not report["warnings"]


@pytest.mark.parametrize(
    ("text", "flags", "warning"),
    [
        ("Abstand (mm),weight\n0,1\n5,1\n20,1\n30,1", CARRIER, "read as the positions"),
        ("x\n0\n0.5\n2\n3", "", "equal weights"),
        ("Array 7\nElement offset (mm)\n0\n5\n20\n30", CARRIER, "equal weights"),
        ("port,x,y\n2,0.3,0.4\n1,0,0\n3,1.2,1.6\n4,1.8,2.4", "", "equal weights"),
    ],
)
def test_what_is_assumed_is_said(text, flags, warning, answer):
    report = answer(text, flags)
    assert report["beamwidth_deg"] == pytest.approx(12.17, abs=0.005)
    assert [warning in message for message in report["warnings"]] == [True]


@pytest.mark.parametrize("top", ["# x", "x\nweight", "weight\n# position"])
def test_a_title_that_names_positions_does_not_take_the_weights(top, answer):
    assert answer(f"{top}\n1\n3\n2", "--spacing 0.5") == answer("1 3 2", "--spacing 0.5")


def test_uneven_positions_override_the_spacing_with_a_warning(answer):
    report = answer(UNEVEN, "--spacing 0.5")
    assert report["beamwidth_deg"] == pytest.approx(12.17, abs=0.005)
    assert "--spacing is not" in report["warnings"][0]


@pytest.mark.parametrize(
    ("column", "warning"),
    [
        ("x 1 2 3 4", None),
        ("x_mm 0 5.4 10.7 16.1", None),
        ("x 0 0 0 0", None),
        ("position left inner inner right", None),
        ("x_lambda 0 1 2 3", "1 λ apart, but --spacing is used"),
        ("x 3 2 1 0", "mirrored; leave out --spacing"),
        ("x 0 1 ? 3", "passed over"),
    ],
)
def test_even_positions_yield_to_the_spacing(column, warning, answer):
    weights = "weight 1 2j -3 -1j".split()
    report = answer("\n".join(map(",".join, zip(column.split(), weights, strict=True))), "--spacing 0.5")
    assert report | {"warnings": []} == answer("\n".join(weights), "--spacing 0.5")
    assert [warning in message for message in report["warnings"]] == [True] * bool(warning)


def test_even_positions_need_no_spacing_in_any_command(answer):
    search = "bandwidth --lobe-db -3"
    assert answer("x,weight\n4,3\n0,1\n2,2", "", search) == answer("1 2 3", "--spacing 2", search)


def test_bare_positions_that_look_like_metres_are_warned_of(answer):
    assert "head them 'x (m)'" in answer("x,weight\n0,1\n0.005,1\n0.02,1")["warnings"][0]


def test_the_columns_that_phased_array_modeling_exports(answer):
    x = 0.5 * (np.arange(8) - 3.5)
    rows = [
        f"{i},{x[i]:.6f},0.000000,{w.real:.8f},{w.imag:.8f},{abs(w):.8f},{np.degrees(np.angle(w)):.4f}"
        for i, w in enumerate(np.hamming(8) * np.exp(-2j * np.pi * x * np.sin(np.radians(20))))
    ]
    heading = "# N_elements: 8\n#\nelement,x,y,weight_real,weight_imag,weight_mag,weight_phase_deg"
    report = answer("\n".join([heading, *rows]), "--convention transmit")
    assert report["main_lobe_deg"] == pytest.approx(20, abs=1e-4)


@pytest.mark.parametrize(
    ("text", "command", "cause"),
    [
        (UNEVEN, "accuracy --fractional-bandwidth 0.1", "needs even spacing"),
        (UNEVEN, "bandwidth --lobe-db -10 --spacing 2", "needs even spacing"),
        (UNEVEN, "pattern --fractional-bandwidth 0 --approximation 16", "need even spacing"),
        ("x,y,weight\n0,0,1\n1,0,1\n0,1,1\n1,1,1", "pattern --fractional-bandwidth 0 --spacing 1", "planar"),
        ("x,weight\n0,1\n1,1\n0,1", "pattern --fractional-bandwidth 0", "1 and 3 have the same position"),
        ("x (mm),weight\n0,1\n1,1\n5,1", "pattern --fractional-bandwidth 0", "give --carrier"),
        ("x,cable (mm),weight\n0,3,1\n1,5,1", "pattern --fractional-bandwidth 0", "could each be"),
        ("offset,weight\n0,1\n1,1", "pattern --fractional-bandwidth 0", "if it holds positions"),
        ("tau_m,weight\n0,1\n1,1", "pattern --fractional-bandwidth 0", "not understood"),
        ("E (V/m),weight\n0,1\n1,1", "pattern --fractional-bandwidth 0", "not understood"),
        ("Taper for a pitch of 5 mm\n1\n2", "pattern --fractional-bandwidth 0", "neither numbers nor"),
        ("x\nleft\nright", "pattern --fractional-bandwidth 0", "neither weights nor positions"),
        ("x,weight\n0mm,1\n1cm,1", "pattern --fractional-bandwidth 0", "mixes the units"),
        ("x,weight\n0,1\n,1\n2,1", "pattern --fractional-bandwidth 0", "line 3: a value is missing"),
        ("x,weight\n0,1\n1,1\n1e9,1", "pattern --fractional-bandwidth 0", "in wavelengths"),
    ],
)
def test_refusals(text, command, cause, answer):
    assert cause in answer(text, "", command, status=2)


def test_python_reads_positions_in_the_order_of_the_weights_and_warns_if_they_are_dropped(tmp_path):
    path = tmp_path / "w.csv"
    path.write_text("port,x (cm),weight\n3,4,0.3\n1,0,0.1\n2,1,0.2")
    with pytest.warns(UserWarning, match="read_positions"):
        assert read_weights(path).tolist() == [0.1, 0.2, 0.3]
    assert read_positions(path, 29.9792458e9) == pytest.approx([0, 1, 4])


def test_a_thinned_array_has_the_grating_lobes_of_its_lattice():
    signal = {"fractional_bandwidth": 0.1, "steer": 10}
    thinned = beam_pattern(positions=[0, 3, 7.5, 10.5], **signal)
    filled = beam_pattern(elements=8, spacing=1.5, taper=[1, 0, 1, 0, 0, 1, 0, 1], **signal)
    assert [lobe.centre.du for lobe in thinned.grating_lobes] == pytest.approx([-2 / 3, 2 / 3])
    assert thinned.grating_lobes[0].level_db == pytest.approx(filled.grating_lobes[0].level_db)
    assert thinned.sidelobe.level_db == pytest.approx(filled.sidelobe.level_db)
