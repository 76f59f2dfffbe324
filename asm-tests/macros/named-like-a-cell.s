;! run -> double=8
.output double
.macro double
        SHL #1
.endm
LOAD #4
double
STORE double
HALT
