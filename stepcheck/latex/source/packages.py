"""What common packages define, in terms of what the parser reads. A document's own definitions come first."""

import re

#: For every document, since Markdown names no packages, and a chapter has no preamble.
ALWAYS = r"""
\NewDocumentCommand\abs{s o m}{\left|#3\right|}
\NewDocumentCommand\dd{o}{\mathrm{d}\IfValueT{#1}{^{#1}}} \def\dif{\mathrm{d}}
\NewDocumentCommand\norm{s o m}{\left\|#3\right\|}
\NewDocumentCommand\inner{m g}{\langle #1\IfValueT{#2}{,#2}\rangle}
\def\eqdef{:=} \def\degree{^\circ} \def\buildrel#1\over#2{\overset{#1}{#2}}
\def\N{\mathbb{N}} \def\Z{\mathbb{Z}} \def\Q{\mathbb{Q}} \def\R{\mathbb{R}} \def\C{\mathbb{C}}
\def\symbf{\boldsymbol} \def\symbfit{\boldsymbol} \def\symbfup{\mathbf} \def\mathbfit{\boldsymbol}
\def\hm{\boldsymbol} \def\symup{\mathrm} \def\mathbbm{\mathbb} \def\symbb{\mathbb} \def\symcal{\mathcal}

% physics
\NewDocumentCommand\qty{o g g}{\IfValueTF{#3}{\SI{#2}{#3}}
  {\IfValueT{#1}{\left[#1\right]}\IfValueT{#2}{\left(#2\right)}}}
\def\quantity{\qty} \def\pqty#1{\left(#1\right)} \def\bqty#1{\left[#1\right]} \def\Bqty#1{\left\{#1\right\}}
\def\vqty{\abs} \def\absolutevalue{\abs}
\def\stepcheckorder#1{\IfValueT{#1}{^{#1}}}
\def\stepcheckderivative#1#2#3#4{\frac{#1\stepcheckorder{#2} #3}{#1 #4\stepcheckorder{#2}}}
\NewDocumentCommand\dv{s o m g}{\IfValueTF{#4}{\stepcheckderivative{\mathrm{d}}{#2}{#3}{#4}}
  {\stepcheckderivative{\mathrm{d}}{#2}{}{#3}}}
\NewDocumentCommand\pdv{s o m g g}{\IfValueTF{#5}{\frac{\partial^2 #3}{\partial #4 \partial #5}}
  {\IfValueTF{#4}{\stepcheckderivative{\partial}{#2}{#3}{#4}}{\stepcheckderivative{\partial}{#2}{}{#3}}}}
\def\derivative{\dv} \def\partialderivative{\pdv} \def\pderivative{\pdv} \def\differential{\dd}
\NewDocumentCommand\eval{s m}{\left.#2\right|} \def\evaluated{\eval}
\NewDocumentCommand\order{s m}{O\left(#2\right)}
\def\flatfrac#1#2{{\left(#1\right)/\left(#2\right)}}
\NewDocumentCommand\qq{s m}{\quad\text{#2}\quad} \def\qqtext{\qq} \def\qc{,\quad} \def\qcomma{\qc}
\def\qif{\qq{if}} \def\qthen{\qq{then}} \def\qelse{\qq{else}} \def\qotherwise{\qq{otherwise}}
\def\qgiven{\qq{given}} \def\qusing{\qq{using}} \def\qassume{\qq{assuming}} \def\qsince{\qq{since}}
\def\qfor{\qq{for}} \def\qall{\qq{all}} \def\qeven{\qq{even}} \def\qodd{\qq{odd}}
\def\qinteger{\qq{integer}} \def\qand{\qq{and}} \def\qor{\qq{or}} \def\qas{\qq{as}}
\NewDocumentCommand\vb{s m}{\mathbf{#2}} \NewDocumentCommand\va{s m}{\vec{#2}}
\NewDocumentCommand\vu{s m}{\hat{\mathbf{#2}}} \def\vectorbold{\vb} \def\vdot{\cdot} \def\cross{\times}
\NewDocumentCommand\mqty{g d() o d||}{\IfValueTF{#2}{\pmqty{#2}}{\IfValueTF{#3}{\bmqty{#3}}
  {\IfValueTF{#4}{\vmqty{#4}}{\begin{matrix}#1\end{matrix}}}}}
\def\pmqty#1{\begin{pmatrix}#1\end{pmatrix}} \def\bmqty#1{\begin{bmatrix}#1\end{bmatrix}}
\def\vmqty#1{\begin{vmatrix}#1\end{vmatrix}} \def\mdet{\vmqty}

% siunitx and units
\NewDocumentCommand\SI{o m m}{\num{#2}\,\si{#3}} \def\unit{\si}
\NewDocumentCommand\ang{o m}{\num{#2}^\circ}

% derivative and commath
\NewDocumentCommand\odv{s o m m}{\dv[#2]{#3}{#4}}
\NewDocumentCommand\od{o m m}{\dv[#1]{#2}{#3}} \def\dod{\od} \def\tod{\od}
\NewDocumentCommand\pd{o m m}{\pdv[#1]{#2}{#3}} \def\dpd{\pd} \def\tpd{\pd}
\NewDocumentCommand\odif{o m}{\dd[#1]#2}

\newenvironment{math}{\(}{\)} \newenvironment{subnumcases}{\begin{numcases}}{\end{numcases}}
\newenvironment{numcases}[1]{\begin{equation}#1\begin{cases}}{\end{cases}\end{equation}}

% Margins and stackengine
\NewDocumentCommand\marginnote{o m o}{} \NewDocumentCommand\marginpar{o m}{} \NewDocumentCommand\todo{o m}{}
\def\setstackgap#1#2{} \def\fixTABwidth#1{} \def\parenMatrixstack{\pmqty} \def\bracketMatrixstack{\bmqty}
\def\uline{\underline} \def\uuline{\underline} \def\doubleunderline{\underline}

% mathtools, cancel, xcolor, breqn
\def\splitfrac#1#2{#1#2} \def\splitdfrac{\splitfrac} \def\adjustlimits{} \def\vcentcolon{:} \def\Coloneqq{:=}
\NewDocumentCommand\MoveEqLeft{o}{} \NewDocumentCommand\smashoperator{o m}{#2}
\NewDocumentCommand\cramped{o m}{#2} \NewDocumentCommand\mathmakebox{o o m}{#3} \def\clap#1{\text{#1}}
\NewDocumentCommand\underbracket{o o m}{\underbrace{#3}}
\NewDocumentCommand\overbracket{o o m}{\overbrace{#3}}
\NewDocumentCommand\xRightarrow{o m}{\Rightarrow} \NewDocumentCommand\xLeftrightarrow{o m}{\Leftrightarrow}
\NewDocumentCommand\xlongequal{o m}{\overset{#2}{=}} \def\cancelto#1#2{\cancel{#2}}
\NewDocumentCommand\mathcolor{o m m}{\textcolor{#2}{#3}} \NewDocumentCommand\bbox{o m}{\boxed{#2}}
\def\colorbox#1#2{\mbox{#2}} \def\fcolorbox#1#2#3{\mbox{#3}} \def\hiderel#1{#1}
\def\scalebox#1#2{\mbox{#2}} \NewDocumentCommand\resizebox{s m m m}{\mbox{#4}} \def\raisebox#1#2{\mbox{#2}}
\def\multicolumn#1#2#3{#3} \def\mathchoice#1#2#3#4{#1} \def\texorpdfstring#1#2{#1}
\NewDocumentCommand\condition{s o m}{,\quad\text{#3}}
"""

#: Names that other documents use otherwise.
PACKAGES = {
    "physics": r"""
\def\Re{\stepcheckbraced{Re}} \def\Im{\stepcheckbraced{Im}} \def\tr{\stepcheckbraced{tr}}
\def\Tr{\tr} \def\trace{\tr} \def\rank{\stepcheckbraced{rank}} \def\erf{\stepcheckbraced{erf}}
\NewDocumentCommand\stepcheckbraced{m g}{\operatorname{#1}\IfValueT{#2}{\left(#2\right)}}
\def\grad{\nabla} \def\laplacian{\nabla^2}
\def\divisionsymbol{/} \def\div{\nabla\cdot} \def\curl{\nabla\times}
\NewDocumentCommand\comm{s m m}{\left(#2 #3 - #3 #2\right)} \NewDocumentCommand\expval{s m}{\langle #2\rangle}
""",
    "commath": r"""
\NewDocumentCommand\del{o m}{\left(#2\right)} \NewDocumentCommand\sbr{o m}{\left[#2\right]}
\NewDocumentCommand\cbr{o m}{\left\{#2\right\}}
\NewDocumentCommand\eval{o m}{\left.#2\right|} \def\envert{\abs} \def\enVert{\norm}
""",
    "esdiff": r"""
\NewDocumentCommand\diff{o m m}{\dv[#1]{#2}{#3}} \NewDocumentCommand\diffp{o m m}{\pdv[#1]{#2}{#3}}
""",
    "trfsigns": r"\def\e{\mathrm{e}} \def\im{\mathrm{j}}",
    "beamer": r"""
\NewDocumentCommand\only{d<> m}{#2} \def\uncover{\only} \def\visible{\only} \def\alert{\only}
\NewDocumentCommand\onslide{s d<>}{} \NewDocumentCommand\pause{o}{} \NewDocumentCommand\alt{d<> m m}{#2}
\NewDocumentCommand\frametitle{d<> o m}{\section*{#3}}
""",
}

_PREFIXES = dict(
    re.findall(r"(\w+)=(\w)", "femto=f pico=p nano=n micro=u milli=m centi=c deci=d kilo=k mega=M giga=G")
)
_UNITS = dict(
    re.findall(
        r"(\w+)=(\w+)",
        """meter=m metre=m second=s gram=g kilogram=kg ampere=A kelvin=K mole=mol hertz=Hz newton=N pascal=Pa
        joule=J watt=W coulomb=C volt=V farad=F ohm=Ohm siemens=S tesla=T henry=H radian=rad decibel=dB
        minute=min hour=h litre=L liter=L electronvolt=eV""",
    )
)
_POWERS = {"squared": "^2", "cubed": "^3", "degree": r"^\circ", "percent": r"\%"}


def number(text: str) -> str | None:
    """What siunitx prints for `\\num`. A comma is its decimal point too."""
    found = re.fullmatch(r"([-+]?[\d.]*)(?:[eEdD]([-+]?\d+))?", re.sub(r"\\,|\s", "", text).replace(",", "."))
    if not found or not found[2]:
        return found and found[1]
    digits = found[1] + r"\times" if found[1].strip("+-") else found[1]
    return f"{{{digits} 10^{{{found[2]}}}}}"


def unit(text: str) -> str:
    """What siunitx prints for `\\si`."""
    text = re.sub(
        r"\\(?:square|cubic) ?((?:\\[a-z]+ ?)+)", lambda m: m[1] + ("^2" if "square" in m[0] else "^3"), text
    )
    latex, prefix = "", ""
    for part in re.findall(r"\\?[A-Za-z]+|\^\{[^}]*\}|\S", text):
        name = part.lstrip("\\")
        if part[0] == "\\" and name in _PREFIXES:
            prefix = _PREFIXES[name]
        elif name == "per" or part in ".~":
            latex += "/" if name == "per" else r"\,"
        elif name in _POWERS or not name.isalpha():
            latex += _POWERS.get(name, part)
        else:
            latex, prefix = latex + rf"\mathrm{{{prefix}{_UNITS.get(name, name)}}}", ""
    return latex
