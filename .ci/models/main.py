"""Compares random small models of each operator with TFLite Micro."""

import argparse
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import layers
from oracle import Mismatch, answers, compare

CASES = 16


def models(arguments: argparse.Namespace) -> Iterator[tuple[str, int, bytes]]:
    seeds = range(arguments.first, arguments.first + arguments.count)
    if arguments.keras:
        import converted

        kinds, make = list(converted.NETWORKS), converted.model
    else:
        kinds, make = layers.KINDS, layers.model
    for kind in arguments.only or kinds:
        yield from ((kind, seed, make(kind, seed)) for seed in seeds)


def main() -> None:
    parser = argparse.ArgumentParser(prog=".ci/models.sh", description=__doc__)
    parser.add_argument("--count", type=int, default=16, help="models of each kind")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--garbled", type=int, default=2, help="how many of them are garbled too")
    parser.add_argument("--only", nargs="+", metavar="KIND", help="such as CONV_2D, or network")
    parser.add_argument("--keras", action="store_true", help="use TensorFlow's converter instead")
    parser.add_argument("--save", type=Path, help="keep the models, with answers, in this folder")
    arguments = parser.parse_args()

    failures, total, seen = 0, 0, dict[str, set[int]]()
    for kind, seed, model in models(arguments):
        expected = answers(model, CASES)
        for output in expected.outputs:
            seen.setdefault(kind, set()).update(np.unique(output).tolist())
        total += 1
        if arguments.save:
            stem = arguments.save / f"{kind.lower()}-{seed}"
            stem.with_suffix(".tflite").write_bytes(model)
            cases = [expected.case(number) for number in range(1, 4)]
            stem.with_suffix(".json").write_text(json.dumps(cases, separators=(",", ":")) + "\n")
        with TemporaryDirectory() as folder:
            try:
                compare(model, expected, Path(folder), seed - arguments.first < arguments.garbled)
            except Mismatch as mismatch:
                failures += 1
                print(f"{kind}, seed {seed}: {mismatch}", flush=True)

    print(
        f"{total - failures} of {total} models gave TFLite Micro's answers, on {CASES} inputs each"
    )
    # Outputs that are all clamped would show nothing.
    dull = [kind for kind, values in seen.items() if len(values) < 100 and "ARG" not in kind]
    if dull and arguments.count >= 16:
        sys.exit(f"error: too few different outputs from {', '.join(dull)}")
    sys.exit(failures > 0)


if __name__ == "__main__":
    main()
