// Two ways to trap, in two functions.

static const int primes[4] = {2, 3, 5, 7};

__attribute__((noinline)) static int divide(int a, int b) {
    return a / b;
}

int lookup(unsigned i, int divisor) {
    if (i >= 4) __builtin_trap();
    return divide(primes[i], divisor) + 1;
}
