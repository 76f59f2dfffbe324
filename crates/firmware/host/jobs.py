"""The programs that the device outsources, each with an input and a native twin."""

import json
import random
import struct
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import model

ROOT = Path(__file__).resolve().parents[3]


@dataclass(frozen=True)
class Layer:
    """As examples/native/dense.rs has it."""

    shift: int
    biases: list[int]
    rows: bytes

    def to_bytes(self) -> bytes:
        outputs = len(self.biases)
        inputs, padding = len(self.rows) // outputs, bytes(-len(self.rows) % 4)
        columns = b"".join(self.rows[i::inputs] for i in range(inputs))
        head = struct.pack(f"<{3 + outputs}i", inputs, outputs, self.shift, *self.biases)
        return head + self.rows + padding + columns + padding


@dataclass(frozen=True)
class Job:
    source: Path
    input: bytes
    # The commands of examples/native for the plain loop, and for any that skips needless work.
    letters: bytes = b""
    # What they find in memory.
    data: bytes = b""


def dense(source: Path, image: bytes, layers: list[Layer]) -> Job:
    return Job(source, image, b"pz", b"".join(layer.to_bytes() for layer in layers))


def gcd(_folder: Path) -> Job:
    """Neighbouring Fibonacci numbers take the most laps."""
    return Job(ROOT / "examples/gcd.s", struct.pack("<2i", 1836311903, 1134903170), b"g")


def digits(_folder: Path) -> Job:
    def array(name: str) -> bytes:
        """The elements of a NumPy file of version 1."""
        contents = (ROOT / "examples/digits" / f"{name}.npy").read_bytes()
        return contents[10 + int.from_bytes(contents[8:10], "little") :]

    def layer(number: int) -> Layer:
        biases = [bias for (bias,) in struct.iter_unpack("<i", array(f"b{number}"))]
        return Layer(11, biases, array(f"w{number}"))

    return dense(ROOT / "examples/digits/digits.s", array("images/7"), [layer(1), layer(2)])


def network_1024(folder: Path) -> Job:
    """Random weights, and an image with as much ink as a handwritten digit has."""
    draw = random.Random(1024)
    image = bytes(draw.randrange(1, 256) if draw.random() < 0.2 else 0 for _ in range(784))
    sizes = pairwise([784, 1024, 1024, 10])
    layers = [
        Layer(11, [0] * outputs, draw.randbytes(inputs * outputs)) for inputs, outputs in sizes
    ]
    for number, layer in enumerate(layers):
        (folder / f"w{number}.bin").write_bytes(layer.rows)
    source = folder / "network.s"
    source.write_bytes((ROOT / "crates/firmware/network-1024.s").read_bytes())
    return dense(source, image, layers)


def keywords(_folder: Path) -> Job:
    """A blend of two words, so that the scores that are compared are not just 0 and 1."""
    source = ROOT / "examples/keywords/keywords.tflite"
    yes, stop = (json.loads(source.with_name(f"{it}.json").read_text()) for it in ("yes", "stop"))
    clip = [(a + b) >> 1 for a, b in zip(yes["input"], stop["input"], strict=True)]
    return Job(source, struct.pack(f"{len(clip)}b", *clip), b"k", model.layers(source.read_bytes()))


def match(folder: Path) -> Job:
    """The example, with 10,000 templates."""
    example, source = ROOT / "examples/match", folder / "match.s"
    subprocess.run([sys.executable, example / "templates.py", "10000", folder], check=True)
    source.write_bytes((example / "match.s").read_bytes())
    sample, templates = ((folder / f"{name}.bin").read_bytes() for name in ("sample", "templates"))
    return Job(source, sample, b"me", templates)


def long() -> tuple[Job, list[bytes]]:
    """It has no native twin, so it comes with its outputs."""
    given = random.Random(0).randbytes(3200)
    outputs = [struct.pack("<q", byte) for byte in given[::4]]
    return Job(ROOT / "crates/firmware/long.s", given), outputs


JOBS: dict[str, Callable[[Path], Job]] = {
    "gcd": gcd,
    "digits": digits,
    "network-1024": network_1024,
    "keywords": keywords,
    "match": match,
}
