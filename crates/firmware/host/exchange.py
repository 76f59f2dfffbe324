"""Runs a job natively, and outsourced to the real evaluator, and holds the two to one answer."""

import os
import resource
import subprocess
import zlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from board import Build, Failure, Outcome, running
from jobs import Job

KEY_ADDRESS = 0x3_0000
DATA_ADDRESS = 0x2100_0000
FIRST_OUTPUT_OFFSET = 32


@dataclass(frozen=True)
class Native:
    outputs: list[bytes]
    plain: int
    skipping_zeros: int | None


@dataclass(frozen=True)
class Outsourced:
    start: int
    encode: int
    verify: int
    stack_bytes: int
    request_bytes: int
    response_bytes: int
    evaluator_milliseconds: int


def run_natively(build: Build, job: Job, folder: Path) -> Native:
    with running(build, "native", {DATA_ADDRESS: job.data}, folder) as board:
        plain, *others = (board.ask(bytes([letter]), job.input) for letter in job.letters)
    require(all(it.pieces == plain.pieces for it in others), "the two native loops disagree")
    return Native(plain.pieces, plain.instructions, others[0].instructions if others else None)


def build_object(job: Job, folder: Path) -> int:
    """Returns its size. Every board gets its key, which is safe only as they all send one input."""
    tool(folder, "vramasm", str(job.source), "-o", "job.vram", "--request-bits", "8")
    return (folder / "job.vram").stat().st_size


def outsource(build: Build, job: Job, outputs: list[bytes], folder: Path) -> Outsourced:
    with running(
        build, "outsourcer", {KEY_ADDRESS: (folder / "job.key").read_bytes()}, folder
    ) as board:
        board.ask(b"n", job.input, Outcome.REFUSED)
        install = board.ask(b"i")
        start, encode = board.ask(b"s"), board.ask(b"n", job.input)
        request = b"".join(encode.pieces)
        response, milliseconds = evaluate(folder, request)

        board.ask(b"v", tampered(response), Outcome.REJECTED)
        verify = board.ask(b"v", response)
        require(verify.pieces == [b"halted", *outputs], "the verified answer is not the native one")

        other = bytes([job.input[0] ^ 1]) + job.input[1:]
        for letter, piece in [(b"n", other), (b"r", other), (b"i", b"")]:
            require(
                not board.ask(letter, piece, Outcome.REFUSED).pieces, "a refusal sent something"
            )
        require(b"".join(board.ask(b"r", job.input).pieces) == request, "a resend differs")

    stack_bytes = max(reply.stack_bytes for reply in (install, start, encode, verify))
    counts = start.instructions, encode.instructions, verify.instructions
    return Outsourced(*counts, stack_bytes, len(request), len(response), milliseconds)


@cache
def evaluate(folder: Path, request: bytes) -> tuple[bytes, int]:
    """The response, and the milliseconds of processor time. Every board sends the same request."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    response = tool(folder, "vramrun", "job.vram", "--input", "-", "-o", "-", given=request)
    return response, round(1000 * (sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before))


def tampered(response: bytes) -> bytes:
    """With another output, and a checksum to match, so that only the proof can tell."""
    covered = bytearray(response[:-4])
    covered[FIRST_OUTPUT_OFFSET] ^= 1
    return bytes(covered) + zlib.crc32(covered).to_bytes(4, "little")


def tool(folder: Path, name: str, *arguments: str, given: bytes = b"") -> bytes:
    program = Path(os.environ["VRAM_BIN"], name).resolve()
    ran = subprocess.run(
        [program, *arguments], cwd=folder, input=given, capture_output=True, check=False
    )
    require(ran.returncode == 0, f"{name} failed:\n{ran.stderr.decode(errors='replace')}")
    return ran.stdout


def require(condition: bool, otherwise: str) -> None:
    if not condition:
        raise Failure(otherwise)
