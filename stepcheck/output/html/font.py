"""Embeds the glyphs that a page's formulas need. Without a math font, brackets do not stretch."""

import base64
import io
import unicodedata
from importlib.metadata import distribution

from fontTools import subset
from fontTools.ttLib import TTFont

# STIX Two Math, under the SIL Open Font License, as the ziamath package ships it.
_FONT_FILE = "ziamath/fonts/STIXTwoMath-Regular.ttf"
_ALPHANUMERICS = range(0x1D400, 0x1D800)
_ALWAYS = "ℎ√‾"


def font_face(page: str) -> str:
    characters = {*page, *_ALWAYS}
    italics = {chr(code) for code in _ALPHANUMERICS if _is_italic_form(chr(code), characters)}
    font = TTFont(str(distribution("ziamath").locate_file(_FONT_FILE)), recalcTimestamp=False)
    subsetter = subset.Subsetter(
        subset.Options(hinting=False, name_IDs=["*"], layout_features=["ssty", "dtls"])
    )
    subsetter.populate(text="".join(characters | italics))
    subsetter.subset(font)
    font.flavor, data = "woff", io.BytesIO()
    font.save(data)
    encoded = base64.b64encode(data.getvalue()).decode()
    return f"@font-face{{font-family:ReportMath;src:url(data:font/woff;base64,{encoded})}}"


def _is_italic_form(character: str, of: set[str]) -> bool:
    """A browser draws a one-letter name with its mathematical italic twin."""
    is_italic = unicodedata.name(character, "").startswith("MATHEMATICAL ITALIC")
    return is_italic and unicodedata.normalize("NFKC", character) in {
        unicodedata.normalize("NFKC", c) for c in of
    }
