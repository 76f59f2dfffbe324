"""The programs that the device outsources, each with an input and a native twin."""

import random
import struct
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]


@dataclass(frozen=True)
class Layer:
    """As examples/native.rs has it."""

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
    # None for what is no network.
    network: list[Layer] | None = None


def gcd(_folder: Path) -> Job:
    """Neighbouring Fibonacci numbers take the most laps."""
    return Job(ROOT / "examples/gcd.s", struct.pack("<2i", 1836311903, 1134903170))


def digits(_folder: Path) -> Job:
    def array(name: str) -> bytes:
        """The elements of a NumPy file of version 1."""
        contents = (ROOT / "examples/digits" / f"{name}.npy").read_bytes()
        return contents[10 + int.from_bytes(contents[8:10], "little") :]

    def layer(number: int) -> Layer:
        biases = [bias for (bias,) in struct.iter_unpack("<i", array(f"b{number}"))]
        return Layer(11, biases, array(f"w{number}"))

    return Job(ROOT / "examples/digits/digits.s", array("images/7"), [layer(1), layer(2)])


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
    return Job(source, image, layers)


def long() -> tuple[Job, list[bytes]]:
    """It has no native twin, so it comes with its outputs."""
    given = random.Random(0).randbytes(3200)
    outputs = [struct.pack("<q", byte) for byte in given[::4]]
    return Job(ROOT / "crates/firmware/long.s", given), outputs


JOBS: dict[str, Callable[[Path], Job]] = {
    "gcd": gcd,
    "digits": digits,
    "network-1024": network_1024,
}
