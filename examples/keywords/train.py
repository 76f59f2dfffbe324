"""Trains the keyword spotter on words that eSpeak NG speaks, and writes it as keywords.tflite.

Needs `pip install tensorflow-cpu`, and the program espeak-ng.
"""

import json
import subprocess
from pathlib import Path

import keras
import numpy as np
import tensorflow as tf
from keras import layers
from numpy.typing import NDArray

Floats = NDArray[np.float32]

HERE = Path(__file__).parent
KEYWORDS = ["down", "go", "left", "no", "off", "on", "right", "stop", "up", "yes"]
OTHER_WORDS = ["bed", "bird", "cat", "five", "happy", "house", "seven", "three", "tree", "zero"]
CLASSES = [*KEYWORDS, "silence", "unknown"]
ACCENTS = ["en-gb", "en-us", "en-gb-scotland", "en-029"]
TRAINING_VOICES, HELD_OUT_VOICES = ["m1", "m2", "m3", "m4", "m5", "f1", "f2", "f3"], ["m6", "f4"]
RATE = 22_050
WAV_HEADER_BYTES = 44

draw = np.random.default_rng(12)


def speak(word: str, voice: str) -> Floats:
    speed, pitch = draw.integers(130, 200), draw.integers(30, 70)
    command = ["espeak-ng", "--stdout", "-z", f"-v{voice}", f"-s{speed}", f"-p{pitch}", word]
    wav = subprocess.run(command, capture_output=True, check=True).stdout
    return np.array(np.frombuffer(wav[WAV_HEADER_BYTES:], "<i2")[:RATE] / 32768, np.float32)


def in_noise(sound: Floats) -> Floats:
    """One second, with the sound somewhere in it."""
    second = draw.normal(0, draw.uniform(0.002, 0.02), RATE).astype(np.float32)
    start = draw.integers(RATE - len(sound) + 1)
    second[start : start + len(sound)] += sound * draw.uniform(0.4, 1)
    return second


def features(seconds: Floats) -> Floats:
    """10 cepstral coefficients for each of 49 windows of 30 ms, 20 ms apart."""
    spectra = tf.abs(tf.signal.stft(seconds, RATE * 30 // 1000, RATE * 20 // 1000, 1024))
    bands = spectra @ tf.signal.linear_to_mel_weight_matrix(40, 513, RATE, 20, 4000)
    cepstra = tf.signal.mfccs_from_log_mel_spectrograms(tf.math.log(bands + 1e-6))
    return np.array(cepstra[..., :10, None], np.float32)


def clips(voices: list[str]) -> tuple[Floats, NDArray[np.int64]]:
    inputs, labels = [], []
    for voice in (f"{accent}+{voice}" for accent in ACCENTS for voice in voices):
        sounds = [speak(word, voice) for word in KEYWORDS]
        sounds += [np.zeros(0, np.float32), speak(draw.choice(OTHER_WORDS), voice)]
        inputs.append(features(np.stack([in_noise(sound) for sound in sounds * 4])))
        labels += list(range(len(CLASSES))) * 4
    return np.concatenate(inputs), np.array(labels)


def network() -> keras.Model:
    """The shape of MLPerf Tiny's keyword spotter, which is the small DS-CNN of Hello Edge."""
    convolutions = [layers.Conv2D(64, (10, 4), strides=2, padding="same")]
    for _ in range(4):
        convolutions += [layers.DepthwiseConv2D(3, padding="same"), layers.Conv2D(64, 1)]
    model = keras.Sequential([keras.Input((49, 10, 1))])
    for convolution in convolutions:
        for layer in [convolution, layers.BatchNormalization(momentum=0.9), layers.ReLU()]:
            model.add(layer)
    for layer in [layers.AveragePooling2D((25, 5)), layers.Flatten(), layers.Dense(12, "softmax")]:
        model.add(layer)
    return model


def convert(model: keras.Model, samples: Floats) -> bytes:
    converter = tf.lite.TFLiteConverter.from_keras_model(model)
    converter.optimizations = [tf.lite.Optimize.DEFAULT]
    converter.representative_dataset = lambda: ([sample[None]] for sample in samples)
    converter.target_spec.supported_ops = [tf.lite.OpsSet.TFLITE_BUILTINS_INT8]
    converter.inference_input_type = converter.inference_output_type = tf.int8
    return bytes(converter.convert())


def main() -> None:
    keras.utils.set_random_seed(12)
    (inputs, labels), (held_out, truth) = clips(TRAINING_VOICES), clips(HELD_OUT_VOICES)
    model, epochs = network(), 6
    rate = keras.optimizers.schedules.CosineDecay(0.005, epochs * len(inputs) // 16)
    model.compile(keras.optimizers.Adam(rate), "sparse_categorical_crossentropy")
    model.fit(inputs, labels, batch_size=16, epochs=epochs, verbose=2)
    (HERE / "keywords.tflite").write_bytes(convert(model, draw.permutation(inputs)[:100]))

    lite = tf.lite.Interpreter(str(HERE / "keywords.tflite"))
    lite.allocate_tensors()
    (given,), (scores,) = lite.get_input_details(), lite.get_output_details()
    scale, zero_point = given["quantization"]
    quantised = np.clip(np.rint(held_out / scale) + zero_point, -128, 127).astype(np.int8)
    right = 0
    for clip, label in zip(quantised, truth, strict=True):
        lite.set_tensor(given["index"], clip[None])
        lite.invoke()
        right += lite.get_tensor(scores["index"]).argmax() == label
    print(f"{right} of {len(truth)} clips of the held-out voices are right, in int8")
    for word in ["yes", "stop"]:
        clip = quantised[CLASSES.index(word)].ravel().tolist()
        (HERE / f"{word}.json").write_text(json.dumps({"input": clip}) + "\n")


if __name__ == "__main__":
    main()
