import pytest


@pytest.mark.parametrize(
    ("definition", "true", "false"),
    [
        (r"p_k = a / g_k", r"g_j p_j = a", r"g_k p_j = a"),
        (r"L^{[t]} = a g_t", r"L^{[s]} / g_s = a", r"L^{[s]} / g_t = a"),
        (
            r"\gamma_k = 2 p_k",
            r"\sum_{k=1}^K \gamma_k = 2\sum_{j=1}^K p_j",
            r"\sum_{j=1}^K \gamma_j = 2K p_k",
        ),
        (
            r"I_k = \sum_{j \ne k} p_j g_{j,k}",
            r"I_m + p_m g_{m,m} = \sum_j p_j g_{j,m}",
            r"I_m = \sum_j p_j g_{j,m} + 0 p_m",
        ),
    ],
)
def test_the_names_in_a_definition_follow_its_index(verdicts, definition, true, false):
    assert verdicts(rf"\[ {definition} \] \[ {true} \]") == "defined holds"
    assert "holds" not in verdicts(rf"\[ {definition} \] \[ {false} \]")


def test_a_shifted_function_is_no_product_though_the_text_names_it_bare(verdicts):
    text = r"Let $f$ be a signal, with values $f(x)$. \[ g = f + 1 \] \[ f(2-x) + f(x-2) = 0 \]"
    assert verdicts(text).split()[-1] != "holds"


def test_the_densities_of_a_mixture_differ(verdicts):
    mixture = r"Let $p$ be a density. \[ \sum_{k=1}^K w_k p_k(x|\theta) = "
    assert verdicts(mixture + r"\sum_{j=1}^K w_j p_j(x|\theta) \]") == "holds"
    assert verdicts(mixture + r"p_k(x|\theta) \sum_{k=1}^K w_k \]") != "holds"


def test_a_derivative_may_be_by_a_member_with_an_upper_index(verdicts):
    layer = r"\[ z^{[l]} = w^{[l]} a + b^{[l]} \] \[ \frac{\partial z^{[l]}}{\partial w^{[l]}} = "
    assert verdicts(layer + r"a \]") == "defined holds"
    assert verdicts(layer + r"2a \]") != "defined holds"
