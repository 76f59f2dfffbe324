"""Runs a model in TFLite Micro, and holds `vramrun` to its answers."""

import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from tflite_micro import runtime
from tflite_micro.tensorflow.lite.micro.python import schema_py_generated as schema

Bytes = NDArray[np.integer]


class Mismatch(Exception):
    pass


@dataclass(frozen=True)
class Answers:
    """Each input and each output has a row for each case."""

    inputs: list[Bytes]
    outputs: list[Bytes]

    def case(self, number: int) -> dict[str, dict[str, list[int]]]:
        return {
            "inputs": named("input", [rows[number] for rows in self.inputs]),
            "outputs": named("output", [rows[number] for rows in self.outputs]),
        }


def named(noun: str, arrays: list[Bytes]) -> dict[str, list[int]]:
    """By the names that a model has when it is run with no source."""
    return {f"{noun}{n if len(arrays) > 1 else ''}": it.tolist() for n, it in enumerate(arrays)}


@dataclass(frozen=True)
class Port:
    """An input or an output in integers. A scale says that the model has floats there."""

    shape: NDArray[np.int32]
    kind: str
    scale: float | None = None
    zero_point: int = 0

    def to_model(self, values: Bytes) -> NDArray[np.number]:
        if self.scale:
            return np.array((values.astype(int) - self.zero_point) * self.scale, np.float32)
        return values

    def from_model(self, values: NDArray[np.number]) -> Bytes:
        whole = np.rint(values / self.scale) + self.zero_point if self.scale else values
        return np.array(whole, self.kind).ravel()


def ports(model: bytes) -> tuple[list[Port], list[Port]]:
    graph = schema.ModelT.InitFromPackedBuf(model).subgraphs[0]
    kinds = {code: name.lower() for name, code in vars(schema.TensorType).items() if name.isupper()}

    def port(index: int) -> Port:
        tensor = graph.tensors[index]
        if kinds[tensor.type] != "float32":
            return Port(tensor.shape, kinds[tensor.type])
        ends = ([*it.inputs, *it.outputs] for it in graph.operators)
        neighbours = (graph.tensors[at] for pair in ends if index in pair for at in pair)
        scales = next(it for it in neighbours if kinds[it.type] == "int8").quantization
        return Port(tensor.shape, "int8", float(scales.scale[0]), int(scales.zeroPoint[0]))

    return [port(index) for index in graph.inputs], [port(index) for index in graph.outputs]


def answers(model: bytes, cases: int) -> Answers:
    """The cases take turns: any bytes twice, bytes close together, and the two ends only."""
    (given, made), draw = ports(model), np.random.default_rng(len(model))
    micro = runtime.Interpreter.from_bytes(model, arena_size=1 << 21)
    inputs: list[list[Bytes]] = [[] for _ in given]
    outputs: list[list[Bytes]] = [[] for _ in made]
    for case in range(cases):
        for number, port in enumerate(given):
            low = draw.integers(0, 248)
            kinds = [np.arange(256), np.arange(256), np.arange(low, low + 8), np.array([0, 255])]
            values = draw.choice(kinds[case % 4], port.shape) + np.iinfo(port.kind).min
            inputs[number].append(values.astype(port.kind).ravel())
            micro.set_input(port.to_model(values.astype(port.kind)), number)
        micro.invoke()
        for number, port in enumerate(made):
            outputs[number].append(port.from_model(micro.get_output(number)))
    return Answers([np.stack(rows) for rows in inputs], [np.stack(rows) for rows in outputs])


def compare(model: bytes, expected: Answers, folder: Path, garbles: bool) -> None:
    """All cases through `CALL` in the interpreter, and the first garbled and with no source."""
    (folder / "model.tflite").write_bytes(model)
    inputs, outputs = named("input", expected.inputs), named("output", expected.outputs)
    lines = ['.import model, "model.tflite"']
    for name, rows in zip(inputs | outputs, expected.inputs + expected.outputs, strict=True):
        ty = f"{rows.dtype.kind}{8 * rows.dtype.itemsize}"
        lines.append(f".{name.rstrip('0123456789')} {name}[{len(rows)}][{rows.shape[1]}]: {ty}")
    arguments = ", ".join(f"{name}[case]" for name in inputs | outputs)
    lines += [f".for case, 0, {len(expected.inputs[0])}", f"CALL model, {arguments}", ".endfor"]
    (folder / "cases.s").write_text("\n".join([*lines, "HALT\n"]))
    run(folder, ["cases.s", "--plain"], {"inputs": inputs, "outputs": outputs})
    if garbles:
        run(folder, ["model.tflite"], expected.case(0))


def run(folder: Path, arguments: list[str], case: dict[str, dict[str, list[int]]]) -> None:
    (folder / "input.json").write_text(json.dumps(case["inputs"]))
    program = Path(os.environ["VRAM_BIN"], "vramrun").resolve()
    command = [str(program), *arguments, "--input", "input.json", "--json"]
    ran = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if ran.returncode != 0:
        raise Mismatch(f"vramrun {arguments} failed:\n{ran.stderr}")
    for name, wanted in case["outputs"].items():
        found = np.array(json.loads(ran.stdout)["outputs"][name])
        if not np.array_equal(found, wanted):
            wrong = found != wanted
            shown = f"{found[wrong][:8]}, and not {np.array(wanted)[wrong][:8]}"
            raise Mismatch(f"vramrun {arguments}: {wrong.sum()} of {name} differ: {shown}")
