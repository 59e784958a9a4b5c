"""ELF, made by the C compiler and judged by readelf, and by running it."""

import re
import struct
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from . import Damaged, Sample, patched, same

SOURCE = b"""
#include <stdio.h>
static char zeros[100000];
int answer = 42;
int main(int count, char **words) { printf("%d %d\\n", answer, zeros[count]); return 0; }
"""
SECTIONS_AT, NAMES_INDEX = 40, 62
NAME, OFFSET, SIZE, LINK = 0, 24, 32, 40
SYMTAB = 2
RELOCATABLE = b"\x01\0"


def run(data: bytes, *command: str) -> bytes:
    """Runs a command beside a file `in`. Gives the file `out`, or else what was printed."""
    with tempfile.TemporaryDirectory() as folder:
        given, out = Path(folder, "in"), Path(folder, "out")
        given.write_bytes(data)
        given.chmod(0o700)
        done = subprocess.run(command, cwd=folder, capture_output=True, check=True, timeout=60)
        same(done.stderr, b"", f"the complaints of {command[0]}")
        return out.read_bytes() if out.exists() else done.stdout


def compiled(*options: str) -> bytes:
    return run(SOURCE, "cc", "-xc", "in", "-o", "out", *options)


def samples() -> Iterator[Sample]:
    yield Sample("a program", compiled())
    yield Sample("stripped", compiled("-s"))
    yield Sample("at a fixed address, for a debugger", compiled("-no-pie", "-g"))
    yield Sample("static", compiled("-static"))
    yield Sample("a library", compiled("-shared", "-fPIC"))
    yield Sample("an object", compiled("-c", "-ffunction-sections"))
    wrap = ("objcopy", "-Ibinary", "-Oelf64-big", "--rename-section=.data=.comment", "in", "out")
    yield Sample("big-endian", run(b"text\0", *wrap))
    yield Sample("with bytes appended", appended := compiled() + b"end", ends={len(appended) - 1})


def headers(data: bytes) -> list[int]:
    """Where each section's header lies."""
    order = "<" if data[5] == 1 else ">"
    start, count = struct.unpack_from(f"{order}Q12xH", data, SECTIONS_AT)
    return [start + 64 * index for index in range(count)]


def damaged() -> Iterator[Damaged]:
    plain = compiled()
    first = headers(plain)[1]
    symbols = next(header for header in headers(plain) if plain[header + 4] == SYMTAB)
    yield Damaged(patched(plain, 4, b"\x01"), "class")
    yield Damaged(patched(plain, SECTIONS_AT, b"\xff" * 8), "sections")
    yield Damaged(patched(plain, NAMES_INDEX, b"\xff\x7f"), "names[0]")
    yield Damaged(patched(plain, first + NAME, b"\xff\xff"), "names[1]")
    yield Damaged(patched(plain, first + OFFSET, b"\xff" * 8), "contents[1]")
    yield Damaged(patched(plain, first + SIZE, b"\xff" * 8), "contents[1]")
    yield Damaged(patched(plain, symbols + LINK, b"\xff"), "symbols")
    # 60,000 sections, each of which is the whole file.
    count = 60_000
    whole = patched(plain[first : first + 64], OFFSET, struct.pack("<QQ", 0, 64 * count))
    header = patched(plain[:64], 32, struct.pack("<QQ", 0, 64))
    header = patched(header, 56, struct.pack("<4H", 0, 64, count, 0))
    yield Damaged(header + whole * count, "contents")


def readelf(data: bytes, *options: str) -> str:
    return run(data, "readelf", "--wide", *options, "in").decode("latin-1")


def sections(data: bytes) -> list[list[str]]:
    """Each section's name, type, address, offset, size and the rest."""
    listing = readelf(data, "--section-details")
    found = re.findall(
        r"^ +\[ *\d+\] (.*)\n +(\S+) +(\S+) (\S+) (\S+) (.*\n.*)", listing, re.MULTILINE
    )
    same(len(found), len(headers(data)), "the number of sections")
    return [list(section) for section in found]


def content(data: bytes, section: list[str]) -> bytes:
    offset, size = int(section[3], 16), int(section[4], 16)
    return b"" if section[1] == "NOBITS" else data[offset : offset + size]


def is_runnable(data: bytes) -> bool:
    """A program, or an object that can be linked into one."""
    facts = readelf(data, "--file-header", "--symbols")
    return "executable file" in facts.lower() or (data[16:18] == RELOCATABLE and " main\n" in facts)


def output(data: bytes) -> bytes:
    return run(run(data, "cc", "in", "-o", "out") if data[16:18] == RELOCATABLE else data, "./in")


def check_edit(before: bytes, after: bytes, text: str) -> None:
    old, new = sections(before), sections(after)
    names = content(after, next(section for section in new if section[0] == ".shstrtab"))
    for was, now, header in zip(old, new, headers(after), strict=True):
        if was[0] == ".comment":
            same(content(after, now), content(before, was) + text.encode(), "the comment")
            # readelf cuts a long name short, and escapes what is not ASCII.
            same(now[0][:9] == ".comment", False, "whether readelf sees the old name")
            start = int.from_bytes(after[header : header + 4], "little" if after[5] == 1 else "big")
            same(names[start:].split(b"\0")[0], f".comment{text}".encode(), "its name")
        elif was[0] != ".shstrtab":
            same((now, content(after, now)), (was, content(before, was)), was[0])
        same((now[1:3], now[5]), (was[1:3], was[5]), f"the header of {was[0]}")
    others = ("--file-header", "--segments", "--symbols", "--relocs", "--dynamic", "--notes")
    same(readelf(after, *others), readelf(before, *others), "all else")
    if is_runnable(before):
        same(output(after), output(before), "the program's output")
