; Dijkstra's shortest paths from node 0. adj[u * N + v] is the edge from u to v, or 0 for none.
.include "loops.inc"
.const  N = 16, FAR = 1_000_000
.input  adj[N * N]
.output distance[N]
.data   settled[N], round, i, u, at, nearest, through

start:  LOAD #FAR
        STORE distance[i]
        next i, N, start
        STORE distance[0]

rounds: LOAD #FAR + 1
        STORE nearest
find:   LOAD settled[i]
        JMPZ open
        JMP passed
open:   LOAD distance[i]
        SUB nearest
        JMPN nearer
        JMP passed
nearer: LOAD distance[i]
        STORE nearest
        LOAD i
        STORE u
passed: next i, N, find
        LOAD #1
        STORE settled[u]

relax:  LOAD u
        MUL #N
        ADD i
        STORE at
        LOAD adj[at]
        JMPZ kept
        ADD nearest
        STORE through
        SUB distance[i]
        JMPN shorter
        JMP kept
shorter:
        LOAD through
        STORE distance[i]
kept:   next i, N, relax
        next round, N, rounds
        HALT
