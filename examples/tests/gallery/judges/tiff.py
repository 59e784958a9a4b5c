"""TIFF, judged by Pillow."""

import io
import struct
from collections.abc import Iterator
from random import Random

from PIL import ExifTags, Image, ImageSequence, TiffImagePlugin

from . import TEXTS, Damaged, Sample, patched, same

DESCRIPTION, STRIP_OFFSETS, ROWS_PER_STRIP = 270, 273, 278
SHORT, LONG = 3, 4
# With its NUL, the first just fits in an entry and the second does not.
DESCRIPTIONS = ("abc", "abcd", *TEXTS)


def saved(mode: str = "RGB", pages: int = 1, **options: object) -> bytes:
    random = Random(pages)
    first, *others = (Image.frombytes(mode, (5, 6), random.randbytes(120)) for _ in range(pages))
    file = io.BytesIO()
    first.save(file, "TIFF", save_all=pages > 1, append_images=others, **options)
    return file.getvalue()


def tiled() -> bytes:
    """One tile, which nothing in the declaration points to. Pillow reads these but writes none."""
    tags = {256: 16, 257: 16, 258: 8, 259: 1, 262: 1, 322: 16, 323: 16, 324: 8, 325: 256}
    entries = b"".join(struct.pack(">HHII", tag, LONG, 1, value) for tag, value in tags.items())
    directory = struct.pack(">H", len(tags)) + entries + bytes(4)
    return b"MM\0*" + struct.pack(">I", 264) + bytes(range(256)) + directory


def entry(data: bytes, tag: int, kind: int) -> int:
    return data.index(struct.pack("<HH", tag, kind))


def sample(name: str, data: bytes) -> Sample:
    # Pillow pads each page of several, and nothing points to the padding.
    return Sample(name, data, DESCRIPTIONS, range(len(data) - 15, len(data)))


def samples() -> Iterator[Sample]:
    yield sample("described", saved(description="an old description"))
    for mode in ("1", "L", "P", "RGB", "F", "I;16B"):
        yield sample(mode, saved(mode, dpi=(72, 72)))
    yield sample("a short description", saved(description="a"))
    yield sample("six strips", saved(tiffinfo={ROWS_PER_STRIP: 1}))
    for compression in ("tiff_lzw", "packbits", "jpeg"):
        yield sample(compression, saved(compression=compression, strip_size=30))
    yield sample("300 pages", saved(pages=300, description="on every page"))
    yield sample("three big-endian pages", saved("I;16B", pages=3))
    exif = {ExifTags.IFD.Exif: {ExifTags.Base.LensModel: "a lens"}}
    yield sample("an Exif directory", saved(tiffinfo=exif))
    yield sample("a tile", tiled())
    plain = saved()
    yield sample("unused bytes", patched(plain, entry(plain, 259, SHORT) + 10, b"??") + b"end")
    odd = saved(software="a program")
    moved = struct.pack("<I", len(odd) | 1)
    odd = patched(odd, entry(odd, 305, 2) + 8, moved).ljust(len(odd) | 1) + b"a program\0"
    yield Sample("a value at an odd offset", odd, DESCRIPTIONS)


def damaged() -> Iterator[Damaged]:
    plain = saved(description="an old description")
    link = 10 + 12 * plain[8]
    far = struct.pack("<I", 1 << 30)
    yield Damaged(patched(plain, 2, b"+"), "version")
    yield Damaged(patched(plain, link, plain[4:8]), "pages")
    yield Damaged(patched(plain, link, far), "pages")
    yield Damaged(patched(plain, entry(plain, DESCRIPTION, 2) + 4, far), "entries")
    yield Damaged(patched(plain, entry(plain, STRIP_OFFSETS, LONG) + 8, far), "strips[0]")
    # A million strips, each of which is the same 4 MB.
    count, size = 1_000_000, 4_000_000
    entries = struct.pack("<HHIIHHII", STRIP_OFFSETS, LONG, count, 38, 279, LONG, count, 38 + size)
    tables = struct.pack("<I", 38) * count + struct.pack("<I", size) * count
    yield Damaged(plain[:8] + b"\x02\0" + entries + bytes(4) + tables, "strips")


def view(data: bytes) -> list[tuple[dict[int, object], object, bytes]]:
    pages = []
    with Image.open(io.BytesIO(data)) as image:
        for page in ImageSequence.Iterator(image):
            assert isinstance(page, TiffImagePlugin.TiffImageFile)
            exif = page.getexif().get_ifd(ExifTags.IFD.Exif)
            pages.append((dict(page.tag_v2), dict(exif), page.tobytes()))
    return list(pages)


def check_edit(before: bytes, after: bytes, text: str) -> None:
    expected = view(before)
    # Pillow takes the bytes for Latin-1.
    expected[0][0][DESCRIPTION] = text.encode().decode("latin-1")
    same(view(after), expected, "the pages")
