"""gzip, judged by the program of that name and by Python's module."""

import gzip
import io
import struct
import subprocess
import tempfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from random import Random

from . import Damaged, Sample, flipped, patched, same

PROSE = b"".join(b"%d bottles on the wall\n" % n for n in range(5000))


def by_program(content: bytes, *options: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "notes.txt").write_bytes(content)
        return subprocess.check_output(["gzip", "-c", *options, "notes.txt"], cwd=folder)


def unpack(data: bytes) -> bytes:
    return subprocess.run(["gzip", "-dc"], input=data, capture_output=True, check=True).stdout


def with_every_field() -> bytes:
    """No common program writes these fields, but gzip verifies them."""
    header = b"\x1f\x8b\x08\x1f\x01\x02\x03\x04\x00\x03\x06\0XY\x02\0abcaf\xe9\0a comment\0"
    data = header + struct.pack("<H", zlib.crc32(header) & 0xFFFF) + gzip.compress(b"text")[10:]
    same(unpack(data), b"text", "the content")
    return data


def samples() -> Iterator[Sample]:
    yield Sample("named", by_program(PROSE[:900]))
    for option in ("-1", "-9", "-n"):
        yield Sample(f"gzip {option}", by_program(PROSE, option))
    yield Sample("empty", by_program(b""))
    yield Sample("noise", by_program(Random(1).randbytes(70_000)))
    yield Sample("stored", gzip.compress(PROSE[:300], compresslevel=0))
    yield Sample("dense", gzip.compress(bytes(6 << 20)), texts=())
    yield Sample("every field", with_every_field())
    first, second = by_program(b"one"), gzip.compress(PROSE[:200])
    yield Sample("two members", first + second, ends=[len(first)])
    yield Sample("padded", first + bytes(40), ends=range(len(first), 1000))


def damaged() -> Iterator[Damaged]:
    data = gzip.compress(PROSE[:900])
    yield Damaged(patched(data, 2, b"\x07"), "method")
    yield Damaged(patched(data, 10, b"\x07"), "content")
    yield Damaged(flipped(data, -8), "crc")
    yield Damaged(flipped(data, -4), "size")
    yield Damaged(data + b"junk", "members[1]")
    yield Damaged(flipped(with_every_field(), 4), "header_crc")


def header(data: bytes) -> bytes:
    """The first member's header."""
    flags, end = data[3], 10
    if flags & 4:
        end += 2 + int.from_bytes(data[10:12], "little")
    for text in (8, 16):
        if flags & text:
            end = data.index(0, end) + 1
    return data[: end + (flags & 2)]


def check_edit(before: bytes, after: bytes, text: str) -> None:
    expected = unpack(before) + text.encode()
    same(unpack(after), expected, "what gzip unpacks")
    same(gzip.GzipFile(fileobj=io.BytesIO(after)).read(), expected, "what Python unpacks")
    same(header(after), header(before), "the header")
