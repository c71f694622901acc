import pytest
import sympy as sp

from stepcheck.latex import Scope, Unreadable, translate_relation
from stepcheck.latex.scope import Defined

x, y = sp.symbols("x y", real=True)


def reading(read, latex, **scope):
    return translate_relation(read(rf"\[ {latex} \]").relations[-1], Scope(**scope))


@pytest.mark.parametrize(
    "latex",
    [
        r"\nabla\cdot(k \nabla T) = k \nabla^2 T",
        r"\nabla\times\mathbf{a} = \nabla\times\mathbf{b}",
        r"\nabla p \times \nabla q = \nabla q \times \nabla p",
        r"\mathbf{v}\cdot\nabla\mathbf{w} = \mathbf{w}\cdot\nabla\mathbf{v}",
        r"\int_0^1 \nabla^2 w \, dx = \nabla^2 w",
        r"(PQ)_{m,n} = (QP)_{m,n}",
        r"(ab)_x = (ab)_y",
        r"\frac{\partial W}{\partial t}(k(t), t) = \frac{d}{dt} W(k(t), t)",
        r"\frac{\partial L}{\partial q(t)} = \frac{\partial L}{\partial p(t)}",
        r"w(a \to b, 2) = w(b \to a, 2)",
    ],
)
def test_what_is_not_worked_out_is_neither_equated_nor_open_to_refutation(read, latex):
    found = reading(read, latex)
    assert found.left.doit() != found.right.doit()
    assert {"extremum", "operator"} & {doubt.kind for doubt in found.doubts if doubt.options == 1}


@pytest.mark.parametrize(
    "latex",
    [
        r"\nabla\cdot\mathbf{v} = \nabla\cdot(\mathbf{v}) \enskip",
        r"(x - 1)_+^2 = \max(x - 1, 0)^2",
        r"\sum_{a',b=1}^3 g(a', b) = \sum_{a'=1}^3 \sum_{b=1}^3 g(a', b)",
        r"\frac{\partial^2 g}{\partial y^2}(x, y) = \frac{\partial^2 g(x, y)}{\partial y^2}",
        r"Q^\pi(s, a) = Q^{\pi}(s, a)",
        r"g(q(\cdot|s)) = g(q(. \mid s))",
    ],
)
def test_two_spellings_are_read_alike(read, latex):
    found = reading(read, latex)
    assert found.left == found.right
    assert not found.left.has(sp.pi)


@pytest.mark.parametrize(
    "side",
    [
        r"(\mathbf{v}\cdot\nabla)\mathbf{v}",
        r"\nabla\cdot(\mathbf{v}\mathbf{w})",
        r"\nabla a b",
        r"\nabla(a + b)^2",
        r"\frac{\partial^2 g}{\partial y}(x, y)",
    ],
)
def test_a_derivative_that_is_not_plain_is_refused(read, side):
    with pytest.raises(Unreadable):
        reading(read, side + " = 0")


def test_a_partial_derivative_is_by_the_place_that_the_definition_names(read):
    functions = {"g": Defined(lambda a, b: a**3 * b, ("x", "y"))}
    found = reading(
        read,
        r"\frac{\partial g}{\partial x}(x, y) = \frac{\partial g}{\partial x}(y, x)",
        functions=functions,
    )
    assert found.left.doit() == 3 * x**2 * y
    assert found.right.doit() == 3 * y**2 * x


def test_a_name_given_another_is_a_name(read):
    found = reading(read, r"r|h_0 = r \mid h_1")
    assert found.left.is_Symbol and found.right.is_Symbol and found.left != found.right


@pytest.mark.parametrize(("before", "value"), [("", 2), (r"\newcommand{\few}{3}", 3)])
def test_a_preamble_that_is_switched_off_fills_in_macros(read, before, value):
    off = r"\iffalse \documentclass{book} \newcommand{\few}{2} \begin{document} \[ a = b \] \fi"
    (relation,) = read(before + off + r"\[ x = \few \]").relations
    assert translate_relation(relation).right == value
