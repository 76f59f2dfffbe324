"""Writes small `.tflite` files, with the schema that TFLite Micro's package brings."""

from dataclasses import dataclass
from typing import Any

import flatbuffers
import numpy as np
from numpy.typing import ArrayLike
from tflite_micro.tensorflow.lite.micro.python import schema_py_generated as schema

Shape = tuple[int, ...]


@dataclass(frozen=True)
class Tensor:
    index: int
    shape: Shape
    scale: float
    zero_point: int


class Builder:
    def __init__(self) -> None:
        self.graph = schema.SubGraphT()
        self.graph.tensors, self.graph.operators, self.graph.inputs = [], [], []
        self.model = schema.ModelT()
        self.model.version, self.model.subgraphs = 3, [self.graph]
        self.model.buffers, self.model.operatorCodes = [schema.BufferT()], []

    def tensor(
        self, shape: Shape, scale: ArrayLike = (), zero_point: int = 0, kind: str = "int8"
    ) -> Tensor:
        tensor, scales = schema.TensorT(), np.asarray(scale, np.float32).ravel()
        tensor.shape, tensor.type = list(shape), getattr(schema.TensorType, kind.upper())
        if scales.size:
            tensor.quantization = schema.QuantizationParametersT()
            tensor.quantization.scale = scales
            tensor.quantization.zeroPoint = [zero_point] * scales.size
        self.graph.tensors.append(tensor)
        first = float(scales[0]) if scales.size else 0
        return Tensor(len(self.graph.tensors) - 1, shape, first, zero_point)

    def input(self, shape: Shape, scale: ArrayLike, zero_point: int, kind: str = "int8") -> Tensor:
        tensor = self.tensor(shape, scale, zero_point, kind)
        self.graph.inputs.append(tensor.index)
        return tensor

    def constant(
        self,
        values: ArrayLike,
        scale: ArrayLike = (),
        zero_point: int = 0,
        kind: str = "int32",
        axis: int = 0,
    ) -> Tensor:
        array, buffer = np.asarray(values).astype(kind), schema.BufferT()
        buffer.data = np.frombuffer(array.tobytes(), np.uint8)
        self.model.buffers.append(buffer)
        tensor = self.tensor(array.shape, scale, zero_point, kind)
        self.graph.tensors[-1].buffer = len(self.model.buffers) - 1
        if self.graph.tensors[-1].quantization:
            self.graph.tensors[-1].quantization.quantizedDimension = axis
        return tensor

    def operator(
        self, name: str, inputs: list[Tensor], output: Tensor, table: str = "", **options: object
    ) -> Tensor:
        """`table` is the name of the options' table, without `Options`."""
        code, operator = schema.OperatorCodeT(), schema.OperatorT()
        code.builtinCode = getattr(schema.BuiltinOperator, name)
        code.deprecatedBuiltinCode = min(code.builtinCode, 127)
        self.model.operatorCodes.append(code)
        operator.opcodeIndex = len(self.model.operatorCodes) - 1
        operator.inputs, operator.outputs = [tensor.index for tensor in inputs], [output.index]
        if table:
            operator.builtinOptionsType = getattr(schema.BuiltinOptions, f"{table}Options")
            fields: Any = getattr(schema, f"{table}OptionsT")()
            assert all(hasattr(fields, field) for field in options), options
            vars(fields).update(options)
            operator.builtinOptions = fields
        self.graph.operators.append(operator)
        return output

    def finish(self, outputs: list[Tensor]) -> bytes:
        self.graph.outputs = [tensor.index for tensor in outputs]
        file = flatbuffers.Builder()
        file.Finish(self.model.Pack(file), b"TFL3")
        return bytes(file.Output())
