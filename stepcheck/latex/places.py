"""Places in the user's files, and the refusal that points at one."""

from typing import NamedTuple

from stepcheck.errors import InputError


class Place(NamedTuple):
    """Lines and columns count from 1. What a macro produces is placed where the macro is used."""

    file: str
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


class Unreadable(InputError):
    """Mathematics that the reader does not understand."""

    def __init__(self, reason: str, place: Place) -> None:
        super().__init__(reason, place)
        self.reason = reason
        self.place = place

    def __str__(self) -> str:
        return f"{self.place}: {self.reason}"
