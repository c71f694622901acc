import pickle

import pytest

from stepcheck.latex import translate_relation


def sources(document):
    return [relation.source for relation in document.relations]


def align(rows):
    return f"\\begin{{align}} {rows} \\end{{align}}"


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (r"a = b = c.", ["a = b", "b = c"]),
        (r"a &= b \\ &\le c \\[2pt] &\approx d,", ["a = b", "b ≤ c", "c ≈ d"]),
        (r"a &= b \\ c &= d", ["a = b", "c = d"]),
        (r"a &= b \\ -c &= d", ["a = b", "-c = d"]),
        (r"a &= b \\ &\quad - c = d", ["a = b-c", "b-c = d"]),
        (r"a &= b + \\ & c", ["a = b+c"]),
        (r"a &= \left( b \right. \\ & \left. + c \right) d", ["a = (b+c)d"]),
        (r"& a \\ &= b", ["a = b"]),
        (r"a = \\ = b", ["a = b"]),
        (r"a &= b & c &= d \\ &= x & &= y", ["a = b", "b = x", "c = d", "d = y"]),
        (r"a = 1, b = 2 \qquad c = 3 \text{ and } d = 4", ["a = 1", "b = 2", "c = 3", "d = 4"]),
        (r"a = b \Rightarrow c = d \to x = y", ["a = b", "c = d", "x = y"]),
        (r"a := b, c \triangleq d, x \overset{\text{def}}{=} y", ["a := b", "c := d", "x := y"]),
        (r"a &= b \postdisplaypenalty=100 \\ \intertext{so that} &\equiv c", ["a = b", "b ≡ c"]),
        (r"\boxed{\begin{aligned} a &= b \\ &= c \end{aligned}}", ["a = b", "b = c"]),
        (r"a \pm b = -(-a \mp b)", ["a±b = -(-a∓b)"] * 2),
    ],
)
def test_rows_are_joined_and_cut_into_relations(read, rows, expected):
    assert sources(read(align(rows))) == expected


@pytest.mark.parametrize(
    "display",
    [
        r"$$ a = b = c $$",
        r"\[ a = b \] and so \[ = c \]",
        r"\begin{equation*} \begin{split} a &= b \\ &= c \end{split} \end{equation*}",
        r"\begin{multline} a = b \\ = c \end{multline}",
        r"\begin{gather} a = b \\ b = c \end{gather}",
        r"\begin{eqnarray} a & = & b \\ & = & c \end{eqnarray}",
        r"\begin{alignat}{2} a & = b \\ & = c \end{alignat}",
        r"\begin{IEEEeqnarray}{rCl} a & = & b \\ & = & c \end{IEEEeqnarray}",
    ],
)
def test_every_environment_gives_the_same_chain(read, display):
    assert sources(read(display)) == ["a = b", "b = c"]


@pytest.mark.parametrize(
    ("tail", "expected"),
    [
        (r", \quad |x| < 1", ["Abs(x) < 1"]),
        (r"\quad -1 < x < 1", ["-1 < x", "x < 1"]),
        (r"\text{ for } n \ge 1 \text{ and } x \ne 0", ["n >= 1", "Ne(x, 0)"]),
        (r"\qquad (x > 0)", ["x > 0"]),
        (r"\; x > 0", ["x > 0"]),
        (r"\quad \text{if $x = 0$}", ["Eq(x, 0)"]),
        (r", \quad n = 1, 2, \ldots", ["Contains(n, Integers)", "n >= 1"]),
        (r"\quad \forall x, y \in \mathbb{R}", ["Contains(x, Reals)", "Contains(y, Reals)"]),
        (r", \quad x, y > 0", ["x > 0", "y > 0"]),
        (r"\quad \text{for } n \text{ odd}", ["Contains(n, Integers)", "Contains(n/2 - 1/2, Integers)"]),
        (r"\\ & \text{where } x > 0", ["x > 0"]),
        (r"&& \text{(by parts)}", []),
        (r"\quad \text{even if } x = 0", []),
    ],
)
def test_side_conditions_are_kept_apart_from_the_claim(read, tail, expected):
    (relation,) = read(align("a &= b " + tail)).relations
    assert relation.source == "a = b"
    assert [str(clause) for clause in translate_relation(relation).conditions] == expected


def test_a_condition_may_come_first(read):
    (relation,) = read(r"\[ x > 0 \implies |x| = x \]").relations
    assert [condition.source for condition in relation.conditions] == ["x > 0"]


def test_links_and_premises(read):
    first, second, third = read(r"\[ x = 2 \iff y = 4, \text{ where } y = 2x \]").relations
    assert [relation.link for relation in (first, second, third)] == ["", "⇔", "where"]
    assert (second.premises, third.premises) == ((first,), ())


def test_a_note_on_a_sign_is_a_regime_or_a_remark(read):
    near, equal = read(
        r"\[ a \overset{\substack{x \ll 1 \\ y > 0}}{\approx} b \stackrel{(i)}{=} c \]"
    ).relations
    assert [str(clause) for clause in translate_relation(near).regime] == ["MuchLess(x, 1)", "y > 0"]
    assert (equal.regime, equal.remarks) == ((), ("(i)",))


def test_plus_or_minus_gives_one_relation_for_each_sign(read):
    relations = read(r"\[ (a \pm b)^2 = c \mp b \]").relations
    assert [str(translate_relation(relation).right) for relation in relations] == ["-b + c", "b + c"]


def test_an_unreadable_side_breaks_only_its_own_relations(read):
    document = read(align("a &= (b \\\\\n &= c \\\\\n &= d \\\\\n x &= y"))
    assert [relation.problem is None for relation in document.relations] == [False, False, True, True]
    assert document.relations[0].problem.place[1:] == (1, 20)


def test_a_document_can_be_sent_to_a_worker(read):
    document = read(r"\newcommand{\x}{y} \[ \x = 1 = \foo \]")
    copy = pickle.loads(pickle.dumps(document))
    assert sources(copy) == sources(document)
    assert str(copy.relations[1].problem) == str(document.relations[1].problem)
