import numpy as np
import pytest

from numerics.design.weights_file import read_weights
from stepcheck.errors import InputError

REAL = [0.5, 1, -0.25]
COMPLEX = [0.5 + 1j, -2j, 1]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        path = tmp_path / "weights.csv"
        path.write_bytes(text.encode(encoding))
        return read_weights(path)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "0.5\n1\n-0.25\n",
        "0.5, 1, -0.25",
        "```\n0.5\n\n1\n\n-0.25\n```",
        "[0.5 1 -0.25]",
        "[\n 0.5,\n 1,\n -0.25\n]",
        "0,5;1;-0,25",
        '"0,5"\n1\n"-0,25"',
        "# from the lab\n5e-1  # edge\n# centre\n+1\n−.25\n",
        "weight\r\n0,5\r\n1\r\n-0,25\r\n",
        "weights\n0.5,1,-0.25",
        "Amplitude\n50%\n100 %\n-25%",
        "sep=;\nArray 7, 2025;\n;\nElement;Weight\n1;0,5\n2;1\n3;-0,25\n;\n",
        "element weight\n1 0.5\n2 1\n3 -0.25",
        '#,weight,note\n3,-0.25,\n1,0.5,edge\n2,1,"centre, fed first"',
        ",weight\n0,0.5\n1,1\n2,-0.25",
        "antenna\tx (mm)\tweight\nA\t0\t0.5\nB\t5.4\t1\nC\t10.8\t-0.25",
    ],
)
def test_real_weights(read, text):
    weights = read(text)
    assert weights.tolist() == REAL
    assert weights.dtype == float


@pytest.mark.parametrize(
    "text",
    [
        "0.5+1j\n-2j\n1",
        "0.5000 + 1.0000i   0.0000 - 2.0000i   1.0000 + 0.0000i",
        "real,imag\n0.5,1\n0,-2\n1,0",
        "Im(w);Re(w)\n1;0,5\n-2;0\n0;1",
    ],
)
def test_complex_weights(read, text):
    assert read(text).tolist() == COMPLEX


@pytest.mark.parametrize(
    "text",
    [
        "amplitude,phase_deg\n1,0\n0.1,90",
        "Gain (dB);Phase (°)\n0;0\n-20;90",
        "mag   phase [rad]\n1   0\n0.1   1.5707963267948966",
        "Port,Attenuation (dB),Phase (deg)\n2,20,90\n1,0,0",
        "Port;Power (W);Phase (deg)\nJ1;1;0\nJ2;0,01;90",
        "Power (dBm),phase_deg\n0,0\n-20,90",
        "re,im,magnitude,phase_deg\n1,0,1,360\n0,0.1,0.1,90",
        "re,im,gain_db,phase\n1,0,0,0\n0,0.1,-20,1.571",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_polar_weights(read, text, encoding):
    assert read(text, encoding) == pytest.approx([1, 0.1j], abs=1e-15)


def test_what_numpy_saves(tmp_path):
    np.savetxt(tmp_path / "one.txt", COMPLEX)
    np.savetxt(tmp_path / "two.txt", np.c_[np.real(COMPLEX), np.imag(COMPLEX)], header="real imag")
    assert (
        read_weights(tmp_path / "one.txt").tolist() == read_weights(tmp_path / "two.txt").tolist() == COMPLEX
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no weights"),
        ("weight\n", "no weights"),
        ("1,0\n0,1", "line 1.*decimal comma, real and imaginary.*add a first line"),
        ("1 0.5\n2 0.7", "line 1.*element's number"),
        ("amplitude,phase\n1,0\n1,3", "degrees or radians"),
        ("weight\n1,234\n2,500", "line 2.*1.234 or 1234"),
        ("weight\n0,5\n0.5", "one decimal mark"),
        ("real,imag\n0,5,0,1", "line 2.*more cells.*semicolons"),
        ("real,imag\n1,0\n1", "line 3: a value is missing"),
        ("1\n2\n\n3", "line 3 is empty"),
        ('""\n1\n2', "line 1: a value is missing"),
        ("1\n(0.5)", "line 2.*may mean a minus"),
        ("1,,2", "a value is missing"),
        ("1\n#N/A\n2", "line 2: '#N/A'"),
        ("1\nnan\n2", "line 2: 'nan'"),
        ("O.5\n1", "line 1.*neither numbers nor a heading"),
        ("Taylor 30 dB taper\n1\n2", "neither numbers nor a heading"),
        ("weight,delay\n1,0\n1,2", "'delay', is not understood"),
        ("weight,amplitude\n1,1", "repeats"),
        ("real,phase_deg\n1,0", "do not give one weight"),
        ("real,imag\n1j,0", "complex numbers must stand alone"),
        ("element,weight\n1,1\n3,1", "from 1 to 3"),
        ("element,weight\n1,1\nTotal,1", "line 3: 'Total'"),
        ("re,im,mag,phase_deg\n1,0,1,0\n0,1,1,-90", "row 2, the phase -90 does not agree"),
        ("re,im,mag\n0.6001,0.8001,1.0051", "row 1, the magnitude"),
        ("element,power\n1,1", "neither numbers nor a heading.*power_w"),
        ("Power (W)\n1\n-3", "power_db"),
        ("Attenuation (dB)\n0\n-3", "may be gains"),
        ("dB\n1e5\n0", "too large"),
    ],
)
def test_ambiguous_and_broken_files_name_the_cause(read, text, cause):
    with pytest.raises(InputError, match=f"weights.csv: .*{cause}"):
        read(text)
