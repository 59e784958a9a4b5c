"""FLAC, made and judged by the reference programs."""

import math
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from random import Random

from changes import change

from . import Damaged, Sample, flipped, patched, same


def run(data: bytes, *command: str) -> bytes:
    """Runs a program on a file with these bytes, and gives its output."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "file").write_bytes(data)
        return subprocess.run(
            [*command, "file"], cwd=folder, capture_output=True, check=True
        ).stdout


def encoded(signal: list[int], channels: int, depth: int, rate: int, *options: str) -> bytes:
    raw = b"".join(value.to_bytes(depth // 8, signed=True) for value in signal)
    layout = (f"--channels={channels}", f"--bps={depth}", f"--sample-rate={rate}")
    kind = ("--force-raw-format", "--endian=big", "--sign=signed", "--lax", "--no-seektable")
    return run(raw, "flac", "-sc", *kind, *layout, *options)


def tone(count: int, channels: int, depth: int) -> list[int]:
    random, scale = Random(depth), 1 << depth - 2
    waves = (math.sin(n // channels / 9) + random.gauss(0, 0.01) for n in range(count * channels))
    return [int(wave * scale) for wave in waves]


def decoded(data: bytes) -> bytes:
    return run(data, "flac", "-sdc", "--force-raw-format", "--endian=big", "--sign=signed")


def comments(data: bytes) -> list[str]:
    return run(data, "metaflac", "--no-utf8-convert", "--export-tags-to=-").decode().splitlines()


def without_comments(data: bytes) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "file").write_bytes(data)
        command = [
            "metaflac",
            "--dont-use-padding",
            "--remove",
            "--block-type=VORBIS_COMMENT",
            "file",
        ]
        subprocess.run(command, cwd=folder, check=True)
        return Path(folder, "file").read_bytes()


def sample(name: str, data: bytes) -> Sample:
    """A stream may end before any frame, and frames start with their sync code."""
    return Sample(name, data, ends={n for n in range(len(data)) if data[n : n + 2] == b"\xff\xf8"})


def samples() -> Iterator[Sample]:
    before, after = change("flac")
    # The samples' MD5 is not part of the declaration, and zeros stand for none.
    old, new = decoded(before), decoded(patched(after, 26, bytes(16)))
    same(new, old[:-1] + bytes([(old[-1] + 40) % 256]), "the samples")
    bare, noise = ("--no-padding", "-b", "192"), Random(1)
    stereo = encoded(tone(600, 2, 16), 2, 16, 44100, "-8", "-T", "TITLE=Tone", *bare)
    yield sample("stereo", stereo)
    yield sample("no comments", without_comments(stereo))
    yield sample("fixed", encoded(tone(5000, 1, 8), 1, 8, 11025, "-0", "-S", "3x"))
    yield sample("wide", encoded(tone(900, 2, 32), 2, 32, 96000, "-l", "32", "-b", "300", "-p"))
    yield sample("surround", encoded(tone(2400, 6, 24), 6, 24, 37000, "--no-padding", "-b", "16"))
    yield sample(
        "noise", encoded([noise.randrange(-128, 128) for _ in range(400)], 1, 8, 352800, *bare)
    )
    yield sample("silence", encoded([5] * 1000, 2, 16, 8000, *bare))
    yield sample("wasted bits", encoded([n << 8 for n in tone(500, 1, 8)], 1, 16, 8000, *bare))


def damaged() -> Iterator[Damaged]:
    data = change("flac")[0]
    yield Damaged(flipped(data, 46), "frames[0].header.crc")
    yield Damaged(flipped(data, 52), "frames[0].crc")
    yield Damaged(patched(data, 49, b"\x04"), "subframes[0].samples")
    yield Damaged(patched(data, 4, b"\x81"), "blocks")


def check_edit(before: bytes, after: bytes, text: str) -> None:
    run(after, "flac", "-st")
    same(comments(after), [*comments(before), f"NOTE={text}"], "the comments")
    same(without_comments(after), without_comments(before), "all but the comments")
