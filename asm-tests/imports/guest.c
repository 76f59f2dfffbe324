// clang --target=wasm32 -O1 -g -fdebug-compilation-dir=. -nostdlib -Wl,--no-entry -o guest.wasm guest.c

#define EXPORT(name) __attribute__((export_name(#name))) name

__attribute__((import_module("env"), import_name("outside"))) int outside(int);

int EXPORT(sum)(const unsigned char *bytes, int count) {
    int total = 0;
    for (int i = 0; i < count; i++) total += bytes[i];
    return total;
}

void EXPORT(scale)(short row[2], int factor) {
    row[0] *= factor;
    row[1] *= factor;
}

int EXPORT(next)(void) {
    static int counter;
    return ++counter;
}

__attribute__((noinline)) static int positive(int value) {
    if (value <= 0) __builtin_trap();
    return value;
}

int EXPORT(square)(int value) {
    return positive(value) * value;
}

int EXPORT(ask)(int question) {
    return question ? outside(question) : 42;
}
