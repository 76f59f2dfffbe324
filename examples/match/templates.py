"""Writes random templates as templates.bin, and one of them in noise as sample.bin."""

import argparse
import random
from array import array
from pathlib import Path

BYTES = 128


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, help="at most 65,536")
    parser.add_argument("folder", type=Path)
    arguments, draw = parser.parse_args(), random.Random(BYTES)
    templates = [draw.randbytes(BYTES) for _ in range(arguments.count)]
    chosen = templates[arguments.count * 618 // 1000]
    noisy = (round(draw.gauss(value, 30)) for value in array("b", chosen))
    sample = array("b", (min(max(value, -128), 127) for value in noisy)).tobytes()
    (arguments.folder / "templates.bin").write_bytes(b"".join(templates))
    (arguments.folder / "sample.bin").write_bytes(sample)


if __name__ == "__main__":
    main()
