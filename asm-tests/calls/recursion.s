; Cells are global, so a recursive subroutine saves its own.
;! run n=0 -> r=1
;! run n=5 -> r=120
.maxcost 200
.input  n: u3
.data   saved[8], depth: u3
        LOAD n
        CALL factorial
        HALT
factorial:
        JMPZ one
        STORE saved[depth]
        LOAD depth
        ADD #1
        STORE depth
        LOAD saved[depth - 1]
        SUB #1
        CALL factorial
        MUL saved[depth - 1]
        STORE product
        LOAD depth
        SUB #1
        STORE depth
        LOAD product
        RET
one:    LOAD #1
        RET
.data   product
