"""tar, judged by tarfile and by the program."""

import io
import subprocess
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from . import TEXTS, Damaged, Sample, flipped, patched, same

FIRST = b"0123456789" * 50
AROUND_A_BLOCK = (*TEXTS, "x" * 12, "x" * 13, "x" * 11_000)
LONG_NAME = "folder/" + "deep/" * 25 + "naïve.txt"


def by_module(dialect: int, content: bytes = FIRST, name: str = "folder/a", **fields: Any) -> bytes:
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w", format=dialect) as archive:
        for path, kind, data in (
            ("folder", tarfile.DIRTYPE, b""),
            (name, tarfile.REGTYPE, content),
            ("link", tarfile.SYMTYPE, b""),
            ("n" * 100, tarfile.REGTYPE, bytes(1024)),
        ):
            info = tarfile.TarInfo(path).replace(**{"mtime": 10**9, "uname": "me", **fields})
            info.type, info.size = kind, len(data)
            info.linkname = "folder" if kind == tarfile.SYMTYPE else ""
            archive.addfile(info, io.BytesIO(data))
    return file.getvalue()


def by_program(dialect: str, name: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        for path in (Path(folder, name), Path(folder, "last")):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(FIRST)
        command = ["tar", "-c", f"--format={dialect}", "-f", "-", name, "last"]
        return subprocess.check_output(command, cwd=folder)


def sample(name: str, data: bytes, texts: tuple[str, ...] = TEXTS) -> Sample:
    """What follows the two blocks of zeros is only filling."""
    with tarfile.open(fileobj=io.BytesIO(data)) as archive:
        archive.getmembers()
        return Sample(name, data, texts, ends=range(archive.offset + 1024, len(data)))


def samples() -> Iterator[Sample]:
    yield sample("ustar", by_module(tarfile.USTAR_FORMAT), AROUND_A_BLOCK)
    yield sample("empty file", by_module(tarfile.USTAR_FORMAT, b""))
    yield sample("ustar prefix", by_module(tarfile.USTAR_FORMAT, name=LONG_NAME))
    yield sample("GNU long name", by_module(tarfile.GNU_FORMAT, name=LONG_NAME))
    yield sample("GNU base 256", by_module(tarfile.GNU_FORMAT, uid=1 << 30, mtime=-5))
    yield sample("pax", by_module(tarfile.PAX_FORMAT, name=LONG_NAME, mtime=1.5))
    for dialect in ("ustar", "gnu", "posix"):
        yield sample(f"tar --format={dialect}", by_program(dialect, LONG_NAME))
    yield sample("tar --format=v7", by_program("v7", "short"))


def damaged() -> Iterator[Damaged]:
    data = by_module(tarfile.USTAR_FORMAT)
    yield Damaged(flipped(data, 512), "checksum")
    yield Damaged(patched(data, 512 + 130, b"9"), "size")
    yield Damaged(data[:1536], "entries[2]")


def view(data: bytes) -> list[tuple[dict[str, Any], bytes | None]]:
    entries = []
    with tarfile.open(fileobj=io.BytesIO(data)) as archive:
        for member in archive:
            file = archive.extractfile(member) if member.isfile() else None
            facts = {**member.get_info(), "pax": member.pax_headers, "size": 0, "chksum": 0}
            entries.append((facts, file.read() if file else None))
    return entries


def check_edit(before: bytes, after: bytes, text: str) -> None:
    expected = view(before)
    for index, (facts, content) in enumerate(expected):
        if content is not None:
            expected[index] = (facts, content + text.encode())
            break
    same(view(after), expected, "the entries")
    listed = subprocess.run(["tar", "-tf", "-"], input=after, capture_output=True, check=True)
    same(listed.stderr, b"", "what tar complains of")
