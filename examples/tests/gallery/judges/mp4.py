"""MP4, judged by PyAV."""

import io
import struct
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from random import Random

import av

from . import Damaged, Sample, patched, same

TO_THE_SAMPLE_TABLE = (b"moov", b"trak", b"mdia", b"minf", b"stbl")


@dataclass(frozen=True)
class Box:
    kind: bytes
    start: int
    body: int
    end: int


def boxes(data: bytes, start: int = 0) -> Iterator[Box]:
    while start < len(data):
        size, kind = struct.unpack_from(">I4s", data, start)
        body = start + (16 if size == 1 else 8)
        if size == 1:
            (size,) = struct.unpack_from(">Q", data, start + 8)
        end = start + size if size else len(data)
        yield Box(kind, start, body, end)
        start = end


def top(data: bytes, kind: bytes) -> Box:
    return next(box for box in boxes(data) if box.kind == kind)


def made(flags: str = "", form: str = "mp4") -> bytes:
    """Two tracks of noise, in alternating chunks."""
    random = Random(1)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "movie")
        with av.open(str(path), "w", form, {"movflags": flags} if flags else {}) as movie:
            tracks = [movie.add_stream("mpeg4", 10, {"g": "3"}) for _ in range(2)]
            for track in tracks:
                track.width = track.height = 16
            for _ in range(8):
                for track in tracks:
                    frame = av.VideoFrame(16, 16, "yuv420p")
                    for plane in frame.planes:
                        plane.update(random.randbytes(plane.buffer_size))
                    movie.mux(track.encode(frame))
            for track in tracks:
                movie.mux(track.encode())
        return path.read_bytes()


def with_large_data(data: bytes) -> bytes:
    """Uses the `free` box that the muxer leaves before `mdat` for a size of 64 bits."""
    free, media = top(data, b"free"), top(data, b"mdat")
    return patched(data, free.start, struct.pack(">I4sQ", 1, b"mdat", media.end - free.start))


def with_large_offsets(data: bytes, shift: int) -> bytes:
    """Turns `stco` into `co64`."""
    result = b""
    for box in boxes(data):
        kind, body = box.kind, data[box.body : box.end]
        if kind in TO_THE_SAMPLE_TABLE:
            body = with_large_offsets(body, shift)
        elif kind == b"stco":
            offsets = (struct.pack(">Q", n + shift) for (n,) in struct.iter_unpack(">I", body[8:]))
            kind, body = b"co64", body[:8] + b"".join(offsets)
        result += struct.pack(">I4s", 8 + len(body), kind) + body
    return result


def sample(name: str, data: bytes, open_box: bytes | None = None) -> Sample:
    ends = {box.end for box in boxes(data)}
    if open_box:
        box = top(data, open_box)
        data = patched(data, box.start, bytes(4))
        if open_box == b"mdat":
            ends.update(range(box.body, box.end))
    return Sample(name, data, ends=ends)


def samples() -> Iterator[Sample]:
    first, last = made("faststart"), made()
    yield sample("moov first", first)
    yield sample("moov last", last)
    yield sample("moov first, mdat of size 0", first, b"mdat")
    yield sample("moov last, of size 0", last, b"moov")
    yield sample("moov first, mdat of size 1", with_large_data(first))
    yield sample("moov last, mdat of size 1", with_large_data(last))
    movie = top(last, b"moov")
    large = struct.pack(">I4sQ", 1, b"moov", movie.end - movie.start + 8)
    yield sample("moov of size 1", last[: movie.start] + large + last[movie.body :])
    growth = len(with_large_offsets(first, 0)) - len(first)
    yield sample("co64", with_large_offsets(first, growth))
    yield sample("QuickTime", made("faststart", "mov"))
    yield sample("fragments", made("frag_keyframe"))
    yield sample("relative fragments", made("frag_keyframe+empty_moov+default_base_moof"))


def damaged() -> Iterator[Damaged]:
    plain = made("faststart")
    movie, offsets = top(plain, b"moov"), plain.index(b"stco")
    yield Damaged(patched(plain, movie.start, struct.pack(">I", 3)), "atoms[1]")
    yield Damaged(patched(plain, movie.body, struct.pack(">I", 1 << 20)), "atoms[1]")
    yield Damaged(patched(plain, offsets + 8, b"\xff" * 4), "ChunkOffsets")
    yield Damaged(b"\0\0\0\0moov" * 100_000, "atoms[0]")


def view(data: bytes) -> object:
    with av.open(io.BytesIO(data), "r") as movie:
        packets = [(p.stream.index, p.pts, bytes(p)) for p in movie.demux() if p.size]
        same(len(packets), 16, "the number of packets")
        facts = (movie.metadata, movie.duration, [track.metadata for track in movie.streams])
    with av.open(io.BytesIO(data), "r") as movie:
        return facts, packets, len(list(movie.decode(video=0)))


def indexed_fragments(data: bytes) -> Iterator[bytes]:
    """What the entries of `tfra` point to. PyAV plays the file without them."""
    for index in (box for box in boxes(data) if box.kind == b"mfra"):
        for track in (box for box in boxes(data, index.body) if box.kind == b"tfra"):
            for _, offset in struct.iter_unpack(">QQ3x", data[track.body + 16 : track.end]):
                yield data[offset : offset + 24]


def check_edit(before: bytes, after: bytes, text: str) -> None:
    same(view(after), view(before), "the movie")
    same([*indexed_fragments(after)], [*indexed_fragments(before)], "the indexed fragments")
    movie, added = top(after, b"moov"), text.encode()
    last = [*boxes(after[: movie.end], movie.body)][-1]
    same((last.kind, after[last.body : last.end]), (b"free", added), "the last box in moov")
    same(len(after), len(before) + 8 + len(added), "the length")
