"""A grammar of small documents. «name» stands for one of the choices under that name."""

import re
from random import Random


def _choices(text: str) -> list[str]:
    return [choice.strip().replace("¶", "\n") for choice in text.split("¦")]


_RULES = {
    "name": r"x ¦ x ¦ x ¦ y ¦ t ¦ a ¦ n ¦ k ¦ N ¦ z ¦ \omega ¦ x_0 ¦ a_k ¦ \hat{b} ¦ \Delta t ¦ \lambda ¦ y'",
    "number": r"""0 ¦ 1 ¦ 1 ¦ 2 ¦ 3 ¦ 10 ¦ 0.5 ¦ 3.14 ¦ 400 ¦ 10^{-30} ¦ 10^{100} ¦ \pi ¦ e ¦ i ¦ \frac{2}{3}
        ¦ \infty ¦ 30^\circ""",
    "atom": "«name» ¦ «name» ¦ «number»",
    "end": r"0 ¦ 0 ¦ 1 ¦ -1 ¦ \infty ¦ -\infty ¦ \pi ¦ n ¦ N-1 ¦ «atom»",
    "function": r"""\sin ¦ \cos ¦ \tan ¦ \exp ¦ \ln ¦ \log ¦ \arctan ¦ \arcsin ¦ \cosh ¦ \Gamma ¦ \zeta ¦ J_0
        ¦ \delta ¦ \operatorname{erf} ¦ \operatorname{sinc} ¦ \operatorname{sgn} ¦ \Re ¦ \arg ¦ f ¦ f ¦ g'
        ¦ P_n ¦ \sin^{-1} ¦ \cos^2 ¦ \mathrm{Ai} ¦ u""",
    "term": r"""«term» + «term» ¦ «term» - «term» ¦ «term» «term» ¦ -«atom» ¦ «atom» ¦ «function»(«term»)
        ¦ «function»(«term») ¦ \frac{«term»}{«term»} ¦ \left(«term»\right)^{«term»} ¦ «name»^{«number»}
        ¦ e^{«term»} ¦ \sqrt{«term»} ¦ \sqrt[3]{«term»} ¦ \left|«term»\right| ¦ \lfloor «term» \rfloor
        ¦ («term»)! ¦ \binom{«term»}{«atom»} ¦ \overline{«term»} ¦ \max(«term», «term») ¦ x[«term»]
        ¦ («term») \bmod «atom» ¦ \sum_{k=«end»}^{«end»} «term» ¦ \sum_{k=1}^{\infty} \frac{«term»}{k^2}
        ¦ \sum_k «term» ¦ \prod_{k=1}^{«end»} («term») ¦ \int_{«end»}^{«end»} «term» \,dx
        ¦ \int_{«end»}^{«end»} «function»(t) «term» \,dt ¦ \int «term» \,dx ¦ \frac{d}{dx}(«term»)
        ¦ \frac{\partial^2}{\partial t^2} «term» ¦ \lim_{x \to «end»} «term» ¦ \left[«term»\right]_{0}^{«end»}
        ¦ \begin{cases} «term» & «condition» \\ «term» & \text{otherwise} \end{cases}
        ¦ 1 + 2 + \dots + «name» ¦ «atom» \pm «atom»""",
    "sign": r"= ¦ = ¦ = ¦ = ¦ = ¦ \le ¦ < ¦ \ge ¦ \approx ¦ := ¦ \ne ¦ \to",
    "condition": r"""«name» > «number» ¦ |«name»| < «number» ¦ «name» \in \mathbb{Z} ¦ «name» \ne «atom»
        ¦ 0 \le «name» \le «end» ¦ «name» \ll 1 ¦ z \in \mathbb{C} ¦ n = 1, 2, \dots""",
    "relation": r"""«term» «sign» «term» ¦ «term» «sign» «term» ¦ «term» = «term», \quad «condition»
        ¦ f(x) = «term» ¦ «name» = «term» ¦ «term» = «term» «sign» «term»
        ¦ «name» = «atom» \implies «relation»""",
    "hint": r"""claim ¦ claim ¦ claim ¦ claim ¦ assume «condition» ¦ let «name» = «term» ¦ skip ¦ reset
        ¦ function f: arbitrary ¦ function g, x[]: complex, even ¦ range k = 0 .. N-1 ¦ log = 10""",
    "bound": r"bound «term» ¦ bound 0.1 ¦ scale «atom» ¦ regime «condition»",
    "prose": r"""Hence ¦ For all $«name»$, ¦ We solve ¦ Let $«name» = «term»$. Then ¦ where $«condition»$. ¦
        ¦ For $«condition»$ ¦ <b>Größe</b> & [/bold] ≤ ¦ Then""",
    "tex": r"""«prose»¶\[ «relation» \] ¦ % stepcheck: «hint»¶\[ «relation» \]
        ¦ % stepcheck: «hint»¶\begin{equation}\label{eq:«name»} «relation» \end{equation}
        ¦ «prose»¶\begin{align} «term» &= «term» \nonumber \\ &«sign» «term» \tag{«atom»} \end{align}
        ¦ \newcommand{\q}[1]{«term» #1}¶\section{«prose»}¶$$ \q{«term»} = «term» $$
        ¦ % stepcheck: «bound»¶% stepcheck: «bound»¶\[ «term» \approx «term» \]""",
    "md": r"""«prose»¶¶$$ «relation» $$ ¦ <!-- stepcheck: «hint» -->¶$$¶«relation»¶$$ {#eq-one}
        ¦ # «prose»¶¶```math¶«relation»¶``` ¦ > «prose»¶> $$ «relation» $$ ¦ - «prose»¶¶  $$ «relation» $$
        ¦ <!-- stepcheck: claim -->¶$$\begin{aligned} «term» &= «term» \\ &= «term» \end{aligned}$$""",
}
RULES = {name: _choices(text) for name, text in _RULES.items()}


def expanded(rng: Random, name: str, depth: int) -> str:
    """Terms nest `depth` deep at most."""
    if name == "term" and depth <= 0:
        name = "atom"
    below = depth - rng.randint(1, 2) if name == "term" else depth
    return re.sub("«(\\w+)»", lambda found: expanded(rng, found[1], below), rng.choice(RULES[name]))
