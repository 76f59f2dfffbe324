;! run a=0 -> division-by-zero
;! run a=5 -> r=20
.input a
.macro share x
        LOAD #100
        DIV x ;! traps
.endm
share a
HALT
