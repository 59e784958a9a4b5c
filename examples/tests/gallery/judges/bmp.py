"""BMP, judged by Pillow."""

import io
import struct
from collections.abc import Iterator
from random import Random

from PIL import Image

from . import Damaged, Sample, patched, same

ONCE = ("the text is not used",)
FILE_SIZE, OFFSET, WIDTH, HEIGHT, COMPRESSION, IMAGE_SIZE, COLOURS = 2, 10, 18, 22, 30, 34, 46


def saved(mode: str, width: int, colours: int = 256) -> bytes:
    random = Random(width)
    if mode == "P":
        pixels = bytes(random.randrange(colours) for _ in range(width * 3))
        image = Image.frombytes(mode, (width, 3), pixels)
        image.putpalette(random.randbytes(3 * colours))
    else:
        image = Image.frombytes(mode, (width, 3), random.randbytes(width * 12))
    file = io.BytesIO()
    image.save(file, "BMP")
    return file.getvalue()


def number(data: bytes, offset: int) -> int:
    return int.from_bytes(data[offset : offset + 4], "little", signed=True)


def with_number(data: bytes, offset: int, value: int) -> bytes:
    return patched(data, offset, struct.pack("<i", value))


def widened(data: bytes, offset: int, new: bytes, *fields: int) -> bytes:
    """Inserts bytes, and adds their number to some fields."""
    for field in (FILE_SIZE, *fields):
        data = with_number(data, field, number(data, field) + len(new))
    return data[:offset] + new + data[offset:]


def samples() -> Iterator[Sample]:
    for mode in ("RGB", "1", "L", "P", "RGBA"):
        for width in (1, 2, 3, 4, 33):
            yield Sample(f"{mode}, {width} wide", saved(mode, width), ONCE)
    yield Sample("five colours", saved("P", 5, colours=5), ONCE)
    # What other programs write, and Pillow only reads.
    plain = saved("RGB", 3)
    yield Sample("top down", with_number(plain, HEIGHT, -3), ONCE)
    yield Sample("no image size", with_number(plain, IMAGE_SIZE, 0), ONCE)
    yield Sample("no number of colours", with_number(saved("P", 3), COLOURS, 0), ONCE)
    yield Sample("a gap", widened(plain, 54, b"gap", OFFSET), ONCE)
    yield Sample("version 5", widened(plain, 54, bytes(84), OFFSET, 14), ONCE)
    yield Sample("two bytes more", widened(plain, len(plain), bytes(2), IMAGE_SIZE), ONCE)
    yield Sample("dirty padding", patched(plain, 63, b"pad"), ONCE)


def damaged() -> Iterator[Damaged]:
    plain = saved("RGB", 3)
    yield Damaged(with_number(plain, FILE_SIZE, 7), "file")
    yield Damaged(with_number(plain, OFFSET, 20), "gap")
    yield Damaged(with_number(plain, WIDTH, 0), "width")
    yield Damaged(with_number(plain, HEIGHT, 1 << 30), "rows")
    yield Damaged(with_number(plain, COMPRESSION, 1), "compression")


def view(data: bytes) -> tuple[object, list[bytes]]:
    """The rows in the order of the file, and all else."""
    with Image.open(io.BytesIO(data)) as image:
        rows = [image.crop((0, y, image.width, y + 1)).tobytes() for y in range(image.height)]
        facts = (image.mode, image.width, image.info, image.getpalette())
        return facts, rows if number(data, HEIGHT) < 0 else rows[::-1]


def check_edit(before: bytes, after: bytes, _text: str) -> None:
    facts, rows = view(before)
    same(view(after), (facts, [*rows, bytes(len(rows[0]))]), "the image")
    # Pillow does not look at these two.
    same(number(after, FILE_SIZE), len(after), "the file's size")
    image_size = len(after) - number(after, OFFSET) if number(before, IMAGE_SIZE) else 0
    same(number(after, IMAGE_SIZE), image_size, "the image's size")
