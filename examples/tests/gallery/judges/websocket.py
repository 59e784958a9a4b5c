"""WebSocket frames, judged by the websockets package, on bytes alone."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate

from websockets.frames import Frame, Opcode
from websockets.streams import StreamReader

from . import TEXTS, Damaged, Sample, patched, same


def sample(name: str, frames: list[Frame], mask: bool, texts: tuple[str, ...] = TEXTS) -> Sample:
    parts = [frame.serialize(mask=mask) for frame in frames]
    return Sample(name, b"".join(parts), texts, ends=list(accumulate(map(len, parts))))


def binary(size: int) -> Frame:
    return Frame(Opcode.BINARY, bytes(n % 251 for n in range(size)))


def samples() -> Iterator[Sample]:
    fragments = [Frame(Opcode.TEXT, b"Hel", fin=False), Frame(Opcode.CONT, b"lo")]
    control = [Frame(Opcode.PING, b""), Frame(Opcode.PONG, b"p"), Frame(Opcode.CLOSE, b"\x03\xe8")]
    for mask in (True, False):
        yield sample(f"fragments, mask={mask}", fragments, mask)
        yield sample(f"control, mask={mask}", control, mask, ("!", "x" * 123))
        for size in (0, 124, 125, 126, 65_534, 65_535, 65_536):
            yield sample(f"{size} bytes, mask={mask}", [binary(size), binary(3)], mask)


def damaged() -> Iterator[Damaged]:
    data = binary(200).serialize(mask=False)
    yield Damaged(patched(data, 0, b"\x83"), "opcode")
    yield Damaged(patched(data, 0, b"\x89"), "frames[0]")
    yield Damaged(b"\x82\x7f" + b"\x7f" * 8 + b"short", "payload")


def view(data: bytes) -> list[tuple[Frame, bytes]]:
    """Each frame with its key. Its length must have the shortest form."""
    stream, frames = StreamReader(), []
    stream.feed_data(data)
    stream.feed_eof()
    while rest := bytes(stream.buffer):
        mask = rest[1] >= 0x80
        try:
            next(Frame.parse(stream.read_exact, mask=mask))
        except StopIteration as done:
            frame: Frame = done.value
        size = len(rest) - len(stream.buffer)
        same(size, len(frame.serialize(mask=mask)), "the frame's size")
        frames.append((frame, rest[: size - len(frame.data)][-4:] if mask else b""))
    return frames


def check_edit(before: bytes, after: bytes, text: str) -> None:
    expected = [
        (replace(frame, data=bytes(frame.data) + text.encode()), key) for frame, key in view(before)
    ]
    same(view(after), expected, "the frames")
