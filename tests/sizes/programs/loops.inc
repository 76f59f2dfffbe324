; Jumps to again until counter has been through 0 to count - 1, and leaves it at 0.
.macro next counter, count, again
        LOAD counter
        ADD #1
        STORE counter
        SUB #count
        JMPN again
        STORE counter
.endm
