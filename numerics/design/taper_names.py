"""Says how a taper's name was understood."""

from typing import Any

from numerics.design.cautions import caution
from numerics.names import is_named
from numerics.tapers import taper_parameters

# The sidelobes of equal weights. A design level is above this, and a usual n̄ is below it.
_UNIFORM_DB = 13.26


def describe_taper(taper: Any) -> str:
    """Warns where a number seems to stand in the wrong place."""
    if not is_named(taper):
        return "given weights"
    typed = taper.strip() if isinstance(taper, str) else f"{taper[0]}:{','.join(map(str, taper[1:]))}"
    typed = typed.rstrip(":")
    match taper_parameters(taper):
        case "chebwin", (level,):
            return f"{typed} taper (sidelobes at {-abs(float(level)):g} dB)"
        case "taylor", parameters:
            nbar, level = map(float, (*parameters, *(4, 30)[len(parameters) :])[:2])
            meaning = f"nbar = {nbar:g}, sidelobes at {-level:g} dB"
            if nbar > _UNIFORM_DB and (len(parameters) == 1 or level < _UNIFORM_DB):
                cure = f"taylor:{4 if len(parameters) == 1 else level:g},{nbar:g}"
                caution(f"{typed} is read as {meaning}; for sidelobes at {-nbar:g} dB, write {cure}")
            return f"{typed} taper ({meaning})"
    return f"{typed} taper"
