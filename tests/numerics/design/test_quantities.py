import pytest

from numerics.design.quantities import (
    parse_angle,
    parse_frequency,
    parse_length,
    parse_level,
    parse_ratio,
    parse_spacing,
)
from stepcheck.errors import InputError


@pytest.mark.parametrize(
    ("parse", "texts", "value"),
    [
        (parse_frequency, ["28GHz", " 28 ghz", "28000\u00a0MHz", "2.8e10", "0.028THz"], 28e9),
        (parse_frequency, ["0", "0Hz"], 0),
        (parse_length, ["5.4mm", ".54 cm", "5400µm", "5.4e-3m"], 0.0054),
        (parse_length, ["1in", "1000mil"], 0.0254),
        (parse_ratio, ["0.1", "10 %", "1/10"], 0.1),
        (parse_spacing, ["0.5", "1/2", "½", "0.5λ", "0.5 wavelengths"], 0.5),
        (parse_spacing, ["3λ/4", "3*lambda / 4", "0.75·λ", "1.5Lambda/2"], 0.75),
        (parse_spacing, ["λ", "λ/1"], 1),
        (parse_angle, ["-30", "-30deg", "−30°", "-30º", "-30 Degrees", "−30"], -30),
        (parse_level, ["-15", "-15dB", "−15 db"], -15),
    ],
)
def test_spellings_give_the_same_number(parse, texts, value):
    assert {parse(text) for text in texts} == {value}


def test_a_length_becomes_wavelengths_of_the_carrier():
    assert parse_spacing("5.4mm", 28e9) == pytest.approx(0.504349, abs=1e-6)


@pytest.mark.parametrize(
    ("parse", "text", "cause"),
    [
        (parse_frequency, "28", "needs a unit"),
        (parse_frequency, "28mm", "unknown unit 'mm'; use Hz"),
        (parse_frequency, "2,4GHz", "decimal point"),
        (parse_frequency, "-1GHz", "not negative"),
        (parse_frequency, "1e999GHz", "finite"),
        (parse_length, "5.4", "needs a unit"),
        (parse_ratio, "1/0", "finite"),
        (parse_ratio, "nan", "not a number"),
        (parse_spacing, "λ/0", "finite"),
        (parse_angle, "30dB", "30°"),
        (parse_level, "15°", "-15dB"),
        (parse_spacing, "5.4mm", "needs a carrier"),
    ],
)
def test_bad_quantities_name_the_argument_and_the_cause(parse, text, cause):
    with pytest.raises(InputError, match=f"--flag.*{cause}"):
        parse(text, name="--flag")
