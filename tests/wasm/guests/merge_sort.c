// A recursive merge sort, with a buffer on its stack.

static void sort(int *v, int n) {
    if (n < 2) return;
    int buffer[16], half = n / 2, i = 0, j = half, k;
    sort(v, half);
    sort(v + half, n - half);
    for (k = 0; k < n; k++) buffer[k] = j >= n || (i < half && v[i] <= v[j]) ? v[i++] : v[j++];
    for (k = 0; k < n; k++) v[k] = buffer[k];
}

void merge_sort(const int *v, int *s, int n) {
    for (int i = 0; i < n; i++) s[i] = v[i];
    sort(s, n);
}
