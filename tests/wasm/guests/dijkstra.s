; The interface of dijkstra.c.
.input  length[8][8]: u8, source: u3
.output distance[8]: u12
.import dijkstra, "dijkstra.wasm"

        CALL dijkstra, length, source, distance
        HALT
