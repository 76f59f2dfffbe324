// Works out a text such as "12 + 3*4 - 5". A text that is no such sum aborts.

static int is_digit(char c) { return c >= '0' && c <= '9'; }

int parser(const char *text, int length) {
    const char *end = text + length;
    unsigned sum = 0, term = 1;
    for (;;) {
        while (text < end && *text == ' ') text++;
        if (text == end || !is_digit(*text)) __builtin_trap();
        unsigned number = 0;
        while (text < end && is_digit(*text)) number = 10 * number + (*text++ - '0');
        term *= number;
        while (text < end && *text == ' ') text++;
        if (text == end) return sum + term;
        char sign = *text++;
        if (sign == '*') continue;
        if (sign != '+' && sign != '-') __builtin_trap();
        sum += term;
        term = sign == '+' ? 1 : -1;
    }
}
