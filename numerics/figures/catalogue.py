"""Every figure, by name."""

from numerics.figures.maps import MAP_PLATES
from numerics.figures.paper import PAPER_PLATES
from numerics.figures.plate import Plate
from stepcheck.errors import InputError

PLATES = {plate.name: plate for plate in (*PAPER_PLATES, *MAP_PLATES)}
_BY_NUMBER = {str(number): plate for number, plate in enumerate(PAPER_PLATES, 1)}


def find(name: str | int) -> Plate:
    plate = PLATES.get(str(name)) or _BY_NUMBER.get(str(name).lstrip("0"))
    if plate is None:
        raise InputError(
            f"There is no figure {name!r}. Give a number from 1 to {len(_BY_NUMBER)}, "
            f"or one of {', '.join(PLATES)}."
        )
    return plate
