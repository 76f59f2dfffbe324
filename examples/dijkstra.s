; Dijkstra's shortest paths from one node of a directed graph. length[u][v] is that of the edge from
; u to v, or 0 if there is none. A node that cannot be reached is at distance 4095.
;
; $ vramrun examples/dijkstra.s --input examples/dijkstra.json
; distance = [0, 7, 9, 20, 20, 11, 23, 4095]

.const  N = 8, FAR = 4095
.input  length[N][N]: u8, source: u3
.output distance[N]: u12
.data   settled[N]: u1, u: u3, nearest: u12

        LOAD #FAR
.for v, 0, N
        STORE distance[v]
.endfor
        LOAD #0
        STORE distance[source]

.for round, 1, N
        LOAD #FAR       ; u is the nearest node that is not settled
        STORE nearest
  .for v, 0, N
        LOAD settled[v]
        JMPNZ passed
        LOAD distance[v]
        JGT nearest, passed
        STORE nearest
        LOAD #v
        STORE u
passed:
  .endfor
        LOAD #1
        STORE settled[u]

  .for v, 0, N          ; a way through u may be shorter
        LOAD length[u][v]
        JMPZ no_edge
        ADD nearest
        MIN distance[v]
        STORE distance[v]
no_edge:
  .endfor
.endfor
        HALT
