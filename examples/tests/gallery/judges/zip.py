"""ZIP, judged by Python's module and by unzip."""

import io
import struct
import subprocess
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from random import Random

from . import Damaged, Sample, flipped, patched, same

PROSE = b"".join(b"%d bottles on the wall\n" % n for n in range(3000))
FILES = {"notes.txt": PROSE, "empty": b"", "deep/noise": Random(1).randbytes(3000)}


class Pipe(io.BytesIO):
    """Makes zipfile put the sizes after the content."""

    def seek(self, *_: object) -> int:
        raise OSError


def by_module(
    method: int,
    files: dict[str, bytes] = FILES,
    *,
    sink: io.BytesIO | None = None,
    wide: bool = False,
    comment: bytes = b"",
) -> bytes:
    sink = sink or io.BytesIO()
    with zipfile.ZipFile(sink, "w", method) as archive:
        archive.comment = comment
        for name, content in files.items():
            with archive.open(name, "w", force_zip64=wide) as entry:
                entry.write(content)
    return sink.getvalue()


def by_program(*options: str, piped: bool = False) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        for name, content in FILES.items():
            Path(folder, name).parent.mkdir(exist_ok=True)
            Path(folder, name).write_bytes(content)
        command = ["zip", "-q", *options, "-" if piped else "made.zip", *FILES]
        output = subprocess.check_output(command, cwd=folder)
        return output if piped else Path(folder, "made.zip").read_bytes()


def all_wide(content: bytes) -> bytes:
    """Has every number in a ZIP64 field, as a file beyond 4 GiB does."""
    most, size = 0xFFFFFFFF, len(content)
    common = struct.pack("<HHHIIIIH", 45, 0, 0, 33 << 16, zlib.crc32(content), most, most, 1)
    local = b"PK\3\4" + common + struct.pack("<HcHHQQ", 20, b"w", 1, 16, size, size) + content
    entry = b"PK\1\2\x2d\0" + common + struct.pack("<HHHHII", 28, 0, 0, 0, 0, most)
    entry += struct.pack("<cHHQQQ", b"w", 1, 24, size, size, 0)
    wide = struct.pack("<QHHIIQQQQ", 44, 45, 45, 0, 0, 1, 1, len(entry), len(local))
    locator = struct.pack("<IQI", 0, len(local + entry), 1)
    trailer = bytes(4) + b"\xff" * 12 + bytes(2)
    return local + entry + b"PK\6\6" + wide + b"PK\6\7" + locator + b"PK\5\6" + trailer


def after_a_script() -> bytes:
    sink = io.BytesIO()
    sink.write(b"#!/bin/sh\nexit\n")
    return by_module(zipfile.ZIP_DEFLATED, sink=sink)


def samples() -> Iterator[Sample]:
    deflated, small = zipfile.ZIP_DEFLATED, {"a": b"one", "b": PROSE[:400]}
    yield Sample("small", by_module(deflated, small))
    yield Sample("stored", by_module(zipfile.ZIP_STORED))
    yield Sample("comment", by_module(deflated, small, comment=b"PK and more" * 40))
    yield Sample("descriptors", by_module(deflated, small, sink=Pipe()))
    yield Sample("stored with descriptors", by_module(zipfile.ZIP_STORED, small, sink=Pipe()))
    yield Sample("wide headers", by_module(deflated, small, wide=True))
    yield Sample("wide descriptors", by_module(deflated, small, sink=Pipe(), wide=True))
    yield Sample("all wide", all_wide(PROSE[:300]))
    yield Sample("after a script", after_a_script())
    yield Sample("no entries", by_module(deflated, {}), texts=())
    yield Sample("bzip2", by_module(zipfile.ZIP_BZIP2), texts=())
    for option in ("-0", "-9", "-fz", "-fd"):
        yield Sample(f"zip {option}", by_program(option))
    yield Sample("zip to a pipe", by_program(piped=True))
    yield Sample("encrypted", by_program("-P", "word"), texts=())


def damaged() -> Iterator[Damaged]:
    data = by_module(zipfile.ZIP_STORED, {"a": b"one", "b": b"one"})
    first, second = data.index(b"PK\1\2"), data.rindex(b"PK\1\2")
    yield Damaged(flipped(data, 31), "entries")
    yield Damaged(flipped(data, 0), "entries")
    yield Damaged(flipped(data, second), "entries[1]")
    yield Damaged(patched(data, first + 20, b"\xff\xff\xff\x7f"), "content")
    yield Damaged(patched(data, first + 42, b"\xff\xff\xff\x7f"), "entries[0].local")
    yield Damaged(patched(data, first + 42, struct.pack("<I", first)), "entries")
    yield Damaged(patched(data, second + 42, bytes(4)), "entries")
    yield Damaged(patched(data, len(data) - 14, b"\xff" * 4), "entries[2]")
    yield Damaged(patched(data, len(data) - 6, b"\xff\xff\xff\x7f"), "entries")
    wide = all_wide(b"one")
    yield Damaged(patched(wide, len(wide) - 34, b"\xff" * 8), "wide")
    yield Damaged(patched(wide, len(wide) - 74, b"\xff" * 16), "entries")


def listing(data: bytes) -> tuple[bytes, list[tuple[str, bytes, object]]]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return archive.comment, [
            (
                info.filename,
                archive.read(info),
                (info.compress_type, info.date_time, info.external_attr, info.comment),
            )
            for info in archive.infolist()
        ]


def check_edit(before: bytes, after: bytes, text: str) -> None:
    comment, [(name, content, about), *others] = listing(before)
    expected = [(name + text, content + text.encode(), about), *others]
    same(listing(after), (comment, expected), "what Python unpacks")
    with tempfile.NamedTemporaryFile(suffix=".zip") as file:
        file.write(after)
        file.flush()
        unpacked = subprocess.check_output(["unzip", "-p", file.name])
    same(unpacked, b"".join(entry[1] for entry in expected), "what unzip unpacks")
    start = before.index(b"PK\3\4")
    same(after[:start], before[:start], "what comes before the entries")
