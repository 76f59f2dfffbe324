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


def answers(model: bytes, cases: int) -> Answers:
    """The cases take turns: any bytes, bytes close together, and the two ends only."""
    graph, draw = schema.Model.GetRootAs(model).Subgraphs(0), np.random.default_rng(len(model))
    micro = runtime.Interpreter.from_bytes(model, arena_size=1 << 21)
    inputs: list[list[Bytes]] = [[] for _ in range(graph.InputsLength())]
    outputs: list[list[Bytes]] = [[] for _ in range(graph.OutputsLength())]
    for case in range(cases):
        for number, rows in enumerate(inputs):
            details = micro.get_input_details(number)
            shape, low = details["shape"], draw.integers(0, 248)
            kinds = [np.arange(256), np.arange(256), np.arange(low, low + 8), np.array([0, 255])]
            values = draw.choice(kinds[case % 4], shape) + np.iinfo(details["dtype"]).min
            rows.append(values.astype(details["dtype"]).ravel())
            micro.set_input(rows[-1].reshape(shape), number)
        micro.invoke()
        for number, rows in enumerate(outputs):
            rows.append(np.array(micro.get_output(number)).ravel())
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
