// Counts bytes into 8 bins of equal size.
#include <stdint.h>

void histogram(const uint8_t *bytes, int n, uint8_t counts[8]) {
    for (int i = 0; i < n; i++) counts[bytes[i] / 32]++;
}
