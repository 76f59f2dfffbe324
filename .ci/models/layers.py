"""A random layer of each kind, on a given input. The scales spread its outputs over the bytes."""

import math
import random
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from builder import Builder, Shape, Tensor


class Random(Builder):
    def __init__(self, seed: str) -> None:
        super().__init__()
        self.draw = random.Random(seed)

    def integers(self, least: int, most: int, shape: Shape) -> NDArray[np.int64]:
        values = [self.draw.randint(least, most) for _ in range(math.prod(shape))]
        return np.reshape(values, shape)

    def near(self, scale: float, octaves: float = 1) -> float:
        """Powers of two make ties, which show how each rounding goes."""
        exponent = math.log2(scale) + self.draw.uniform(-octaves, octaves)
        return math.pow(2, round(exponent) if self.draw.random() < 0.25 else exponent)

    def zero_point(self) -> int:
        return self.draw.choice([-128, 0, self.draw.randint(-40, 40), self.draw.randint(-128, 127)])

    def given(self, shape: Shape) -> Tensor:
        return self.input(shape, self.near(0.03, 3), self.zero_point())

    def result(self, shape: Shape, scale: float) -> Tensor:
        return self.tensor(shape, self.near(scale), self.zero_point())

    def like(self, x: Tensor, shape: Shape) -> Tensor:
        return self.tensor(shape, x.scale, x.zero_point)

    def activation(self) -> dict[str, int]:
        return {"fusedActivationFunction": self.draw.choice([0, 0, 0, 1, 2, 3])}

    def window(self, x: Tensor, dilates: bool) -> tuple[Shape, Shape, dict[str, int]]:
        """The taps, the output's height and width, and the options."""
        options, taps, lengths = {"padding": self.draw.randrange(2)}, [], []
        for axis, length in zip("HW", x.shape[1:3], strict=True):
            stride = options[f"stride{axis}"] = self.draw.choice([1, 1, 2, 3])
            dilation = self.draw.choice([1, 1, 2, 3]) if dilates else 1
            options |= {f"dilation{axis}Factor": dilation} if dilates else {}
            most = (length - 1) // dilation + 1 if options["padding"] else 5
            taps.append(self.draw.randint(1, most))
            room = length - 1 - (taps[-1] - 1) * dilation * options["padding"]
            lengths.append(room // stride + 1)
        return tuple(taps), tuple(lengths), options | self.activation()

    def weigh(
        self, x: Tensor, filter: Shape, axis: int, shape: Shape
    ) -> tuple[list[Tensor], Tensor]:
        """The inputs and the output of a layer of neurons."""
        channels, most = filter[axis], self.draw.choice([1, 127, 127])
        scales = [self.near(0.3 / most) for _ in range(self.draw.choice([1, channels]))]
        biases = self.integers(-50 * most, 50 * most, (channels,))
        scale = x.scale * 0.3 * math.sqrt(math.prod(filter) / channels)
        match self.draw.randrange(12):
            case 0:  # What the converter makes of a channel whose weights are nearly 0.
                scales[0], biases[0] = scale / x.scale / 2**25, self.draw.choice([-1, 1]) * 2**30
            case 1:  # And of a layer that was always 0, whose sums then wrap.
                scale, scales = 1e-8, [each * 2**6 for each in scales]
        weights = self.integers(-most, most, filter)
        inputs = [x, self.constant(weights, scales, 0, "int8", axis)]
        if self.draw.random() < 0.8:
            inputs.append(self.constant(biases, np.multiply(scales, x.scale)))
        return inputs, self.result(shape, scale)

    def partner(self, x: Tensor) -> tuple[list[Tensor], Shape]:
        """Both sides of an operator that broadcasts, and the output's shape."""
        shape = x.shape
        if self.draw.random() < 0.6:
            lengths = [self.draw.choice([1, length if length > 1 else 2]) for length in shape]
            shape = tuple(lengths[self.draw.randrange(len(shape)) :])
        ratio = self.draw.choice(
            [1, 3 / 5, 3 / 5, self.near(1, 3), self.near(1, 3), self.near(1, 12)]
        )
        scale, zero_point = x.scale * ratio, self.zero_point()
        if self.draw.random() < 0.3:
            other = self.constant(self.integers(-128, 127, shape), scale, zero_point, "int8")
        else:
            other = self.input(shape, scale, zero_point)
        return self.draw.sample([x, other], 2), np.broadcast_shapes(x.shape, shape)

    def axis(self, x: Tensor) -> int:
        return self.draw.randrange(-len(x.shape), len(x.shape))


def dense(m: Random, name: str, x: Tensor) -> Tensor:
    units, keeps = m.draw.randint(1, 6), m.draw.random() < 0.5
    depth = x.shape[-1] if keeps else math.prod(x.shape[m.draw.randrange(len(x.shape)) :])
    shape = (*x.shape[:-1], units) if keeps else (math.prod(x.shape) // depth, units)
    inputs, y = m.weigh(x, (units, depth), 0, shape)
    return m.operator(name, inputs, y, "FullyConnected", keepNumDims=keeps, **m.activation())


def convolution(m: Random, name: str, x: Tensor) -> Tensor:
    (taps, lengths, options), depth = m.window(x, dilates=True), x.shape[3]
    groups = m.draw.choice([1, 1, *(count for count in range(2, depth + 1) if depth % count == 0)])
    channels = groups * m.draw.randint(1, 3)
    shape = (x.shape[0], *lengths, channels)
    inputs, y = m.weigh(x, (channels, *taps, depth // groups), 0, shape)
    return m.operator(name, inputs, y, "Conv2D", **options)


def depthwise(m: Random, name: str, x: Tensor) -> Tensor:
    (taps, lengths, options), each = m.window(x, dilates=True), m.draw.randint(1, 3)
    channels = x.shape[3] * each
    inputs, y = m.weigh(x, (1, *taps, channels), 3, (x.shape[0], *lengths, channels))
    return m.operator(name, inputs, y, "DepthwiseConv2D", depthMultiplier=each, **options)


def pool(m: Random, name: str, x: Tensor) -> Tensor:
    (height, width), lengths, options = m.window(x, dilates=False)
    y = m.like(x, (x.shape[0], *lengths, x.shape[3]))
    return m.operator(name, [x], y, "Pool2D", filterHeight=height, filterWidth=width, **options)


def reduction(m: Random, name: str, x: Tensor) -> Tensor:
    axes, keeps = [m.axis(x) for _ in range(m.draw.randint(1, 3))], m.draw.random() < 0.5
    distinct = tuple({axis % len(x.shape) for axis in axes})
    shape = np.zeros(x.shape).sum(distinct, keepdims=keeps).shape
    scale = x.scale * (math.prod(x.shape) / math.prod(shape) if name == "SUM" else 1)
    rescales = name in ("MEAN", "SUM") and m.draw.random() < 0.8
    y = m.result(shape, scale) if rescales else m.like(x, shape)
    return m.operator(name, [x, m.constant(axes)], y, "Reducer", keepDims=keeps)


def place(m: Random, name: str, x: Tensor) -> Tensor:
    axis = m.axis(x)
    y = m.tensor(np.zeros(x.shape).sum(axis).shape, kind="int32")
    return m.operator(name, [x, m.constant(axis)], y, name.title().replace("_", ""), outputType=2)


def arithmetic(m: Random, name: str, x: Tensor) -> Tensor:
    (a, b), shape = m.partner(x)
    y = m.result(shape, 100 * a.scale * b.scale if name == "MUL" else a.scale + b.scale)
    if (
        name != "MUL"
        and 0.5 < a.scale / b.scale < 2
        and a.scale != b.scale
        and m.draw.random() < 0.6
    ):
        # With scales as 3 to 5 to 4, many sums are halves, and roundings decide what no line can.
        y = m.tensor(shape, 2 * abs(a.scale - b.scale), m.zero_point())
    return m.operator(name, [a, b], y, name.title(), **m.activation())


def extreme(m: Random, name: str, x: Tensor) -> Tensor:
    inputs, shape = m.partner(x)
    return m.operator(name, inputs, m.like(x, shape), "MaximumMinimum")


def prelu(m: Random, name: str, x: Tensor) -> Tensor:
    shape = tuple(m.draw.choice([1, length]) for length in x.shape[1:] or x.shape)
    slopes = m.constant(m.integers(-128, 127, shape), m.near(0.005), m.zero_point(), "int8")
    return m.operator(name, [x, slopes], m.result(x.shape, x.scale))


def softmax(m: Random, name: str, x: Tensor) -> Tensor:
    beta = m.draw.choice([1, 1, m.near(1, 6)])
    return m.operator(name, [x], m.tensor(x.shape, 1 / 256, -128), "Softmax", beta=beta)


def sigmoid(m: Random, name: str, x: Tensor) -> Tensor:
    scale, zero_point = (1 / 128, 0) if name == "TANH" else (1 / 256, -128)
    return m.operator(name, [x], m.tensor(x.shape, scale, zero_point))


def rescale(m: Random, name: str, x: Tensor) -> Tensor:
    return m.operator(name, [x], m.result(x.shape, x.scale))


def leaky_relu(m: Random, name: str, x: Tensor) -> Tensor:
    alpha = m.draw.choice([0, 0.2, m.draw.uniform(-2, 2)])
    return m.operator(name, [x], m.result(x.shape, x.scale), "LeakyRelu", alpha=alpha)


def pad(m: Random, name: str, x: Tensor) -> Tensor:
    margins = m.integers(-2, 2, (len(x.shape), 2)).clip(0)
    value = m.constant(m.draw.randint(-128, 127), x.scale, x.zero_point, "int8")
    inputs = [x, m.constant(margins), value][: 3 if name == "PADV2" else 2]
    return m.operator(name, inputs, m.like(x, np.pad(np.zeros(x.shape), margins).shape))


def reshape(m: Random, name: str, x: Tensor) -> Tensor:
    array, axis = np.zeros(x.shape), m.axis(x)
    if name == "SQUEEZE":
        return m.operator(name, [x], m.like(x, array.squeeze().shape), "Squeeze")
    if name == "EXPAND_DIMS":
        return m.operator(name, [x, m.constant(axis)], m.like(x, np.expand_dims(array, axis).shape))
    return m.operator(name, [x, m.constant(x.shape[::-1])], m.like(x, x.shape[::-1]))


def transpose(m: Random, name: str, x: Tensor) -> Tensor:
    order = m.draw.sample(range(len(x.shape)), len(x.shape))
    return m.operator(name, [x, m.constant(order)], m.like(x, tuple(x.shape[at] for at in order)))


def concatenation(m: Random, name: str, x: Tensor) -> Tensor:
    axis, shape = m.axis(x), list(x.shape)
    shape[axis] = m.draw.randint(1, 3)
    given = m.input(tuple(shape), x.scale, x.zero_point)
    fixed = m.constant(m.integers(-128, 127, tuple(shape)), x.scale, x.zero_point, "int8")
    parts = m.draw.sample([x, given, m.draw.choice([x, fixed])], 3)
    shape[axis] = sum(part.shape[axis] for part in parts)
    return m.operator(name, parts, m.like(x, tuple(shape)), "Concatenation", axis=axis)


def blocks(m: Random, _name: str, x: Tensor) -> Tensor:
    """With no padding, whose value TFLite Micro leaves undefined."""
    n, *lengths, depth = x.shape
    size = [m.draw.choice([d for d in (1, 2, 3) if length % d == 0]) for length in lengths]
    cut = [length // side for length, side in zip(lengths, size, strict=True)]
    batch = m.like(x, (n * math.prod(size), *cut, depth))
    m.operator("SPACE_TO_BATCH_ND", [x, m.constant(size), m.constant([[0, 0]] * 2)], batch)
    size, crops = size[::-1], m.integers(0, 1, (2, 2))
    whole = np.multiply(cut, size)
    crops[whole <= 2] = 0
    y = m.like(x, (n, *(whole - crops.sum(1)).tolist(), depth))
    return m.operator("BATCH_TO_SPACE_ND", [batch, m.constant(size), m.constant(crops)], y)


Layer = Callable[[Random, str, Tensor], Tensor]

# These take 4 dimensions, and give as many.
ON_IMAGES: dict[str, Layer] = {
    "CONV_2D": convolution,
    "DEPTHWISE_CONV_2D": depthwise,
    "AVERAGE_POOL_2D": pool,
    "MAX_POOL_2D": pool,
    "BATCH_TO_SPACE_ND": blocks,
}
KEEPING_RANK: dict[str, Layer] = {
    **dict.fromkeys(["ADD", "SUB", "MUL"], arithmetic),
    **dict.fromkeys(["MAXIMUM", "MINIMUM"], extreme),
    **dict.fromkeys(["LOGISTIC", "TANH"], sigmoid),
    **dict.fromkeys(["RELU", "RELU6", "QUANTIZE"], rescale),
    **dict.fromkeys(["PAD", "PADV2"], pad),
    "LEAKY_RELU": leaky_relu,
    "PRELU": prelu,
    "SOFTMAX": softmax,
    "RESHAPE": reshape,
    "TRANSPOSE": transpose,
    "CONCATENATION": concatenation,
}
CHANGING_RANK: dict[str, Layer] = {
    **dict.fromkeys(["MEAN", "SUM", "REDUCE_MAX", "REDUCE_MIN"], reduction),
    **dict.fromkeys(["ARG_MAX", "ARG_MIN"], place),
    **dict.fromkeys(["EXPAND_DIMS", "SQUEEZE"], reshape),
    "FULLY_CONNECTED": dense,
}
LAYERS = ON_IMAGES | KEEPING_RANK | CHANGING_RANK
KINDS = [*LAYERS, "network", "floats", "halves"]


def model(kind: str, seed: int) -> bytes:
    m = Random(f"{kind} {seed}")
    image = tuple(m.draw.randint(1, most) for most in (2, 6, 6, 4))
    if kind == "network":
        return m.finish(network(m, (1, *image[1:])))
    if kind == "halves":
        return m.finish(halves(m))
    if kind == "floats":
        given = m.input(image, (), 0, "float32")
        y = convolution(m, "CONV_2D", m.operator("QUANTIZE", [given], m.result(image, 0.03)))
        return m.finish([m.operator("DEQUANTIZE", [y], m.tensor(y.shape, kind="float32"))])
    shape = image if kind in ON_IMAGES else image[m.draw.randrange(4) :]
    return m.finish([LAYERS[kind](m, kind, m.given(shape))])


def halves(m: Random) -> list[Tensor]:
    """Layers that rescale by 3/2, as nearly as floats can say it. Half of their results then show
    whether a kernel works its factor out in floats or in doubles."""
    scale, weight = m.draw.uniform(0.01, 0.1), m.draw.uniform(0.01, 0.1)
    x, ones = m.input((1, 4, 4, 1), scale, 0), m.constant([1], weight, 0, "int8")

    def layer(name: str, inputs: list[Tensor], unit: float, table: str, **options: float) -> Tensor:
        return m.operator(name, inputs, m.tensor(x.shape, unit / 1.5), table, **options)

    def filter(*shape: int) -> Tensor:
        return m.constant(np.ones(shape), weight, 0, "int8")

    window, product = {"strideW": 1, "strideH": 1}, scale * weight
    return [
        layer("QUANTIZE", [x], scale, ""),
        layer("RELU", [x], scale, ""),
        layer("LEAKY_RELU", [x], scale, "LeakyRelu", alpha=1 / 3),
        layer("MEAN", [x, m.constant([3])], scale, "Reducer", keepDims=True),
        layer("PRELU", [x, ones], product, ""),
        layer("MUL", [x, ones], product, "Mul"),
        layer("FULLY_CONNECTED", [x, filter(1, 1)], product, "FullyConnected", keepNumDims=True),
        layer("CONV_2D", [x, filter(1, 1, 1, 1)], product, "Conv2D", **window),
        layer(
            "DEPTHWISE_CONV_2D",
            [x, filter(1, 1, 1, 1)],
            product,
            "DepthwiseConv2D",
            **window,
            depthMultiplier=1,
        ),
    ]


def network(m: Random, shape: Shape) -> list[Tensor]:
    """Layers in a row, with `uint8` at the edges, and two outputs."""
    scale, zero_point = m.near(0.03), m.zero_point()
    given = m.input(shape, m.draw.choice([scale, m.near(scale)]), zero_point + 128, "uint8")
    x = m.operator("QUANTIZE", [given], m.tensor(shape, scale, zero_point))
    middle = m.draw.choice(list(KEEPING_RANK))
    for name in [m.draw.choice(list(ON_IMAGES)), middle, m.draw.choice(list(ON_IMAGES))]:
        # TFLite Micro stops at a softmax of numbers as small as those of a layer that wraps.
        x = LAYERS[name](m, name, x) if x.scale > 1e-5 else x
    last = m.draw.choice(list(CHANGING_RANK))
    y = m.tensor(x.shape, m.draw.choice([x.scale, m.near(x.scale)]), x.zero_point + 128, "uint8")
    return [LAYERS[last](m, last, x), m.operator("QUANTIZE", [x], y)]
