; The interface of heapsort.c.
.const  N = 16
.input  v[N]: i16
.output s[N]: i16
.import heapsort, "heapsort.wasm"

        CALL heapsort, v, s, #N
        HALT
