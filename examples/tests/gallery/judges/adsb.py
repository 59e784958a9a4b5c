"""ADS-B, judged by pyModeS."""

from collections.abc import Iterator
from random import Random
from typing import Any

import pyModeS
from changes import change, no_edit

from . import Damaged, Sample, flipped, same

check_edit = no_edit
SIZE = 14


def view(data: bytes) -> list[dict[str, Any]]:
    frames = [dict(pyModeS.decode(data[at : at + SIZE].hex())) for at in range(0, len(data), SIZE)]
    same([frame["crc_valid"] for frame in frames], [True] * len(frames), "the parities")
    return frames


def with_parity(body: bytes) -> bytes:
    """pyModeS does not encode, but the remainder of a frame with zero parity is its parity."""
    return body + pyModeS.Message((body + bytes(3)).hex()).crc.to_bytes(3)


def samples() -> Iterator[Sample]:
    before, after = change("adsb")
    changes: list[dict[str, Any]] = [
        {"callsign": "TEST42"},
        {"altitude": 38025},
        {"vertical_rate": 640},
    ]
    expected = [old | new for old, new in zip(view(before), changes, strict=True)]
    same(view(after), expected, "the changed frames")
    random = Random(1)
    bodies = (b"\x8d" + random.randbytes(3) + bytes([n]) + random.randbytes(6) for n in range(256))
    every = b"".join(map(with_parity, bodies))
    same(len(view(every)), 256, "the number of frames")
    for name, data in {"received": before, "changed": after, "every code": every}.items():
        yield Sample(name, data, texts=(), ends=range(0, len(data), SIZE))


def damaged() -> Iterator[Damaged]:
    frames = change("adsb")[0]
    yield Damaged(flipped(frames, SIZE + 6), "[1].parity")
    yield Damaged(flipped(frames, -1), "[2].parity")
    yield Damaged(with_parity(b"\xa0" + frames[1:11]), "format")
