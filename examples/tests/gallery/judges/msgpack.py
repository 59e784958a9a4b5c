"""MessagePack, judged by the msgpack package."""

import io
from collections.abc import Iterator

import msgpack  # type: ignore[import-untyped]

from . import TEXTS, Damaged, Sample, same

SIZES = (0, 1, 15, 16, 31, 32, 255, 256, 65_535, 65_536)
INTEGERS = [
    *(n for bits in (0, 7, 8, 16, 32) for n in (2**bits - 1, 2**bits)),
    *(n for bits in (0, 5, 7, 15, 31) for n in (-(2**bits), -(2**bits) - 1)),
    2**64 - 1,
    -(2**63),
]


def pack(value: object, **options: bool) -> bytes:
    return bytes(msgpack.packb(value, **options))


def samples() -> Iterator[Sample]:
    record = {"name": "Zoë", "tags": ["a", {"deep": [None, True, False]}], 7: 1.5, b"raw": b"\xff"}
    yield Sample("a record", pack(record))
    yield Sample("integers", pack(INTEGERS))
    yield Sample("single floats", pack([0.5, float("inf"), "x"], use_single_float=True), texts=())
    yield Sample("strings", pack(["s" * n for n in SIZES]), (*TEXTS, "x" * 65_536))
    yield Sample("bytes", pack([bytes(n) for n in SIZES]))
    yield Sample("arrays", pack([["", *[0] * n][:n] for n in SIZES]), ("!",))
    yield Sample("maps", pack([dict.fromkeys(range(n), 1) | {"k": "v"} for n in SIZES]), ("!",))
    yield Sample("extensions", pack([msgpack.ExtType(5, bytes(n)) for n in (2, 4, 8, *SIZES)]))
    times = [msgpack.Timestamp(1), msgpack.Timestamp(1, 1), msgpack.Timestamp(-1)]
    yield Sample("timestamps", pack(times))
    yield Sample("no str8", pack(["s" * 40], use_bin_type=False))
    yield Sample("two values", pack("one") + pack(["two"]), ends=[4])


def damaged() -> Iterator[Damaged]:
    yield Damaged(b"\x92\x01\xc1", "[1]")
    yield Damaged(b"\x91\xa1\xff", "Str")
    yield Damaged(b"\xdd\xff\xff\xff\xff\x01", "Array")
    yield Damaged(b"\x91" * 100_000 + b"\x01", "Array")


def appended(value: object, text: str) -> object:
    if isinstance(value, str):
        return value + text
    if isinstance(value, list):
        return [appended(item, text) for item in value]
    if isinstance(value, dict):
        return {appended(key, text): appended(item, text) for key, item in value.items()}
    return value


def check_edit(before: bytes, after: bytes, text: str) -> None:
    values = msgpack.Unpacker(io.BytesIO(before), strict_map_key=False)
    same(after, b"".join(pack(appended(value, text)) for value in values), "the file")
