"""Has other programs judge the gallery, on files that they make.

    pip install -r examples/tests/requirements.txt
    cargo build -p binform-examples --example gallery
    python examples/tests/gallery/run.py [NAME ...] [--program FILE] [--seeds FOLDER]

Every module in `judges` is found by its name.
"""

import argparse
import importlib
import pkgutil
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import cast

import judges
from judges import Judge, Sample, VerdictError, same

ROOT = Path(__file__).resolve().parents[3]
LARGEST_SEED = 16 << 10


@dataclass(frozen=True)
class Outcome:
    status: int
    errors: str
    written: bytes | None


@dataclass(frozen=True)
class Trial:
    program: Path
    name: str
    judge: Judge

    def run(self, data: bytes, *options: str) -> Outcome:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "in").write_bytes(data)
            command = [str(self.program), self.name, "in", "--out", "out", *options]
            done = subprocess.run(command, cwd=folder, capture_output=True, check=False, timeout=60)
            out = Path(folder, "out")
            written = out.read_bytes() if out.exists() else None
            return Outcome(done.returncode, done.stderr.decode(), written)

    def write(self, data: bytes, *options: str) -> bytes:
        outcome = self.run(data, *options)
        if outcome.status != 0 or outcome.written is None:
            raise VerdictError(f"status {outcome.status}: {outcome.errors.strip()}")
        return outcome.written

    def copies(self, data: bytes, *options: str) -> None:
        same(self.write(data, *options), data, "the copy")

    def edits(self, data: bytes, text: str) -> None:
        edited = self.write(data, "--edit", text)
        self.judge.check_edit(data, edited, text)
        self.copies(edited)

    def refuses(self, data: bytes, path: str = "") -> None:
        outcome = self.run(data)
        same((outcome.status, outcome.written), (1, None), "the status and the output file")
        line = re.fullmatch(r"error: in: ([A-Z]\S*) at byte 0x[0-9a-f]+.*\n", outcome.errors)
        if not line or path not in line[1]:
            raise VerdictError(f"not one line with an offset and {path!r}: {outcome.errors!r}")

    def checks(self) -> Iterator[tuple[str, Callable[[], None]]]:
        for index, sample in enumerate(self.judge.samples()):
            name, data = sample.name, sample.data
            yield f"{name}, copied", partial(self.copies, data)
            if index == 0:
                yield (
                    f"{name}, inspected",
                    partial(self.copies, data, "--inspect", "--html", "page"),
                )
            for text in sample.texts:
                yield f"{name}, edited by {len(text.encode())}", partial(self.edits, data, text)
            for length in cuts(sample):
                yield f"{name}, cut to {length}", partial(self.refuses, data[:length])
        for damaged in self.judge.damaged():
            yield f"damage to {damaged.path}", partial(self.refuses, damaged.data, damaged.path)

    def passes(self) -> bool:
        checks, failures = list(self.checks()), 0
        for what, check in checks:
            try:
                check()
            except Exception as error:  # noqa: BLE001 (each judge refuses in its own way)
                failures += 1
                print(f"{self.name}: {what}: {type(error).__name__}: {error}", file=sys.stderr)
        print(f"{self.name}: {len(checks) - failures} of {len(checks)} checks passed")
        return failures == 0 and len(checks) > 0


def cuts(sample: Sample) -> list[int]:
    size = len(sample.data)
    lengths = {1, size // 20, size // 3, size // 2, size - 1}
    return sorted(n for n in lengths if 0 < n < size and n not in sample.ends)


def save_seeds(name: str, judge: Judge, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for index, sample in enumerate(judge.samples()):
        if len(sample.data) <= LARGEST_SEED:
            Path(folder, f"{name}-{index}").write_bytes(f"{name}:".encode() + sample.data)


def main() -> int:
    known = [module.name for module in pkgutil.iter_modules(judges.__path__)]
    parser = argparse.ArgumentParser(description="Has other programs judge the gallery.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(known)}")
    parser.add_argument("--program", type=Path, default=ROOT / "target/debug/examples/gallery")
    parser.add_argument("--seeds", type=Path, help="only save the small samples, for the fuzzer")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(known):
        parser.error(f"no judge for {', '.join(sorted(unknown))}")
    passed = True
    for name in arguments.names or known:
        judge = cast(Judge, importlib.import_module(f"judges.{name}"))
        if arguments.seeds:
            save_seeds(name, judge, arguments.seeds)
        else:
            passed &= Trial(arguments.program.resolve(), name, judge).passes()
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
