"""What the Rust tests make of a file by changing its fields."""

from pathlib import Path

from judges import VerdictError


def change(name: str) -> tuple[bytes, bytes]:
    """The file before the change, and after it."""
    before, after = Path(__file__).with_name(f"{name}.hex").read_text().split()
    return bytes.fromhex(before), bytes.fromhex(after)


def no_edit(before: bytes, after: bytes, text: str) -> None:
    raise VerdictError(
        f"the format has no edit, but {len(before)} bytes became {len(after)}: {text}"
    )
