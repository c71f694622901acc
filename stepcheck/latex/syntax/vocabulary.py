"""The commands and words that the reader knows."""

from collections import ChainMap

from stepcheck.functions.registry import BY_NAME, SPELLINGS
from stepcheck.latex.words import words


def _commands(names: str) -> frozenset[str]:
    return frozenset("\\" + name for name in names.split())


def _spellings(table: dict[str, str]) -> dict[str, str]:
    return {spelling: meaning for meaning, spellings in table.items() for spelling in spellings.split()}


GREEK = _commands(
    """alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa varkappa lambda mu nu
    xi pi varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta
    Lambda Xi Pi Sigma Upsilon Phi Psi Omega ell hbar upalpha upbeta upgamma updelta upepsilon upzeta upeta
    uptheta upkappa uplambda upmu upnu upxi uprho upsigma uptau upphi upvarphi upchi uppsi upomega"""
)
ACCENTS = _commands("hat tilde bar overline dot ddot check breve vec underline acute grave mathring")

SIGNS = words("= := =: ≡ ≈ < ≤ > ≥ ≠ ≪ ≫ ∼ ≍ ≲ ≳ ∝ → ∈ ∉")
ARROWS = frozenset("⇒⇐⇔")
DECISIONS = _commands("gtrless lessgtr gtreqless lesseqgtr")
OPERATORS = frozenset(
    {"+", "-", "±", "∓", "\\times", "\\cdot", "*", "/", "\\circledast", "\\bmod", "\\otimes", "\\odot"}
)
OPENERS = frozenset({"(", "[", "\\{", "\\lvert", "\\lfloor", "\\lceil", "\\langle", "\\lVert"})
CLOSERS = frozenset({")", "]", "\\}", "\\rvert", "\\rfloor", "\\rceil", "\\rangle", "\\rVert"})

SYNONYMS = _spellings(
    {
        ":=": r"\coloneqq \coloneq \triangleq \defeq ≔ ≜ ≝",
        "=:": r"\eqqcolon",
        "≡": r"\equiv",
        "≈": r"\approx \simeq \cong \approxeq \thickapprox \doteq ≃ ≅",
        "<": r"\lt",
        ">": r"\gt",
        "≤": r"\le \leq \leqslant \leqq ⩽ ≦",
        "≥": r"\ge \geq \geqslant \geqq ⩾ ≧",
        "≠": r"\ne \neq",
        "≪": r"\ll",
        "≫": r"\gg",
        "∼": r"\sim \thicksim",
        "≍": r"\asymp",
        "≲": r"\lesssim \lessapprox",
        "≳": r"\gtrsim \gtrapprox",
        "∝": r"\propto",
        "→": r"\to \rightarrow \longrightarrow",
        "∈": r"\in",
        "∉": r"\notin",
        "⇒": r"\Rightarrow \implies \Longrightarrow \therefore ⟹ ∴",
        "⇐": r"\Leftarrow \impliedby \Longleftarrow ⟸",
        "⇔": r"\Leftrightarrow \iff \Longleftrightarrow ⟺",
        "±": r"\pm",
        "∓": r"\mp",
        "-": "− – — ‐ ‑",
        "*": r"\ast ∗",
        "/": r"\div \slash ÷ ∕ ⁄",
        "'": r"\prime ′ ’",
        "|": r"\vert ∣",
        "\\|": r"\Vert \lVert \rVert ‖ ∥",
        "\\angle": r"\measuredangle \sphericalangle ∠",
        "\\circledast": r"\oast \ostar ⊛",
        "\\otimes": "⊗",
        "\\odot": "⊙",
        "\\nabla": r"\bigtriangledown \triangledown ∇",
        "\\top": "⊤",
        "\\dagger": "†",
        "\\langle": "⟨",
        "\\rangle": "⟩",
        "[": r"\lbrack",
        "]": r"\rbrack",
        ":": r"\colon",
        "i": r"\imath \i",
        "j": r"\jmath \j",
        "\\{": r"\lbrace",
        "\\}": r"\rbrace",
        "\\times": "×",
        "\\cdot": r"\cdotp \* · ⋅ ∙",
        "\\dots": r"\ldots \cdots \dotsb \dotsc \dotsm \dotso \dotsi \hdots … ⋯",
        "\\frac": r"\dfrac \tfrac \cfrac \nicefrac \sfrac \ifrac",
        "\\binom": r"\dbinom \tbinom",
        "\\hat": r"\widehat",
        "\\tilde": r"\widetilde",
        "\\vec": r"\overrightarrow",
        "\\infty": "∞",
        "\\sum": "∑",
        "\\prod": "∏",
        "\\int": r"\intop ∫",
        "\\iint": "∬",
        "\\partial": "∂",
        "\\forall": "∀",
        "\\lfloor": "⌊",
        "\\rfloor": "⌋",
        "\\lceil": "⌈",
        "\\rceil": "⌉",
        "\\setminus": r"\backslash ∖",
        "\\pi": r"\uppi",
        **{
            f"\\{name}": f"\\var{name}"
            for name in words("Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega")
        },
    }
)

FONTS = _spellings(
    {
        "upright": r"\mathrm \mathsf \mathtt \mathit \mathup \rm \sf \tt",
        "operator": r"\operatorname",
        "bold": r"\mathbf \boldsymbol \bm \pmb \textbf \bf",
        "cal": r"\mathcal \mathscr \cal",
        "bb": r"\mathbb \mathds \Bbb",
        "frak": r"\mathfrak",
    }
)
FONT_SWITCHES = _commands("rm sf tt bf cal")
TEXTS = _commands("text textrm textit textnormal textup textsf texttt textsc textsl mbox hbox emph")
SIZES = _commands(
    "left right middle mleft mright big Big bigg Bigg bigl Bigl biggl Biggl bigr Bigr biggr Biggr bigm Bigm"
)
THIN_SPACES = _commands(", : > thinspace medspace")
WIDE_SPACES = _commands("; thickspace enspace enskip space") | {"\\ ", "~"}
GAPS = _commands("quad qquad hfill")
INVISIBLE = _commands(
    """! / displaystyle textstyle scriptstyle scriptscriptstyle limits nolimits displaylimits allowbreak
    nobreak negthinspace negmedspace strut mathstrut relax protect par qedhere small
    footnotesize scriptsize normalsize large Large tiny it nonumber notag xspace centering noindent
    normalcolor normalfont LARGE huge Huge boldmath unboldmath null nolinebreak smallskip medskip bigskip qed
    blacksquare checkmark hline newline hfil allowdisplaybreaks"""
) | {" "}
INVISIBLE_WITH_ARGUMENT = _commands(
    "phantom vphantom hphantom vspace color label index noalign footnote cite"
)
WRAPPERS = _commands(
    """boxed Aboxed fbox ensuremath mathop mathbin mathrel mathord mathopen mathclose mathinner
    mathnormal smash lefteqn shoveleft shoveright mathclap mathllap mathrlap cancel bcancel xcancel NVar"""
)

OF_MATRICES = _spellings(
    {"tr": "tr Tr trace Trace", "det": "det Det", "diag": "diag Diag", "vec": "vec", "rank": "rank"}
)
#: Derivatives that are not worked out: those of a field, and one by a function or by an argument's place.
OF_FIELDS = words("∇ ∇· ∇× ∇²")
UNWORKED = OF_FIELDS | {"∂"}
#: The name of each function under its spellings. Those that have no record are worked out as they are read.
FUNCTIONS = ChainMap({name: name for name in words("log lg gcd lcm") | UNWORKED} | OF_MATRICES, SPELLINGS)

EXTREMA = words("max min sup inf argmax argmin")

_NOT_READ = {
    "operators with no plain operand": r"\nabla",
    "double bars with no partner": r"\|",
    "probabilities": r"\Pr \mid",
    "contour integrals": r"\oint",
    "congruences": r"\pmod \mod",
    "sets": r"\cup \cap \subset \subseteq \emptyset \bigcup \bigcap",
}
NOT_READ = _spellings(_NOT_READ)

#: The commands that take no argument, so that braces after them are a group.
SYMBOLS = frozenset().union(
    GREEK,
    OPERATORS,
    OPENERS,
    CLOSERS,
    NOT_READ,
    SYNONYMS.values(),
    ["\\star", "\\lim", "\\not", "\\intercal", "\\vdots", "\\ddots", "\\hline"],
)

CONDITION_WORDS = words("for if when whenever provided assuming given unless iff at as on")
OTHERWISE_WORDS = frozenset({"otherwise", "else", "elsewhere", "o.w", "o/w", "c.o.c"})
FILLER = words("""for all any every each if when whenever provided that assuming given is are an a where
    with as valid""")
PROPERTY_WORDS = words("even odd integer real positive negative")
SIZE_WORDS = words("small large")
LINK_WORDS = words("and or where with so then hence thus therefore but since because i.e mod")
KEYWORDS = CONDITION_WORDS | OTHERWISE_WORDS | PROPERTY_WORDS | SIZE_WORDS | LINK_WORDS

#: Letters that nobody means as a product.
ABBREVIATIONS = words(
    "SNR SINR SIR SNDR INR MSE MMSE RMSE NMSE BER SER BLER PSD CRB CRLB ELBO SSR SSE RSS TSS ESS "
    "DFT IDFT DTFT IDTFT FFT IFFT"
)

#: The words of a condition in German, French and Spanish.
TRANSLATIONS = _spellings(
    {
        "for": "für fuer pour para",
        "if": "falls wenn",
        "otherwise": "sonst ansonsten andernfalls sinon ailleurs",
        "and": "und",
        "or": "oder",
        "with": "mit avec",
        "all": "alle tout todo",
        "even": "gerade",
        "odd": "ungerade impair impar",
    }
)


def is_trigonometric(name: str) -> bool:
    """Circular or hyperbolic: the functions whose power −1 is as a rule their inverse."""
    return name in BY_NAME and BY_NAME[name].inverse is not None
