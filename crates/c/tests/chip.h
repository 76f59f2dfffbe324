// A simulated NOR flash that can go wrong as real ones do.

#undef NDEBUG
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "vram.h"

#define GIVES(result, call) assert((call) == VRAM_RESULT_##result)

enum { PAGE = 128, UNIT = 64, CHIP_BYTES = 2048 };

typedef struct {
    uint8_t bytes[CHIP_BYTES];
    // Units that were torn or have changed by themselves.
    bool spoilt[CHIP_BYTES / UNIT];
    // How many bytes change before the power fails.
    size_t power;
    uint32_t last_write;
    uint8_t erases_to;
    bool erases_short, corrects_errors;
} Chip;

static Chip chip;

static void new_chip(void) {
    chip = (Chip){.power = SIZE_MAX, .erases_to = 0xFF};
    memset(chip.bytes, 0xFF, sizeof chip.bytes);
}

// Without `bytes` it erases.
static bool change(uint32_t address, const uint8_t *bytes, size_t count) {
    assert(address % UNIT == 0 && address + count <= CHIP_BYTES);
    for (size_t i = 0; i < count; i++, chip.power--) {
        if (chip.power == 0) {
            return false;
        }
        chip.bytes[address + i] = bytes ? chip.bytes[address + i] & bytes[i] : chip.erases_to;
        chip.spoilt[(address + i) / UNIT] = i % UNIT != UNIT - 1;
    }
    return true;
}

static bool read_chip(void *context, uint32_t address, uint8_t *bytes, size_t count) {
    assert(context == &chip && address % UNIT == 0 && count == UNIT);
    memcpy(bytes, chip.bytes + address, count);
    return !(chip.corrects_errors && chip.spoilt[address / UNIT]);
}

static bool write_chip(void *context, uint32_t address, const uint8_t *bytes, size_t count) {
    assert(context == &chip && count == UNIT);
    chip.last_write = address;
    return change(address, bytes, count);
}

static bool erase_chip(void *context, uint32_t address) {
    assert(context == &chip && address % PAGE == 0);
    return change(address, NULL, chip.erases_short ? PAGE / 2 : PAGE);
}

static const VramFlash flash = {&chip, 0, PAGE, 2, read_chip, write_chip, erase_chip};

typedef struct {
    uint8_t bytes[2048];
    size_t count;
} File;

static File read_file(const char *path) {
    File file;
    FILE *stream = fopen(path, "rb");
    assert(stream != NULL);
    file.count = fread(file.bytes, 1, sizeof file.bytes, stream);
    fclose(stream);
    return file;
}

// The low byte of the number of a request's object.
enum { OBJECT_OFFSET = 22 };
