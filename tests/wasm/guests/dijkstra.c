// Dijkstra's shortest paths. length[u][v] is that of the edge from u to v, or 0 if there is none.
#include <stdbool.h>
#include <stdint.h>

enum { N = 8, FAR = 4095 };

void dijkstra(const uint8_t length[N][N], int source, uint16_t distance[N]) {
    bool settled[N] = {false};
    for (int v = 0; v < N; v++) distance[v] = FAR;
    distance[source] = 0;
    for (int round = 1; round < N; round++) {
        int u = 0, nearest = FAR;
        for (int v = 0; v < N; v++) {
            if (!settled[v] && distance[v] <= nearest) {
                nearest = distance[v];
                u = v;
            }
        }
        settled[u] = true;
        for (int v = 0; v < N; v++) {
            if (length[u][v] && nearest + length[u][v] < distance[v]) distance[v] = nearest + length[u][v];
        }
    }
}
