// A device that has another machine work out a greatest common divisor:
//
//     gcd gcd.key 168 32 'vramrun gcd.vram --input request.bin -o response.bin'
//
// Files and a command stand for its radio, and an array for its flash. That array is blank at each
// start, so unlike a real device this one would spend an object twice.

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "vram.h"

enum { PAGE_BYTES = 1024, PAGES = 2 };

static bool flash_read(void *chip, uint32_t address, uint8_t *bytes, size_t count) {
    memcpy(bytes, (uint8_t *)chip + address, count);
    return true;
}

static bool flash_write(void *chip, uint32_t address, const uint8_t *bytes, size_t count) {
    memcpy((uint8_t *)chip + address, bytes, count);
    return true;
}

static bool flash_erase(void *chip, uint32_t address) {
    memset((uint8_t *)chip + address, 0xFF, PAGE_BYTES);
    return true;
}

static bool transmit(void *radio, const uint8_t *bytes, size_t count) {
    return fwrite(bytes, 1, count, radio) == count;
}

static void require(bool condition, const char *otherwise) {
    if (!condition) {
        fprintf(stderr, "error: %s\n", otherwise);
        exit(EXIT_FAILURE);
    }
}

static void check(VramResult result) {
    require(result == VRAM_RESULT_OK, vram_result_text(result));
}

static size_t read_file(const char *path, uint8_t *bytes, size_t capacity) {
    FILE *file = fopen(path, "rb");
    require(file != NULL, "cannot read the key or the response");
    size_t count = fread(bytes, 1, capacity, file);
    fclose(file);
    return count;
}

int main(int argc, char **argv) {
    require(argc == 5, "usage: gcd KEY A B COMMAND");
    static uint8_t key[512], chip[PAGES * PAGE_BYTES];
    const VramFlash flash = {chip, 0, PAGE_BYTES, PAGES, flash_read, flash_write, flash_erase};
    const VramOutsourcer outsourcer = {key, read_file(argv[1], key, sizeof key), &flash, NULL};
    // A real device does this once, in the factory.
    check(vram_install(&outsourcer));

    const int32_t numbers[] = {atoi(argv[2]), atoi(argv[3])};
    const VramWords input = {numbers, 2, VRAM_WORD_TYPE_I32};
    FILE *radio = fopen("request.bin", "wb");
    require(radio != NULL, "cannot write request.bin");
    check(vram_send(&outsourcer, &input, 1, false, transmit, radio));
    require(fclose(radio) == 0 && system(argv[4]) == 0, "the evaluator has not answered");

    uint8_t response[128];
    size_t response_bytes = read_file("response.bin", response, sizeof response);
    VramStatus status;
    int64_t divisor;
    check(vram_verify(&outsourcer, response, response_bytes, &status, &divisor, 1));
    require(status == VRAM_STATUS_HALTED, "the program has trapped");
    printf("%" PRId64 "\n", divisor);
    return EXIT_SUCCESS;
}
