// A device changes its key, with a power cut at every byte. It runs in tests/fleet.

#include "chip.h"

static File secret, first, second, response;
static VramKeyring keyring;
static uint8_t key[VRAM_SEALED_KEY_BYTES], request[512];
static VramOutsourcer device = {key, 0, &flash, NULL};

static VramResult accept(const File *sealed) {
    return vram_keyring_accept(&keyring, sealed->bytes, sealed->count);
}

// Starts up, issues a request, and returns the generation of its key.
static uint32_t issue(void) {
    static const int32_t input[] = {-45, 4};
    uint32_t generation;
    GIVES(OK, vram_keyring_key(&keyring, key, &device.key_bytes, &generation));
    GIVES(OK, vram_encode(&device, &(VramWords){input, 2, VRAM_WORD_TYPE_I32}, 1, false, request, sizeof request));
    return generation;
}

static void a_bad_keyring_is_refused(void) {
    const uint8_t blank[46] = {0};
    const VramKeyring bad[] = {
        {blank, sizeof blank, &flash, 512, 8},
        {secret.bytes, secret.count, NULL, 512, 8},
        {secret.bytes, secret.count, &flash, 128, 8},
        {secret.bytes, secret.count, &flash, 576, 8},
        {secret.bytes, secret.count, &flash, 512, 6},
    };
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        GIVES(BAD_ARGUMENT, vram_keyring_install(&bad[i], first.bytes, first.count));
    }
    GIVES(NO_KEY, accept(&first));
}

int main(void) {
    secret = read_file("device.secret");
    first = read_file("first.sealed");
    second = read_file("second.sealed");
    response = read_file("divide.res");
    keyring = (VramKeyring){secret.bytes, secret.count, &flash, 512, 8};
    new_chip();
    a_bad_keyring_is_refused();
    GIVES(OK, vram_keyring_install(&keyring, first.bytes, first.count));
    GIVES(INSTALLED, vram_keyring_install(&keyring, first.bytes, first.count));
    assert(issue() == 1 && request[OBJECT_OFFSET] == 0);
    File damaged = second;
    damaged.bytes[10] ^= 4;
    GIVES(BAD_SEAL, accept(&damaged));

    const Chip start = chip;
    int survivors[2] = {0, 0};
    for (size_t power = 0; chip = start, chip.power = power, accept(&second) != VRAM_RESULT_OK; power++) {
        chip.power = SIZE_MAX;
        const bool is_new = issue() == 2;
        survivors[is_new]++;
        assert(request[OBJECT_OFFSET] == !is_new);
        assert(accept(&second) == (is_new ? VRAM_RESULT_STALE_KEY : VRAM_RESULT_OK));
        assert(issue() == 2 && request[OBJECT_OFFSET] == is_new);
    }
    assert(survivors[0] > 512 && survivors[1] > 512);

    VramStatus status;
    int64_t quotient;
    chip.power = SIZE_MAX;
    GIVES(STALE_KEY, accept(&first));
    assert(issue() == 2);
    GIVES(OK, vram_verify(&device, response.bytes, response.count, &status, &quotient, 1));
    assert(quotient == -11);
    return 0;
}
