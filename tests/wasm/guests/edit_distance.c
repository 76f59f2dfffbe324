// Levenshtein's distance between texts of up to 32 bytes.

static int min(int a, int b) { return a < b ? a : b; }

int edit_distance(const char *a, int m, const char *b, int n) {
    int d[33][33];
    for (int j = 0; j <= n; j++) d[0][j] = j;
    for (int i = 1; i <= m; i++) {
        d[i][0] = i;
        for (int j = 1; j <= n; j++) {
            int substituted = d[i - 1][j - 1] + (a[i - 1] != b[j - 1]);
            d[i][j] = min(substituted, min(d[i - 1][j], d[i][j - 1]) + 1);
        }
    }
    return d[m][n];
}
