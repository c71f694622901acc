"""What passes between a worker and its parent, through unbuffered pipes."""

from dataclasses import dataclass
from typing import IO

from stepcheck.errors import in_brief

#: A worker sends this once it has loaded its task, so that loading does not count against the time limit.
STARTED = b""

_HEADER_BYTES = 8


@dataclass(frozen=True)
class Stopped:
    """Stands for the result of a task that gave none. If it `is_fault`, the cause was not the time limit."""

    reason: str
    is_fault: bool = True

    @classmethod
    def by(cls, error: BaseException, what: str) -> "Stopped":
        return cls(f"{what}: {in_brief(error)}")


def send(pipe: IO[bytes], message: bytes) -> None:
    rest = memoryview(len(message).to_bytes(_HEADER_BYTES) + message)
    while rest:
        rest = rest[pipe.write(rest) :]


def receive(pipe: IO[bytes]) -> bytes | None:
    """None if the other end has gone."""
    header = _read(pipe, _HEADER_BYTES)
    return None if header is None else _read(pipe, int.from_bytes(header))


def _read(pipe: IO[bytes], count: int) -> bytes | None:
    data = bytearray()
    while len(data) < count:
        if not (part := pipe.read(count - len(data))):
            return None
        data += part
    return bytes(data)
