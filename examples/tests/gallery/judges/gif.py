"""GIF, judged by Pillow."""

import io
from collections.abc import Iterator
from random import Random
from typing import Any

from PIL import Image, ImageSequence

from . import TEXTS, Damaged, Sample, patched, same

AROUND_A_BLOCK = (*TEXTS, *("c" * n for n in (254, 255, 256, 510, 511)))


def picture(side: int, colours: int) -> Image.Image:
    random = Random(side + colours)
    pixels = bytes(random.randrange(colours) for _ in range(side * side))
    image = Image.frombytes("P", (side, side), pixels)
    image.putpalette(random.randbytes(3 * colours))
    return image


def saved(first: Image.Image, *others: Image.Image, **options: Any) -> bytes:
    file = io.BytesIO()
    first.save(file, "GIF", save_all=bool(others), append_images=others, **options)
    return file.getvalue()


def samples() -> Iterator[Sample]:
    yield Sample("two colours", saved(picture(3, 2)), AROUND_A_BLOCK)
    yield Sample("many blocks", saved(picture(90, 256), interlace=False))
    yield Sample("interlaced", saved(picture(32, 16), interlace=True, transparency=3))
    yield Sample("commented", saved(picture(4, 4), comment=b"old " * 100))
    frames = [picture(20, colours) for colours in (4, 32, 200)]
    yield Sample("animated", saved(*frames, duration=[10, 20, 30], loop=7, disposal=2))
    plain = saved(picture(3, 2))
    image = plain.index(b",\0\0\0\0")
    yield Sample("short blocks", plain[:image] + b"!\xfe\x01a\x02bc\0" + plain[image:])


def damaged() -> Iterator[Damaged]:
    plain = saved(picture(3, 2))
    yield Damaged(patched(plain, 3, b"90a"), "version")
    yield Damaged(plain[:-1] + b"?", "blocks[1]")
    yield Damaged(plain[:-2] + b"\x09;", "data")


def view(data: bytes) -> tuple[bytes | None, list[object]]:
    """The first frame's comment, and all else."""
    with Image.open(io.BytesIO(data)) as image:
        comment = image.info.get("comment")
        frames: list[object] = []
        for frame in ImageSequence.Iterator(image):
            # Pillow notes where an extension lies, which moves.
            info = {k: v for k, v in frame.info.items() if k not in ("comment", "extension")}
            frames.append((frame.size, info, frame.convert("RGBA").tobytes()))
        return comment, frames


def check_edit(before: bytes, after: bytes, text: str) -> None:
    (old, frames), (new, edited_frames) = view(before), view(after)
    same(new, (old + b"\n" if old else b"") + text.encode(), "the comment")
    same(edited_frames, frames, "the frames")
