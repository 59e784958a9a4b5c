"""One module for each format of the gallery, with the format's name. Each is a `Judge`."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

TEXTS = ("!", "Zoë 山 🎵", "0123456789" * 70)


@dataclass(frozen=True)
class Sample:
    """A file that another program made."""

    name: str
    data: bytes
    texts: Sequence[str] = TEXTS
    """Each is tried as `--edit`."""
    ends: Container[int] = ()
    """The lengths to which it can be cut and still be a whole file."""


@dataclass(frozen=True)
class Damaged:
    """A file that must be refused."""

    data: bytes
    path: str
    """A part of the path that the error must give."""


class Judge(Protocol):
    def samples(self) -> Iterator[Sample]: ...

    def damaged(self) -> Iterator[Damaged]: ...

    def check_edit(self, before: bytes, after: bytes, text: str) -> None:
        """Raises unless `after` is sound, and differs from `before` by the edit alone."""


class VerdictError(Exception):
    """The program did something other than what the judge expects."""


def same(found: object, expected: object, what: str) -> None:
    if found != expected:
        raise VerdictError(f"{what} should be {expected!r:.300}, but is {found!r:.300}")


def patched(data: bytes, offset: int, new: bytes) -> bytes:
    return data[:offset] + new + data[offset + len(new) :]


def flipped(data: bytes, offset: int) -> bytes:
    """Changes one bit. A negative offset counts from the end."""
    return patched(data, offset % len(data), bytes([data[offset] ^ 1]))
