// Calls the library rightly and wrongly, on the files of tests/fixtures/divide.s in the current folder.

#undef NDEBUG
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "vram.h"

#define GIVES(result, call) assert((call) == VRAM_RESULT_##result)

typedef struct {
    uint8_t bytes[1024];
    size_t count;
} File;

static File key, request, response;
static const int8_t dividend = -45;
static const uint16_t divisor = 4;
static const VramWords input[] = {{&dividend, 1, VRAM_WORD_TYPE_I8}, {&divisor, 1, VRAM_WORD_TYPE_U16}};

static uint8_t memory[512];
static bool memory_works;

static bool read_memory(void *context, uint32_t address, uint8_t *bytes, size_t count) {
    assert(context == memory && address % 64 == 0 && address + count <= sizeof memory);
    memcpy(bytes, memory + address, count);
    return true;
}

static bool write_memory(void *context, uint32_t address, const uint8_t *bytes, size_t count) {
    assert(context == memory && address % 64 == 0 && address + count <= sizeof memory);
    if (memory_works) {
        memcpy(memory + address, bytes, count);
    }
    return memory_works;
}

static bool erase(void *context, uint32_t address) {
    assert(context == memory && address % 128 == 0 && address < sizeof memory);
    memset(memory + address, 0xFF, 128);
    return true;
}

static bool load(void *context, uint8_t *mark) {
    return read_memory(context, 0, mark, VRAM_MARK_BYTES);
}

static bool save(void *context, const uint8_t *mark) {
    return write_memory(context, 0, mark, VRAM_MARK_BYTES);
}

static const VramFlash flash = {memory, 0, 128, 4, read_memory, write_memory, erase};
static const VramStore store = {memory, load, save};

static bool append(void *context, const uint8_t *bytes, size_t count) {
    File *file = context;
    if (file == NULL) {
        return false;
    }
    memcpy(file->bytes + file->count, bytes, count);
    file->count += count;
    return true;
}

static File read_file(const char *path) {
    File file;
    FILE *stream = fopen(path, "rb");
    assert(stream != NULL);
    file.count = fread(file.bytes, 1, sizeof file.bytes, stream);
    fclose(stream);
    return file;
}

static void every_function_gives(VramResult result, const VramOutsourcer *device) {
    File sent = {{0}, 0};
    uint32_t objects;
    VramStatus status;
    int64_t output;
    assert(vram_install(device) == result);
    assert(vram_remaining(device, &objects) == result);
    assert(vram_send(device, input, 2, false, append, &sent) == result);
    assert(vram_encode(device, input, 2, false, sent.bytes, sizeof sent.bytes) == result);
    assert(vram_verify(device, response.bytes, response.count, &status, &output, 1) == result);
    assert(sent.bytes[0] == 0 && status == VRAM_STATUS_UNKNOWN);
}

static void a_bad_device_is_refused(void) {
    every_function_gives(VRAM_RESULT_BAD_ARGUMENT, NULL);
    const VramOutsourcer devices[] = {
        {NULL, key.count, &flash, NULL},
        {key.bytes, SIZE_MAX, &flash, NULL},
        {key.bytes, key.count, NULL, NULL},
        {key.bytes, key.count, &flash, &store},
        {key.bytes, key.count, NULL, &(VramStore){memory, NULL, NULL}},
        {key.bytes, key.count, &(VramFlash){memory, 0, 128, 4, read_memory, NULL, erase}, NULL},
    };
    for (size_t i = 0; i < sizeof devices / sizeof *devices; i++) {
        every_function_gives(VRAM_RESULT_BAD_ARGUMENT, &devices[i]);
    }
    const uint32_t regions[][3] = {{0, 0, 2}, {0, 128, 0}, {0, 128, 3}, {64, 128, 2}, {0, 96, 4}, {0, 1u << 31, 2}};
    for (size_t i = 0; i < sizeof regions / sizeof *regions; i++) {
        VramFlash odd = {memory, regions[i][0], regions[i][1], regions[i][2], read_memory, write_memory, erase};
        every_function_gives(VRAM_RESULT_BAD_ARGUMENT, &(VramOutsourcer){key.bytes, key.count, &odd, NULL});
    }
    for (size_t cut = 0; cut < key.count; cut++) {
        every_function_gives(VRAM_RESULT_BAD_KEY, &(VramOutsourcer){key.bytes, cut, &flash, NULL});
    }
}

static void a_bad_call_spends_nothing(const VramOutsourcer *device) {
    union {
        uint8_t bytes[1024];
        uint16_t words[2];
    } out = {{0}};
    const size_t room = sizeof out;
    const int32_t large[] = {1, 1 << 20};
    GIVES(BAD_ARGUMENT, vram_sizes(device, NULL));
    GIVES(BAD_ARGUMENT, vram_remaining(device, NULL));
    GIVES(BAD_ARGUMENT, vram_send(device, input, 2, false, NULL, NULL));
    GIVES(BAD_ARGUMENT, vram_encode(device, input, 2, false, NULL, room));
    GIVES(BAD_ARGUMENT, vram_encode(device, NULL, 2, false, out.bytes, room));
    GIVES(BAD_ARGUMENT, vram_encode(device, input, VRAM_INPUT_ARRAYS + 1, false, out.bytes, room));
    const VramWords arrays[] = {
        {NULL, 2, VRAM_WORD_TYPE_U8},
        {(const char *)large + 1, 2, VRAM_WORD_TYPE_U16},
        {large, SIZE_MAX / 2, VRAM_WORD_TYPE_I32},
        {large, 2, -1},
        {large, 2, VRAM_WORD_TYPE_I64 + 1},
        {out.words, 2, VRAM_WORD_TYPE_U16},
    };
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) {
        GIVES(BAD_ARGUMENT, vram_encode(device, &arrays[i], 1, false, out.bytes, room));
    }
    for (size_t capacity = 0; capacity < request.count; capacity++) {
        GIVES(SHORT_BUFFER, vram_encode(device, input, 2, false, out.bytes, capacity));
    }
    GIVES(INPUT_LENGTH, vram_encode(device, input, 1, false, out.bytes, room));
    GIVES(INPUT_RANGE, vram_encode(device, &(VramWords){large, 2, VRAM_WORD_TYPE_I32}, 1, false, out.bytes, room));
    GIVES(NOTHING_ISSUED, vram_encode(device, input, 2, true, out.bytes, room));
    memory_works = false;
    GIVES(STORE_FAILED, vram_encode(device, input, 2, false, out.bytes, room));
    memory_works = true;

    uint32_t objects;
    GIVES(OK, vram_remaining(device, &objects));
    assert(objects == 1 && out.bytes[0] == 0);
}

static void one_request_is_issued(const VramOutsourcer *device) {
    File sent = {{0}, 0}, encoded = {{0}, 0};
    GIVES(LINK_FAILED, vram_send(device, input, 2, false, append, NULL));
    GIVES(EXHAUSTED, vram_send(device, input, 2, false, append, &sent));
    GIVES(DIFFERENT_INPUT, vram_send(device, (VramWords[]){input[1], input[0]}, 2, true, append, &sent));
    GIVES(INSTALLED, vram_install(device));
    GIVES(OK, vram_send(device, input, 2, true, append, &sent));
    GIVES(OK, vram_encode(device, input, 2, true, encoded.bytes, request.count));
    assert(sent.count == request.count && memcmp(sent.bytes, request.bytes, request.count) == 0);
    assert(memcmp(sent.bytes, encoded.bytes, sizeof sent.bytes) == 0);
}

static void only_the_true_response_verifies(const VramOutsourcer *device) {
    VramStatus status;
    int64_t output = 0, overlaid[16];
    GIVES(BAD_ARGUMENT, vram_verify(device, NULL, response.count, &status, &output, 1));
    GIVES(BAD_ARGUMENT, vram_verify(device, response.bytes, response.count, NULL, &output, 1));
    GIVES(BAD_ARGUMENT, vram_verify(device, response.bytes, response.count, &status, NULL, 1));
    GIVES(SHORT_BUFFER, vram_verify(device, response.bytes, response.count, &status, &output, 0));
    memcpy(overlaid, response.bytes, response.count);
    GIVES(BAD_ARGUMENT, vram_verify(device, (uint8_t *)overlaid, response.count, &status, overlaid, 1));
    for (size_t byte = 0; byte < response.count; byte++) {
        File changed = response;
        changed.bytes[byte] ^= 1;
        GIVES(REJECTED, vram_verify(device, changed.bytes, changed.count, &status, &output, 1));
        GIVES(REJECTED, vram_verify(device, response.bytes, byte, &status, &output, 1));
    }
    assert(output == 0 && status == VRAM_STATUS_UNKNOWN);
    GIVES(OK, vram_verify(device, response.bytes, response.count, &status, &output, 1));
    assert(output == -11 && status == VRAM_STATUS_HALTED);
}

int main(void) {
    key = read_file("divide.key");
    request = read_file("divide.req");
    response = read_file("divide.res");
    a_bad_device_is_refused();

    const VramOutsourcer devices[] = {{key.bytes, key.count, &flash, NULL}, {key.bytes, key.count, NULL, &store}};
    for (const VramOutsourcer *device = devices; device < devices + 2; device++) {
        VramSizes sizes;
        uint32_t objects;
        memset(memory, 0, sizeof memory);
        memory_works = true;
        GIVES(OK, vram_sizes(device, &sizes));
        assert(sizes.input_words == 2 && sizes.output_words == 1);
        assert(sizes.request_bytes == request.count && sizes.response_bytes == response.count);
        GIVES(NO_MARK, vram_remaining(device, &objects));
        GIVES(OK, vram_install(device));
        a_bad_call_spends_nothing(device);
        one_request_is_issued(device);
        only_the_true_response_verifies(device);
    }
    assert(strcmp(vram_result_text(VRAM_RESULT_EXHAUSTED), "every object of this key is spent") == 0);
    assert(strcmp(vram_result_text(-1), vram_result_text(1000)) == 0);
    return 0;
}
