; Bits 4 to 7 of the second cut are known, but only because of the first.
.input a, b, c
.output o
        LOAD a
        MUL b
        AND #15
        SUB #16
        AND #255
        MUL c
        AND #255
        STORE o
        HALT
;! run a=7 b=9 c=1 -> o=255
;! run a=100 b=3 c=3 -> o=244
