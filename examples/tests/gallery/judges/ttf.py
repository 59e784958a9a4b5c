"""TrueType, judged by fontTools."""

import io
import struct
from collections.abc import Iterator

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont
from fontTools.ttLib.sfnt import calcChecksum

from . import TEXTS, Damaged, Sample, flipped, patched, same

FAMILY = 1
MAC_ROMAN = ("!", "Zoë", TEXTS[-1])


def built(characters: list[int], *, mac: bool = False, points: int = 3) -> bytes:
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    for point in range(1, points):
        pen.lineTo((point * 997 % 2000, point * point % 1999))
    pen.closePath()
    glyph, cmap = pen.glyph(), {code: f"g{code}" for code in characters}
    names = [".notdef", *cmap.values()]
    builder = FontBuilder(2048)
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap(cmap, uvs=[(65, 0xFE00, "g66")] if mac else None)
    builder.setupGlyf(dict.fromkeys(names, glyph))
    builder.setupHorizontalMetrics(dict.fromkeys(names, (2000, 0)))
    builder.setupHorizontalHeader()
    # The full name is equal to the family's, so the two share their bytes.
    family = {"en": "Sample", "de": "Muster"}
    builder.setupNameTable(
        {"familyName": family, "styleName": "Bold", "fullName": "Sample"}, mac=mac
    )
    builder.setupOS2()
    builder.setupPost()
    file = io.BytesIO()
    builder.save(file)
    return file.getvalue()


def opened(data: bytes) -> TTFont:
    return TTFont(io.BytesIO(data), checkChecksums=2)


def subtable_offsets(font: TTFont) -> list[int]:
    cmap = font.reader["cmap"]
    return [offset for (offset,) in struct.iter_unpack(">4xI", cmap[4 : 4 + 8 * cmap[3]])]


def samples() -> Iterator[Sample]:
    plain = built([65, 66, 70])
    same(len(set(subtable_offsets(opened(plain)))), 1, "the subtables of two platforms")
    yield Sample("a shared subtable", plain)
    yield Sample("Macintosh names and variations", built([65, 66], mac=True), MAC_ROMAN)
    yield Sample("beyond 16 bits", built([65, 0x1F3B5]))
    large = built(list(range(65, 165)), points=400)
    same(opened(large)["head"].indexToLocFormat, 1, "the form of loca")
    yield Sample("long locations", large)


def damaged() -> Iterator[Damaged]:
    plain = built([65, 66, 70])
    tables = opened(plain).reader.tables
    yield Damaged(patched(plain, 0, b"ttcf"), "version")
    yield Damaged(flipped(plain, tables["glyf"].offset + 3), "checksum")
    yield Damaged(flipped(plain, tables["head"].offset + 8), "adjustment")
    yield Damaged(flipped(plain, tables["head"].offset + 55), "padding")
    yield Damaged(patched(plain, 20, b"\x7f"), "tables[0].table")
    yield Damaged(patched(plain, tables["cmap"].offset + 8, b"\x7f"), "subtable")
    yield Damaged(patched(plain, tables["name"].offset + 16, b"\x7f"), "strings[0]")


def view(data: bytes, suffix: str = "") -> object:
    font = opened(data)
    # Reading a table verifies its checksum.
    tables = {tag: font.reader[tag] for tag in font.reader.tables}
    tables["head"] = patched(tables["head"], 8, bytes(4))
    del tables["name"]
    names = [
        (n.platformID, n.platEncID, n.langID, n.nameID, str(n) + suffix * (n.nameID == FAMILY))
        for n in font["name"].names
    ]
    return names, font.getBestCmap(), tables


def check_edit(before: bytes, after: bytes, text: str) -> None:
    same(view(after), view(before, text), "the font")
    same(calcChecksum(after), 0xB1B0AFBA, "the sum of the font")
    offsets = [table.offset for table in opened(after).reader.tables.values()]
    same([n for n in [*offsets, len(after)] if n % 4], [], "what is not aligned")
