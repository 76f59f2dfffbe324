; 1,000 steps of x = x * a + b, each of which needs the one before.
.include "loops.inc"
.input  first, a, b
.output x
.data   i

        LOAD first
        STORE x
step:   LOAD x
        MUL a
        ADD b
        STORE x
        next i, 1000, step
        HALT
