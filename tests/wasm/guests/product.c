// The product of two numbers of 256 bits, whose lowest limbs come first.
#include <stdint.h>

void product(const uint32_t a[8], const uint32_t b[8], uint32_t p[16]) {
    for (int i = 0; i < 16; i++) p[i] = 0;
    for (int i = 0; i < 8; i++) {
        uint64_t carry = 0;
        for (int j = 0; j < 8; j++) {
            carry += (uint64_t)a[i] * b[j] + p[i + j];
            p[i + j] = (uint32_t)carry;
            carry >>= 32;
        }
        p[i + 8] = (uint32_t)carry;
    }
}
