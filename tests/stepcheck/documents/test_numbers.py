import pytest

RADAR = r"Take $c = 3\times10^8$ m/s and $\tau = 2$ $\mu$s. "


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        (r"\[ 30\,\text{m/s} = 108\,\text{km/h} \]", "holds"),
        (r"\[ 30\,\text{m/s} = 180\,\text{km/h} \]", "refuted"),
        (r"\[ 1/44100 \approx 22.7\,\mu\text{s} \]", "holds"),
        (r"\[ 1/44100 = 22.7\,\text{ms} \]", "undecided"),
        (r"\[ 8000/256 = 32.25\text{ Hz} \]", "suspect"),
        (r"\[ 10\log_{10} 200 = 23\,\text{dB} \]", "holds"),
        (r"\[ 30\,\mathrm{dBm} = 1\,\mathrm{W} \]", "holds"),
        (r"\[ 30\,\mathrm{dBm} = 30\,\mathrm{dBW} \]", "undecided"),
        (r"\[ 3\,\mathrm{m} = 3\,\mathrm{s} \]", "undecided"),
        (r"\[ 50\,\mathrm{Hz} = 314\,\mathrm{rad/s} \]", "undecided"),
        (r"\[ 10\times10^{-6}/50\times10^{-9} = 200 \]", "holds"),
        (r"\[ 0.04 \times 100 = 4\ (6\ \text{dB}) \]", "holds"),
        (r"\[ 10\log_{10}(20\times10^6) + 7 = 73 + 7 \]", "undecided"),
        (r"\[ 10\log_{10}(20\times10^6) + 7 = 76 + 7 \]", "refuted"),
        (r"\[ 3/8 = 37.5\% \]", "holds"),
        (r"\[ 0.05 = 0.05\% \]", "refuted"),
        (r"\[ 12 \cdot 1,000 = \$12,000 \]", "holds"),
        (r"\[ 1/3 + 1/7 = 0.333 + 0.143 \]", "holds"),
        (r"\[ 3/24 \approx 0.325 \]", "suspect"),
        (r"\[ 2t = 10 \Rightarrow t = 5\,\mathrm{ms} \]", "defined"),
        (r"With $r = 2$ m and $A = 8$ m$^2$, \[ h = A/r = 4\,\mathrm{m} \]", "holds"),
        (RADAR + r"\[ R = c\tau/2 \] So \[ R = 300\,\text{m} \]", "holds"),
        (RADAR + r"\[ a = 2b \] \[ R = c\tau/2 = 300\,\text{km} \]", "suspect"),
    ],
)
def test_worked_numbers(results, text, verdict):
    found = results(text)[-1].judgement
    holds = found.verdict in ("proved", "checked", "bounded")
    assert ("suspect" if found.suspect else "holds" if holds else found.verdict) == verdict


def test_a_wrong_number_is_not_mended_by_a_further_term(results):
    found = results(r"With $d = 3$ m, \[ r = d/5 = 1.2\,\mathrm{m} \]")[-1].judgement
    assert found.verdict == "refuted" and "-" not in "".join(found.display.mended_source or ())
