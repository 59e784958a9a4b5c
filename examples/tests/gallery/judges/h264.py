"""H.264, made by x264 and judged by FFmpeg's decoder, both through PyAV."""

import re
from collections.abc import Iterator
from fractions import Fraction
from random import Random

import av
from changes import change, no_edit

from . import Damaged, Sample, patched, same

check_edit = no_edit


def encoded(width: int, height: int, pixels: str, options: str, frames: int = 3) -> bytes:
    encoder = av.CodecContext.create("libx264", "w")
    encoder.width, encoder.height, encoder.pix_fmt = width, height, pixels
    encoder.time_base, encoder.framerate = Fraction(1, 25), Fraction(25)
    encoder.options = {"x264-params": f"log=-1:threads=1:{options}"}
    random, packets = Random(width), []
    for index in range(frames):
        frame = av.VideoFrame(width, height, "gray")
        frame.planes[0].update(random.randbytes(frame.planes[0].buffer_size))
        frame.pts = index
        packets += encoder.encode(frame)
    return b"".join(map(bytes, packets + encoder.encode(None)))


def view(data: bytes, width: int, height: int) -> tuple[tuple[object, ...], list[bytes]]:
    """The stream's parameters, and the rows of brightness in that corner of each picture."""
    decoder = av.CodecContext.create("h264", "r")
    decoder.options = {"err_detect": "explode"}
    packets = [*decoder.parse(data), *decoder.parse(None), None]
    planes = [frame.planes[0] for packet in packets for frame in decoder.decode(packet)]
    rows = [bytes(p)[y * p.line_size :][:width] for p in planes for y in range(height)]
    return (decoder.width, decoder.height, decoder.sample_aspect_ratio, decoder.framerate), rows


def sample(name: str, data: bytes) -> Sample:
    """A unit that stays bytes may end anywhere, so only a cut in the first set is sure to show."""
    end = re.compile(b"\0\0\0?\1").search(data, 4)
    is_first = data[4] % 32 == 7 and end is not None
    return Sample(
        name, data, texts=(), ends=range(end.start() if end and is_first else 5, len(data))
    )


def samples() -> Iterator[Sample]:
    before, after = change("h264")
    (old, pictures), (new, changed_pictures) = view(before, 10, 14), view(after, 10, 14)
    same(old, (16, 16, None, 25), "the parameters before the change")
    same(new, (10, 14, Fraction(5, 3), 48), "the parameters after it")
    same((changed_pictures, len(pictures)), (pictures, 14), "the pictures")
    yield sample("changed", after)
    yield sample("baseline", encoded(32, 32, "yuv420p", "cabac=0:8x8dct=0:bframes=0:weightp=0"))
    yield sample("cropped", encoded(50, 34, "yuv420p", "sar=7/5:overscan=show:fullrange=on"))
    yield sample(
        "interlaced", encoded(32, 64, "yuv422p", "interlaced=1:colorprim=bt709:chromaloc=1")
    )
    yield sample("lossless", encoded(16, 16, "yuv444p", "qp=0:aud=1"))
    yield sample("ten bits", encoded(16, 16, "yuv420p10le", "cqm=jvt"))
    constant = "nal-hrd=cbr:bitrate=200:vbv-maxrate=200:vbv-bufsize=50"
    yield sample("reference decoder", encoded(32, 32, "yuv420p", constant, frames=12))


def damaged() -> Iterator[Damaged]:
    data = change("h264")[0]
    yield Damaged(data[2:], "units[0].zeros")
    yield Damaged(patched(data, 4, b"\xe7"), "forbidden")
    yield Damaged(patched(data, 8, b"\x80\x80"), "Sequence.0.fidelity.chroma_format")
    yield Damaged(data + b"\x80\0\0\x02", "payload")
