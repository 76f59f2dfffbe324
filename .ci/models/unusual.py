"""Writes tests/models/unusual: models that are refused, or that TFLite Micro cannot answer for."""

from collections.abc import Callable
from pathlib import Path

from builder import Builder, Tensor

FOLDER = Path(__file__).resolve().parents[2] / "tests/models/unusual"


def float_edges(m: Builder) -> Tensor:
    x = m.operator("QUANTIZE", [m.input((3,), (), 0, "float32")], m.tensor((3,), 0.5, 10))
    y = m.operator("RELU_N1_TO_1", [x], m.tensor((3,), 0.125, -3))
    return m.operator("DEQUANTIZE", [y], m.tensor((3,), kind="float32"))


def float_inside(m: Builder) -> Tensor:
    x = m.operator("DEQUANTIZE", [m.input((3,), 0.5, 0)], m.tensor((3,), kind="float32"))
    y = m.operator("TANH", [x], m.tensor((3,), kind="float32"))
    return m.operator("QUANTIZE", [y], m.tensor((3,), 0.5))


def all_floats(m: Builder) -> Tensor:
    return m.operator("TANH", [m.input((3,), (), 0, "float32")], m.tensor((3,), kind="float32"))


def int16(m: Builder) -> Tensor:
    x = m.operator("QUANTIZE", [m.input((3,), 0.5, 0)], m.tensor((3,), 0.5, 0, "int16"))
    return m.operator("QUANTIZE", [x], m.tensor((3,), 0.5))


def other_operators(m: Builder) -> Tensor:
    x = m.input((3,), 0.5, 0)
    for name in ["HARD_SWISH", "RELU", "CUSTOM", "GELU", "HARD_SWISH"]:
        x = m.operator(name, [x], m.tensor((3,), 0.5))
    m.model.operatorCodes[2].customCode = "mine\x1b[2J"
    return x


def long_place(m: Builder) -> Tensor:
    inputs = [m.input((1, 5), 0.5, 0), m.constant(-1, kind="int64")]
    return m.operator("ARG_MAX", inputs, m.tensor((1,), kind="int64"), "ArgMax", outputType=4)


def padded_blocks(m: Builder) -> Tensor:
    inputs = [m.input((1, 3, 1), 0.5, -7), m.constant([2]), m.constant([[2, 1]])]
    return m.operator("SPACE_TO_BATCH_ND", inputs, m.tensor((2, 3, 1), 0.5, -7))


def open_batch(m: Builder) -> Tensor:
    inputs = [m.input((1, 4, 1), 0.5, 0), m.constant([2]), m.constant([[0, 0]])]
    y = m.operator("SPACE_TO_BATCH_ND", inputs, m.tensor((1, 2, 1), 0.5))
    m.graph.tensors[y.index].shapeSignature = [-1, 2, 1]
    return y


MODELS: list[Callable[[Builder], Tensor]] = [
    float_edges,
    float_inside,
    all_floats,
    int16,
    other_operators,
    long_place,
    padded_blocks,
    open_batch,
]

if __name__ == "__main__":
    for make in MODELS:
        builder = Builder()
        (FOLDER / f"{make.__name__}.tflite").write_bytes(builder.finish([make(builder)]))
