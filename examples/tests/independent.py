"""Checks what the four programs write, with readers that share no code with them.

    pip install -r examples/tests/requirements.txt
    cargo build -p binform-examples --examples
    python examples/tests/independent.py [FOLDER_OF_PROGRAMS]

It uses files that it makes, and the corpus if BINFORM_CORPUS names one.
"""

import io
import json
import os
import struct
import subprocess
import sys
import tempfile
import wave
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import mido  # type: ignore[import-untyped]
from mutagen import MutagenError, id3

EXAMPLES = Path(__file__).resolve().parents[1]
AUDIO = (b"\xff\xfb\x10\xc0" + bytes(100)) * 4
TITLE = "Zoë 山 🎵 ÿ"

Files = Iterator[tuple[str, bytes]]


class MismatchError(Exception):
    """A program did something other than what the independent reader expects."""


class UnreadableError(Exception):
    """The independent reader refuses the input, so it has nothing to say of the output."""


def expect(found: object, expected: object, what: str) -> None:
    if found != expected:
        raise MismatchError(f"{what}: expected {expected!r:.200}, found {found!r:.200}")


@dataclass(frozen=True)
class Program:
    path: Path

    def run(self, data: bytes, *options: str) -> tuple[Any, bytes]:
        """Returns the report, and the file that was written."""
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "file")
            file.write_bytes(data)
            command = [str(self.path), str(file), "--json", "--out", f"{file}.out", *options]
            result = subprocess.run(command, capture_output=True, check=False)
            if result.returncode != 0:
                raise MismatchError(result.stderr.decode().strip())
            return json.loads(result.stdout), Path(f"{file}.out").read_bytes()


def midi_files() -> Files:
    for division in (480, -25 * 256 + 40):
        song = mido.MidiFile(ticks_per_beat=division)
        for channel in (0, 9):
            track = song.add_track(f"Channel {channel}")
            track.append(mido.Message("sysex", data=range(100)))
            track.append(mido.Message("pitchwheel", channel=channel, pitch=-100))
            for kind in ("note_on", "note_on", "polytouch", "note_off"):
                track.append(mido.Message(kind, channel=channel, note=60, time=20000))
        stream = io.BytesIO()
        song.save(file=stream)
        yield f"division {division}", stream.getvalue()


def midi_events(data: bytes) -> list[list[dict[str, Any]]]:
    tracks = mido.MidiFile(file=io.BytesIO(data)).tracks
    return [[message.dict() for message in track] for track in tracks]


def check_midi(program: Program, data: bytes) -> None:
    try:
        expected = midi_events(data)
    except (EOFError, OSError, IndexError, ValueError) as error:
        raise UnreadableError from error
    notes = [event for track in expected for event in track if "note" in event]
    semitones = 1 if any(event["note"] == 0 for event in notes) else -1
    for event in notes:
        event["note"] += semitones
    _, moved = program.run(data, "--transpose", str(semitones))
    expect(midi_events(moved), expected, "the events")
    expect(program.run(moved, "--transpose", str(-semitones))[1], data, "the file moved back")


def id3_tag(version: int, flags: int, frames: bytes) -> bytes:
    size = bytes(len(frames) >> shift & 0x7F for shift in (21, 14, 7, 0))
    return b"ID3" + bytes([version, 0, flags]) + size + frames + AUDIO


def id3_frame(name: bytes, flags: int, body: bytes) -> bytes:
    return struct.pack(">4sIH", name, len(body), flags) + body


def id3_files() -> Files:
    album = struct.pack(">I", 6) + zlib.compress(b"\0Album")
    yield "no tag", AUDIO
    yield "v1", AUDIO + struct.pack("3s30s30s30s4s30sB", b"TAG", b"T", b"A", b"B", b"1999", b"", 0)
    yield "v2.2", id3_tag(2, 0, b"TT2\0\0\2\0aTAL\0\0\2\0b")
    yield "v2.3, compressed", id3_tag(3, 0, id3_frame(b"TALB", 0x80, album))
    yield "v2.4, compressed", id3_tag(4, 0, id3_frame(b"TALB", 0x09, album))
    yield "v2.3, unsynchronised", id3_tag(3, 0x80, b"TALB\0\0\0\3\0\0\0\xff\0\xe0")
    yield "v2.4, unsynchronised", id3_tag(4, 0x80, id3_frame(b"TALB", 0x02, b"\0\xff\0\xe0"))
    yield "v2.4, plain sizes", id3_tag(4, 0, id3_frame(b"TALB", 0, b"\0" + b"a" * 300) + bytes(20))
    yield "absent extended header", id3_tag(4, 0x40, id3_frame(b"TALB", 0, b"\0a"))


def id3_frames(data: bytes) -> tuple[tuple[int, ...], dict[str, str], bytes]:
    """The version, a description of each frame, and the bytes that are not the tag."""
    tag: Any = id3.ID3(io.BytesIO(data), translate=False, load_v1=not data.startswith(b"ID3"))
    frames = {key: repr(frame) for key, frame in tag.items()}
    frames["unknown"] = repr(tag.unknown_frames)
    frames.update({key: tag[key].text[0] for key in ("TIT2", "TRCK") if key in tag})
    # An ID3v1 tag follows the edit too.
    audio = data[tag.size :]
    return tag.version, frames, audio[:-128] if b"TAG" in audio[-128:-121] else audio


def check_id3(program: Program, data: bytes) -> None:
    try:
        version, frames, audio = id3_frames(data)
    except id3.ID3NoHeaderError:
        version, frames, audio = (2, 4, 0), {"unknown": "[]"}, data
    except MutagenError as error:
        raise UnreadableError from error
    title = "Zoë" if version[0] == 1 else TITLE
    _, edited = program.run(data, "--set", f"title={title}", "--set", "track=7")
    expect(id3_frames(edited), (version, frames | {"TIT2": title, "TRCK": "7"}, audio), "the file")


def wav_files() -> Files:
    for channels, width in ((1, 1), (2, 2), (6, 3)):
        stream = io.BytesIO()
        with wave.open(stream, "wb") as sound:
            sound.setparams((channels, width, 22050, 0, "NONE", ""))
            sound.writeframes(bytes(range(channels * width)) * 7)
        yield f"{channels} channels of {width} bytes", stream.getvalue()


def wav_content(data: bytes) -> tuple[list[int], bytes]:
    with wave.open(io.BytesIO(data)) as sound:
        layout = [sound.getnchannels(), sound.getframerate(), sound.getsampwidth()]
        return layout, sound.readframes(sound.getnframes())


def check_wav(program: Program, data: bytes) -> None:
    try:
        layout, samples = wav_content(data)
    except (wave.Error, EOFError) as error:
        raise UnreadableError from error
    report, written = program.run(data)
    found = [report["channels"], report["sample_rate"], (report["bits_per_sample"] + 7) // 8]
    expect(found, layout, "the format")
    expect(wav_content(written), (layout, samples), "the sound")


def png_files() -> Files:
    image = (EXAMPLES / "samples/dot.png").read_bytes()
    for level in (0, 9):
        chunk = b"zTXtComment\0\0" + zlib.compress(b"caf\xe9 " * 500, level)
        chunk = struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        yield f"text at level {level}", image[:-12] + chunk + image[-12:]


def png_chunks(data: bytes) -> list[tuple[str, bytes]]:
    """Each chunk's type and content, in which text is decompressed and follows its keyword."""
    chunks, start = [], 8
    while start < len(data):
        length, kind = struct.unpack_from(">I4s", data, start)
        body, crc = struct.unpack_from(f">{length}sI", data, start + 8)
        expect(crc, zlib.crc32(kind + body), "a CRC")
        if kind == b"zTXt":
            keyword, _, rest = body.partition(b"\0")
            body = keyword + b"\0" + zlib.decompress(rest[1:])
        chunks.append((kind.decode(), body))
        start += length + 12
    return chunks


def check_png(program: Program, data: bytes) -> None:
    report, written = program.run(data)
    chunks = png_chunks(written)
    expect(chunks, png_chunks(data), "the chunks")
    texts = [body.decode("latin-1") for kind, body in chunks if kind in ("tEXt", "zTXt")]
    found = [f"{c['keyword']}\0{c['text']}" for c in report["chunks"] if "text" in c]
    expect(found, texts, "the text")


FORMATS: list[tuple[str, str, Callable[[], Files], Callable[[Program, bytes], None]]] = [
    ("midi", "song.mid", midi_files, check_midi),
    ("id3", "song.mp3", id3_files, check_id3),
    ("wav", "tone.wav", wav_files, check_wav),
    ("png", "dot.png", png_files, check_png),
]


def corpus_files(name: str) -> Files:
    if corpus := os.environ.get("BINFORM_CORPUS"):
        paths = sorted(Path(corpus, name).glob("*/*"))
        if not paths:
            sys.exit(f"BINFORM_CORPUS has no {name} files")
        # PngSuite's corrupt images begin with an x.
        yield from ((path.name, path.read_bytes()) for path in paths if not path.match("x*.png"))


def main() -> int:
    target = Path(os.environ.get("CARGO_TARGET_DIR", EXAMPLES.parent / "target"))
    programs = Path(sys.argv[1]) if len(sys.argv) > 1 else target / "debug/examples"
    passed = failed = skipped = 0
    for name, sample, make, check in FORMATS:
        own = [(sample, (EXAMPLES / "samples" / sample).read_bytes()), *make()]
        for index, (label, data) in enumerate([*own, *corpus_files(name)]):
            try:
                check(Program(programs / name), data)
                passed += 1
            except Exception as error:  # noqa: BLE001 - a reader may raise anything at bad output
                if isinstance(error, UnreadableError) and index >= len(own):
                    skipped += 1
                else:
                    failed += 1
                    print(f"FAILED {name}: {label}: {error!r}")
    if skipped:
        print(f"{skipped} corpus files left out, because the independent reader refuses them")
    print(f"{passed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
