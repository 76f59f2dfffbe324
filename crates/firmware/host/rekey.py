"""A device with a keyring gets its first key in the factory, and one for a new program later."""

from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from board import Board, Build, Outcome, running
from exchange import KEY_ADDRESS, require, tool
from image import outsourcer_bytes


@dataclass(frozen=True)
class Rekeyed:
    added_flash_bytes: int
    instructions_to_open: int
    instructions_to_change: int
    stack_bytes: int


def sealed_key(folder: Path, generation: int) -> bytes:
    """For a supply of the program that multiplies its input by `generation`."""
    name = str(generation)
    (folder / f"{name}.s").write_text(f".input a: u8\nLOAD a\nMUL #{generation}\nHALT\n")
    tool(folder, "vramasm", f"{name}.s", "--supply", f"{name}.supply", "--key", f"{name}.key")
    flags = ["--secret", "device.secret", "--generation", name, "-o", "-"]
    return tool(folder, "vramctl", "seal", f"{name}.key", *flags)


def answer(board: Board, folder: Path, object_name: str) -> int:
    request = b"".join(board.ask(b"n", bytes([21])).pieces)
    response = tool(folder, "vramrun", object_name, "--input", "-", "-o", "-", given=request)
    return int.from_bytes(board.ask(b"v", response).pieces[1], "little")


def change_key(build: Build) -> Rekeyed:
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        tool(folder, "vramctl", "secret", "-o", "device.secret")
        first, second = sealed_key(folder, 1), sealed_key(folder, 2)
        secret = (folder / "device.secret").read_bytes()
        with running(build, "keyring", {KEY_ADDRESS: secret}, folder) as board:
            board.ask(b"k", first, Outcome.REFUSED)
            board.ask(b"i", first)
            require(answer(board, folder, "1-0.vram") == 21, "the first key's answer is wrong")
            board.ask(b"k", second[:-1] + bytes([second[-1] ^ 1]), Outcome.REFUSED)
            change = board.ask(b"k", second)
            require(answer(board, folder, "2-0.vram") == 42, "the second key's answer is wrong")
            for letter, old in [(b"k", first), (b"k", second), (b"i", first)]:
                board.ask(letter, old, Outcome.REFUSED)
            tool(folder, "vramasm", "2.s", "--supply", "2.supply")
            require(answer(board, folder, "2-1.vram") == 42, "a top-up's answer is wrong")
            start = board.ask(b"s")
    added = outsourcer_bytes(build.image("keyring")) - outsourcer_bytes(build.image("outsourcer"))
    stack_bytes = max(start.stack_bytes, change.stack_bytes)
    return Rekeyed(added, start.instructions, change.instructions, stack_bytes)
