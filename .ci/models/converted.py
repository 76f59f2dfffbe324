"""Keras networks with random weights, through TensorFlow's own converter."""

import contextlib
import io
from collections.abc import Callable, Iterator
from typing import Any

import keras
import numpy as np
import tensorflow as tf
from keras import layers as k

# A symbolic tensor of Keras, or a list of them.
Flow = Any


def chain(x: Flow, *layers: Callable[[Flow], Flow]) -> Flow:
    for layer in layers:
        x = layer(x)
    return x


def classifier(x: Flow) -> Flow:
    features = chain(x, k.Rescaling(0.5, -0.2), k.Conv2D(3, 3, activation="relu"), k.MaxPooling2D())
    head = chain(features, k.BatchNormalization(), k.Flatten(), k.Dropout(0.2), k.Dense(6, "tanh"))
    return k.Dense(4, "softmax")(head)


def residual(x: Flow) -> Flow:
    x = chain(x, k.ZeroPadding2D(((0, 1), (1, 0))), k.Conv2D(4, 3, 2, use_bias=False), k.ReLU(6))
    inner = chain(x, k.SeparableConv2D(4, 3, padding="same", depth_multiplier=2), k.LeakyReLU())
    gate = chain(inner, k.GlobalAveragePooling2D(keepdims=True), k.Dense(4, "sigmoid"))
    return chain([x, k.Multiply()([inner, gate])], k.Add(), k.ReLU(), k.GlobalAveragePooling2D())


def branches(x: Flow) -> Flow:
    dilated = k.Conv2D(2, 2, dilation_rate=2)(x)
    pooled = chain(x, k.AveragePooling2D(3, 1, "same"), k.Conv2D(2, 3, groups=2), k.ReLU(1))
    both = chain([dilated, pooled], k.Concatenate(), k.PReLU("random_normal", shared_axes=[1, 2]))
    difference = chain([dilated, pooled], k.Subtract(), k.ReLU(0.7), k.AveragePooling2D(3))
    return [k.GlobalMaxPooling2D()(both), difference]


def sequence(x: Flow) -> Flow:
    x = chain(x, k.Reshape((-1, 4)), k.Conv1D(3, 3, padding="causal"), k.MaxPooling1D(), k.Dense(3))
    x = chain(x, k.Conv1D(4, 2, dilation_rate=2), k.DepthwiseConv1D(3), k.AveragePooling1D(2))
    return chain(x, k.Permute((2, 1)), k.GlobalAveragePooling1D())


def decision(x: Flow) -> Flow:
    scores = chain(x, k.Flatten(), k.Normalization(mean=0.3, variance=2), k.Dense(5, "softmax"))
    return [scores, k.Lambda(lambda it: tf.argmax(it, -1, tf.int32), output_shape=())(scores)]


NETWORKS = {it.__name__: it for it in [classifier, residual, branches, sequence, decision]}


def model(kind: str, seed: int) -> bytes:
    """Even seeds leave the batch size open, as Keras does, where TFLite Micro can run that."""
    keras.utils.set_random_seed(seed)
    draw = np.random.default_rng(seed)
    shape = (2 * int(draw.integers(4, 6)), int(draw.integers(6, 9)), 2)
    is_open = seed % 2 == 0 and kind in ("classifier", "decision")
    x = keras.Input(shape, batch_size=None if is_open else 1)
    network = keras.Model(x, NETWORKS[kind](x))
    for weights in network.weights:
        weights.assign(weights + draw.uniform(0, 0.1, weights.shape))

    def samples() -> Iterator[list[Flow]]:
        return ([draw.normal(size=(1, *shape)).astype(np.float32)] for _ in range(8))

    converter = tf.lite.TFLiteConverter.from_keras_model(network)
    converter.optimizations = [tf.lite.Optimize.DEFAULT]
    converter.representative_dataset = samples
    converter.target_spec.supported_ops = [tf.lite.OpsSet.TFLITE_BUILTINS_INT8]
    converter.inference_input_type = [tf.int8, tf.float32, tf.uint8][seed % 3]
    converter.inference_output_type = converter.inference_input_type
    with contextlib.redirect_stdout(io.StringIO()):
        return bytes(converter.convert())
