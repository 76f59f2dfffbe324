"""Runs the firmware in QEMU against the real evaluator, and prints what each job costs it."""

import argparse
import json
import sys
from dataclasses import asdict, dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from board import Build, Failure
from exchange import Native, Outsourced, build_object, outsource, require, run_natively
from image import outsourcer_bytes, whole_bytes
from jobs import JOBS, long
from rekey import Rekeyed, change_key

FAST = Build("Cortex-M4, for speed", "thumbv7em-none-eabi", "device", "mps2-an386")
SMALL = Build("Cortex-M4, for size", "thumbv7em-none-eabi", "device-small", "mps2-an386")
SMALLEST = Build("Cortex-M0, for size", "thumbv6m-none-eabi", "device-small", "microbit")
BUILDS = [FAST, SMALL, SMALLEST]


@dataclass(frozen=True)
class Figures:
    input_bytes: int
    object_bytes: int
    native: Native
    outsourced: dict[Build, Outsourced]

    def exchange(self, build: Build = FAST) -> int:
        return self.outsourced[build].encode + self.outsourced[build].verify


def measure(name: str) -> Figures:
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        job = JOBS[name](folder)
        native, object_bytes = run_natively(FAST, job, folder), build_object(job, folder)
        outsourced = {build: outsource(build, job, native.outputs, folder) for build in BUILDS}
    return Figures(len(job.input), object_bytes, native, outsourced)


def deepest_stacks(jobs: dict[str, Figures]) -> dict[Build, int]:
    job, outputs = long()
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        build_object(job, folder)
        runs = [{build: outsource(build, job, outputs, folder) for build in BUILDS}]
    runs += [figures.outsourced for figures in jobs.values()]
    return {build: max(run[build].stack_bytes for run in runs) for build in BUILDS}


def print_keyring(keyring: Rekeyed) -> None:
    print(f"\nA keyring, {SMALL.name}")
    for name, figure in asdict(keyring).items():
        print(f"  {name.replace('_', ' '):<34}{figure:>14,}")


def print_json(name: str, figures: Figures) -> None:
    native = {
        "native": figures.native.plain,
        "native_skipping_zeros": figures.native.skipping_zeros,
    }
    line = {"program": name, "input_bytes": figures.input_bytes, **native}
    print(
        json.dumps(line | asdict(figures.outsourced[FAST]) | {"object_bytes": figures.object_bytes})
    )


def print_tables(jobs: dict[str, Figures], stacks: dict[Build, int]) -> None:
    def row(title: str, cells: list[str | int | None]) -> None:
        texts = (f"{cell:,}" if isinstance(cell, int) else cell or "-" for cell in cells)
        print(f"{title:<36}" + "".join(f"{text:>14}" for text in texts))

    each = list(jobs.values())
    fast = [job.outsourced[FAST] for job in each]
    row("Bytes", list(jobs))
    row("  input", [job.input_bytes for job in each])
    row("  request", [it.request_bytes for it in fast])
    row("  response", [it.response_bytes for it in fast])
    row("  object, at the evaluator", [job.object_bytes for job in each])
    row("The evaluator's milliseconds", [it.evaluator_milliseconds for it in fast])
    print(f"\nInstructions, {FAST.name}")
    row("  native", [job.native.plain for job in each])
    row("  native, skipping needless work", [job.native.skipping_zeros for job in each])
    row("  encode", [it.encode for it in fast])
    row("  verify", [it.verify for it in fast])
    row(
        "  native / (encode + verify)", [f"{job.native.plain / job.exchange():.2f}" for job in each]
    )
    row("  open the key and its store", [it.start for it in fast])
    print("\nInstructions to encode and verify")
    for build in BUILDS:
        row(f"  {build.name}", [job.exchange(build) for job in each])
    print()
    row("Bytes of the device", ["whole image", "outsourcer", "its stack"])
    for build in BUILDS:
        image = build.image("outsourcer")
        row(f"  {build.name}", [whole_bytes(image), outsourcer_bytes(image), stacks[build]])


def check_budgets(jobs: dict[str, Figures], stacks: dict[Build, int]) -> None:
    gcd, network = jobs["gcd"], jobs["network-1024"]
    further = (network.exchange() - gcd.exchange()) // (network.input_bytes - gcd.input_bytes)
    budgets = [
        ("instructions for gcd", gcd.exchange(), 30_000),
        ("instructions for each further byte", further, 480),
        ("instructions for network-1024", network.exchange(), network.native.plain // 10),
        (f"bytes of flash, {SMALL.name}", outsourcer_bytes(SMALL.image("outsourcer")), 27_500),
        (f"bytes of stack, {SMALL.name}", stacks[SMALL], 5_000),
        ("instructions for keywords", jobs["keywords"].exchange(), 250_000),
        ("bytes of the object for keywords", jobs["keywords"].object_bytes, 150_000_000),
        ("instructions for match", jobs["match"].exchange(), jobs["match"].native.plain // 50),
    ]
    over = [
        f"{name}: {used:,}, where {most:,} are allowed"
        for name, used, most in budgets
        if used > most
    ]
    require(not over, "\n".join(over))


def main() -> None:
    parser = argparse.ArgumentParser(prog="crates/firmware/run", description=__doc__)
    parser.add_argument(
        "--json", action="store_true", help=f"print a line for each job: {FAST.name}"
    )
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--only", choices=JOBS, help="run just this job")
    which.add_argument("--check", action="store_true", help="fail if a figure is over its budget")
    arguments = parser.parse_args()
    jobs = {name: measure(name) for name in JOBS if arguments.only in (None, name)}
    stacks = deepest_stacks(jobs) if arguments.check or not arguments.json else {}
    keyring = change_key(SMALL)
    if arguments.json:
        for name, figures in jobs.items():
            print_json(name, figures)
    else:
        print_tables(jobs, stacks)
    if not arguments.json:
        print_keyring(keyring)
    if arguments.check:
        check_budgets(jobs, stacks)
        added = keyring.added_flash_bytes
        require(added <= 3_300, f"a keyring adds {added:,} bytes of flash, where 3,300 are allowed")


if __name__ == "__main__":
    try:
        main()
    except Failure as failure:
        sys.exit(f"error: {failure}")
