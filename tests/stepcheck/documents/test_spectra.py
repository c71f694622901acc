import pytest

from stepcheck.documents.choosing import main_meaning
from stepcheck.verifying import load_subject

LINE = r"\int_{-\infty}^{\infty}"
ALL = r"\sum_{n=-\infty}^{\infty}"


@pytest.mark.parametrize(
    ("line", "is_same"),
    [
        (rf"{LINE} |g(t)|^2 dt = {LINE} |G(f)|^2 df", True),
        (rf"{LINE} |g(t)|^2 dt = {LINE} |G(\omega)|^2 d\omega", False),
        (r"\int h(\tau) g(t-\tau) d\tau = \int H(f) G(f) e^{2\pi j f t} df", True),
        (r"\int h(\tau) g(t-\tau) d\tau = \int H(f) G(f) e^{-2\pi j f t} df", False),
        (rf"{LINE} g(t-s) g^*(-s) ds = {LINE} g(s) g^*(s-t) ds", True),
        (rf"{LINE} g(t-s) g^*(-s) ds = {LINE} g^*(s) g(s-t) ds", False),
        (rf"{LINE} g(at) e^{{-j2\pi ft}} dt = G(f/a)/|a|", True),
        (rf"{LINE} g(at) e^{{-j2\pi ft}} dt = G(f/a)/a", False),
        (rf"{ALL} |x[n]|^2 = \frac{{1}}{{2\pi}} \int_{{-\pi}}^\pi |X(e^{{j\omega}})|^2 d\omega", True),
        (rf"{ALL} |x[n]|^2 = \frac{{1}}{{\pi}} \int_0^\pi |X(e^{{j\omega}})|^2 d\omega", False),
        (rf"{ALL} g(n - \tau) = {ALL} g(n)", False),
        (rf"{ALL} x[2n] = {ALL} x[n]", False),
    ],
)
def test_nested_signs_come_to_one_form_only_if_they_are_equal(write, line, is_same):
    (entry,) = load_subject(write(rf"By the Fourier transform, \[ {line} \]")).entries.values()
    step = main_meaning(entry, None).step
    assert ((step.lhs - step.rhs).expand() == 0) == is_same


@pytest.mark.parametrize(
    "text",
    [
        r"\[ \sum_{n=0}^{N-1} e^{j2\pi(k-l)n/N} = N\delta_{kl} \]",
        r"\[ \sum_{m=-\infty}^k \delta[m] = \begin{cases} 1 & k \ge 0 \\ 0 & k < 0 \end{cases} \]",
        r"The z-transform is \[ \sum_{n=-\infty}^\infty a^n u[n] z^{-n} = \sum_{n=0}^\infty (a/z)^n \]",
        rf"For LTI systems, \[ \mathcal{{T}}\{{x(t)\}} = {LINE} x(s) \mathcal{{T}}\{{\delta(t-s)\}} ds \]",
        r"The Fourier transform of a correlation: \[ \mathcal{F}\{g \star h\} = G^*(\omega) H(\omega) \]",
    ],
)
def test_what_signal_theory_takes_for_granted(verdicts, text):
    assert verdicts(text) == "holds"


@pytest.mark.parametrize(
    ("first", "second", "verdict"),
    [
        ("y[n] = x[n] + a y[n-1]", "H(z) = z/(z - a)", "proved"),
        ("y[n] = x[n] + a y[n-1]", "H(z) = z/(z + a)", "suspect"),
        ("y'(t) + 2y(t) = x(t)", "sY(s) - 1 + 2Y(s) = X(s)", "defined"),
        (rf"X(w) = {LINE} x(t) e^{{-jwt}} dt", rf"x(t) = {LINE} X(w) e^{{jwt}} dw", "refuted"),
        ("H(s) = 1/(s + 1)", r"|H(\omega)|^2 = 1/(1 + \omega^2)", "proved"),
    ],
)
def test_a_line_is_judged_by_its_twin_in_the_other_domain(results, first, second, verdict):
    found = results(rf"\[ {first} \] \[ {second} \]")[-1].judgement
    assert ("suspect" if found.suspect else found.verdict) == verdict
