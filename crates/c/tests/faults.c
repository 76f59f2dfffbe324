// No fault of the flash or the input gives an object two requests. It runs in tests/fleet.

#include <stdlib.h>

#include "chip.h"

static File key, sent;
static VramOutsourcer device;
static volatile uint8_t sensor;
static bool sensor_runs;

static bool transmit(void *context, const uint8_t *bytes, size_t count) {
    (void)context;
    memcpy(sent.bytes + sent.count, bytes, count);
    sent.count += count;
    sensor ^= sensor_runs && sent.count > 63;
    return true;
}

static VramResult send(uint8_t value, bool resend) {
    sensor = value;
    sent.count = 0;
    return vram_send(&device, &(VramWords){(const void *)&sensor, 1, VRAM_WORD_TYPE_U8}, 1, resend, transmit, NULL);
}

static void next_object_is(uint8_t object) {
    GIVES(OK, send(1, false));
    assert(sent.bytes[OBJECT_OFFSET] == object);
}

static void install(void) {
    new_chip();
    GIVES(OK, vram_install(&device));
}

static void flip(uint32_t address) {
    chip.bytes[address] ^= (uint8_t)(1 << rand() % 8);
    chip.spoilt[address / UNIT] = true;
}

static void a_bad_erase_is_refused(void) {
    new_chip();
    chip.erases_to = 0;
    GIVES(STORE_FAILED, vram_install(&device));
    new_chip();
    chip.erases_short = true;
    GIVES(STORE_FAILED, vram_install(&device));
    install();
    next_object_is(0);
    chip.erases_short = true;
    for (uint8_t value = 0; value < 9; value++) {
        GIVES(STORE_FAILED, send(value, false));
        assert(sent.count == 0);
    }
}

static void a_changing_input_bars_its_resend(void) {
    install();
    sensor_runs = true;
    GIVES(INPUT_CHANGED, send(4, false));
    sensor_runs = false;
    GIVES(DIFFERENT_INPUT, send(4, true));
    GIVES(DIFFERENT_INPUT, send(5, true));
    next_object_is(1);
}

static void a_slot_that_cannot_be_read_is_spent(void) {
    install();
    chip.corrects_errors = true;
    chip.power = PAGE + 10;
    GIVES(STORE_FAILED, send(4, false));
    chip.power = SIZE_MAX;
    next_object_is(1);
}

static void the_marks_of_version_0_2_go_on_and_never_go_back(void) {
    const File images = read_file("marks-64.flash");
    for (uint8_t spent = 1; spent < 8; spent++) {
        new_chip();
        memcpy(chip.bytes, images.bytes + 2 * PAGE * spent, 2 * PAGE);
        const Chip old = chip;
        GIVES(OK, send(spent - 1, true));
        next_object_is(spent);
        for (uint32_t half = 0; half < 2 * PAGE; half += PAGE) {
            chip = old;
            flip(half + 5);
            flip(half + UNIT + 5);
            assert(send(1, false) != VRAM_RESULT_OK || sent.bytes[OBJECT_OFFSET] >= spent);
        }
    }
}

enum { FAULTS = 7, TURNS = 16 };

static void strike(int fault) {
    switch (rand() % 4 ? FAULTS : fault) {
    case 0: chip.power = (size_t)rand() % 300; break;
    case 1: flip(chip.last_write + (uint32_t)rand() % VRAM_MARK_BYTES); break;
    case 2: flip((uint32_t)rand() % (2 * PAGE)); break;
    case 3: chip.erases_short ^= true; break;
    case 4: chip.erases_to ^= 0xFF; break;
    case 5: chip.corrects_errors = true; break;
    case 6: sensor_runs = true; break;
    }
}

static void no_two_faults_give_two_requests(int first, int second) {
    static File seen[4 * TURNS];
    int whole = 0;
    for (int life = 0; life < 100; life++) {
        memset(seen, 0, sizeof seen);
        install();
        for (int turn = 0, value = 0; turn < TURNS; turn++) {
            strike(first);
            strike(second);
            const bool resend = rand() % 3 == 0;
            value += !resend || rand() % 4 == 0;
            whole += send((uint8_t)value, resend) == VRAM_RESULT_OK;
            chip.power = SIZE_MAX;
            sensor_runs = false;
            if (sent.count > 0) {
                File *earlier = &seen[sent.bytes[OBJECT_OFFSET]];
                assert(memcmp(earlier->bytes, sent.bytes, earlier->count < sent.count ? earlier->count : sent.count) == 0);
                *earlier = earlier->count < sent.count ? sent : *earlier;
            }
        }
    }
    assert(whole > 100 && whole < 100 * TURNS);
}

int main(void) {
    key = read_file("marks.key");
    device = (VramOutsourcer){key.bytes, key.count, &flash, NULL};
    a_bad_erase_is_refused();
    a_changing_input_bars_its_resend();
    a_slot_that_cannot_be_read_is_spent();
    the_marks_of_version_0_2_go_on_and_never_go_back();
    for (int pair = 0; pair < FAULTS * FAULTS; pair++) {
        no_two_faults_give_two_requests(pair / FAULTS, pair % FAULTS);
    }
    return 0;
}
