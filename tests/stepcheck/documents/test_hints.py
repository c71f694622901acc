import pytest

from stepcheck.errors import InputError
from stepcheck.verifying import load_subject

ROOT_OF_SQUARE = r"\begin{equation} \sqrt{x^2} = x \label{eq:root} \end{equation}"


def document(*lines):
    return "\n".join(f"% stepcheck: {line[1:]}" if line[0] == "!" else rf"\[ {line} \]" for line in lines)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["!assume x > 0", r"\sqrt{x^2} = x", "!reset", r"\sqrt{x^2} = x"], "holds conditional"),
        (["!let D = (M-1) d", "D + d = M d", "D - d = M d"], "holds refuted"),
        (["!let h(t) = t^2, a = 3", "h(a) = 9", "h(t) = t^3"], "holds undecided"),
        (
            ["!sinc = normalized", r"\operatorname{sinc}(1) = 0", "!sinc = unnormalised", r"\sinc(1) = 0"],
            "holds refuted",
        ),
        (["!Si = normalized", r"\Si(x) = \int_0^x \frac{\sin \pi t}{\pi t} \,dt"], "holds"),
        ([r"\sum_m m = 6", "!range m = 1 .. 3", r"\sum_m m = 6"], "undecided holds"),
        ([r"\sum_{m \in S} 2 w(m) = 2 \sum_{m \in S} w(m)", r"\sum_{1}^{3} m = 6"], "holds holds"),
        (["!log = 2", r"\log 100 = 2"], "refuted"),
        (["!function g: even", "g(-x) = g(x)"], "holds"),
        (["!function g: arbitrary", "g(x+y) = g(x) + g(y)"], "refuted"),
        (["!skip", "1 = 2", "1 = 2"], "defined refuted"),
        (["!claim", "x^2 = 4", "x^2 = 4"], "refuted undecided"),
        (
            [r"!regime |x| \le 0.1", "!bound 0.001", r"\sin x \approx x", r"\sin x \approx 2x"],
            "bounded undecided",
        ),
        ([r"!regime |x| \le 1", "!bound 0.001", r"\sin x \approx x"], "refuted"),
        ([r"!regime x \ll 1", "!bound x^2", "!scale e^x", r"e^x \approx 1 + x"], "bounded"),
    ],
)
def test_each_hint(verdicts, lines, expected):
    assert verdicts(document(*lines)) == expected


def test_a_hint_inside_a_display_starts_at_its_row(verdicts):
    text = "\\begin{align}\n1 &= 2 \\\\\n2 &= 3 % stepcheck: skip\n\\\\ 3 &= 4\n\\end{align}"
    assert verdicts(text) == "refuted defined refuted"


@pytest.mark.parametrize("name", ["root", "eq:root", "2", "(2)"])
def test_a_hints_file_places_hints_by_label_or_number(verdicts, name):
    text = r"\begin{equation} |x| = x \end{equation}" + ROOT_OF_SQUARE
    assert verdicts(text, f"# why\n\n[{name}]\nassume x > 0  # a length\n") == "conditional holds"


def test_hints_before_any_heading_hold_from_the_start(verdicts):
    assert verdicts(ROOT_OF_SQUARE, "% stepcheck: assume x > 0") == "holds"


@pytest.mark.parametrize(
    ("hint", "words"),
    [
        ("asume x > 0", "the nearest is `assume`"),
        ("assume x", "not a condition"),
        ("assume x >", "bad hint"),
        ("assume x > 0, x < 0", "bad hint"),
        ("let x + 1 = 2", "let D = "),
        ("let x = x + 1", "let D = "),
        ("let x = 9^{9^{9^9}}", "limit"),
        ("let x = __import__('os')", "bad hint"),
        ("sinc = maybe", "normalized"),
        ("range m = 1", "range m = 0 .. M-1"),
        ("function g: wobbly", "arbitrary"),
    ],
)
def test_a_bad_hint_says_where_it_is(write, hint, words):
    with pytest.raises(InputError, match=r"main\.tex:2:") as in_comment:
        load_subject(write(f"\n% stepcheck: {hint}\n{ROOT_OF_SQUARE}"))
    with pytest.raises(InputError, match=r"main\.hints:3:") as in_file:
        load_subject(write(ROOT_OF_SQUARE), write(f"# one\n[root]\n{hint}", "main.hints"))
    assert words in str(in_comment.value) and words in str(in_file.value)


@pytest.mark.parametrize(
    ("hints", "words"), [("[roots]", "nearest label is root"), ("skip", "under \\[LABEL")]
)
def test_a_hints_file_must_name_an_equation(write, hints, words):
    with pytest.raises(InputError, match=rf"main\.hints:1:.*{words}"):
        load_subject(write(ROOT_OF_SQUARE), write(hints, "main.hints"))
