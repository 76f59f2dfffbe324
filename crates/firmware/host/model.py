"""Lays the keyword spotter's `.tflite` file out for examples/native/model.rs.

It reads only what that model needs. Its ReLUs have the zero point -128, and so need no clamp of
their own. The numbers of fields and operators are those of TensorFlow Lite's schema.
"""

import math
import struct
from dataclasses import dataclass
from typing import Any

AVERAGE_POOL_2D, CONV_2D, DEPTHWISE_CONV_2D, FULLY_CONNECTED, SOFTMAX = 1, 3, 4, 9, 25


@dataclass(frozen=True)
class Table:
    file: bytes
    start: int

    def read(self, code: str, place: int) -> int:
        return int(struct.unpack_from(f"<{code}", self.file, place)[0])

    def follow(self, place: int) -> int:
        return place + self.read("I", place)

    def place(self, field: int) -> int | None:
        places = self.start - self.read("i", self.start)
        is_listed = 4 + 2 * field < self.read("H", places)
        offset = self.read("H", places + 4 + 2 * field) if is_listed else 0
        return self.start + offset if offset else None

    def scalar(self, field: int, code: str) -> int:
        place = self.place(field)
        return 0 if place is None else self.read(code, place)

    def table(self, field: int) -> "Table":
        place = self.place(field)
        assert place is not None
        return Table(self.file, self.follow(place))

    def vector(self, field: int, code: str) -> tuple[Any, ...]:
        start = self.table(field).start
        return struct.unpack_from(f"<{self.read('I', start)}{code}", self.file, start + 4)

    def tables(self, field: int) -> list["Table"]:
        start = self.table(field).start
        places = (start + 4 + 4 * n for n in range(self.read("I", start)))
        return [Table(self.file, self.follow(place)) for place in places]


def words(*values: int) -> bytes:
    return struct.pack(f"<{len(values)}i", *values)


def layers(file: bytes) -> bytes:
    root = Table(file, int.from_bytes(file[:4], "little"))
    graph, buffers = root.tables(2)[0], root.tables(4)
    tensors, laid_out = graph.tables(0), b""
    for operator in graph.tables(3):
        code = root.tables(1)[operator.scalar(0, "I")].scalar(0, "b")
        inputs = [tensors[index] for index in operator.vector(1, "i")]
        output = tensors[operator.vector(2, "i")[0]]
        if code in (CONV_2D, DEPTHWISE_CONV_2D, FULLY_CONNECTED):
            data = [bytes(buffers[it.scalar(2, "I")].vector(0, "B")) for it in inputs[1:]]
            stride = 1 if code == FULLY_CONNECTED else operator.table(4).scalar(1, "i")
            laid_out += words(code == DEPTHWISE_CONV_2D)
            laid_out += convolution([inputs[0], inputs[1], output], stride, *data)
        elif code == AVERAGE_POOL_2D:
            laid_out += words(2, output.vector(0, "i")[3])
        elif code == SOFTMAX:
            laid_out += words(3) + struct.pack("<f", *inputs[0].table(4).vector(2, "f"))
    return laid_out


def convolution(tensors: list[Table], stride: int, weights: bytes, biases: bytes) -> bytes:
    """`tensors` are the input, the filter and the output."""
    shapes = [tensor.vector(0, "i") for tensor in tensors]
    given, taps, made = (shape[1:3] if len(shape) == 4 else (1, 1) for shape in shapes)
    padding = (((made[at] - 1) * stride + taps[at] - given[at]) // 2 for at in (0, 1))
    counts = shapes[0][-1], shapes[2][-1], len(weights) // 4
    zeros = (tensors[at].table(4).vector(3, "q")[0] for at in (0, 2))
    head = words(*given, *made, *taps, *padding, stride, *counts, *zeros)

    (input_scale,), scales, (output_scale,) = (it.table(4).vector(2, "f") for it in tensors)
    for (bias,), scale in zip(struct.iter_unpack("<i", biases), scales, strict=True):
        fraction, exponent = math.frexp(input_scale * scale / output_scale)
        head += words(bias, math.floor(fraction * 2**31 + 0.5), -exponent)
    return head + weights
