"""An emulated board, and the host's end of its serial line. src/serial.rs describes the line."""

import os
import select
import struct
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import IO

SILENT_SECONDS = 60


class Failure(Exception):
    """The firmware or a tool did not do what it should."""


class Outcome(Enum):
    DONE = 0
    REJECTED = 1
    REFUSED = 2
    PANICKED = 3


@dataclass(frozen=True)
class Reply:
    pieces: list[bytes]
    outcome: Outcome
    instructions: int
    stack_bytes: int


@dataclass(frozen=True)
class Build:
    """One way to compile the images, and the board that runs them."""

    name: str
    target: str
    profile: str
    machine: str

    def image(self, example: str) -> Path:
        return Path(os.environ["CARGO_TARGET_DIR"], self.target, self.profile, "examples", example)


class Board:
    def __init__(self, to_board: IO[bytes], from_board: IO[bytes]) -> None:
        self.to_board, self.from_board = to_board, from_board
        counted = self.reply().instructions
        if not 1000 <= counted <= 1050:
            raise Failure(f"the meter counts {counted} for 1,000 instructions")

    def ask(self, letter: bytes, piece: bytes = b"", expected: Outcome = Outcome.DONE) -> Reply:
        self.to_board.write(letter + sized(piece))
        self.to_board.flush()
        reply = self.reply()
        if reply.outcome != expected:
            raise Failure(f"the command {letter!r} ended as {reply.outcome}, not as {expected}")
        return reply

    def reply(self) -> Reply:
        pieces = [self.read(size) for size in iter(self.number, 0)]
        return Reply(pieces, Outcome(self.number()), self.number(), self.number())

    def number(self) -> int:
        return int.from_bytes(self.read(4), "little")

    def read(self, count: int) -> bytes:
        received = b""
        while len(received) < count:
            ready, _, _ = select.select([self.from_board], [], [], SILENT_SECONDS)
            more = os.read(self.from_board.fileno(), count - len(received)) if ready else b""
            if not more:
                raise Failure("the board has stopped answering")
            received += more
        return received


def sized(piece: bytes) -> bytes:
    return struct.pack("<I", len(piece)) + piece


@contextmanager
def running(
    build: Build, example: str, loaded: Mapping[int, bytes], folder: Path
) -> Iterator[Board]:
    """Starts an image, with each of `loaded` in memory at its address, after its size."""
    command = [os.environ["VRAM_QEMU"], "-M", build.machine, "-icount", "shift=7"]
    command += ["-display", "none", "-monitor", "none"]
    command += ["-nic", "none", "-serial", "stdio", "-kernel", str(build.image(example).resolve())]
    for address, contents in loaded.items():
        (folder / f"{address}.bin").write_bytes(sized(contents))
        command += ["-device", f"loader,file={address}.bin,addr={address},force-raw=on"]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, cwd=folder, stdin=pipe, stdout=pipe, stderr=pipe) as qemu:
        assert qemu.stdin and qemu.stdout and qemu.stderr
        try:
            yield Board(qemu.stdin, qemu.stdout)
        except (Failure, BrokenPipeError) as failure:
            qemu.kill()
            said = qemu.stderr.read().decode(errors="replace")
            raise Failure(f"{build.name}: {failure}\n{said}".strip()) from None
        finally:
            qemu.kill()
