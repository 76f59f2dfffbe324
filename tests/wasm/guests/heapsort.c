// Heapsort.
#include <stdint.h>

static void swap(int16_t *a, int16_t *b) {
    int16_t t = *a;
    *a = *b;
    *b = t;
}

static void sift_down(int16_t *s, int root, int size) {
    while (2 * root + 1 < size) {
        int child = 2 * root + 1;
        if (child + 1 < size && s[child] < s[child + 1]) child++;
        if (s[root] >= s[child]) return;
        swap(&s[root], &s[child]);
        root = child;
    }
}

void heapsort(const int16_t *v, int16_t *s, int n) {
    for (int i = 0; i < n; i++) s[i] = v[i];
    for (int i = n / 2 - 1; i >= 0; i--) sift_down(s, i, n);
    for (int last = n - 1; last > 0; last--) {
        swap(&s[0], &s[last]);
        sift_down(s, 0, last);
    }
}
