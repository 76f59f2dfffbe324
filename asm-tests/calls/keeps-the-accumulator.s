;! run a=5 -> r=21
.input a
        LOAD a
        CALL double
        CALL double
        ADD #1
        HALT
double: SHL #1
        RET
