// A stack machine. Each instruction is a byte: three bits of operation over five of operand.
#include <stdint.h>

enum { PUSH, APPLY, DUPLICATE, DROP, SKIP_IF_ZERO, STOP };
enum { DEPTH = 4 };

static uint32_t add(uint32_t a, uint32_t b) { return a + b; }
static uint32_t subtract(uint32_t a, uint32_t b) { return a - b; }
static uint32_t multiply(uint32_t a, uint32_t b) { return a * b; }
static uint32_t differ(uint32_t a, uint32_t b) { return a ^ b; }

static uint32_t (*const operations[4])(uint32_t, uint32_t) = {add, subtract, multiply, differ};

// Gives the top of the stack, or -1 for a program that breaks the rules.
int bytecode(const uint8_t *code, unsigned length, uint32_t x) {
    uint32_t stack[DEPTH] = {x};
    unsigned top = 0;
    for (unsigned pc = 0; pc < length; pc++) {
        unsigned operand = code[pc] & 31;
        switch (code[pc] >> 5) {
        case PUSH:
            if (top + 1 >= DEPTH) return -1;
            stack[++top] = operand;
            break;
        case APPLY:
            if (top == 0) return -1;
            top--;
            stack[top] = operations[operand % 4](stack[top], stack[top + 1]);
            break;
        case DUPLICATE:
            if (top + 1 >= DEPTH) return -1;
            stack[top + 1] = stack[top];
            top++;
            break;
        case DROP:
            if (top == 0) return -1;
            top--;
            break;
        case SKIP_IF_ZERO:
            if (stack[top] == 0) pc++;
            break;
        case STOP:
            return stack[top];
        default:
            return -1;
        }
    }
    return stack[top];
}
