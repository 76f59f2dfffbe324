"""What an image takes of a board's flash, read from its 32-bit ELF file."""

import re
import struct
from pathlib import Path

LOADED_SEGMENT, SYMBOL_TABLE = 1, 2
SYMBOL = struct.Struct("<III4x")

# What the firmware has besides the outsourcer. The meter's `in_a_frame_of_its_own` is not among it,
# since the outsourcer is inlined there.
VECTORS = rb"__INTERRUPTS|__EXCEPTIONS"
COMPILERS_ROUTINES = rb"__aeabi_|compiler_builtins|^mem(cmp|cpy|move|set)$"
BOARD = rb"__cortex_m_rt_main|^_ZN13vram_firmware(?!.*in_a_frame_of_its_own)"
OTHERS = re.compile(b"|".join([VECTORS, COMPILERS_ROUTINES, BOARD]))


def whole_bytes(image: Path) -> int:
    """Code, constants and starting values."""
    elf = image.read_bytes()
    start, size, count = struct.unpack_from("<28xI10xHH", elf)
    segments = (struct.unpack_from("<I12xI", elf, start + size * n) for n in range(count))
    return sum(loaded for kind, loaded in segments if kind == LOADED_SEGMENT)


def outsourcer_bytes(image: Path) -> int:
    """All that is not known to belong to something else."""
    elf = image.read_bytes()
    start, size, count = struct.unpack_from("<32xI10xHH", elf)
    sections = [struct.unpack_from("<4xI8xIII", elf, start + size * n) for n in range(count)]
    _, start, size, names = next(section for section in sections if section[0] == SYMBOL_TABLE)
    strings = elf[sections[names][1] :]
    others: dict[int, int] = {
        address: size
        for name, address, size in SYMBOL.iter_unpack(elf[start : start + size])
        if size and OTHERS.search(strings[name : strings.index(0, name)])
    }
    return whole_bytes(image) - sum(others.values())
